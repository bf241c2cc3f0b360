//! The best multipliers for the rows of flow conservation, given those of all other rows.
//!
//! They are the lengths of longest paths. With them, the errors of the gradient steps no longer add
//! up over every arc, and the bound is good long before the steps converge.

use crate::algorithms::first_order::Point;
use crate::mip::Model;
use std::cmp::Reverse;

/// Sweeps settle within the legs of the longest useful path. Any multipliers give a bound, so stopping is safe.
const MOST_SWEEPS: usize = 40;

pub struct Potentials {
    nodes: Vec<usize>,
    arcs: Vec<Arc>,
}

struct Arc {
    column: usize,
    tail: usize,
    /// None where the flow leaves the network.
    head: Option<usize>,
}

impl Potentials {
    /// Each of `nodes` is a row with -1 for each arc that leaves and 1 for each that arrives.
    pub fn new(model: &Model, nodes: Vec<usize>) -> Self {
        let mut ends = vec![[None; 2]; model.columns.len()];
        for &node in &nodes {
            for &(column, sign) in &model.rows[node].terms {
                ends[column][usize::from(sign > 0.0)] = Some(node);
            }
        }
        let arc = |(column, [tail, head]): (usize, [Option<usize>; 2])| Some(Arc { column, tail: tail?, head });
        let mut arcs: Vec<Arc> = ends.into_iter().enumerate().filter_map(arc).collect();
        arcs.sort_by_key(|arc| Reverse(arc.tail));
        Self { nodes, arcs }
    }

    pub fn settle(&self, model: &Model, point: &Point) -> Point {
        let mut settled = point.clone();
        self.nodes.iter().for_each(|node| settled.multipliers[*node] = 0.0);
        let gains = model.reduced_costs(&settled.multipliers);
        let multipliers = &mut settled.multipliers;
        self.nodes.iter().for_each(|node| multipliers[*node] = f64::INFINITY);
        for _ in 0..MOST_SWEEPS {
            let mut changed = false;
            for arc in &self.arcs {
                let offered = arc.head.map_or(0.0, |head| multipliers[head]) - gains[arc.column];
                if offered < multipliers[arc.tail] {
                    (multipliers[arc.tail], changed) = (offered, true);
                }
            }
            if !changed {
                break;
            }
        }
        for &node in &self.nodes {
            if multipliers[node].is_infinite() {
                multipliers[node] = point.multipliers[node];
            }
        }
        settled
    }
}
