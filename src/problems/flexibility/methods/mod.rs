//! The methods, and how the default chooses among its parts.

mod anneal;
mod clusters;
mod construct;
mod general;
mod horizon;
mod links;
mod placement;
mod planner;
mod pooled;
mod relaxation;
mod schedule;
mod single_source;
#[cfg(test)]
mod tests;

use super::Flexibility;
use super::formulations::compact::Compact;
use super::formulations::pooled::{Pool, Pooled};
use super::formulations::printed::Printed;
use super::plan::Plan;
use crate::planning::{Method, MethodError, MethodInfo};
use std::time::Instant;

type Search<'a> = crate::planning::Search<'a, Flexibility>;

pub const METHODS: &[Method<Flexibility>] = &[
    MethodInfo::new("default", 4, "annealing with branch-and-cut on pooled plants, or with period decomposition")
        .sharing()
        .parallel()
        .run_by(default),
    MethodInfo::new("compact", 1, "a strong exact model, started from a constructed plan")
        .run_by(compact)
        .exporting(|instance| Compact::whole(instance).1),
    MethodInfo::new("printed", 1, "the dissertation's model (3.1)-(3.8), handed to the solver as it is")
        .run_by(printed)
        .exporting(|instance| Printed::build(instance).1),
];

fn printed(search: &mut Search<'_>) -> Result<(), MethodError> {
    let began = Instant::now();
    let (printed, model) = Printed::build(search.instance);
    search.record_model(&model, began);
    search.solve_exact(&model, &search.solve_options(None), |values| printed.plan(values)).map(drop)
}

fn compact(search: &mut Search<'_>) -> Result<(), MethodError> {
    construct::offer_first_plan(search)?;
    solve_compact(search)
}

fn default(search: &mut Search<'_>) -> Result<(), MethodError> {
    let instance = search.instance;
    let first_plan = construct::offer_first_plan(search)?;
    if instance.is_single_sourced() && search.leads() {
        // Should that end with the gap open and time left, the whole model takes over.
        single_source::solve(search)?;
        return solve_compact(search);
    }
    let pool = Pool::new(instance);
    // Hosts and guests describe plants that make one or two items at a time.
    if pool.is_exact(instance)
        && Pooled::suits(&pool, instance.customers.len())
        && pool.items <= 2 * pool.plants
        && search.leads()
    {
        pooled::solve(search, &pool, &first_plan)?;
    }
    if search.finished() { Ok(()) } else { general::solve(search) }
}

fn solve_compact(search: &mut Search<'_>) -> Result<(), MethodError> {
    if search.finished() {
        return Ok(());
    }
    let began = Instant::now();
    let (compact, model) = Compact::whole(search.instance);
    search.record_model(&model, began);
    let start = compact.start(best_plan(search));
    search.solve_exact(&model, &search.solve_options(Some(&start)), |values| compact.plan(values)).map(drop)
}

fn best_plan<'s>(search: &'s Search<'_>) -> &'s Plan {
    search.plan().expect("the constructed plan comes first")
}
