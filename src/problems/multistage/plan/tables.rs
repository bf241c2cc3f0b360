//! A plan as a planner reads it.

use super::Plan;
use super::ledger::{Balance, balances, loads, production};
use crate::input::{Decisions, Load, Pivot, PlanLayout};
use crate::planning::{PlanTable, Tolerance};
use crate::problems::multistage::instance::{Instance, Resource};

#[rustfmt::skip]
pub const LAYOUT: PlanLayout = PlanLayout {
    periods: &["period", "arrival"],
    decisions: &[Decisions::new("lots", &["component", "period"], &["quantity"])],
    pivots: &[
        Pivot::new("lots", "lots", &["component"], "quantity"),
        Pivot::new("stock", "stock", &["component"], "stock"),
    ],
    loads: &[Load::new("load", &["resource"], &["used"], "available")],
    ..PlanLayout::PLAIN
};

pub fn tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
    let production = production(instance, plan);
    let (mut lots, mut stock) = (Vec::new(), Vec::new());
    for (component, name) in instance.components.iter() {
        for (period, &lot) in production[component].iter().enumerate().filter(|(_, lot)| **lot > 0.0) {
            let arrival = period + 1 + instance.structure.lead_time[component];
            let committed = !instance.window(component).contains(&period);
            lots.push(vec![name.into(), (period + 1).into(), arrival.into(), lot.into(), committed.into()]);
        }
        stock.extend(balances(instance, &production, component).iter().map(|balance| {
            let Balance { period, arrived, taken, .. } = *balance;
            vec![name.into(), (period + 1).into(), arrived.into(), taken.into(), balance.stock().into()]
        }));
    }
    let mut tables = vec![
        PlanTable { name: "lots", columns: &["component", "period", "arrival", "quantity", "committed"], rows: lots },
        PlanTable { name: "stock", columns: &["component", "period", "arrived", "taken", "stock"], rows: stock },
    ];
    let load_row = |((resource, period), &used): ((Resource, usize), &f64)| {
        let available = instance.supplies[resource].capacity[period];
        let overtime = if Tolerance::RELATIVE.at_most(used, available) { 0.0 } else { used - available };
        vec![instance.resources[resource].into(), (period + 1).into(), used.into(), available.into(), overtime.into()]
    };
    let rows: Vec<_> = loads(instance, &production).iter().map(load_row).collect();
    if !rows.is_empty() {
        let columns = &["resource", "period", "used", "available", "overtime"];
        tables.push(PlanTable { name: "load", columns, rows });
    }
    tables
}
