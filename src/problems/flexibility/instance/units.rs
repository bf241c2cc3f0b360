//! The instance in other units, where its numbers are extreme.

use super::Instance;
use crate::planning::units::{self, Rescaled, Rescaling, typical};
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::plan::Plan;

pub fn typical_demand(instance: &Instance) -> f64 {
    typical(instance.demand.copied())
}

/// What a setup or a typical demand takes of a plant.
pub fn typical_load(instance: &Instance) -> f64 {
    (typical(instance.unit_time.copied()) * typical_demand(instance)).max(typical(instance.setup_time.copied()))
}

pub fn rescaled(given: &Instance) -> Option<Rescaled<Flexibility>> {
    let (demand, load) = (typical_demand(given), typical_load(given));
    let quantity = units::quantity_factor(given.demand.copied());
    // The methods take a unit time of about 1 for granted where quantities are ordinary.
    let time = quantity * units::usage_factor(load * quantity);
    let rates = [given.unit_cost.values(), given.holding_cost.values(), given.transport_cost.values()];
    let terms = rates.map(|rates| demand * typical(rates.iter().copied()));
    let others = [typical(given.setup_cost.copied()), load * typical(given.overtime_cost.copied())];
    let cost = units::cost_factor(terms.into_iter().chain(others), demand * quantity);

    let (mut instance, mut edit) = (given.clone(), Rescaling::default());
    let longest = given.unit_time.copied().fold(0.0, f64::max);
    let all_work = longest * given.demand.copied().sum::<f64>() + given.setup_time.copied().sum::<f64>();
    edit.replace_far(all_work, 2.0 * all_work, &mut instance.capacity);
    edit.clear_dust(demand, &mut instance.demand);
    edit.multiply(quantity, &mut instance.demand);
    edit.multiply(time, instance.capacity.values_mut().chain(&mut instance.setup_time));
    edit.multiply(time / quantity, &mut instance.unit_time);
    edit.multiply(cost, &mut instance.setup_cost);
    edit.multiply(cost / quantity, instance.unit_cost.values_mut().chain(&mut instance.holding_cost));
    edit.multiply(cost / quantity, &mut instance.transport_cost);
    edit.multiply(cost / time, &mut instance.overtime_cost);
    let budget = units::usage_factor(typical(given.link_cost.copied()));
    edit.multiply(budget, instance.link_cost.values_mut().chain(&mut instance.link_budget));
    edit.finish(instance, cost, move |plan: &mut Plan, direction| {
        units::convert(quantity, direction, plan.deliveries.iter_mut().map(|delivery| &mut delivery.quantity));
        units::convert(time, direction, &mut plan.overtime);
    })
}
