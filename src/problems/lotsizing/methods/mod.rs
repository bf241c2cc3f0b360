//! The ways to solve a lot-sizing instance.

pub mod backward;
mod default;
pub mod relaxation;
mod schedules;
mod uncapacitated;

pub use default::form as default_form;

use super::LotSizing;
use super::formulations::{Form, build};
use crate::mip::{LiveLp, LpOutcome};
use crate::planning::{Method, MethodError, MethodInfo, Search};

pub const METHODS: &[Method<LotSizing>] = &[
    MethodInfo::new("default", 3, "Decomposition by items or by periods and searches for plans, beside the solver")
        .parallel()
        .run_by(default::run),
    MethodInfo::new("printed", 1, "The plain formulation in lots and stock, left to the solver")
        .run_by(|search| leave_to_solver(search, None))
        .exporting(|instance| build(instance, None).model),
    MethodInfo::new("shortest_path", 1, "The shortest-path reformulation, left to the solver")
        .run_by(|search| leave_to_solver(search, Some(Form::ShortestPath)))
        .exporting(|instance| build(instance, Some(Form::ShortestPath)).model),
    MethodInfo::new("facility_location", 1, "The facility-location reformulation, left to the solver")
        .run_by(|search| leave_to_solver(search, Some(Form::FacilityLocation)))
        .exporting(|instance| build(instance, Some(Form::FacilityLocation)).model),
    MethodInfo::new("wagner_whitin", 1, "Dynamic programming, for one machine without a binding capacity")
        .run_by(uncapacitated::run),
];

fn leave_to_solver(search: &mut Search<'_, LotSizing>, form: Option<Form>) -> Result<(), MethodError> {
    let built = search.build(|| build(search.instance, form), |built| &built.model);
    relax(search, &mut LiveLp::new(search.solver, &built.model)?)?;
    search.solve_exact(&built.model, &search.solve_options(None), &built.decode).map(drop)
}

/// Solves the linear relaxation, whose value is a bound and the run's `lp_bound`.
fn relax(search: &mut Search<'_, LotSizing>, relaxation: &mut LiveLp) -> Result<(), MethodError> {
    if let LpOutcome::Optimal(solution) = relaxation.solve(search.remaining())? {
        search.record("lp_bound", solution.objective);
        search.prove(solution.objective);
    }
    Ok(())
}
