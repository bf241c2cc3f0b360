//! A plan: the variables of (3.1)-(3.8).

use super::instance::{Customer, Instance, Item, Period, Plant, Setup};
use crate::grid::Grid;

/// Below this a quantity is a solver's rounding, and would only add a setup.
pub const NEGLIGIBLE: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Delivery {
    pub item: Item,
    pub plant: Plant,
    pub made: Period,
    pub due: Period,
    pub customer: Customer,
    pub quantity: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub links: Grid<(Item, Plant), bool>,
    pub setups: Grid<Setup, bool>,
    pub deliveries: Vec<Delivery>,
    pub overtime: Grid<(Plant, Period), f64>,
}

impl Plan {
    /// The plan with just the links, setups and overtime that these deliveries need.
    pub fn from_deliveries(instance: &Instance, deliveries: impl IntoIterator<Item = Delivery>) -> Self {
        // Rounding turns a solver's 116.99999999999997 into the 117 that a reader expects.
        let tidy = |quantity: f64| (quantity * 1e9).round() / 1e9;
        let mut plan = Self {
            links: instance.allowed.map(|_| false),
            setups: instance.setup_cost.map(|_| false),
            deliveries: deliveries
                .into_iter()
                .filter(|delivery| delivery.quantity > NEGLIGIBLE)
                .map(|delivery| Delivery { quantity: tidy(delivery.quantity), ..delivery })
                .collect(),
            overtime: instance.capacity.map(|capacity| -capacity),
        };
        for &Delivery { item, plant, made, quantity, .. } in &plan.deliveries {
            let setup = (item, plant, made);
            let is_first = !std::mem::replace(&mut plan.setups[setup], true);
            plan.overtime[(plant, made)] +=
                instance.unit_time[setup] * quantity + if is_first { instance.setup_time[setup] } else { 0.0 };
            plan.links[(item, plant)] = true;
        }
        plan.overtime = plan.overtime.map(|excess| if *excess > NEGLIGIBLE { tidy(*excess) } else { 0.0 });
        plan
    }

    pub fn production(&self) -> Grid<Setup, f64> {
        let mut production = self.setups.map(|_| 0.0);
        self.deliveries
            .iter()
            .for_each(|delivery| production[(delivery.item, delivery.plant, delivery.made)] += delivery.quantity);
        production
    }
}
