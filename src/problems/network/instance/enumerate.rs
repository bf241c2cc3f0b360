//! Finds the simple paths from nodes that send to nodes that receive, shortest first.

use super::{Arc, ArcData, Site, SiteData};
use crate::support::grid::Grid;
use std::collections::HashSet;
use std::ops::ControlFlow::{self, Break, Continue};

#[derive(Clone, Copy, Debug)]
pub struct Caps {
    pub arcs: usize,
    pub count: usize,
}

/// The cap that left out a path which is not listed either.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    Arcs,
    /// Short paths come first, so longer ones would be left out in any case.
    Count,
}

/// The paths within the caps that are not `listed`. Those that are use up the count too.
pub fn enumerate(
    site: &Grid<Site, SiteData>,
    arc: &Grid<Arc, ArcData>,
    caps: Caps,
    listed: &HashSet<Vec<Arc>>,
) -> (Vec<Vec<Arc>>, Option<Hit>) {
    let mut leaving = site.map(|_| Vec::new());
    arc.iter().for_each(|(arc, data)| leaving[data.from].push((arc, data.to)));
    let mut walk = Walk { site, leaving: &leaving, visited: site.map(|_| false), marks: site.map(|_| 0), searches: 0 };
    let (mut found, mut count) = (Vec::new(), 0);
    for length in 1..=caps.arcs {
        let walked = walk.all(length, &mut |path, is_whole| {
            if is_whole && path.len() == length {
                count += 1;
                match listed.contains(path) {
                    true => {}
                    false if count > caps.count => return Break(()),
                    false => found.push(path.to_vec()),
                }
            }
            Continue(())
        });
        if walked.is_break() {
            return (found, Some(Hit::Count));
        }
    }
    // Every path that this passes was found or is listed, so it ends soon.
    let longest_known = listed.iter().map(Vec::len).fold(caps.arcs, usize::max);
    let walked = walk.all(usize::MAX, &mut |path, is_whole| {
        let is_left_out = is_whole && path.len() > caps.arcs && !listed.contains(path);
        if is_left_out || path.len() > longest_known { Break(()) } else { Continue(()) }
    });
    (found, walked.is_break().then_some(Hit::Arcs))
}

/// Sees the start of a path, and whether it ends at a receiver and so is a path itself.
type Visit<'v> = &'v mut dyn FnMut(&[Arc], bool) -> ControlFlow<()>;

struct Walk<'w> {
    site: &'w Grid<Site, SiteData>,
    leaving: &'w Grid<Site, Vec<(Arc, Site)>>,
    visited: Grid<Site, bool>,
    /// The last search for a receiver that came to each site.
    marks: Grid<Site, usize>,
    searches: usize,
}

impl Walk<'_> {
    /// Visits each start of each path of up to `length` arcs, in the order of the nodes and then of the arcs.
    fn all(&mut self, length: usize, visit: Visit<'_>) -> ControlFlow<()> {
        let mut origins = self.site.iter().filter(|(_, data)| data.sends);
        origins.try_for_each(|(origin, _)| self.extend(origin, &mut Vec::new(), length, visit))
    }

    /// Goes on from `path`, which ends at `here`. A step is taken only towards a receiver within reach, so the work
    /// is bounded by the paths found, however many lead nowhere.
    fn extend(&mut self, here: Site, path: &mut Vec<Arc>, length: usize, visit: Visit<'_>) -> ControlFlow<()> {
        visit(path, self.site[here].receives)?;
        if path.len() == length {
            return Continue(());
        }
        self.visited[here] = true;
        for ((arc, next), onward) in self.leaving[here].iter().zip(self.onward_from(here)) {
            if onward.is_some_and(|arcs| path.len() + 1 + arcs <= length) {
                path.push(*arc);
                self.extend(*next, path, length, visit)?;
                path.pop();
            }
        }
        self.visited[here] = false;
        Continue(())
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
