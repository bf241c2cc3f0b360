//! Finds the simple paths from nodes that send to nodes that receive, shortest first.

use super::{Arc, ArcData, Site, SiteData};
use crate::support::grid::Grid;

#[derive(Clone, Copy, Debug)]
pub struct Caps {
    pub arcs: usize,
    pub count: usize,
}

/// Which caps left paths out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Hit {
    pub arcs: bool,
    pub count: bool,
}

pub fn enumerate(site: &Grid<Site, SiteData>, arc: &Grid<Arc, ArcData>, caps: Caps) -> (Vec<Vec<Arc>>, Hit) {
    let mut leaving = site.map(|_| Vec::new());
    arc.iter().for_each(|(arc, data)| leaving[data.from].push((arc, data.to)));
    let mut walk = Walk {
        site,
        leaving: &leaving,
        caps,
        visited: site.map(|_| false),
        marks: site.map(|_| 0),
        searches: 0,
        found: Vec::new(),
        hit: Hit::default(),
    };
    for length in 1..=caps.arcs {
        for (origin, _) in site.iter().filter(|(_, data)| data.sends) {
            walk.extend(origin, &mut Vec::new(), length);
        }
    }
    (walk.found, walk.hit)
}

struct Walk<'w> {
    site: &'w Grid<Site, SiteData>,
    leaving: &'w Grid<Site, Vec<(Arc, Site)>>,
    caps: Caps,
    visited: Grid<Site, bool>,
    /// The last search for a receiver that came to each site.
    marks: Grid<Site, usize>,
    searches: usize,
    found: Vec<Vec<Arc>>,
    hit: Hit,
}

impl Walk<'_> {
    /// Collects the paths of exactly `length` arcs that begin with `path`, which ends at `here`.
    ///
    /// A step is taken only towards a receiver within reach, so the work is bounded by the paths
    /// found, however many lead nowhere.
    fn extend(&mut self, here: Site, path: &mut Vec<Arc>, length: usize) {
        if path.len() == length {
            self.hit.count = self.found.len() == self.caps.count;
            self.found.extend((!self.hit.count).then(|| path.clone()));
        }
        self.visited[here] = true;
        for ((arc, next), onward) in self.leaving[here].iter().zip(self.onward_from(here)) {
            if self.hit.count {
                break;
            }
            let Some(shortest) = onward.map(|arcs| path.len() + 1 + arcs) else { continue };
            self.hit.arcs |= shortest > self.caps.arcs;
            if shortest <= length {
                path.push(*arc);
                self.extend(*next, path, length);
                path.pop();
            }
        }
        self.visited[here] = false;
    }

    /// For each arc that leaves, the fewest further arcs to a receiver. The sites that a search passes in vain
    /// lead nowhere, so the next one keeps its marks.
    fn onward_from(&mut self, here: Site) -> Vec<Option<usize>> {
        let leaving = self.leaving;
        self.searches += 1;
        let search = |(_, next): &(Arc, Site)| self.arcs_to_receiver(*next).inspect(|_| self.searches += 1);
        leaving[here].iter().map(search).collect()
    }

    /// Avoiding the nodes of the path so far.
    fn arcs_to_receiver(&mut self, start: Site) -> Option<usize> {
        let (mut frontier, mut arcs) = (vec![start], 0);
        let Self { site, leaving, visited, marks, searches, .. } = self;
        let mut is_new = |site: &Site| !visited[*site] && std::mem::replace(&mut marks[*site], *searches) != *searches;
        frontier.retain(&mut is_new);
        while !frontier.is_empty() {
            if frontier.iter().any(|reached| site[*reached].receives) {
                return Some(arcs);
            }
            frontier =
                frontier.iter().flat_map(|site| &leaving[*site]).map(|(_, next)| *next).filter(&mut is_new).collect();
            arcs += 1;
        }
        None
    }
}
