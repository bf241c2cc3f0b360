//! Rounds a relaxation's optimum to a solution, for any formulation.

use crate::mip::{LiveLp, LpOutcome, Model, SolverError};

/// One step rounds up this share of the fractional columns.
const STEP_SHARE: f64 = 0.125;

pub fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() <= 1e-6
}

/// Rounds up the integers that are nearest to it, a few at a time. One that cannot go up goes down.
/// `values` is the optimum of `relaxation`.
pub fn dive(
    model: &Model,
    mut relaxation: LiveLp,
    mut values: Vec<f64>,
    seconds_left: impl Fn() -> f64,
) -> Result<Option<Vec<f64>>, SolverError> {
    let mut bounds: Vec<(f64, f64)> = model.columns.iter().map(|column| (column.lower, column.upper)).collect();
    'descend: loop {
        let is_open = |at: &usize| model.columns[*at].integer && !is_whole(values[*at]);
        let mut open: Vec<usize> = (0..values.len()).filter(is_open).collect();
        open.sort_by(|first, second| values[*second].fract().total_cmp(&values[*first].fract()));
        let Some(&nearest) = open.first() else { return Ok(Some(values)) };
        let up = |at: &usize| (*at, (values[*at].ceil(), bounds[*at].1));
        let several = open.iter().take((STEP_SHARE * open.len() as f64).ceil() as usize).map(up).collect();
        let down = (nearest, (bounds[nearest].0, values[nearest].floor()));
        for step in [several, vec![up(&nearest)], vec![down]] {
            step.iter().try_for_each(|(at, (lower, upper))| relaxation.set_bounds(*at, *lower, *upper))?;
            if let LpOutcome::Optimal(solution) = relaxation.solve(seconds_left())? {
                step.iter().for_each(|(at, narrowed)| bounds[*at] = *narrowed);
                values = solution.values;
                continue 'descend;
            }
            step.iter().try_for_each(|(at, _)| relaxation.set_bounds(*at, bounds[*at].0, bounds[*at].1))?;
        }
        return Ok(None);
    }
}
