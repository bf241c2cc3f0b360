//! The plants as copies of one plant.

use crate::problems::flexibility::instance::{Instance, Item, Period, Setup};
use crate::support::grid::Grid;

/// Each value is the most favourable of any plant, so the pool relaxes every instance. With
/// identical plants it loses only transport.
pub struct Pool {
    pub items: usize,
    pub plants: usize,
    pub horizon: usize,
    pub demand: Grid<(Item, Period), f64>,
    pub setup_cost: Grid<(Item, Period), f64>,
    pub setup_time: Grid<(Item, Period), f64>,
    pub unit_cost: Grid<(Item, Period), f64>,
    pub unit_time: Grid<(Item, Period), f64>,
    pub holding_cost: Grid<(Item, Period), f64>,
    pub capacity: Grid<Period, f64>,
    pub overtime_cost: Grid<Period, f64>,
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

impl Pool {
    pub fn new(instance: &Instance) -> Self {
        let (items, horizon, plants) = (instance.items.len(), instance.horizon, || instance.plants.all());
        let lowest = |values: &Grid<Setup, f64>| {
            Grid::from_fn([items, horizon], |(item, period)| least(plants().map(|plant| values[(item, plant, period)])))
        };
        Self {
            items,
            plants: instance.plants.len(),
            horizon,
            demand: Grid::from_fn([items, horizon], |(item, period)| instance.period_demand(item, period)),
            setup_cost: lowest(&instance.setup_cost),
            setup_time: lowest(&instance.setup_time),
            unit_cost: lowest(&instance.unit_cost),
            unit_time: lowest(&instance.unit_time),
            holding_cost: lowest(&instance.holding_cost),
            capacity: Grid::from_fn([horizon], |period| {
                -least(plants().map(|plant| -instance.capacity[(plant, period)]))
            }),
            overtime_cost: Grid::from_fn([horizon], |period| {
                least(plants().map(|plant| instance.overtime_cost[(plant, period)]))
            }),
        }
    }

    /// Some of the items, on some of the plants.
    pub fn part(&self, items: &[Item], plants: usize) -> Self {
        let select = |values: &Grid<(Item, Period), f64>| {
            Grid::from_fn([items.len(), self.horizon], |(item, period): (Item, Period)| values[(items[item.0], period)])
        };
        Self {
            items: items.len(),
            plants,
            horizon: self.horizon,
            demand: select(&self.demand),
            setup_cost: select(&self.setup_cost),
            setup_time: select(&self.setup_time),
            unit_cost: select(&self.unit_cost),
            unit_time: select(&self.unit_time),
            holding_cost: select(&self.holding_cost),
            capacity: self.capacity.clone(),
            overtime_cost: self.overtime_cost.clone(),
        }
    }

    pub fn least_unit_time(&self, item: Item) -> f64 {
        least(self.periods().map(|period| self.unit_time[(item, period)]))
    }

    /// Whether the plants differ in nothing but transport and link costs.
    pub fn is_exact(&self, instance: &Instance) -> bool {
        let same = |own: &Grid<Setup, f64>, pooled: &Grid<(Item, Period), f64>| {
            own.iter().all(|((item, _, period), value)| *value == pooled[(item, period)])
        };
        same(&instance.setup_cost, &self.setup_cost)
            && same(&instance.setup_time, &self.setup_time)
            && same(&instance.unit_cost, &self.unit_cost)
            && same(&instance.unit_time, &self.unit_time)
            && same(&instance.holding_cost, &self.holding_cost)
            && instance.capacity.iter().all(|(slot, capacity)| {
                *capacity == self.capacity[slot.1] && instance.overtime_cost[slot] == self.overtime_cost[slot.1]
            })
    }

    pub fn typical_capacity(&self) -> f64 {
        self.capacity.copied().sum::<f64>() / self.horizon as f64
    }

    pub fn items(&self) -> impl Iterator<Item = Item> + Clone + use<> {
        (0..self.items).map(Item)
    }

    pub fn periods(&self) -> impl DoubleEndedIterator<Item = Period> + Clone + use<> {
        (0..self.horizon).map(Period)
    }

    pub fn demand_from(&self, item: Item, first: Period) -> f64 {
        self.periods().skip(first.0).map(|period| self.demand[(item, period)]).sum()
    }
}
