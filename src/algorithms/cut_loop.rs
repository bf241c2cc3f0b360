//! Rounds of cuts on a model's linear relaxation.

use crate::mip::{LiveLp, LpOutcome, Model, Row};
use crate::planning::{MethodError, Problem, Search};

const WORK_AN_ITERATION: f64 = 1e-4;

/// The relaxation as the last round that was solved left it.
#[derive(Default)]
pub struct Tightened {
    pub bound: Option<f64>,
    /// The cuts that bind.
    pub cuts: Vec<Row>,
    /// For the model's own rows.
    pub duals: Vec<f64>,
}

/// Adds the cuts that `separate` finds at each solution, until it finds none or the turn is over. `separate` also sees
/// the solution's objective.
pub fn tighten<P: Problem>(
    search: &mut Search<'_, P>,
    model: &Model,
    mut separate: impl FnMut(&[f64], f64) -> Vec<Row>,
) -> Result<Tightened, MethodError> {
    let (mut relaxation, mut added) = (LiveLp::new(search.solver, model)?, Vec::<Row>::new());
    let mut tightened = Tightened::default();
    // The model can be solved without cuts, should they defeat the simplex method.
    while let Ok(LpOutcome::Optimal(solution)) = relaxation.solve(search.remaining()) {
        search.spend(WORK_AN_ITERATION * solution.iterations as f64);
        let binds = |cut: &&Row| cut.activity(&solution.values) >= cut.upper - 1e-6 * cut.upper.abs().max(1.0);
        let (cuts, mut duals) = (added.iter().filter(binds).cloned().collect(), relaxation.duals());
        duals.truncate(model.rows.len());
        tightened = Tightened { bound: Some(solution.objective), cuts, duals };
        let violated = separate(&solution.values, solution.objective);
        if violated.is_empty() {
            break;
        }
        relaxation.add_rows(&violated)?;
        added.extend(violated);
    }
    Ok(tightened)
}
