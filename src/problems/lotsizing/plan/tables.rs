//! A plan as a planner reads it.

use super::ledger::Ledger;
use super::{EXTRA_SALES, OPENING_STOCK, Part, Plan, VEHICLES, part_names};
use crate::input::{Decisions, Load, Pivot, PlanLayout};
use crate::planning::{PlanTable, Tolerance};
use crate::problems::lotsizing::instance::units::typical_demand;
use crate::problems::lotsizing::instance::{Instance, Kind, Period};
use crate::support::cell::Cell;
use crate::support::grid::Key;
use std::collections::BTreeMap;

#[rustfmt::skip]
pub const LAYOUT: PlanLayout = PlanLayout {
    periods: &["period"],
    decisions: &[
        Decisions::new("lots", &["item", "machine", "plant", "period"], &["quantity"]),
        Decisions::new("transfers", &["item", "from", "to", "period"], &["quantity"]),
        Decisions::new("shipments", &["item", "from", "to", "period"], &["quantity"]),
        Decisions::new("opening_stock", &["item", "plant"], &["quantity"]),
        Decisions::new("vehicles", &["from", "to", "period"], &["count"]),
        Decisions::new("extra_sales", &["item", "customer", "period"], &["quantity"]),
    ],
    pivots: &[
        Pivot::new("lots", "lots", &["item", "machine", "plant"], "quantity"),
        Pivot::new("stock", "stock", &["item", "plant", "customer"], "stock"),
        Pivot::new("plant stock", "plant_stock", &["item", "plant"], "stock"),
        Pivot::new("backlog", "stock", &["item"], "backlog"),
        Pivot::new("demand", "stock", &["item", "plant", "customer"], "demand"),
    ],
    loads: &[Load::new("capacity", &["machine", "plant"], &["production_time", "setup_time"], "capacity")],
    flows: &[("transfers", "quantity"), ("shipments", "quantity")],
    details: &["demand"],
    ..PlanLayout::PLAIN
};

pub fn tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
    let tolerance = Tolerance::around(typical_demand(instance));
    let ledger = Ledger::new(instance, plan);
    let mut tables = vec![
        listed(instance, tolerance, &Part::lots(instance.kind), &plan.lots),
        listed(instance, tolerance, &Part::shipments(instance.kind), &plan.shipments),
        listed(instance, tolerance, &OPENING_STOCK, &plan.opening_stock),
        listed(instance, tolerance, &VEHICLES, &plan.vehicles),
        listed(instance, tolerance, &EXTRA_SALES, &plan.extra_sales),
    ];
    tables.retain(|table| part_names(instance.kind).contains(&table.name));
    tables.extend([stock(instance, tolerance, &ledger), capacity(instance, tolerance, &ledger)]);
    tables.extend(instance.transport.is_some().then(|| plant_stock(instance, tolerance, &ledger)));
    tables.extend(instance.flexibility.is_some().then(|| links(instance, tolerance, plan, &ledger)));
    tables
}

fn period_cell(period: Period) -> Cell {
    (period.0 + 1).into()
}

fn listed<K: Key>(instance: &Instance, tolerance: Tolerance, part: &Part, amounts: &BTreeMap<K, f64>) -> PlanTable {
    let row = |(key, amount): (&K, &f64)| {
        let names = part.describe(instance, *key).into_iter().map(|(_, value)| Cell::from_value(&value));
        names.chain([tolerance.decision(*amount)]).collect()
    };
    PlanTable { name: part.name, columns: part.fields, rows: amounts.iter().map(row).collect() }
}

fn stock(instance: &Instance, tolerance: Tolerance, ledger: &Ledger) -> PlanTable {
    let columns: &[&str] = match instance.kind {
        Kind::MultiPlant => &["item", "plant", "period", "demand", "stock"],
        Kind::ProductionTransport => &["item", "customer", "period", "demand", "stock"],
        Kind::MachineFlexibility => &["item", "period", "demand", "stock", "backlog"],
        _ => &["item", "period", "demand", "stock"],
    };
    let rows = ledger.stock.iter().map(|(key @ (item, site, period), stock)| {
        let mut row = vec![instance.items[item].into()];
        row.extend(instance.kind.has_sites().then(|| instance.sites[site].into()));
        row.extend([period_cell(period), instance.demand[key].into()]);
        match instance.flexibility {
            Some(_) => row.extend([tolerance.cell(stock.max(0.0)), tolerance.cell((-stock).max(0.0))]),
            None => row.push(tolerance.cell(*stock)),
        }
        row
    });
    PlanTable { name: "stock", columns, rows: rows.collect() }
}

fn plant_stock(instance: &Instance, tolerance: Tolerance, ledger: &Ledger) -> PlanTable {
    let rows = ledger.plant_stock.iter().map(|((item, plant, period), stock)| {
        vec![instance.items[item].into(), instance.plants[plant].into(), period_cell(period), tolerance.cell(*stock)]
    });
    PlanTable { name: "plant_stock", columns: &["item", "plant", "period", "stock"], rows: rows.collect() }
}

fn capacity(instance: &Instance, tolerance: Tolerance, ledger: &Ledger) -> PlanTable {
    let columns: &[&str] = if instance.kind.has_sites() {
        &["plant", "period", "setup_time", "production_time", "capacity", "capacity_use"]
    } else {
        &["machine", "period", "setup_time", "production_time", "capacity", "capacity_use"]
    };
    let rows = instance.capacity.iter().map(|(slot @ (plant, period), capacity)| {
        let (setups, production) = (ledger.setup_time[slot], ledger.production_time[slot]);
        let share = if capacity.is_finite() { Cell::rounded((setups + production) / capacity) } else { Cell::Missing };
        let (plant, period) = (instance.plants[plant].into(), period_cell(period));
        vec![plant, period, tolerance.cell(setups), tolerance.cell(production), (*capacity).into(), share]
    });
    PlanTable { name: "capacity", columns, rows: rows.collect() }
}

fn links(instance: &Instance, tolerance: Tolerance, plan: &Plan, ledger: &Ledger) -> PlanTable {
    let rows = ledger.links.iter().map(|&(item, machine)| {
        let made = instance.horizon().filter_map(|period| plan.lots.get(&(item, machine, period))).sum();
        vec![instance.items[item].into(), instance.plants[machine].into(), tolerance.cell(made)]
    });
    PlanTable { name: "links", columns: &["item", "machine", "quantity"], rows: rows.collect() }
}
