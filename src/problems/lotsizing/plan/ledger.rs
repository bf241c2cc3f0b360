//! What follows from a plan's decisions: stock, the use of time, and links.

use super::Plan;
use crate::problems::lotsizing::instance::{DemandKey, Instance, Item, LotKey, Period, Plant};
use crate::support::grid::{Axis, Grid};
use std::collections::BTreeSet;

pub struct Ledger {
    /// At the end of each period; negative where demand is unmet.
    pub stock: Grid<DemandKey, f64>,
    /// Likewise at the plants of `production_transport`.
    pub plant_stock: Grid<LotKey, f64>,
    /// All that has left each of those two stocks by then, which is the scale of their rounding errors.
    pub taken: Grid<DemandKey, f64>,
    pub shipped: Grid<LotKey, f64>,
    pub setup_time: Grid<(Plant, Period), f64>,
    pub production_time: Grid<(Plant, Period), f64>,
    pub links: BTreeSet<(Item, Plant)>,
}

impl Ledger {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let mut ledger = Self {
            stock: instance.demand.map(|demand| -demand),
            plant_stock: Grid::filled(instance.lot_shape(), 0.0),
            taken: instance.demand.clone(),
            shipped: Grid::filled(instance.lot_shape(), 0.0),
            setup_time: instance.capacity.map(|_| 0.0),
            production_time: instance.capacity.map(|_| 0.0),
            links: BTreeSet::new(),
        };
        for (&lot @ (item, plant, period), &quantity) in plan.lots.iter().filter(|(_, quantity)| **quantity > 0.0) {
            *ledger.at_plant(instance, lot) += quantity;
            ledger.setup_time[(plant, period)] += instance.setup_time[lot];
            ledger.production_time[(plant, period)] += instance.unit_time[lot] * quantity;
            ledger.links.insert((item, plant));
        }
        for (&(item, plant, site, period), quantity) in &plan.shipments {
            *ledger.at_plant(instance, (item, plant, period)) -= quantity;
            ledger.stock[(item, site, period)] += quantity;
            match instance.transport {
                Some(_) => ledger.shipped[(item, plant, period)] += quantity,
                None => ledger.taken[(item, instance.site_of(plant), period)] += quantity,
            }
        }
        let bought = plan.opening_stock.iter().map(|(place, quantity)| (*place, quantity));
        for ((item, site), quantity) in instance.initial_stock.iter().chain(bought) {
            ledger.stock[(item, site, Period(0))] += quantity;
        }
        for ((item, plant), quantity) in instance.transport.iter().flat_map(|data| data.initial_stock.iter()) {
            ledger.plant_stock[(item, plant, Period(0))] += quantity;
        }
        for (&sale, quantity) in &plan.extra_sales {
            ledger.stock[sale] -= quantity;
            ledger.taken[sale] += quantity;
        }
        carry_forward(&mut ledger.taken);
        carry_forward(&mut ledger.shipped);
        carry_forward(&mut ledger.stock);
        carry_forward(&mut ledger.plant_stock);
        ledger
    }

    fn at_plant(&mut self, instance: &Instance, lot @ (item, plant, period): LotKey) -> &mut f64 {
        match instance.transport {
            Some(_) => &mut self.plant_stock[lot],
            None => &mut self.stock[(item, instance.site_of(plant), period)],
        }
    }
}

/// Turns each period's change into the level at its end.
fn carry_forward<Place: Axis>(changes: &mut Grid<(Item, Place, Period), f64>) {
    for (item, place, period) in changes.keys().filter(|(_, _, period)| period.0 > 0) {
        changes[(item, place, period)] += changes[(item, place, Period(period.0 - 1))];
    }
}
