//! Proves a bound with the linear relaxation and rounds of cuts.

use super::first_order::{Point, Scaled};
use crate::mip::{Model, Row};
use crate::problems::Search;
use crate::problems::freight::Freight;
use crate::problems::freight::formulations::{Borders, Network};

/// Enough for a point that is worth cutting off. Later rounds go on from it.
const STEPS_A_ROUND: usize = 1000;
const MOST_ROUNDS: usize = 60;
/// Progress is over when this many rounds together lower the bound by less than `LEAST_GAIN` of it.
const PATIENCE: usize = 3;
const LEAST_GAIN: f64 = 4e-4;

/// Works for at most `seconds`. Returns the cuts that the bound rests on.
pub fn tighten(search: &mut Search<'_, Freight>, network: &Network, seconds: f64) -> Vec<Row> {
    let (instance, deadline) = (search.instance, search.elapsed() + seconds);
    let (borders, mut model) = (Borders::new(instance, network), network.model.clone());
    let (mut point, first_cut) = (Point::origin(&model), model.rows.len());
    let (mut best, mut history) = (point.bound(&model), Vec::new());
    // Measured from the plan that serves nothing, since a profit may be near 0.
    let within =
        |share: f64, bound: f64, other: f64| (bound - other).abs() <= share * (bound - network.model.offset).max(1.0);
    search.prove(best);
    // The solver soon closes the gap of a small model.
    let rounds = MOST_ROUNDS.min(2 + model.columns.len() / 150);
    for _ in 0..rounds {
        Scaled::new(&model).improve(&mut point, STEPS_A_ROUND, |point| {
            let bound = point.bound(&model);
            best = best.min(bound);
            search.prove(best);
            !within(1e-4, bound, model.objective(&point.values)) && !search.finished() && search.elapsed() < deadline
        });
        drop_idle_cuts(&mut model, &mut point, first_cut);
        let stalled = history.iter().nth_back(PATIENCE - 1).is_some_and(|old| within(LEAST_GAIN, best, *old));
        if (stalled && within(0.01, best, model.objective(&point.values)))
            || search.finished()
            || search.elapsed() >= deadline
        {
            break;
        }
        history.push(best);
        model.rows.extend(network.broken_links(instance, &point.values));
        model.rows.extend(borders.broken(&point.values));
        point.multipliers.resize(model.rows.len(), 0.0);
    }
    search.record("relaxation_bound", best);
    model.rows.split_off(first_cut)
}

fn drop_idle_cuts(model: &mut Model, point: &mut Point, first_cut: usize) {
    let cuts = model.rows.split_off(first_cut).into_iter().zip(point.multipliers.split_off(first_cut));
    for (cut, multiplier) in cuts.filter(|(_, multiplier)| *multiplier != 0.0) {
        model.rows.push(cut);
        point.multipliers.push(multiplier);
    }
}
