//! The choice to branch on: by what each has gained before, and by trying those that have too short a record.

use super::machine::Machine;
use super::master::{Choice, Master, Workspace};

const FRACTIONAL: f64 = 1e-6;
/// After this many trials a choice's record stands for it. More trials do not make the tree smaller.
const RELIABLE: usize = 4;
const PIVOTS_A_TRIAL: usize = 100;
/// How much of a record outlives the next trial.
const MEMORY: f64 = 0.9;
/// A side that gains nothing still counts for this part of the other.
const LEAST_SIDE: f64 = 0.001;

/// What a choice's branches down, or up, have gained, and how far they moved it. Older ones fade.
#[derive(Clone, Copy, Default)]
struct Record {
    gain: f64,
    distance: f64,
}

struct Candidate {
    choice: Choice,
    number: usize,
    value: f64,
    promise: f64,
}

pub struct Branches {
    records: Vec<[Record; 2]>,
    trials: Vec<usize>,
}

fn distances(value: f64) -> [f64; 2] {
    [value - value.floor(), value.ceil() - value]
}

fn score([down, up]: [f64; 2]) -> f64 {
    let least = LEAST_SIDE * down.max(up) + 1e-9;
    down.max(least) * up.max(least)
}

impl Branches {
    pub fn new(machine: &Machine) -> Self {
        let choices = (machine.items + 1) * machine.periods;
        Self { records: vec![Default::default(); choices], trials: vec![0; choices] }
    }

    /// The fractional choices, the most promising first.
    fn candidates(&self, machine: &Machine, mut values: Vec<f64>) -> Vec<Candidate> {
        let counts: Vec<f64> =
            (0..machine.periods).map(|period| values[period..].iter().step_by(machine.periods).sum()).collect();
        values.extend(counts);
        let candidate = |(number, value): (usize, f64)| {
            let (item, period) = (number / machine.periods, number % machine.periods);
            let choice = if item < machine.items { Choice::Setup { item, period } } else { Choice::Count { period } };
            let rates = self.records[number].map(|own| if own.distance > 0.0 { own.gain / own.distance } else { 1e9 });
            Candidate { choice, number, value, promise: score([0, 1].map(|side| rates[side] * distances(value)[side])) }
        };
        let fractional = values.into_iter().enumerate().filter(|(_, value)| (value - value.round()).abs() > FRACTIONAL);
        let mut candidates: Vec<Candidate> = fractional.map(candidate).collect();
        candidates.sort_unstable_by(|one, other| other.promise.total_cmp(&one.promise));
        candidates
    }

    /// The two children of the choice that raises both most, up to `cutoff`. None if every setup is whole.
    pub fn split<'m>(
        &mut self,
        machine: &Machine,
        parent: &Master<'m>,
        cutoff: f64,
        space: &mut Workspace,
    ) -> Option<[Master<'m>; 2]> {
        let (mut best, mut has_tried_known) = (None, false);
        for Candidate { choice, number, value, .. } in self.candidates(machine, parent.setups()) {
            let is_known = self.trials[number] >= RELIABLE;
            if is_known && std::mem::replace(&mut has_tried_known, true) {
                continue;
            }
            self.trials[number] += 1;
            let children = [false, true].map(|is_up| {
                let mut child = parent.clone();
                child.branch(choice, value, is_up);
                child.solve(cutoff, PIVOTS_A_TRIAL, space);
                child
            });
            let gains = children.each_ref().map(|child| (child.objective.min(cutoff) - parent.objective).max(0.0));
            for (side, record) in self.records[number].iter_mut().enumerate() {
                record.gain = MEMORY * record.gain + gains[side];
                record.distance = MEMORY * record.distance + distances(value)[side];
            }
            if best.as_ref().is_none_or(|(best, _)| score(gains) > *best) {
                best = Some((score(gains), children));
            }
        }
        best.map(|(_, children)| children)
    }
}
