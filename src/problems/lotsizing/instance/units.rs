//! The instance in other units, where its numbers are extreme.

use super::{Instance, Links};
use crate::planning::units::{self, Rescaled, Rescaling, typical};
use crate::problems::lotsizing::LotSizing;
use crate::problems::lotsizing::plan::Plan;

/// The limits on extra sales, where nothing is demanded.
fn demands(instance: &Instance) -> impl Iterator<Item = f64> {
    let idle = instance.transport.iter().filter(|_| instance.demand.copied().all(|demand| demand == 0.0));
    instance.demand.copied().chain(idle.flat_map(|transport| transport.extra_sale_limit.copied()))
}

pub fn typical_demand(instance: &Instance) -> f64 {
    typical(demands(instance))
}

/// What a setup or a typical demand takes of a plant.
pub fn typical_load(instance: &Instance) -> f64 {
    (typical(instance.unit_time.copied()) * typical_demand(instance)).max(typical(instance.setup_time.copied()))
}

/// Methods also see no stock on hand, where net demand says the same.
pub fn rescaled(given: &Instance) -> Option<Rescaled<LotSizing>> {
    if !given.has_stock_on_hand() || !given.nets_exactly() {
        return in_other_units(given, false);
    }
    let netted = given.netted();
    in_other_units(&netted.instance, true).map(|rescaled| Rescaled { constant: netted.holding_cost, ..rescaled })
}

fn in_other_units(given: &Instance, is_netted: bool) -> Option<Rescaled<LotSizing>> {
    let (demand, quantity) = (typical_demand(given), units::quantity_factor(demands(given)));
    let time = quantity * units::usage_factor(typical_load(given) * quantity);
    let (mut instance, mut edit) = (given.clone(), Rescaling::default());
    edit.note_change(is_netted);
    let Instance { setup_cost, unit_cost, holding_cost, transfers, transport, flexibility, .. } = &mut instance;
    let mut fixed: Vec<Vec<&mut f64>> = vec![setup_cost.values_mut().collect()];
    let mut rates: Vec<Vec<&mut f64>> = vec![unit_cost.values_mut().collect(), holding_cost.values_mut().collect()];
    if let Some(transfers) = transfers {
        rates.extend([transfers.cost.values_mut().collect(), transfers.opening_stock_cost.values_mut().collect()]);
    }
    if let Some(data) = transport {
        let on_hand = given.items.all().map(|item| given.on_hand(item));
        let sold: f64 = given.demand.copied().chain(data.extra_sale_limit.copied()).chain(on_hand).sum();
        edit.replace_far(sold, f64::INFINITY, data.max_lot.values_mut().chain([&mut data.vehicle_capacity]));
        edit.replace_far(sold, f64::INFINITY, &mut data.storage_capacity);
        edit.multiply(quantity, data.max_lot.values_mut().chain([&mut data.vehicle_capacity]));
        edit.multiply(quantity, data.storage_capacity.values_mut().chain(&mut data.extra_sale_limit));
        edit.multiply(quantity, &mut data.initial_stock);
        fixed.push(data.vehicle_cost.values_mut().collect());
        rates.extend([
            data.plant_holding_cost.values_mut().collect(),
            data.unit_cost.values_mut().collect(),
            data.extra_sale_price.values_mut().collect(),
        ]);
    }
    if let Some(flexibility) = flexibility {
        rates.push(flexibility.backlog_cost.values_mut().collect());
        if let Links::Bought { cost, budget } = &mut flexibility.links {
            edit.multiply(units::usage_factor(typical(cost.copied())), cost.values_mut().chain([budget]));
        }
    }
    let cost = edit.costs(fixed, rates, demand, quantity);

    let extra = given.transport.iter().flat_map(|transport| transport.extra_sale_limit.copied());
    let longest = given.unit_time.copied().fold(0.0, f64::max);
    let all_work = longest * given.demand.copied().chain(extra).sum::<f64>() + given.setup_time.copied().sum::<f64>();
    edit.replace_far(all_work, 2.0 * all_work, &mut instance.capacity);
    edit.clear_dust(demand, &mut instance.demand);
    edit.multiply(quantity, instance.demand.values_mut().chain(&mut instance.initial_stock));
    edit.multiply(time, instance.capacity.values_mut().chain(&mut instance.setup_time));
    edit.multiply(time / quantity, &mut instance.unit_time);
    edit.finish(instance, cost, move |plan: &mut Plan, direction| {
        units::convert(quantity, direction, plan.lots.values_mut().chain(plan.shipments.values_mut()));
        units::convert(quantity, direction, plan.opening_stock.values_mut().chain(plan.extra_sales.values_mut()));
    })
}
