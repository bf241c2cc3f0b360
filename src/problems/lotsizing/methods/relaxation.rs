//! The instance as lots that serve demands, for period decomposition.

use crate::algorithms::knapsack::Capacity;
use crate::algorithms::periods::{Budget, Demand, Lot, Periods};
use crate::problems::lotsizing::formulations::routes::Routes;
use crate::problems::lotsizing::instance::{DemandKey, Instance, Links, LotKey, Period};
use crate::support::grid::keys;

/// Lots are numbered in the order of their grid. None for `production_transport`, whose vehicles tie the items together.
pub fn periods(instance: &Instance) -> Option<Periods> {
    if instance.transport.is_some() {
        return None;
    }
    let [_, plants, horizon] = instance.lot_shape();
    let slot = |regular: &f64| Capacity { regular: *regular, overtime_limit: 0.0, overtime_cost: 0.0 };
    let lot = |lot @ (_, plant, period): LotKey| Lot {
        slot: plant.0 * horizon + period.0,
        setup_cost: instance.setup_cost[lot],
        setup_time: instance.setup_time[lot],
        unit_time: instance.unit_time[lot],
    };
    let lots: Vec<Lot> = keys(instance.lot_shape()).map(lot).collect();
    let budget = match instance.flexibility.as_ref().map(|flexibility| &flexibility.links) {
        Some(Links::Bought { cost, budget }) => Some(Budget {
            link_of_lot: (0..lots.len()).map(|lot| lot / horizon).collect(),
            link_costs: cost.values().to_vec(),
            plants,
            total: *budget,
        }),
        _ => None,
    };
    let demands = instance.demand.iter().filter(|(_, quantity)| **quantity > 0.0).map(|(key, _)| demand(instance, key));
    let slots = instance.capacity.values().iter().map(slot).collect();
    Some(Periods::new(slots, lots, budget, instance.demand.values().len(), demands))
}

fn demand(instance: &Instance, key @ (item, ..): DemandKey) -> Demand {
    let ([_, plants, horizon], routes) = (instance.lot_shape(), Routes::to(instance, key));
    let mut sources = Vec::new();
    for (plant, period) in instance.capacity.keys().filter(|(plant, _)| instance.may_make(item, *plant)) {
        let cost = instance.unit_cost[(item, plant, period)] + routes.cost[(instance.site_of(plant), period)];
        sources.extend(cost.is_finite().then_some(((item.0 * plants + plant.0) * horizon + period.0, cost)));
    }
    let bought = |site| Some(instance.opening_stock_cost(item, site)? + routes.cost[(site, Period(0))]);
    let fallback = instance.sites.all().filter_map(bought).fold(routes.unmet_cost, f64::min);
    Demand { item: item.0, quantity: instance.demand[key], sources, fallback }
}
