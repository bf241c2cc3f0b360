//! Cuts on a set of places, in the terms of `sets`. Every plan has
//!
//! ```text
//! a plant's time x moves + slack >= need
//! ```
//!
//! The moves are a whole number, so rounding gives: either one more move, or slack for the remainder. The set up to each of
//! its steps gives such a cut too. Those share their slack, and are mixed into one (Günlük and Pochet, 2001).

use super::sets::{Set, Side, Tally, View, contains};
use super::{Linear, Node, Pooled};
use crate::mip::Row;
use crate::problems::flexibility::instance::Item;
use std::collections::HashSet;

/// Of a plant's time. Smaller violations only make the linear programme crawl.
const LEAST_VIOLATION: f64 = 5e-4;
/// For each side: the most places that the search starts from, and the most cuts that it gives.
const THOROUGH: (usize, usize) = (200, 50);
const QUICK: (usize, usize) = (12, 8);
const WORK_A_RUN: f64 = 4e-9;

/// The rounding of the set up to one step.
#[derive(Clone, Copy)]
struct Rounding {
    last: usize,
    remainder: f64,
    moves_needed: f64,
    shortfall: f64,
}

/// A violated cut before it is written out.
struct Cover {
    violation: f64,
    set: Set,
    /// The most that a move is worth.
    plant: f64,
    /// What decided which arcs count as slack.
    remainder: f64,
    /// By rising remainder.
    roundings: Vec<Rounding>,
}

impl Pooled<'_> {
    pub(super) fn cover_cuts(&mut self, values: &[f64], thorough: bool) -> Vec<Row> {
        let (most_seeds, most_cuts) = if thorough { THOROUGH } else { QUICK };
        let mut rows = Vec::new();
        for side in [Side::Lack, Side::Surplus] {
            let mut view = View::new(self, side, values);
            let sets = self.promising_sets(&mut view, most_seeds, thorough);
            let within_steps = (0..view.horizon).flat_map(|step| view.sets_of_step(step));
            let within_steps = within_steps.filter_map(|set| self.best_mixing(&view, set, values));
            rows.extend(within_steps.map(|cover| self.write(&view, &cover)));
            let mut covers: Vec<Cover> =
                sets.into_iter().filter_map(|set| self.best_mixing(&view, set, values)).collect();
            let depth = |cover: &Cover| cover.violation / cover.remainder.sqrt();
            covers.sort_by(|one, other| depth(other).total_cmp(&depth(one)));
            covers.dedup_by(|next, kept| (next.violation - kept.violation).abs() < 1e-7);
            rows.extend(covers.iter().take(most_cuts).map(|cover| self.write(&view, cover)));
        }
        rows
    }

    /// From each seed: the seed's item alone, and what the search makes of that and of a random set.
    fn promising_sets(&mut self, view: &mut View, most_seeds: usize, thorough: bool) -> Vec<Set> {
        let (mut seeds, mut sets, items, horizon) = (view.seeds(), Vec::new(), self.pool.items, self.pool.horizon);
        for _ in 0..most_seeds.min(seeds.len()) {
            let seed @ (item, step) = seeds.swap_remove(self.random.below(seeds.len()));
            let mut alone = vec![(0, 0); items];
            for first in (0..=step).filter(|first| view.stock[item][*first] < 1e-7 || *first == step).rev().take(2) {
                alone[item] = (first, horizon);
                sets.push(alone.clone());
            }
            for start in 0..if thorough { 3 } else { 2 } {
                let run =
                    (self.random.below(2) * self.random.below(step + 1), step + 1 + self.random.below(horizon - step));
                let mut set: Set =
                    (0..items).map(|_| if start > 0 && self.random.chance(0.5) { run } else { (0, 0) }).collect();
                set[item] = if start > 0 { run } else { (step, step + 1) };
                self.work += WORK_A_RUN * view.improve(&mut set, seed) as f64;
                sets.push(set);
            }
        }
        let mut seen = HashSet::new();
        sets.retain(|set| seen.insert(set.clone()));
        sets
    }

    fn nodes_at<'s>(&'s self, view: &'s View, set: &'s Set, step: usize) -> impl Iterator<Item = (usize, &'s Node)> {
        let items = (0..set.len()).filter(move |item| contains(set, *item, step));
        items.map(move |item| (item, &self.nodes[view.place(item, step)]))
    }

    /// The set, up to the step where its mixed cut is violated most.
    fn best_mixing(&self, view: &View, set: Set, values: &[f64]) -> Option<Cover> {
        let nodes = || (0..view.horizon).flat_map(|step| self.nodes_at(view, &set, step));
        let free = nodes().map(|(_, node)| node.free);
        let plant =
            free.reduce(if view.side == Side::Lack { f64::max } else { f64::min }).filter(|free| *free > 0.01)?;
        let need = (0..set.len()).flat_map(|item| &view.own[item][set[item].0..set[item].1]).map(|own| own.need).sum();
        let remainder = Tally { need, ..Tally::default() }.rounded(plant).1;

        let mut steps = vec![Tally::default(); view.horizon];
        for arc in view.arcs.iter().filter(|arc| contains(&set, arc.helped, arc.step)) {
            steps[arc.step] = steps[arc.step].plus(1.0, arc.help(contains(&set, arc.other, arc.step), remainder));
        }
        let (mut sum, mut front, mut best) = (Tally::default(), Vec::new(), (LEAST_VIOLATION, 0, Vec::new()));
        for (step, arcs) in steps.into_iter().enumerate() {
            sum = sum.plus(1.0, arcs);
            for (item, node) in self.nodes_at(view, &set, step) {
                let lodging = if view.side == Side::Surplus { values[node.lodging] } else { 0.0 };
                sum = sum.plus(1.0, view.own[item][step]);
                sum.slack += (plant - node.free).abs() * (values[node.skipped] + lodging);
                sum.slack += if set[item].0 == step { view.stock[item][step] } else { 0.0 };
            }
            let (moves_needed, remainder) = sum.rounded(plant);
            Rounding { last: step, remainder, moves_needed, shortfall: moves_needed - sum.moves }.join(&mut front);
            let violation = rises(&front).map(|(rise, rounding)| rise * rounding.shortfall).sum::<f64>() - sum.slack;
            if violation > best.0 + 1e-9 {
                best = (violation, step + 1, front.clone());
            }
        }
        let (violation, end, roundings) = best;
        let set = set.iter().map(|run| (run.0, run.1.min(end))).collect();
        (end > 0).then_some(Cover { violation, set, plant, remainder, roundings })
    }

    fn write(&self, view: &View, cover: &Cover) -> Row {
        let mut help = Linear::default();
        for step in 0..view.horizon {
            // A move counts in each rounding that reaches this far.
            let worth: f64 = rises(&cover.roundings).filter(|(_, own)| own.last >= step).map(|(rise, _)| rise).sum();
            for (item, _) in self.nodes_at(view, &cover.set, step) {
                self.add_own_help(&mut help, view, cover, (item, step), worth);
                for other in (0..cover.set.len()).filter(|other| *other != item) {
                    self.add_guests_help(&mut help, view, cover, [item, other, step], worth);
                }
            }
        }
        let required: f64 = rises(&cover.roundings).map(|(rise, rounding)| rise * rounding.moves_needed).sum();
        // Rows of one size suit the simplex method's tolerances.
        let scale = cover.roundings.last().map_or(1.0, |last| last.remainder.max(0.01).sqrt().recip());
        Linear::default().plus(scale, &help).at_least("cover", scale * required)
    }

    fn add_own_help(&self, help: &mut Linear, view: &View, cover: &Cover, (item, step): (usize, usize), worth: f64) {
        let place = view.place(item, step);
        let (node, starts) = (&self.nodes[place], f64::from(cover.set[item].0 == step));
        // A plant given up is worth this much more or less than `plant`.
        let odd = (cover.plant - node.free).abs();
        if view.side == Side::Lack {
            help.terms.extend([
                (node.overtime, 1.0),
                (node.extra, worth),
                (node.skipped, odd - worth),
                (node.lodging, -worth),
            ]);
            help.add(starts, &self.opening_stock(place));
        } else {
            help.terms.extend([
                (node.idle, 1.0),
                (node.extra, -worth),
                (node.skipped, odd + worth),
                (node.lodging, odd + worth),
            ]);
            help.terms.push((node.closing_stock, starts));
        }
    }

    fn add_guests_help(
        &self,
        help: &mut Linear,
        view: &View,
        cover: &Cover,
        [item, other, step]: [usize; 3],
        worth: f64,
    ) {
        let (guest, host) = if view.side == Side::Lack { (item, other) } else { (other, item) };
        let place = view.place(guest, step);
        let (node, Some(visit)) = (&self.nodes[place], self.visits[(place.0, Item(host), place.1)]) else { return };
        // A lodging item's odd time, which its own columns leave out, goes with its setups as a guest.
        let odd = cover.plant - node.free;
        let (bare, within) =
            if view.side == Side::Lack { (odd, (odd - node.setup).max(0.0)) } else { (node.setup, node.setup) };
        let is_slack = |arc: &super::sets::Arc| {
            (arc.helped, arc.other, arc.step) == (item, other, step) && arc.help(false, cover.remainder).moves == 0.0
        };
        let (bare, filled) = if contains(&cover.set, other, step) {
            (within, within)
        } else if bare + node.guest_lot > cover.plant || view.arcs.iter().any(is_slack) {
            (bare, bare + node.guest_lot)
        } else {
            (worth, worth)
        };
        help.terms.extend([(visit.bare, bare), (visit.filled, filled)]);
    }
}

impl Rounding {
    /// `front` keeps the roundings that no other beats in both remainder and shortfall, by rising remainder.
    fn join(self, front: &mut Vec<Self>) {
        let beats = |one: &Self, other: &Self| one.remainder >= other.remainder && one.shortfall >= other.shortfall;
        if self.shortfall > 1e-6 && self.remainder < 0.999 && !front.iter().any(|other| beats(other, &self)) {
            front.retain(|other| !beats(&self, other));
            front.insert(front.partition_point(|other| other.remainder < self.remainder), self);
        }
    }
}

/// Each rounding with its remainder's rise over the one before.
fn rises(front: &[Rounding]) -> impl Iterator<Item = (f64, &Rounding)> {
    front.iter().scan(0.0, |previous, own| Some((own.remainder - std::mem::replace(previous, own.remainder), own)))
}
