//! The data of section 3.1.

mod diagnosis;
mod read;
pub mod size;
pub mod tables;
pub mod units;
mod unused;
mod write;

use crate::input::Names;
use crate::planning::Verdict;
use crate::support::grid::{Axis, Grid, axes};
pub use read::read;
pub use read::read_links;
pub use write::{write, write_links};

axes!(Item, Plant, Customer, Period);

/// An item at a plant in a period.
pub type Setup = (Item, Plant, Period);

/// Which plants can make which items.
pub type Links = Grid<(Item, Plant), bool>;

#[derive(Clone, Debug)]
pub struct Instance {
    pub items: Names<Item>,
    pub plants: Names<Plant>,
    pub customers: Names<Customer>,
    pub horizon: usize,
    pub setup_cost: Grid<Setup, f64>,
    pub setup_time: Grid<Setup, f64>,
    pub unit_cost: Grid<Setup, f64>,
    pub unit_time: Grid<Setup, f64>,
    /// Paid by a unit that enters the period in the plant's stock.
    pub holding_cost: Grid<Setup, f64>,
    pub capacity: Grid<(Plant, Period), f64>,
    pub overtime_cost: Grid<(Plant, Period), f64>,
    pub transport_cost: Grid<(Item, Plant, Customer), f64>,
    pub demand: Grid<(Item, Customer, Period), f64>,
    pub link_cost: Grid<(Item, Plant), f64>,
    pub link_budget: Option<f64>,
    pub allowed: Links,
}

impl Instance {
    pub fn periods(&self) -> impl DoubleEndedIterator<Item = Period> + Clone + use<> {
        Period::range(self.horizon)
    }

    pub fn periods_from(&self, first: Period) -> impl DoubleEndedIterator<Item = Period> + Clone + use<> {
        (first.0..self.horizon).map(Period)
    }

    /// Over all customers.
    pub fn period_demand(&self, item: Item, period: Period) -> f64 {
        self.customers.all().map(|customer| self.demand[(item, customer, period)]).sum()
    }

    /// `sd` in the dissertation.
    pub fn demand_from(&self, item: Item, first: Period) -> f64 {
        self.periods_from(first).map(|period| self.period_demand(item, period)).sum()
    }

    /// The items that have any demand, and so need a link.
    pub fn demanded_items(&self) -> impl Iterator<Item = Item> {
        self.items.all().filter(|item| self.demand_from(*item, Period(0)) > 0.0)
    }

    pub fn allowed_plants(&self, item: Item) -> impl Iterator<Item = Plant> + Clone {
        self.plants.all().filter(move |plant| self.allowed[(item, *plant)])
    }

    /// Infinite for an item with no allowed plant.
    pub fn cheapest_link(&self, item: Item) -> f64 {
        self.allowed_plants(item).map(|plant| self.link_cost[(item, plant)]).fold(f64::INFINITY, f64::min)
    }

    /// What the budget leaves once every demanded item has its cheapest link.
    pub fn spare_budget(&self) -> f64 {
        self.link_budget.unwrap_or(f64::INFINITY)
            - self.demanded_items().map(|item| self.cheapest_link(item)).sum::<f64>()
    }

    pub fn cost_of_all_links(&self) -> f64 {
        self.link_cost.iter().filter(|(link, _)| self.allowed[*link]).map(|(_, cost)| cost).sum()
    }

    /// The budget, unless it pays for every allowed link.
    pub fn binding_budget(&self) -> Option<f64> {
        self.link_budget.filter(|budget| *budget < self.cost_of_all_links())
    }

    /// Whether no demanded item can have a second link.
    pub fn is_single_sourced(&self) -> bool {
        let spare = self.spare_budget();
        self.demanded_items()
            .all(|item| self.allowed_plants(item).count() == 1 || !Verdict::at_most(self.cheapest_link(item), spare))
    }
}
