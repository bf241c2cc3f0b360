//! For instances where each item can have only one link.
//!
//! All of an item's demand then ships from one plant, so its customers can be merged into one that
//! pays their mean transport cost. The exact model becomes a fraction of the size.

use super::{Search, best_plan};
use crate::input::Names;
use crate::mip::SolveOptions;
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::compact::Compact;
use crate::problems::flexibility::instance::{Instance, Item, Period};
use crate::problems::flexibility::plan::{Delivery, Plan};
use crate::support::grid::Grid;
use std::time::Instant;

pub fn solve(search: &mut Search<'_>) -> Result<(), MethodError> {
    let (instance, began) = (search.instance, Instant::now());
    let merged = merge_customers(instance);
    let (compact, model) = Compact::whole(&merged);
    search.record_model(&model, began);
    let start = compact.start(best_plan(search));
    let options = SolveOptions { lean: true, ..search.solve_options(Some(&start)) };
    search.solve_exact(&model, &options, |values| split_customers(instance, &compact.plan(values))).map(drop)
}

fn merge_customers(instance: &Instance) -> Instance {
    let mean_cost = |item: Item, plant| {
        let bill = |customer| {
            instance.periods().map(|period| instance.demand[(item, customer, period)]).sum::<f64>()
                * instance.transport_cost[(item, plant, customer)]
        };
        instance.customers.all().map(bill).sum::<f64>() / instance.demand_from(item, Period(0)).max(f64::MIN_POSITIVE)
    };
    Instance {
        customers: Names::numbered("customer", "C", 1),
        demand: Grid::from_fn([instance.items.len(), 1, instance.horizon], |(item, _, period)| {
            instance.period_demand(item, period)
        }),
        transport_cost: Grid::from_fn([instance.items.len(), instance.plants.len(), 1], |(item, plant, _)| {
            mean_cost(item, plant)
        }),
        ..instance.clone()
    }
}

/// Fills each period's customers in turn from the lots made for that period.
fn split_customers(instance: &Instance, merged: &Plan) -> Plan {
    let (mut open, mut deliveries) = (instance.demand.clone(), Vec::new());
    for lot in &merged.deliveries {
        let mut left = lot.quantity;
        for customer in instance.customers.all() {
            let quantity = left.min(open[(lot.item, customer, lot.due)]);
            open[(lot.item, customer, lot.due)] -= quantity;
            left -= quantity;
            deliveries.push(Delivery { customer, quantity, ..*lot });
        }
    }
    Plan::from_deliveries(instance, deliveries)
}
