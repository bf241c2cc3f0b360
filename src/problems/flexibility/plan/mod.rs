//! A plan: the variables of (3.1)-(3.8).

mod from_tables;
mod read;
mod tables;
mod write;

use super::instance::{Customer, Instance, Item, Period, Plant, Setup};
use crate::support::grid::Grid;
pub use from_tables::from_tables;
pub use read::read;
pub use tables::{LAYOUT, tables};
pub use write::write;

/// Below this a quantity is a solver's rounding, and would only add a setup.
pub const NEGLIGIBLE: f64 = 1e-7;
/// A demand below this is served apart, since a solver cannot tell it from its tolerance.
const MINUTE: f64 = 1e-5;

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
    pub fn empty(instance: &Instance) -> Self {
        Self {
            links: instance.allowed.map(|_| false),
            setups: instance.setup_cost.map(|_| false),
            deliveries: Vec::new(),
            overtime: instance.capacity.map(|_| 0.0),
        }
    }

    /// The plan with just the links, setups and overtime that these deliveries need.
    pub fn from_deliveries(instance: &Instance, deliveries: impl IntoIterator<Item = Delivery>) -> Self {
        // Rounding turns a solver's 116.99999999999997 into the 117 that a reader expects.
        let tidy = |quantity: f64| (quantity * 1e9).round() / 1e9;
        let mut plan = Self {
            deliveries: deliveries
                .into_iter()
                .filter(|delivery| delivery.quantity > NEGLIGIBLE)
                .filter(|delivery| instance.demand[(delivery.item, delivery.customer, delivery.due)] >= MINUTE)
                .map(|delivery| Delivery { quantity: tidy(delivery.quantity), ..delivery })
                .collect(),
            overtime: instance.capacity.map(|capacity| -capacity),
            ..Self::empty(instance)
        };
        plan.serve_minute_demands(instance);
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

    /// Each comes from the item's latest lot by then, or else from a new one.
    fn serve_minute_demands(&mut self, instance: &Instance) {
        for ((item, customer, due), &quantity) in
            instance.demand.iter().filter(|(_, demand)| (f64::MIN_POSITIVE..MINUTE).contains(*demand))
        {
            let lots = self.deliveries.iter().filter(|lot| lot.item == item).map(|lot| (lot.made, lot.plant));
            let cheapest = || {
                instance
                    .allowed_plants(item)
                    .find(|plant| instance.link_cost[(item, *plant)] == instance.cheapest_link(item))
            };
            let new_lot = || Some((due, lots.clone().min().map(|(_, plant)| plant).or_else(cheapest)?));
            if let Some((made, plant)) = lots.clone().filter(|(made, _)| *made <= due).max().or_else(new_lot) {
                self.deliveries.push(Delivery { item, plant, made, due, customer, quantity });
            }
        }
    }

    pub fn production(&self) -> Grid<Setup, f64> {
        let mut production = self.setups.map(|_| 0.0);
        self.deliveries
            .iter()
            .for_each(|delivery| production[(delivery.item, delivery.plant, delivery.made)] += delivery.quantity);
        production
    }
}
