//! Transport in two parts. Every unit pays at least its customer's nearest plant: the *floor*. What it pays beyond that is its
//! *detour*.

use super::Place;
use crate::algorithms::assignment::assign;
use crate::problems::flexibility::instance::{Customer, Instance, Item, Period, Plant};
use crate::support::grid::Grid;

fn nearest(instance: &Instance, item: Item, customer: Customer) -> f64 {
    let costs = instance.allowed_plants(item).map(|plant| instance.transport_cost[(item, plant, customer)]);
    costs.reduce(f64::min).unwrap_or(0.0)
}

pub fn floor(instance: &Instance) -> f64 {
    instance.demand.iter().map(|((item, customer, _), demand)| demand * nearest(instance, item, customer)).sum()
}

pub struct Detours<'a> {
    pub instance: &'a Instance,
    /// For each unit, by customer. A plant that may not make the item has the item's widest.
    pub rates: Grid<(Item, Plant), Vec<f64>>,
    pub demands: Grid<Place, Vec<f64>>,
    pub widest: Grid<Item, f64>,
}

impl<'a> Detours<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let shape = [instance.items.len(), instance.customers.len()];
        let floors = Grid::from_fn(shape, |(item, customer)| nearest(instance, item, customer));
        let detour =
            |item, plant, customer| instance.transport_cost[(item, plant, customer)] - floors[(item, customer)];
        let widest = Grid::from_fn([instance.items.len()], |item| {
            let of_plant = |plant| instance.customers.all().map(move |customer| detour(item, plant, customer));
            instance.allowed_plants(item).flat_map(of_plant).fold(0.0, f64::max)
        });
        let rates = Grid::from_fn(instance.allowed.shape(), |link @ (item, plant)| {
            let rate = |customer| if instance.allowed[link] { detour(item, plant, customer) } else { widest[item] };
            instance.customers.all().map(rate).collect()
        });
        let demands = Grid::from_fn([instance.items.len(), instance.horizon], |(item, period): (Item, Period)| {
            instance.customers.all().map(|customer| instance.demand[(item, customer, period)]).collect()
        });
        Self { instance, rates, demands, widest }
    }

    /// No plan's detours in the period are more.
    pub fn most_in(&self, period: Period) -> f64 {
        self.widest.iter().map(|(item, widest)| widest * self.instance.period_demand(item, period)).sum()
    }

    pub fn most(&self) -> f64 {
        self.instance.periods().map(|period| self.most_in(period)).sum()
    }

    /// Each customer's demand with its detour from the plant.
    pub fn orders(&self, place: Place, plant: Plant) -> impl Iterator<Item = (f64, f64)> {
        self.demands[place].iter().copied().zip(self.rates[(place.0, plant)].iter().copied())
    }

    /// The plants' rents in the period's cheapest assignment, and what each item pays there with its rent.
    pub fn assign_plants(&self, period: Period, stock_prices: &[f64]) -> (Vec<f64>, Vec<(Plant, f64)>) {
        let (items, plants) = (self.instance.items.len(), self.instance.plants.len());
        let costs = Grid::from_fn([items, plants], |(item, plant): (usize, usize)| {
            self.of_plant((Item(item), period), Plant(plant), stock_prices[item])
        });
        // Items that outnumber the plants take their whole demand from stock.
        let assignment = assign(items, plants.max(items), |item, plant| match plant < plants {
            true => costs[(item, plant)],
            false => stock_prices[item] * self.instance.period_demand(Item(item), period),
        });
        let rents = assignment.prices[..plants].to_vec();
        let least = |item| (0..plants).map(|plant| costs[(item, plant)] + rents[plant]).fold(f64::INFINITY, f64::min);
        let paid = (0..items).map(|item| (Plant(assignment.worker_of[item].min(plants - 1)), least(item))).collect();
        (rents, paid)
    }

    /// The place's detours from one plant, with no unit paying more than `most`.
    pub fn of_plant(&self, place: Place, plant: Plant, most: f64) -> f64 {
        self.orders(place, plant).map(|(demand, rate)| demand * if rate < most { rate } else { most }).sum()
    }
}
