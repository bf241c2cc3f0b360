//! Strengthens a pattern model with the cuts that its linear relaxation needs.

use crate::mip::{LiveLp, LpOutcome, Model, Row, Solver, SolverError};
use crate::problems::flexibility::formulations::pattern::Pattern;
use std::time::Instant;

/// The loop ends when three rounds together raise the bound by less than this share.
const LEAST_PROGRESS: f64 = 2e-4;
/// A cut leaves the LP after this many rounds with slack, which keeps re-solves quick.
const MOST_IDLE_ROUNDS: usize = 2;

/// Adds the binding cuts to `model`, and returns the last bound. `on_bound` hears each round's, and
/// ends the loop by returning true.
pub fn add_cuts(
    solver: Solver,
    pattern: &Pattern<'_>,
    model: &mut Model,
    seconds: f64,
    mut on_bound: impl FnMut(f64) -> bool,
) -> Result<Option<f64>, SolverError> {
    let began = Instant::now();
    let mut lp = LiveLp::new(solver, model)?;
    let (mut cuts, mut bounds): (Vec<(Row, usize)>, Vec<f64>) = (Vec::new(), Vec::new());
    while let LpOutcome::Optimal(solution) = lp.solve(seconds - began.elapsed().as_secs_f64())? {
        bounds.push(solution.objective);
        for (cut, idle) in &mut cuts {
            *idle = if cut.upper - cut.activity(&solution.values) > 1e-3 { *idle + 1 } else { 0 };
        }
        let stalled = matches!(bounds[..], [.., earlier, _, _, last] if last - earlier <= LEAST_PROGRESS * last.abs());
        let found =
            if on_bound(solution.objective) || stalled { Vec::new() } else { pattern.separate(&solution.values) };
        if found.is_empty() {
            break;
        }
        let stale: Vec<usize> = (0..cuts.len())
            .filter(|index| cuts[*index].1 >= MOST_IDLE_ROUNDS)
            .map(|index| model.rows.len() + index)
            .collect();
        lp.remove_rows(&stale)?;
        cuts.retain(|(_, idle)| *idle < MOST_IDLE_ROUNDS);
        lp.add_rows(&found)?;
        cuts.extend(found.into_iter().map(|cut| (cut, 0)));
    }
    model.rows.extend(cuts.into_iter().filter(|(_, idle)| *idle == 0).map(|(cut, _)| cut));
    Ok(bounds.last().copied())
}
