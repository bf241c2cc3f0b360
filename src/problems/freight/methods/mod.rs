//! The ways to solve a freight instance.

mod annealing;
mod bound;
mod first_order;
#[cfg(test)]
mod tests;

use super::Freight;
use super::formulations::{Form, Network, build};
use super::plan::Plan;
use crate::mip::SolveOptions;
use crate::problems::{Method, MethodError, MethodInfo, Search};
use annealing::Annealer;
use std::time::Instant;

pub const METHODS: &[Method<Freight>] = &[
    Method {
        info: MethodInfo::new("default", 1, "Annealing for a plan, cutting planes for a bound, and then the solver"),
        run: default,
        model: Some(|instance| build(instance, Form::Linked).model),
    },
    Method {
        info: MethodInfo::new(
            "linked",
            1,
            "The source's model with a bound on each demand and leg, left to the solver",
        ),
        run: |search| solver_alone(search, Form::Linked),
        model: Some(|instance| build(instance, Form::Linked).model),
    },
    Method {
        info: MethodInfo::new("printed", 1, "The source's model, left to the solver"),
        run: |search| solver_alone(search, Form::Printed),
        model: Some(|instance| build(instance, Form::Printed).model),
    },
];

/// Annealing steps: for a first plan, by demand; for a good one, by pair of demands and by whole
/// thousand of variables, since the solver does better alone on a small model.
const FIRST_STEPS: usize = 20;
const LATER_STEPS: usize = 10;

fn default(search: &mut Search<'_, Freight>) -> Result<(), MethodError> {
    let mut network = prepare(search, Form::Printed)?;
    let (limit, demands) = (search.remaining(), network.reachable.len());
    if search.finished() {
        return Ok(());
    }
    let mut annealer = Annealer::new(search.instance, &network);
    annealer.run(search, FIRST_STEPS * demands, 0.15 * limit)?;
    let cuts = bound::tighten(search, &network, 0.4 * limit);
    let steps = LATER_STEPS * demands * demands * (network.model.columns.len() / 1000);
    annealer.run(search, steps, 0.95 * search.remaining())?;
    let start = annealer.into_start();
    network.model.rows.extend(cuts);
    conclude(search, &network, start.as_deref())
}

fn solver_alone(search: &mut Search<'_, Freight>, form: Form) -> Result<(), MethodError> {
    let network = prepare(search, form)?;
    let options = SolveOptions { seconds: search.remaining() / 2.0, ..SolveOptions::default() };
    if let Some(bound) = search.solve_relaxed(&network.model.relaxed(), &options, 0.0)?.bound {
        search.record("relaxation_bound", bound);
    }
    conclude(search, &network, None)
}

/// Builds the model, and offers the plan that turns every demand down, which is always feasible.
fn prepare(search: &mut Search<'_, Freight>, form: Form) -> Result<Network, MethodError> {
    const MOST_NAMED: usize = 12;
    let (began, demands) = (Instant::now(), &search.instance.demands);
    let network = build(search.instance, form);
    search.record_model(&network.model, began);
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
