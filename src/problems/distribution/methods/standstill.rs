//! A plan that needs no solver, so that even the shortest run has one.

use crate::problems::distribution::instance::{Instance, OrderRule, Sku};
use crate::problems::distribution::plan::Plan;
use crate::support::grid::Grid;

/// Ships nothing, makes only what a minimum order forces, and sells what each centre then has.
pub fn plan(instance: &Instance) -> Plan {
    let nothing = Grid::filled(instance.demand.shape(), 0.0);
    let mut plan =
        Plan { setups: Default::default(), production: nothing.clone(), shipments: Default::default(), sales: nothing };
    let filler = Sku(0);
    for (centre, data) in instance.centre.iter().filter(|_| instance.order_rule == OrderRule::Always) {
        for period in instance.horizon().filter(|period| data.minimum_order[period.0] > 0.0) {
            plan.setups.insert((period, centre, instance.sku[filler].family));
            plan.production[(filler, centre, period)] = data.minimum_order[period.0];
        }
    }
    for ((sku, centre), initial) in instance.initial_stock.iter() {
        let mut stock = *initial;
        for key in instance.horizon().map(|period| (sku, centre, period)) {
            stock += plan.production[key];
            plan.sales[key] = stock.min(instance.demand[key]);
            stock -= plan.sales[key];
        }
    }
    plan
}
