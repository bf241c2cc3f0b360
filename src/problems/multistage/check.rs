//! Plays a plan through the calendar, apart from every formulation, and tabulates what happens.

use super::instance::{Component, Instance, Production, Resource};
use super::plan::Plan;
use super::units::{typical_demand, typical_load};
use crate::grid::Grid;
use crate::problems::{PlanTable, Tolerance, Verdict};

/// One component's stock at the end of one period.
struct Balance {
    period: usize,
    arrived: f64,
    taken: f64,
    /// Since the first period, opening stock included.
    all_arrived: f64,
    all_taken: f64,
}

impl Balance {
    fn stock(&self) -> f64 {
        (self.all_arrived - self.all_taken).max(0.0)
    }
}

pub fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let mut verdict = Verdict::around(typical_demand(instance));
    for term in ["setup_cost", "production_cost", "holding_cost", "overtime_cost"] {
        verdict.charge(term, 0.0);
    }
    check_lots(instance, plan, &mut verdict);
    let production = production(instance, plan);
    check_stock(instance, &production, &mut verdict);
    check_capacity(instance, &production, &mut verdict);
    verdict
}

fn check_lots(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut setups = 0.0;
    for lot in &plan.lots {
        let (name, window) = (&instance.components[lot.component], instance.window(lot.component));
        let place = || format!("{name} starts {} in period {}", lot.quantity, lot.period + 1);
        verdict.require("non_negative", lot.quantity >= 0.0, place);
        verdict.require("window", lot.quantity == 0.0 || window.contains(&lot.period), || {
            format!("{}, but is planned over periods {} to {}", place(), window.start + 1, window.end)
        });
        if lot.quantity > 0.0 && window.contains(&lot.period) {
            let part = &instance.parts[lot.component];
            verdict.charge("setup_cost", part.setup_cost[lot.period]);
            verdict.charge("production_cost", part.unit_cost[lot.period] * lot.quantity);
            setups += 1.0;
        }
    }
    verdict.measure("setups", setups);
}

fn check_stock(instance: &Instance, production: &Production, verdict: &mut Verdict) {
    let tolerance = verdict.tolerance;
    for (component, name) in instance.components.iter() {
        for balance in balances(instance, production, component) {
            let met = tolerance.for_demand(balance.all_taken).at_most(balance.all_taken, balance.all_arrived);
            verdict.require("stock", met, || {
                let short = balance.all_taken - balance.all_arrived;
                format!(
                    "{name} is {} short in period {}",
                    tolerance.for_demand(balance.all_taken).cell(short),
                    balance.period + 1
                )
            });
            verdict.charge("holding_cost", instance.parts[component].holding_cost[balance.period] * balance.stock());
        }
    }
}

fn check_capacity(instance: &Instance, production: &Production, verdict: &mut Verdict) {
    let (mut all_used, mut all_capacity, demand) = (0.0, 0.0, typical_demand(instance));
    let time = Grid::from_fn([instance.resources.len()], |resource| {
        Tolerance::around(typical_load(instance, resource, demand))
    });
    for ((resource, period), &used) in loads(instance, production).iter() {
        let supply = &instance.supplies[resource];
        let limit = supply.capacity[period] + supply.overtime_limit[period];
        verdict.require("capacity", time[resource].at_most(used, limit), || {
            format!("period {} needs {used:.4} of {}, which has {limit}", period + 1, &instance.resources[resource])
        });
        let overtime = (used - supply.capacity[period]).clamp(0.0, supply.overtime_limit[period]);
        verdict.charge("overtime_cost", supply.overtime_cost[period] * overtime);
        all_used += used;
        all_capacity += supply.capacity[period];
    }
    if all_capacity > 0.0 {
        verdict.measure("capacity_use", all_used / all_capacity);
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
fn balances(instance: &Instance, production: &Production, component: Component) -> Vec<Balance> {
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

fn loads(instance: &Instance, production: &Production) -> Grid<(Resource, usize), f64> {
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

pub fn plan_tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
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
        tables.push(PlanTable {
            name: "load",
            columns: &["resource", "period", "used", "available", "overtime"],
            rows,
        });
    }
    tables
}
