//! Plays a plan through the calendar, apart from every formulation.

use super::instance::units::{typical_demand, typical_load};
use super::instance::{Instance, Production};
use super::plan::Plan;
use super::plan::ledger::{balances, loads, production};
use crate::planning::{Tolerance, Verdict};
use crate::support::grid::Grid;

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
