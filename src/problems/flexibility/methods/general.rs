//! For plants that differ, or many items a plant: plans by annealing, and a bound from the aggregate
//! model, which comes long before the exact model's first.

use super::anneal::Annealer;
use super::construct::price;
use super::placement::bound_transport;
use super::{Search, best_plan};
use crate::mip::SolveOptions;
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::aggregate::Aggregate;
use crate::problems::flexibility::formulations::pattern::Pool;

/// The most of the remaining time for each step.
const ANNEALING_SHARE: f64 = 0.25;
const BOUND_SHARE: f64 = 0.4;
/// Annealing ends after this many rounds in a row find nothing.
const IDLE_ROUNDS: usize = 2;
/// The aggregate model's bound comes mostly from its root's cuts; a long search belongs to the exact one.
const MOST_NODES: u64 = 500;

pub fn solve(search: &mut Search<'_>, pool: &Pool) -> Result<(), MethodError> {
    anneal(search)?;
    let transport = bound_transport(search, pool, best_plan(search))?;
    let (aggregate, model) = Aggregate::build(search.instance, pool, &transport.credits);
    let start = aggregate.start(&model, best_plan(search));
    let options = SolveOptions {
        seconds: BOUND_SHARE * search.remaining(),
        nodes: Some(MOST_NODES),
        strong_branching: false,
        ..search.solve_options(Some(&start))
    };
    let outcome = search.solve_relaxed(&model, &options, transport.bound)?;
    outcome.values.map_or(Ok(()), |values| price(search, &aggregate.setups(&values)))
}

fn anneal(search: &mut Search<'_>) -> Result<(), MethodError> {
    let mut annealer = Annealer::new(search.instance, best_plan(search), true);
    let (stop, mut idle) = (search.elapsed() + ANNEALING_SHARE * search.remaining(), 0);
    while idle < IDLE_ROUNDS && search.elapsed() < stop && !search.finished() {
        idle += 1;
        if annealer.round(stop - search.elapsed()) {
            price(search, &annealer.best)?;
            idle = 0;
        }
    }
    Ok(())
}
