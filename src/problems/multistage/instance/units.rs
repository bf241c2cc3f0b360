//! The instance in other units, where its numbers are extreme.

use super::{Instance, Resource, Usage};
use crate::planning::units::{self, Rescaled, Rescaling, typical};
use crate::problems::multistage::Multistage;
use crate::problems::multistage::plan::Plan;

fn demands(instance: &Instance) -> impl Iterator<Item = f64> {
    instance.parts.values().iter().flat_map(|part| part.demand.iter().chain(&part.committed)).copied()
}

pub fn typical_demand(instance: &Instance) -> f64 {
    typical(demands(instance))
}

/// What a setup or a typical demand takes of a resource.
pub fn typical_load(instance: &Instance, resource: Resource, demand: f64) -> f64 {
    let usages =
        || instance.parts.values().iter().flat_map(|part| &part.usage).filter(|usage| usage.resource == resource);
    let usual = |series: fn(&Usage) -> &[f64]| typical(usages().flat_map(series).copied());
    (demand * usual(|usage| &usage.unit)).max(usual(|usage| &usage.setup))
}

pub fn rescaled(given: &Instance) -> Option<Rescaled<Multistage>> {
    let (demand, quantity, parts) =
        (typical_demand(given), units::quantity_factor(demands(given)), given.parts.values());
    let loads: Vec<f64> = given.resources.all().map(|resource| typical_load(given, resource, demand)).collect();
    let times: Vec<f64> = loads.iter().map(|load| quantity * units::usage_factor(load * quantity)).collect();
    let overtime = given.supplies.values().iter().zip(&loads);
    let terms = [
        typical(parts.iter().flat_map(|part| &part.setup_cost).copied()),
        demand * typical(parts.iter().flat_map(|part| &part.unit_cost).copied()),
        demand * typical(parts.iter().flat_map(|part| &part.holding_cost).copied()),
        typical(overtime.flat_map(|(supply, load)| supply.overtime_cost.iter().map(move |cost| cost * load))),
    ];
    let cost = units::cost_factor(terms, demand * quantity);

    let (mut instance, mut edit) = (given.clone(), Rescaling::default());
    for part in &mut instance.parts {
        edit.clear_dust(demand, &mut part.demand);
        edit.multiply(quantity, part.demand.iter_mut().chain(&mut part.committed).chain([&mut part.opening_stock]));
        edit.multiply(cost, &mut part.setup_cost);
        edit.multiply(cost / quantity, part.unit_cost.iter_mut().chain(&mut part.holding_cost));
        for usage in &mut part.usage {
            edit.multiply(times[usage.resource.0], &mut usage.setup);
            edit.multiply(times[usage.resource.0] / quantity, &mut usage.unit);
        }
    }
    for (supply, time) in instance.supplies.values_mut().zip(times) {
        edit.multiply(time, supply.capacity.iter_mut().chain(&mut supply.overtime_limit));
        edit.multiply(cost / time, &mut supply.overtime_cost);
    }
    edit.finish(instance, cost, move |plan: &mut Plan, direction| {
        units::convert(quantity, direction, plan.lots.iter_mut().map(|lot| &mut lot.quantity));
    })
}
