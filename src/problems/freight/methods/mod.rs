//! The ways to solve a freight instance.

mod annealing;
mod bound;
mod potentials;
#[cfg(test)]
mod tests;

use super::Freight;
use super::formulations::{Form, Network, build};
use super::instance::Movement;
use super::plan::Plan;
use crate::algorithms::sharing::turn_seconds;
use crate::mip::SolveOptions;
use crate::planning::{Method, MethodError, MethodInfo, Search};
use annealing::Annealer;

pub const METHODS: &[Method<Freight>] = &[
    MethodInfo::new("default", 4, "Annealing for a plan, cutting planes for a bound, and then the solver")
        .parallel()
        .run_by(default),
    MethodInfo::new("linked", 2, "The source's model with a bound on each demand and leg, left to the solver")
        .run_by(|search| solver_alone(search, Form::Linked))
        .exporting(|instance| build(instance, Form::Linked).model),
    MethodInfo::new("printed", 2, "The source's model, left to the solver")
        .run_by(|search| solver_alone(search, Form::Printed))
        .exporting(|instance| build(instance, Form::Printed).model),
];

/// Annealing steps: for a first plan, by demand; for a good one, by the square of the demands times
/// the whole thousands of variables, since the solver does better alone on a small model.
const FIRST_STEPS: usize = 20;
const LATER_STEPS: usize = 6;
/// By demand. Even a small model is solved sooner from a plan that took this many.
const LEAST_STEPS: usize = 400;
/// Up to this many variables the solver gains from the cuts, so they are found on the exact model.
const SMALL_MODEL: usize = 8000;

fn default(search: &mut Search<'_, Freight>) -> Result<(), MethodError> {
    let mut exact = prepare(search, Form::Rides)?;
    let (instance, variables) = (search.instance, exact.model.columns.len());
    if search.finished() {
        return Ok(());
    }
    let pools = instance.movement == Movement::Routes && variables > SMALL_MODEL;
    let pooled = pools.then(|| build(instance, Form::PooledRides)).filter(|pooled| pooled.pools != exact.pools);
    let (network, demands) = (pooled.as_ref().unwrap_or(&exact), exact.reachable.len());
    let mut annealer = Annealer::new(instance, network, &exact);
    search.within(turn_seconds(search), |search| annealer.run(search, FIRST_STEPS * demands))?;
    let relaxed = search.within(turn_seconds(search), |search| bound::tighten(search, network));
    annealer.follow(network, &relaxed);
    let steps = (demands * (variables / 1000)).saturating_pow(2).saturating_mul(LATER_STEPS).max(LEAST_STEPS * demands);
    if !search.leads() {
        return annealer.run(search, usize::MAX);
    }
    annealer.run(search, steps)?;
    let start = annealer.into_start();
    if pooled.is_none() {
        exact.model.rows.extend(relaxed.cuts);
    }
    conclude(search, &exact, start.as_deref())
}

fn solver_alone(search: &mut Search<'_, Freight>, form: Form) -> Result<(), MethodError> {
    let network = prepare(search, form)?;
    let options = SolveOptions { seconds: turn_seconds(search), ..SolveOptions::default() };
    if let Some(bound) = search.solve_relaxed(&network.model.relaxed(), &options, 0.0)?.bound {
        search.record("relaxation_bound", bound);
    }
    conclude(search, &network, None)
}

/// Builds the model, and offers the plan that turns every demand down, which is always feasible.
fn prepare(search: &mut Search<'_, Freight>, form: Form) -> Result<Network, MethodError> {
    const MOST_NAMED: usize = 12;
    let (instance, demands) = (search.instance, &search.instance.demands);
    let network = search.build(|| build(instance, form), |network| &network.model);
    let stuck = demands.iter().filter(|(demand, data)| data.weight > 0.0 && !network.reachable.contains_key(demand));
    let names: Vec<&str> = stuck.map(|(demand, _)| demands.name(demand)).collect();
    if !names.is_empty() {
        let (named, others) = names.split_at(names.len().min(MOST_NAMED));
        let more = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
        search.note(format!(
            "No vehicle can deliver {}{more} in time, whatever the plan: add a route or a lane, or move the deadline.",
            named.join(", ")
        ));
    }
    search.offer(Plan::default())?;
    Ok(network)
}

fn conclude(search: &mut Search<'_, Freight>, network: &Network, start: Option<&[f64]>) -> Result<(), MethodError> {
    let instance = search.instance;
    if !search.finished() {
        search.solve_exact(&network.model, &search.solve_options(start), |values| network.decode(instance, values))?;
    }
    Ok(())
}
