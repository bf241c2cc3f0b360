mod benchmarks;
mod diagnosis;
mod files;
mod heuristics;
mod properties;
pub mod random;
mod study;

use super::Multistage;
use super::instance::Instance;
use crate::mip::Solver;
use crate::planning::Limits;
use crate::planning::testing::{Solved, assert_close, solve_with};

/// Runs a method to a gap of 0.
#[track_caller]
fn run(instance: &Instance, method: &str, options: &str, solver: Solver) -> Solved<Multistage> {
    solve_with::<Multistage>(
        instance,
        method,
        options,
        solver,
        Limits { seconds: 600.0, gap: 0.0, ..Limits::default() },
    )
}

#[track_caller]
fn assert_exact(found: &Solved<Multistage>, optimum: Option<f64>) {
    match optimum {
        Some(optimum) => assert_close(found.optimum(), optimum),
        None => assert!(found.infeasible.is_some() && found.plan.is_none()),
    }
}
