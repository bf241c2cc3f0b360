//! Proves a bound with the linear relaxation and rounds of cuts.

use super::potentials::Potentials;
use crate::algorithms::first_order::{Point, Scaled};
use crate::mip::{Model, Row};
use crate::planning::Search;
use crate::problems::freight::Freight;
use crate::problems::freight::formulations::{Cuts, Network};

/// Enough for a point that is worth cutting off. Later rounds go on from it.
const STEPS_A_ROUND: usize = 800;
const MOST_ROUNDS: usize = 100;
/// Progress is over when this many rounds together lower the bound by less than `LEAST_GAIN` of it.
const PATIENCE: usize = 6;
const LEAST_GAIN: f64 = 1.5e-4;

/// The relaxation as the last round left it.
pub struct Relaxed {
    pub values: Vec<f64>,
    /// What a unit more of each variable would gain, which for most is a loss.
    pub gains: Vec<f64>,
    /// The cuts that the bound rests on.
    pub cuts: Vec<Row>,
}

pub fn tighten(search: &mut Search<'_, Freight>, network: &Network) -> Relaxed {
    let (mut cuts, mut model) = (Cuts::new(search.instance, network), network.model.clone());
    let potentials = Potentials::new(&model, network.balances());
    let (mut point, first_cut) = (Point::origin(&model), model.rows.len());
    let (mut best, mut history) = (potentials.settle(&model, &point).bound(&model), Vec::new());
    // Measured from the plan that serves nothing, since a profit may be near 0.
    let within = |share: f64, bound: f64, other: f64| (bound - other).abs() <= share * (bound - network.model.offset);
    search.prove(best);
    // The solver soon closes the gap of a small model.
    for round in 0..MOST_ROUNDS.min(2 + model.columns.len() / 50) {
        if search.finished() {
            break;
        }
        if round > 0 {
            model.rows.extend(cuts.broken(&point.values));
            point.multipliers.resize(model.rows.len(), 0.0);
        }
        Scaled::new(&model).improve(&mut point, STEPS_A_ROUND, |point| {
            let bound = potentials.settle(&model, point).bound(&model).min(point.bound(&model));
            best = best.min(bound);
            search.prove(best);
            !within(1e-4, bound, model.objective(&point.values)) && !search.finished()
        });
        drop_idle_cuts(&mut model, &mut point, first_cut);
        let stalled = history.iter().nth_back(PATIENCE - 1).is_some_and(|old| within(LEAST_GAIN, best, *old));
        if stalled && within(0.01, best, model.objective(&point.values)) {
            break;
        }
        history.push(best);
    }
    search.record("relaxation_bound", best);
    Relaxed {
        gains: model.reduced_costs(&point.multipliers),
        values: point.values,
        cuts: model.rows.split_off(first_cut),
    }
}

fn drop_idle_cuts(model: &mut Model, point: &mut Point, first_cut: usize) {
    let cuts = model.rows.split_off(first_cut).into_iter().zip(point.multipliers.split_off(first_cut));
    for (cut, multiplier) in cuts.filter(|(_, multiplier)| *multiplier != 0.0) {
        model.rows.push(cut);
        point.multipliers.push(multiplier);
    }
}
