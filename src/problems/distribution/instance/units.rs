//! The instance in other units, where its numbers are extreme.

use super::Instance;
use crate::planning::units::{self, Rescaled, Rescaling, typical};
use crate::problems::distribution::Distribution;
use crate::problems::distribution::plan::Plan;

/// What makes a plan do anything.
fn amounts(instance: &Instance) -> impl Iterator<Item = f64> {
    let orders = instance.centre.values().iter().flat_map(|centre| &centre.minimum_order).copied();
    instance.demand.copied().chain(instance.initial_stock.copied()).chain(orders)
}

pub fn typical_amount(instance: &Instance) -> f64 {
    typical(amounts(instance))
}

pub fn rescaled(given: &Instance) -> Option<Rescaled<Distribution>> {
    let quantity = units::quantity_factor(amounts(given));
    let (mut instance, mut edit) = (given.clone(), Rescaling::default());
    let loads = (given.skus.len() * given.lanes() * given.periods) as f64;
    let reach = amounts(given).sum::<f64>() + loads * given.minimum_shipments.values().copied().fold(0.0, f64::max);
    let (mut setups, mut prices, mut making, mut holding) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for centre in &mut instance.centre {
        edit.replace_far(reach, f64::INFINITY, centre.maximum_order.iter_mut().chain(&mut centre.shipping_capacity));
        edit.multiply(quantity, centre.maximum_order.iter_mut().chain(&mut centre.shipping_capacity));
        edit.multiply(quantity, &mut centre.minimum_order);
        setups.extend(&mut centre.setup_cost);
    }
    edit.multiply(quantity, instance.demand.values_mut().chain(&mut instance.initial_stock));
    edit.multiply(quantity, instance.minimum_shipments.values_mut());
    for sku in &mut instance.sku {
        prices.push(&mut sku.price);
        making.extend(&mut sku.unit_cost);
        holding.extend(&mut sku.holding_cost);
    }
    making.extend(instance.unit_costs.values_mut().flatten());
    holding.extend(instance.holding_costs.values_mut().flatten());
    let lanes = instance.lane.values_mut().map(|lane| &mut lane.cost);
    let transport = lanes.chain(instance.transport_costs.values_mut()).flatten().collect();
    let cost = edit.costs(vec![setups], vec![prices, making, holding, transport], typical_amount(given), quantity);
    edit.finish(instance, cost, move |plan: &mut Plan, direction| {
        units::convert(quantity, direction, plan.production.values_mut().chain(&mut plan.sales));
        units::convert(quantity, direction, plan.shipments.values_mut().flatten());
    })
}
