//! The rules and costs on arcs, connections and lines.

use crate::planning::Verdict;
use crate::planning::units::typical;
use crate::problems::network::instance::{Arc, Instance, Leg, Penalty, Period, Product};
use crate::problems::network::plan::Plan;
use crate::support::grid::Grid;
use std::collections::{BTreeMap, BTreeSet};

pub fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    capacity(instance, plan, verdict);
    connections(instance, plan, verdict);
    volumes(instance, plan, verdict);
    lines(instance, plan, verdict);
}

fn on(instance: &Instance, leg: Leg) -> String {
    let connection = instance.connection_name(leg).map(|name| format!(" of the connection {name}")).unwrap_or_default();
    format!("{} on {}{connection}", &instance.products[leg.product], &instance.arcs[leg.arc])
}

fn capacity(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut loads: Grid<(Arc, Period), f64> = Grid::filled([instance.arcs.len(), instance.periods], 0.0);
    for (leg, flow) in &plan.flows {
        let arc = &instance.arc[leg.arc];
        for (period, enters) in instance.horizon().zip(&flow.enters) {
            loads[(leg.arc, period)] += arc.weight[(leg.product, period)] * enters;
            verdict.charge("transport_cost", arc.cost[(leg.product, period)] * enters);
        }
    }
    let tolerance = instance.arc.map(|arc| verdict.tolerance.times(typical(arc.weight.copied())));
    for ((arc, period), &load) in loads.iter() {
        let (least, most) = (instance.arc[arc].minimum[period.0], instance.arc[arc].maximum[period.0]);
        let carries = || format!("{} in period {}: carries {load}", &instance.arcs[arc], period.0 + 1);
        verdict.require("arc_minimum", tolerance[arc].at_most(least, load), || {
            format!("{}, below the minimum of {least}", carries())
        });
        verdict.require("arc_maximum", tolerance[arc].at_most(load, most), || {
            format!("{}, above the maximum of {most}", carries())
        });
    }
    verdict.measure("transported_units", plan.flows.values().flat_map(|flow| &flow.enters).sum());
}

fn connections(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let Some(connections) = &instance.connections else { return };
    let mut used = BTreeSet::new();
    for leg in plan.flows.keys() {
        let connection = leg.connection.filter(|connection| connections.route[*connection].arcs.contains(&leg.arc));
        verdict.require("connection", connection.is_some(), || {
            format!("{}: the flow belongs to no connection over this arc", on(instance, *leg))
        });
        used.extend(connection.map(|connection| (connection, leg.product)));
    }
    for (connection, product) in used {
        let (route, leg) = (&connections.route[connection], |arc| Leg { connection: Some(connection), arc, product });
        for period in instance.horizon() {
            let ends = |arc| {
                plan.flows.get(&leg(arc)).map_or((0.0, 0.0), |flow| (flow.enters[period.0], flow.leaves[period.0]))
            };
            verdict.charge("connection_cost", route.cost[(product, period)] * ends(route.arcs[0]).0);
            for pair in route.arcs.windows(2) {
                let (arrives, goes_on) = (ends(pair[0]).1, ends(pair[1]).0);
                verdict.require_equal("connection_continuity", goes_on, arrives, || {
                    let place = on(instance, leg(pair[1]));
                    format!("{place} in period {}: {goes_on} enters, but {arrives} leaves the arc before", period.0 + 1)
                });
            }
        }
    }
    verdict.measure("connection_count", connections.names.len() as f64);
}

/// A plain arc gives out what it takes in. A line gives out as much, of whichever products.
fn volumes(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut totals = BTreeMap::<(Arc, usize), (f64, f64)>::new();
    for (leg, flow) in &plan.flows {
        for (period, (enters, leaves)) in flow.enters.iter().zip(&flow.leaves).enumerate() {
            if instance.arc[leg.arc].is_line() {
                let total = totals.entry((leg.arc, period)).or_default();
                *total = (total.0 + enters, total.1 + leaves);
            } else {
                verdict.require_equal("arc_balance", *leaves, *enters, || {
                    format!("{} in period {}: {enters} enters and {leaves} leaves", on(instance, *leg), period + 1)
                });
            }
        }
    }
    for ((arc, period), (enters, leaves)) in totals {
        verdict.require_equal("line_volume", leaves, enters, || {
            format!("{} in period {}: {enters} enters and {leaves} leaves a full line", &instance.arcs[arc], period + 1)
        });
    }
}

/// One product in a line in one period, over all connections.
#[derive(Default)]
struct Movement {
    before: f64,
    enters: f64,
    leaves: f64,
}

fn lines(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut movements = BTreeMap::<(Arc, Product, usize), Movement>::new();
    for (leg, held) in plan.line_contents(instance) {
        let mut handled = held[0];
        for period in 0..instance.periods {
            let flow = plan.flows.get(&leg);
            let (enters, leaves) = flow.map_or((0.0, 0.0), |flow| (flow.enters[period], flow.leaves[period]));
            handled += enters;
            let lacking = -held[period + 1];
            verdict.require_at_most("line_stock", handled + lacking, handled, || {
                format!("{} in period {}: {lacking} more has left than the line held", on(instance, leg), period + 1)
            });
            let movement = movements.entry((leg.arc, leg.product, period)).or_default();
            movement.before += held[period];
            movement.enters += enters;
            movement.leaves += leaves;
        }
    }
    let penalties = &instance.penalties;
    let mut through_total = 0.0;
    for Movement { before, enters, leaves } in movements.into_values() {
        // The amount that passes straight through fixes the other three parts; it is at one of its ends.
        let cost = |through: f64| {
            penalties[Penalty::LineThrough] * through
                + penalties[Penalty::LineDeliver] * (leaves - through)
                + penalties[Penalty::LineRetain] * (enters - through)
                + penalties[Penalty::LineStay] * (before - leaves + through)
        };
        let (least, most) = ((leaves - before).max(0.0), enters.min(leaves));
        let through = if cost(most) < cost(least) { most } else { least };
        let handling = penalties[Penalty::LineEntry] * enters + penalties[Penalty::LineExit] * leaves;
        verdict.charge("line_cost", cost(through) + handling);
        through_total += through;
    }
    if !instance.line_fill.is_empty() {
        verdict.measure("line_through_units", through_total);
    }
}
