//! The plan as a planner reads it: tables in order of time, and remarks on lost sales.

use super::Plan;
use crate::input::{Decisions, Load, Pivot, PlanLayout};
use crate::planning::{PlanTable, Tolerance};
use crate::problems::distribution::instance::units::typical_amount;
use crate::problems::distribution::instance::{Centre, Instance, Period, Sku};
use crate::support::cell::Cell;
use crate::support::grid::keys;

type Key = (Sku, Centre, Period);

#[rustfmt::skip]
pub const LAYOUT: PlanLayout = PlanLayout {
    periods: &["period", "arrival"],
    decisions: &[
        Decisions::new("production", &["period", "centre", "sku"], &["quantity"]),
        Decisions::new("shipments", &["period", "from", "to", "sku"], &["quantity"]),
        Decisions::new("lost_sales", &["period", "centre", "sku"], &["quantity"]),
    ],
    pivots: &[
        Pivot::new("production", "production", &["sku", "centre"], "quantity"),
        Pivot::new("shipments", "shipments", &["sku", "from", "to"], "quantity"),
        Pivot::new("stock", "stock", &["sku", "centre"], "quantity"),
    ],
    loads: &[
        Load::new("centres", &["centre"], &["produced"], "maximum_order"),
        Load::new("centres", &["centre"], &["shipped"], "shipping_capacity"),
    ],
    flows: &[("shipments", "quantity")],
    alerts: &["lost_sales"],
    ..PlanLayout::PLAIN
};

pub fn tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
    let tolerance = Tolerance::around(typical_amount(instance));
    vec![
        production(instance, tolerance, plan),
        shipments(instance, tolerance, plan),
        stock(instance, tolerance, plan),
        lost_sales(instance, tolerance, plan),
        centres(instance, tolerance, plan),
    ]
}

/// A row for each quantity that is not 0: period, centre, SKU and then `details`.
fn rows(
    instance: &Instance,
    tolerance: Tolerance,
    quantity: impl Fn(Key) -> f64,
    details: impl Fn(Key, f64) -> Vec<Cell>,
) -> Vec<Vec<Cell>> {
    let row = |(period, centre, sku): (Period, Centre, Sku)| {
        let quantity = Some(quantity((sku, centre, period))).filter(|quantity| !tolerance.at_most(*quantity, 0.0))?;
        let place = vec![(period.0 + 1).into(), instance.centres[centre].into(), instance.skus[sku].into()];
        Some([place, details((sku, centre, period), quantity)].concat())
    };
    keys([instance.periods, instance.centres.len(), instance.skus.len()]).filter_map(row).collect()
}

fn production(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let details = |(sku, centre, period): Key, made| {
        let family = &instance.families[instance.sku[sku].family];
        vec![family.into(), tolerance.decision(made), tolerance.cell(made * instance.unit_cost(sku, centre, period))]
    };
    let columns = &["period", "centre", "sku", "family", "quantity", "cost"];
    PlanTable { name: "production", columns, rows: rows(instance, tolerance, |key| plan.production[key], details) }
}

fn shipments(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let mut dispatches: Vec<_> = plan.dispatches().filter(|(.., sent)| !tolerance.at_most(*sent, 0.0)).collect();
    dispatches.sort_by_key(|(sku, lane, period, _)| (*period, *lane, *sku));
    let rows = dispatches.into_iter().map(|(sku, lane, period, sent)| {
        let data = &instance.lane[lane];
        vec![
            (period.0 + 1).into(),
            instance.centres[data.from].into(),
            instance.centres[data.to].into(),
            instance.skus[sku].into(),
            tolerance.decision(sent),
            (period.0 + 1 + data.lead_time).into(),
            tolerance.cell(sent * instance.transport_cost(sku, lane, period)),
        ]
    });
    let columns = &["period", "from", "to", "sku", "quantity", "arrival", "cost"];
    PlanTable { name: "shipments", columns, rows: rows.collect() }
}

fn stock(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let ledgers = plan.ledgers(instance);
    let details = |(sku, centre, period): Key, held| {
        vec![tolerance.cell(held), tolerance.cell(held * instance.holding_cost(sku, centre, period))]
    };
    let columns = &["period", "centre", "sku", "quantity", "cost"];
    PlanTable { name: "stock", columns, rows: rows(instance, tolerance, |key| ledgers[key].stock(), details) }
}

fn lost_sales(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let details = |key @ (sku, _, period): Key, lost| {
        vec![
            tolerance.cell(instance.demand[key]),
            tolerance.decision(lost),
            tolerance.cell(lost * instance.discounted_price(sku, period)),
        ]
    };
    let columns = &["period", "centre", "sku", "demand", "quantity", "cost"];
    PlanTable {
        name: "lost_sales",
        columns,
        rows: rows(instance, tolerance, |key| instance.demand[key] - plan.sales[key], details),
    }
}

fn lost_at(instance: &Instance, plan: &Plan, centre: Centre, period: Period) -> f64 {
    instance.skus.all().map(|sku| (sku, centre, period)).map(|key| instance.demand[key] - plan.sales[key]).sum()
}

/// Each centre's totals beside its limits, to show which limit costs sales.
fn centres(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let (orders, outbound) = (plan.orders(instance), plan.outbound(instance));
    let row = |(period, centre): (Period, Centre)| {
        let data = &instance.centre[centre];
        vec![
            (period.0 + 1).into(),
            instance.centres[centre].into(),
            tolerance.cell(orders[(centre, period)]),
            data.maximum_order[period.0].into(),
            tolerance.cell(outbound[(centre, period)]),
            data.shipping_capacity[period.0].into(),
            tolerance.cell(instance.skus.all().map(|sku| plan.sales[(sku, centre, period)]).sum()),
            tolerance.cell(lost_at(instance, plan, centre, period)),
        ]
    };
    let columns = &["period", "centre", "produced", "maximum_order", "shipped", "shipping_capacity", "sold", "lost"];
    PlanTable { name: "centres", columns, rows: keys([instance.periods, instance.centres.len()]).map(row).collect() }
}

/// Where sales are lost, and which limits the plan reaches. Silent when all demand is met.
pub fn remarks(instance: &Instance, plan: &Plan) -> Vec<String> {
    let tolerance = Tolerance::around(typical_amount(instance));
    let periods_where = |holds: &dyn Fn(Period) -> bool| {
        let periods: Vec<String> =
            instance.horizon().filter(|period| holds(*period)).map(|period| (period.0 + 1).to_string()).collect();
        let noun = if periods.len() == 1 { "period" } else { "periods" };
        (!periods.is_empty()).then(|| format!("{noun} {}", periods.join(", ")))
    };
    let mut remarks = Vec::new();
    for (centre, name) in instance.centres.iter() {
        let lost = |period| lost_at(instance, plan, centre, period);
        if let Some(when) = periods_where(&|period| !tolerance.at_most(lost(period), 0.0)) {
            let total = tolerance.cell(instance.horizon().map(lost).sum());
            remarks.push(format!("{name} loses sales of {total} units, in {when}"));
        }
    }
    if remarks.is_empty() {
        return remarks;
    }
    let (orders, outbound) = (plan.orders(instance), plan.outbound(instance));
    for (centre, name) in instance.centres.iter() {
        let data = &instance.centre[centre];
        for (what, used, limit) in
            [("maximum order", &orders, &data.maximum_order), ("shipping capacity", &outbound, &data.shipping_capacity)]
        {
            let full =
                |period: Period| limit[period.0] > 0.0 && tolerance.at_most(limit[period.0], used[(centre, period)]);
            remarks.extend(periods_where(&full).map(|when| format!("{name} is at its {what} in {when}")));
        }
    }
    remarks
}
