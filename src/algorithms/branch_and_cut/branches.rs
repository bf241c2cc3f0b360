//! The choice of a sum to branch on: by what its family has gained before, and then by trying the best few.

use super::programme::{KeptRow, Programme};
use super::{Cuts, Sum};
use crate::mip::{Name, Row};
use std::rc::Rc;
use std::time::Instant;

/// The sums that are tried at a node, and as many more as this divided by the nodes so far.
const TRIED: u64 = 4;
const TRIED_AT_FIRST: u64 = 20;
const PIVOTS_A_TRIAL: usize = 12;
/// A side that gains nothing still counts for this part of the other.
const LEAST_SIDE: f64 = 0.02;
/// How much of a family's record outlives its next trial.
const MEMORY: f64 = 0.9;

/// For each family, down and up: what its branches gained, and how far they moved their sums.
#[derive(Default)]
pub struct Branches {
    records: Vec<[(f64, f64); 2]>,
}

fn distances(sum: &Sum) -> [f64; 2] {
    [sum.value - sum.value.floor(), sum.value.ceil() - sum.value]
}

fn score([down, up]: [f64; 2]) -> f64 {
    let least = LEAST_SIDE * down.max(up);
    down.max(least) * up.max(least)
}

impl Branches {
    /// A family that was never tried comes first.
    fn promise(&self, sum: &Sum) -> f64 {
        let rate = |(gain, distance): (f64, f64)| if distance > 0.0 { gain / distance } else { 1e12 };
        score([0, 1].map(|side| rate(self.records[sum.family][side]) * distances(sum)[side]))
    }

    /// The two children of the sum that raises both most, up to the objective `limit`. Also adds up their work.
    pub fn split<'m>(
        &mut self,
        cuts: &dyn Cuts,
        parent: &Programme<'m>,
        (limit, nodes, ends): (f64, u64, Instant),
        work: &mut f64,
    ) -> Option<[Programme<'m>; 2]> {
        let values = parent.values();
        let (mut sums, escape, mut best) = (cuts.fractional_sums(&values), values.len() - 1, None);
        let families = sums.iter().map(|sum| sum.family + 1).max()?;
        self.records.resize(self.records.len().max(families), Default::default());
        sums.sort_by(|one, other| self.promise(other).total_cmp(&self.promise(one)));
        for sum in sums.iter().take((TRIED + TRIED_AT_FIRST / nodes.max(1)) as usize) {
            let sides = [(f64::NEG_INFINITY, sum.value.floor(), -1.0), (sum.value.ceil(), f64::INFINITY, 1.0)];
            let children = sides.map(|(lower, upper, loosening)| {
                let (mut child, terms) = (parent.clone(), [cuts.terms(sum), vec![(escape, loosening)]].concat());
                let row = Rc::new(Row { name: Name::indexed("branch", &[]), lower, upper, terms });
                child.add_rows(vec![KeptRow { row, is_cut: false }]);
                child.solve(limit, PIVOTS_A_TRIAL, ends);
                *work += child.take_work();
                child
            });
            let gains = children.each_ref().map(|child| (child.objective().min(limit) - parent.objective()).max(0.0));
            for (side, (gain, distance)) in self.records[sum.family].iter_mut().enumerate() {
                (*gain, *distance) = (MEMORY * *gain + gains[side], MEMORY * *distance + distances(sum)[side]);
            }
            if best.as_ref().is_none_or(|(best, _)| score(gains) > *best) {
                best = Some((score(gains), children));
            }
        }
        best.map(|(_, children)| children)
    }
}
