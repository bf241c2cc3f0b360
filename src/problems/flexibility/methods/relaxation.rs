//! The instance as lots that serve demands, for period decomposition.

use crate::algorithms::knapsack::Capacity;
use crate::algorithms::periods::{Budget, Demand, Lot, Periods};
use crate::problems::flexibility::instance::{Customer, Instance, Item, Period, Plant, Setup};

/// Lots and links are numbered in the order of their grids.
pub fn periods(instance: &Instance) -> Periods {
    let slot = |slot: (Plant, Period)| Capacity {
        regular: instance.capacity[slot],
        overtime_limit: f64::INFINITY,
        overtime_cost: instance.overtime_cost[slot],
    };
    let lot = |setup @ (_, plant, period): Setup| Lot {
        slot: plant.0 * instance.horizon + period.0,
        setup_cost: instance.setup_cost[setup],
        setup_time: instance.setup_time[setup],
        unit_time: instance.unit_time[setup],
    };
    let lots: Vec<Lot> = instance.setup_cost.keys().map(lot).collect();
    let budget = instance.binding_budget().map(|total| Budget {
        link_of_lot: (0..lots.len()).map(|lot| lot / instance.horizon).collect(),
        link_costs: instance.link_cost.values().to_vec(),
        plants: instance.plants.len(),
        total,
    });
    let demands = instance.demand.keys().map(|key| demand(instance, key));
    Periods::new(instance.capacity.keys().map(slot).collect(), lots, budget, instance.demand.values().len(), demands)
}

fn demand(instance: &Instance, key @ (item, customer, due): (Item, Customer, Period)) -> Demand {
    let mut sources = Vec::new();
    for plant in instance.allowed_plants(item) {
        let mut on_the_way = instance.transport_cost[(item, plant, customer)];
        for made in (0..=due.0).rev() {
            let (setup, number) =
                ((item, plant, Period(made)), (item.0 * instance.plants.len() + plant.0) * instance.horizon + made);
            sources.push((number, instance.unit_cost[setup] + on_the_way));
            on_the_way += instance.holding_cost[setup];
        }
    }
    Demand { item: item.0, quantity: instance.demand[key], sources, fallback: f64::INFINITY }
}
