//! Hands the flow of shared stages back to their connections.

use super::arcs::{Flow, Stage};
use crate::mip::quantity;
use crate::problems::network::instance::{Connection, Instance, Leg, Series};
use crate::problems::network::plan::Passage;
use std::collections::BTreeMap;

/// What is left of a subtraction below this is rounding.
const DUST: f64 = 1e-9;

/// Works from the destinations back: a connection leaves an arc with what it enters the next.
pub fn decode(instance: &Instance, stages: &[Stage], values: &[f64]) -> BTreeMap<Leg, Passage> {
    let solved = |flow: &Flow| -> Series {
        instance.horizon().map(|period| flow.at(period).map(|part| quantity(values, part)).sum()).collect()
    };
    let (mut legs, mut entering) = (BTreeMap::new(), Vec::<Vec<(Option<Connection>, Series)>>::new());
    for stage in stages {
        let ending = stage.ending.iter().map(|(connection, delivered)| (*connection, solved(delivered)));
        let onward = stage.next.iter().flat_map(|next| std::mem::take(&mut entering[*next]));
        let (connections, leaves): (Vec<_>, Vec<Series>) = ending.chain(onward).unzip();
        let enters =
            if instance.arc[stage.arc].is_line() { allot(solved(&stage.enters), &leaves) } else { leaves.clone() };
        for ((connection, enters), leaves) in connections.iter().zip(&enters).zip(leaves) {
            if enters.iter().chain(&leaves).any(|quantity| *quantity > 0.0) {
                let leg = Leg { connection: *connection, arc: stage.arc, product: stage.product };
                legs.insert(leg, Passage { enters: enters.clone(), leaves });
            }
        }
        entering.push(connections.into_iter().zip(enters).collect());
    }
    legs
}

/// Shares out what enters a line, first in first out. What never leaves goes to the first connection.
fn allot(mut entered: Series, leaves: &[Series]) -> Vec<Series> {
    let periods = entered.len();
    let (mut shares, mut oldest) = (vec![vec![0.0; periods]; leaves.len()], 0);
    for period in 0..periods {
        for (share, leaves) in shares.iter_mut().zip(leaves) {
            let mut needed = leaves[period];
            while needed > DUST && oldest < periods {
                let taken = needed.min(entered[oldest]);
                share[oldest] += taken;
                entered[oldest] -= taken;
                needed -= taken;
                oldest += usize::from(entered[oldest] <= DUST);
            }
        }
    }
    for (share, left) in shares[0].iter_mut().zip(entered).filter(|(_, left)| *left > DUST) {
        *share += left;
    }
    shares
}
