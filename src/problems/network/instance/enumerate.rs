//! Finds the simple paths from nodes that send to nodes that receive, shortest first.

use super::{Arc, ArcData, Site, SiteData};
use crate::grid::Grid;
use std::collections::HashSet;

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
    let mut walk =
        Walk { site, leaving: &leaving, caps, visited: site.map(|_| false), found: Vec::new(), hit: Hit::default() };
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
        for (arc, next) in &self.leaving[here] {
            if self.hit.count {
                break;
            }
            let Some(shortest) = self.arcs_to_receiver(*next).map(|arcs| path.len() + 1 + arcs) else { continue };
            self.hit.arcs |= shortest > self.caps.arcs;
            if shortest <= length {
                path.push(*arc);
                self.extend(*next, path, length);
                path.pop();
            }
        }
        self.visited[here] = false;
    }

    /// Avoiding the nodes of the path so far.
    fn arcs_to_receiver(&self, start: Site) -> Option<usize> {
        let (mut frontier, mut seen, mut arcs) = (vec![start], HashSet::new(), 0);
        loop {
            frontier.retain(|site| !self.visited[*site] && seen.insert(*site));
            if frontier.is_empty() {
                return None;
            }
            if frontier.iter().any(|site| self.site[*site].receives) {
                return Some(arcs);
            }
            frontier = frontier.iter().flat_map(|site| &self.leaving[*site]).map(|(_, next)| *next).collect();
            arcs += 1;
        }
    }
}
