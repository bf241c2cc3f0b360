//! What the plants make, without saying which plant makes what.

use super::Pooled;
use crate::problems::flexibility::instance::{Instance, Item, Period, Plant, Setup};
use crate::problems::flexibility::plan::NEGLIGIBLE;
use crate::support::grid::Grid;
use crate::support::random::Random;

/// The lots of one plant in one period.
#[derive(Clone, Debug)]
pub struct Load {
    pub period: Period,
    pub lots: Vec<(Item, f64)>,
}

impl Load {
    pub fn all_of(instance: &Instance, production: &Grid<Setup, f64>) -> Vec<Self> {
        let load = |(plant, period)| {
            let lots = instance.items.all().map(|item| (item, production[(item, plant, period)]));
            Self { period, lots: lots.filter(|(_, quantity)| *quantity > NEGLIGIBLE).collect() }
        };
        instance.capacity.keys().map(load).filter(|load| !load.lots.is_empty()).collect()
    }
}

impl Pooled<'_> {
    /// Each item on a plant of its own, and a draw of the guests that `values` has in part.
    pub fn draw_setups(&self, values: &[f64], random: &mut Random) -> Option<Grid<Setup, bool>> {
        if values.is_empty() || self.pool.items > self.pool.plants {
            return None;
        }
        let shape = [self.pool.items, self.pool.plants, self.pool.horizon];
        let mut setups = Grid::from_fn(shape, |(item, plant, _): Setup| item.0 == plant.0);
        for guest in self.pool.items() {
            // One draw for all its visits keeps their number, and spreads them as the solution does.
            let mut due = random.uniform(0.0, 1.0);
            for (host, period) in
                self.pool.periods().flat_map(|period| self.pool.items().map(move |host| (host, period)))
            {
                due += self.visit(guest, host, period).value(values);
                setups[(guest, Plant(host.0), period)] |= due >= 1.0;
                due = due.fract();
            }
        }
        Some(setups)
    }

    /// Those of a solution without a fractional sum.
    pub fn loads(&self, values: &[f64]) -> Vec<Load> {
        let mut loads = Vec::new();
        for place @ (host, period) in self.nodes.keys() {
            let plants = self.hosted(place).value(values).round() as usize;
            let lot = self.quantity[host] * self.own_lot(place).value(values) / plants as f64;
            let (mut hosted, mut guests) = (vec![Load { period, lots: vec![(host, lot)] }; plants], 0);
            for guest in self.pool.items().filter(|_| plants > 0) {
                let visits = self.visit(guest, host, period).value(values).round();
                let lot = self.quantity[guest] * self.guest_lot(guest, host, period).value(values) / visits;
                for _ in 0..visits as usize {
                    hosted[guests % plants].lots.push((guest, lot));
                    guests += 1;
                }
            }
            loads.extend(hosted);
        }
        loads
    }
}
