//! Branch-and-price for one machine, over each item's schedules (Manne, 1958).
//!
//! Its linear programme has the bound of the facility-location model, but only a row for each item and two for each
//! period, so a node takes a fraction of a millisecond. It branches on setups and on how many of them a period has. One
//! tree proves the bound, and another searches neighbourhoods of the best plan.

mod branches;
mod machine;
mod master;
#[cfg(test)]
mod tests;
mod tree;

pub use machine::Machine;

use crate::algorithms::portfolio::Turn;
use crate::algorithms::setup_search::Completion;
use crate::planning::Search;
use crate::problems::lotsizing::LotSizing;
use crate::problems::lotsizing::instance::Instance;
use machine::{Fixed, MOST_PERIODS};
use std::ops::RangeInclusive;
use tree::Tree;

/// With fewer, lots fill whole periods and the solver's cuts do better. With more, the dense inverse is slow, and the
/// relaxation leaves little gap anyway.
const ITEMS: RangeInclusive<usize> = 3..=100;
const WORK_A_TURN: f64 = 0.02;
const MOST_MIB: u64 = 256;
/// With less than this part of the root's gap left, the proof is near, and diving is the quickest way there.
const LAST_STRETCH: f64 = 0.15;
/// A node closes just inside the asked gap, so that rounding cannot leave the run outside it.
const PART_OF_GAP: f64 = 0.999;
/// Many short searches find better plans than a few long ones.
const NODES_A_NEIGHBOURHOOD: u64 = 200;
/// A neighbourhood's plan must gain this share of the cost.
const LEAST_GAIN: f64 = 1e-7;

type Run<'a> = Search<'a, LotSizing>;

pub fn suits(instance: &Instance) -> bool {
    let fits = instance.periods <= MOST_PERIODS && ITEMS.contains(&instance.items.len());
    instance.kind.has_one_machine() && !instance.has_stock_on_hand() && fits
}

pub struct ScheduleSearch<'s, 'm> {
    machine: &'s Machine,
    tree: Tree<'s>,
    completion: &'s Completion<'s, 'm, LotSizing>,
    root_bound: Option<f64>,
}

impl<'s, 'm> ScheduleSearch<'s, 'm> {
    pub fn new(machine: &'s Machine, completion: &'s Completion<'s, 'm, LotSizing>) -> Self {
        Self { machine, tree: Tree::new(machine), completion, root_bound: None }
    }

    /// One turn on the tree of all plans.
    pub fn prove(&mut self, search: &mut Run<'_>) -> Turn {
        let (turn_ends, nodes) = (search.work() + WORK_A_TURN, self.tree.nodes);
        let most_bytes = (search.limits.memory_mib.map_or(MOST_MIB, |limit| MOST_MIB.min(limit / 4)) << 20) as usize;
        let is_at_limit =
            |tree: &Tree<'_>, search: &Run<'_>| search.limits.nodes.is_some_and(|most| tree.nodes >= most);
        let is_over =
            |tree: &Tree<'_>, search: &Run<'_>| tree.is_exhausted() || is_at_limit(tree, search) || search.finished();
        while search.work() < turn_ends && !is_over(&self.tree, search) {
            let cost = search.objective().unwrap_or(self.machine.far_above());
            let cutoff = cost * (1.0 - PART_OF_GAP * search.limits.gap.max(1e-9));
            let is_near =
                self.root_bound.is_some_and(|root| cutoff - self.tree.bound() < LAST_STRETCH * (cutoff - root));
            self.split(search, cutoff, is_near || search.plan().is_none() || self.tree.bytes > most_bytes);
            self.root_bound.get_or_insert(self.tree.bound());
        }
        search.count_nodes(self.tree.nodes - nodes);
        // Rounding may lift a leaf's bound a trace above its own plan.
        search.objective().inspect(|cost| search.prove(self.tree.bound().min(*cost)));
        match self.tree.is_exhausted() {
            true => Turn::Exhausted,
            false if is_at_limit(&self.tree, search) => Turn::Concluded,
            false => Turn::Again,
        }
    }

    /// Dives for better plans that keep to `fixings`, which some plan does. Whether it saw them all.
    pub fn search_within(&mut self, search: &mut Run<'_>, fixings: &[Option<f64>]) -> bool {
        let mut fixed = vec![Fixed::default(); self.machine.items];
        for (own, fixings) in fixed.iter_mut().zip(fixings.chunks(self.machine.periods)) {
            for (period, value) in fixings.iter().enumerate().filter_map(|(period, own)| Some((period, (*own)?))) {
                own.set(period, value > 0.5);
            }
        }
        self.tree.restart(fixed);
        while !self.tree.is_exhausted() && self.tree.nodes < NODES_A_NEIGHBOURHOOD {
            let Some(cost) = search.objective().filter(|_| !search.finished()) else { break };
            self.split(search, cost * (1.0 - LEAST_GAIN), true);
        }
        self.tree.is_exhausted()
    }

    fn split(&mut self, search: &mut Run<'_>, cutoff: f64, dives: bool) {
        if let Some(setups) = self.tree.advance(cutoff, dives) {
            self.completion.offer(search, &setups);
        }
        search.spend(self.tree.take_work());
    }
}
