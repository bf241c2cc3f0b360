//! What follows from a plan's lots: production, stock and loads by calendar period.

use super::Plan;
use crate::problems::multistage::instance::{Component, Instance, Production, Resource};
use crate::support::grid::Grid;

/// One component's stock at the end of one period.
pub struct Balance {
    pub period: usize,
    pub arrived: f64,
    pub taken: f64,
    /// Since the first period, opening stock included.
    pub all_arrived: f64,
    pub all_taken: f64,
}

impl Balance {
    pub fn stock(&self) -> f64 {
        (self.all_arrived - self.all_taken).max(0.0)
    }
}

/// The committed lots, and those of the plan that break no rule by themselves.
pub fn production(instance: &Instance, plan: &Plan) -> Production {
    let mut production = instance.committed();
    for lot in plan.lots.iter().filter(|lot| lot.quantity > 0.0 && instance.window(lot.component).contains(&lot.period))
    {
        production[lot.component][lot.period] += lot.quantity;
    }
    production
}

/// For each period in which a planned lot can arrive.
pub fn balances(instance: &Instance, production: &Production, component: Component) -> Vec<Balance> {
    let part = &instance.parts[component];
    let (mut all_arrived, mut all_taken) = (part.opening_stock, 0.0);
    let mut balances = Vec::new();
    for (period, &arrived) in (instance.structure.lead_time[component]..).zip(&production[component]) {
        let mut taken = part.demand[period];
        for (successor, units) in &instance.structure.used_in[component] {
            taken += units * production[*successor][period];
        }
        all_arrived += arrived;
        all_taken += taken;
        balances.push(Balance { period, arrived, taken, all_arrived, all_taken });
    }
    balances.split_off(part.committed.len())
}

pub fn loads(instance: &Instance, production: &Production) -> Grid<(Resource, usize), f64> {
    let mut loads = Grid::filled([instance.resources.len(), instance.calendar()], 0.0);
    for (component, lots) in production.iter() {
        for usage in &instance.parts[component].usage {
            for (period, lot) in lots.iter().enumerate().filter(|(_, lot)| **lot > 0.0) {
                loads[(usage.resource, period)] += usage.setup[period] + usage.unit[period] * lot;
            }
        }
    }
    loads
}
