//! The one way to solve a network instance: its linear programme.

use super::instance::Instance;
use super::instance::units::without_far_limits;
use super::plan::tables;
use super::{Network, formulations};
use crate::mip::{LiveLp, LpOutcome, SolverError};
use crate::planning::{Method, MethodError, MethodInfo, Search};

pub const METHODS: &[Method<Network>] =
    &[MethodInfo::new("default", 2, "the linear programme, with every part that the instance uses").run_by(run)];

fn run(search: &mut Search<'_, Network>) -> Result<(), MethodError> {
    let instance = search.instance;
    match without_far_limits(instance).map(|relaxed| solve(search, &relaxed)) {
        None | Some(Err(MethodError::Rejected(_))) => solve(search, instance)?,
        Some(solved) => solved?,
    }
    let hope = if search.plan().is_some() { "the plan may cost less" } else { "there may be a plan" };
    instance.cap_remark(hope).into_iter().for_each(|remark| search.note(remark));
    search.remark(tables::warnings);
    Ok(())
}

/// `instance` is the run's, or a relaxation of it whose optimum the checker may then reject.
fn solve(search: &mut Search<'_, Network>, instance: &Instance) -> Result<(), MethodError> {
    let built = search.build(|| formulations::build(instance), |built| &built.model);
    if search.finished() {
        return Ok(());
    }
    // Products compete for arcs and lines at equal costs, which stalls the simplex method.
    let mut lp = LiveLp::new(search.solver, &built.model)?;
    lp.prefer_interior_point()?;
    let decode = |values: &[f64]| built.decode(instance, values);
    let mut outcome = lp.solve(search.remaining())?;
    if matches!(outcome, LpOutcome::Unbounded) {
        outcome = LiveLp::new(search.solver, &built.model)?.solve(search.remaining())?;
    }
    match outcome {
        LpOutcome::Optimal(solution) => {
            search.offer(decode(&solution.values))?;
            search.prove(solution.objective);
        }
        LpOutcome::Stopped => {}
        LpOutcome::Unbounded => {
            let detail = "it called the programme unbounded, though no plan costs less than 0".to_owned();
            return Err(SolverError::Failed { solver: search.solver.name(), detail }.into());
        }
        // The simplex method has the last word on a programme without a solution.
        LpOutcome::Infeasible => {
            search.solve_exact(&built.model, &search.solve_options(None), decode)?;
        }
    }
    Ok(())
}
