//! A plan as a planner reads it.

use super::{Delivery, Plan};
use crate::input::{Decisions, Load, Pivot, PlanLayout};
use crate::planning::PlanTable;
use crate::problems::flexibility::instance::{Instance, Period, Setup};
use crate::support::cell::Cell;

#[rustfmt::skip]
pub const LAYOUT: PlanLayout = PlanLayout {
    periods: &["period", "made", "due"],
    decisions: &[
        Decisions::new("production", &["item", "plant", "period"], &["quantity"]),
        Decisions::new("shipments", &["item", "plant", "made", "due", "customer"], &["quantity"]),
        Decisions { is_witness: true, ..Decisions::new("capacity", &["plant", "period"], &["used"]) },
    ],
    pivots: &[
        Pivot::new("production", "production", &["item", "plant"], "quantity"),
        Pivot::new("stock", "stock", &["item", "plant"], "quantity"),
    ],
    loads: &[Load::new("capacity", &["plant"], &["used"], "available")],
    details: &["setups"],
    ..PlanLayout::PLAIN
};

pub fn tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
    let Instance { items, plants, customers, .. } = instance;
    let production = plan.production();
    let mut stock = production.map(|_| 0.0);
    for delivery in &plan.deliveries {
        (delivery.made.0..delivery.due.0)
            .for_each(|period| stock[(delivery.item, delivery.plant, Period(period))] += delivery.quantity);
    }
    let place = |(item, plant, period): Setup| -> Vec<Cell> {
        vec![items[item].into(), plants[plant].into(), (period.0 + 1).into()]
    };
    let quantities =
        |(setup, quantity): (Setup, &f64)| (*quantity > 0.0).then(|| [place(setup), vec![(*quantity).into()]].concat());
    let shipment = |delivery: &Delivery| {
        let &Delivery { item, plant, made, due, customer, quantity } = delivery;
        [place((item, plant, made)), vec![(due.0 + 1).into(), customers[customer].into(), quantity.into()]].concat()
    };
    let load = |(plant, period)| {
        let setups = items.all().map(|item| (item, plant, period)).filter(|setup| plan.setups[*setup]);
        let used: f64 =
            setups.map(|setup| instance.setup_time[setup] + instance.unit_time[setup] * production[setup]).sum();
        let (available, overtime) = (instance.capacity[(plant, period)], plan.overtime[(plant, period)]);
        vec![plants[plant].into(), (period.0 + 1).into(), available.into(), used.into(), overtime.into()]
    };
    let decision = |setup: Setup| {
        [place(setup), vec![usize::from(plan.links[(setup.0, setup.1)]).into(), usize::from(plan.setups[setup]).into()]]
            .concat()
    };
    let table = |name, columns, rows| PlanTable { name, columns, rows };
    let (lots, shipments) = (production.iter().filter_map(quantities), plan.deliveries.iter().map(shipment));
    let (loads, decisions) = (plan.overtime.keys().map(load), plan.setups.keys().map(decision));
    vec![
        table("production", &["item", "plant", "period", "quantity"], lots.collect()),
        table("stock", &["item", "plant", "period", "quantity"], stock.iter().filter_map(quantities).collect()),
        table("shipments", &["item", "plant", "made", "due", "customer", "quantity"], shipments.collect()),
        table("capacity", &["plant", "period", "available", "used", "overtime"], loads.collect()),
        table("setups", &["item", "plant", "period", "link", "setup"], decisions.collect()),
    ]
}
