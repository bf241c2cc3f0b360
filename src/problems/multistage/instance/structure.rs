//! The product structure, and the offsets that synchronise the planning windows (section 1.3.4).

use super::Component;
use crate::support::grid::Grid;
use std::cmp::Reverse;

/// Each component's successors, with the units of it in one unit of each.
pub type UsedIn = Grid<Component, Vec<(Component, f64)>>;

#[derive(Clone, Debug)]
pub struct Structure {
    pub used_in: UsedIn,
    pub lead_time: Grid<Component, usize>,
    /// T(i): the periods before the component's window.
    pub offset: Grid<Component, usize>,
    /// The thesis's numbering: by falling count of subcomponents, so successors come first.
    pub order: Vec<Component>,
}

impl Structure {
    /// Fails with a cycle, whose first component is repeated at its end.
    pub fn new(used_in: UsedIn, lead_time: Grid<Component, usize>) -> Result<Self, Vec<Component>> {
        let mut order = successors_first(&used_in)?;
        let subcomponents = count_subcomponents(&used_in);
        order.sort_by_key(|component| (Reverse(subcomponents[*component]), *component));
        // The longest chain of lead times up to an end item, whose own lead time delays no successor.
        let mut depth = lead_time.map(|_| 0);
        for &component in &order {
            let above = used_in[component].iter().map(|(successor, _)| depth[*successor]).max();
            depth[component] = above.map_or(0, |above| above + lead_time[component]);
        }
        let deepest = depth.values().iter().copied().max().unwrap_or(0);
        Ok(Self { offset: depth.map(|depth| deepest - depth), used_in, lead_time, order })
    }

    /// The end items' offset, which is the largest.
    pub fn last_offset(&self) -> usize {
        self.offset[self.order[0]]
    }
}

fn successors_first(used_in: &UsedIn) -> Result<Vec<Component>, Vec<Component>> {
    let mut waiting = used_in.map(Vec::len);
    let mut made_of = used_in.map(|_| Vec::new());
    for (component, successors) in used_in.iter() {
        successors.iter().for_each(|(successor, _)| made_of[*successor].push(component));
    }
    let mut ready: Vec<Component> = used_in.keys().filter(|component| waiting[*component] == 0).collect();
    let mut order = Vec::new();
    while let Some(component) = ready.pop() {
        order.push(component);
        for &predecessor in &made_of[component] {
            waiting[predecessor] -= 1;
            if waiting[predecessor] == 0 {
                ready.push(predecessor);
            }
        }
    }
    // Whatever still waits has a successor that waits too, so following those must come round.
    let stuck = |component: &Component| waiting[*component] > 0;
    let mut walk = Vec::new();
    let mut next = used_in.keys().find(stuck);
    while let Some(component) = next {
        if let Some(first) = walk.iter().position(|seen| *seen == component) {
            return Err([&walk[first..], &[component]].concat());
        }
        walk.push(component);
        next = used_in[component].iter().map(|(successor, _)| *successor).find(stuck);
    }
    Ok(order)
}

fn count_subcomponents(used_in: &UsedIn) -> Grid<Component, usize> {
    let mut count = used_in.map(|_| 0);
    let mut last_visitor = used_in.map(|_| None);
    for component in used_in.keys() {
        let mut pending = vec![component];
        while let Some(below) = pending.pop() {
            for &(above, _) in &used_in[below] {
                if last_visitor[above].replace(component) != Some(component) {
                    count[above] += 1;
                    pending.push(above);
                }
            }
        }
    }
    count
}
