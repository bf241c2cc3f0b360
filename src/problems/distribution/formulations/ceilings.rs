//! Big-M values that keep an optimal plan.
//!
//! Of the optimal plans take one that makes and ships least, and split it into paths and cycles.
//! Costs are not negative, so whatever is not sold is there because it cannot be removed: it is
//! initial stock, or part of an order or a shipment that is exactly at its minimum.

use crate::problems::distribution::instance::{Centre, Instance, Lane, Period, Sku};
use crate::support::grid::Grid;

pub struct Ceilings {
    /// The shortest lead time from any producing centre. `periods` where nothing arrives in time.
    pub delay: Grid<Centre, usize>,
    /// The demand that production in this period or later can reach.
    due_from: Grid<(Sku, Period), f64>,
    demand_from: Grid<(Sku, Period), f64>,
    /// The sum of the SKU's minimum shipments over all lanes, in one period.
    minimum_loads: Grid<Sku, f64>,
    initial: Grid<Sku, f64>,
    minimum_orders_by: Grid<Period, f64>,
}

impl Ceilings {
    pub fn derive(instance: &Instance) -> Self {
        let (skus, delay) = (instance.skus.len(), delays(instance));
        let mut due = Grid::filled([skus, instance.periods], 0.0);
        let mut demand = due.clone();
        for ((sku, centre, period), quantity) in instance.demand.iter() {
            demand[(sku, period)] += quantity;
            if let Some(latest) = period.0.checked_sub(delay[centre]) {
                due[(sku, Period(latest))] += quantity;
            }
        }
        let mut ordered = 0.0;
        Self {
            due_from: from_then_on(due),
            demand_from: from_then_on(demand),
            minimum_loads: Grid::from_fn([skus], |sku| {
                instance.lane.values().iter().map(|lane| instance.minimum_shipment(sku, lane.from)).sum()
            }),
            initial: Grid::from_fn([skus], |sku| {
                instance.centres.all().map(|centre| instance.initial_stock[(sku, centre)]).sum()
            }),
            minimum_orders_by: Grid::from_fn([instance.periods], |period: Period| {
                ordered += instance.centre.values().iter().map(|centre| centre.minimum_order[period.0]).sum::<f64>();
                ordered
            }),
            delay,
        }
    }

    /// Either the order is at its minimum, or every unit is sold or fills a later minimum shipment.
    pub fn production(&self, instance: &Instance, (sku, centre, period): (Sku, Centre, Period)) -> f64 {
        let data = &instance.centre[centre];
        let useful = self.due_from[(sku, period)] + self.minimum_loads[sku] * (instance.periods - period.0) as f64;
        useful.max(data.minimum_order[period.0]).min(data.maximum_order[period.0])
    }

    /// For one shipment of these SKUs together.
    pub fn load(&self, instance: &Instance, skus: &[Sku], lane: Lane, period: Period) -> f64 {
        let Some(arrival) = instance.arrival(lane, period) else { return 0.0 };
        let own = |sku: &Sku| {
            self.demand_from[(*sku, arrival)] + self.initial[*sku] + self.minimum_loads[*sku] * instance.periods as f64
        };
        let useful = skus.iter().map(own).sum::<f64>() + self.minimum_orders_by[period];
        useful.min(instance.centre[instance.lane[lane].from].shipping_capacity[period.0])
    }
}

fn from_then_on(mut values: Grid<(Sku, Period), f64>) -> Grid<(Sku, Period), f64> {
    let [skus, periods] = values.shape();
    for sku in (0..skus).map(Sku) {
        for period in (1..periods).rev() {
            values[(sku, Period(period - 1))] += values[(sku, Period(period))];
        }
    }
    values
}

fn delays(instance: &Instance) -> Grid<Centre, usize> {
    let mut delay = instance.centre.map(|centre| if centre.produces { 0 } else { instance.periods });
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for lane in instance.lane.values().iter().filter(|lane| instance.centre[lane.from].ships) {
            if delay[lane.from] + lane.lead_time < delay[lane.to] {
                delay[lane.to] = delay[lane.from] + lane.lead_time;
                changed = true;
            }
        }
    }
    delay
}
