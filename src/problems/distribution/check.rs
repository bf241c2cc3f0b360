//! Feasibility and cost, from the instance and the plan alone.

use super::instance::{Centre, Instance, OrderRule, Period, ShipmentRule, Sku};
use super::plan::circuits::circuits;
use super::plan::{Plan, surplus};
use crate::planning::Verdict;
use std::collections::BTreeMap;

pub fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let mut checker =
        Checker { instance, plan, verdict: Verdict::around(super::instance::units::typical_amount(instance)) };
    for term in ["production_cost", "setup_cost", "holding_cost", "transport_cost", "lost_sales_cost"] {
        checker.verdict.charge(term, 0.0);
    }
    checker.sales();
    checker.production();
    checker.orders();
    checker.shipments();
    checker.minimum_shipments();
    checker.stock();
    checker.verdict
}

struct Checker<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    verdict: Verdict,
}

fn at(instance: &Instance, centre: Centre, period: Period) -> String {
    format!("{} in period {}", &instance.centres[centre], period.0 + 1)
}

fn of(instance: &Instance, (sku, centre, period): (Sku, Centre, Period)) -> String {
    format!("{} at {}", &instance.skus[sku], at(instance, centre, period))
}

impl Checker<'_> {
    fn sales(&mut self) {
        let Self { instance, plan, verdict } = self;
        let (mut lost, mut lost_value) = (0.0, 0.0);
        for (key @ (sku, _, period), &demand) in instance.demand.iter() {
            let sold = plan.sales[key];
            verdict.require_at_most("demand", sold, demand, || {
                format!("{}: sells {sold} against a demand of {demand}", of(instance, key))
            });
            lost += surplus(demand, sold);
            lost_value += surplus(demand, sold) * instance.discounted_price(sku, period);
        }
        verdict.charge("lost_sales_cost", lost_value);
        let demand: f64 = instance.demand.values().iter().sum();
        verdict.measure("demand_units", demand);
        verdict.measure("lost_units", lost);
        verdict.measure("fill_rate", if demand > 0.0 { 1.0 - lost / demand } else { 1.0 });
    }

    fn production(&mut self) {
        let Self { instance, plan, verdict } = self;
        for (key @ (sku, centre, period), &made) in plan.production.iter().filter(|(_, made)| **made > 0.0) {
            let family = instance.sku[sku].family;
            verdict.require(
                "producing_centre",
                instance.centre[centre].produces || verdict.tolerance.at_most(made, 0.0),
                || format!("{}: makes {made}, but the centre does not produce", of(instance, key)),
            );
            verdict.require(
                "family_setup",
                plan.setups.contains(&(period, centre, family)) || verdict.tolerance.at_most(made, 0.0),
                || format!("{}: makes {made} without a setup of {}", of(instance, key), &instance.families[family]),
            );
            verdict.charge("production_cost", made * instance.unit_cost(sku, centre, period));
        }
        for (period, centre, _) in &plan.setups {
            verdict.charge("setup_cost", instance.centre[*centre].setup_cost[period.0]);
        }
        verdict.measure("produced_units", plan.production.values().iter().sum());
        verdict.measure("setups", plan.setups.len() as f64);
    }

    fn orders(&mut self) {
        let Self { instance, plan, verdict } = self;
        for ((centre, period), &order) in plan.orders(instance).iter() {
            let data = &instance.centre[centre];
            let (least, most) = (data.minimum_order[period.0], data.maximum_order[period.0]);
            let excused = instance.order_rule == OrderRule::WhenProducing && verdict.tolerance.at_most(order, 0.0);
            verdict.require("minimum_order", excused || verdict.tolerance.at_most(least, order), || {
                format!("{}: makes {order}, below the minimum of {least}", at(instance, centre, period))
            });
            verdict.require_at_most("maximum_order", order, most, || {
                format!("{}: makes {order}, above the maximum of {most}", at(instance, centre, period))
            });
        }
    }

    fn shipments(&mut self) {
        let Self { instance, plan, verdict } = self;
        for (sku, lane, period, sent) in plan.dispatches() {
            let (from, to) = (instance.lane[lane].from, &instance.centres[instance.lane[lane].to]);
            verdict.require(
                "shipping_centre",
                instance.centre[from].ships || verdict.tolerance.at_most(sent, 0.0),
                || format!("{}: sends {sent} to {to}, but the centre does not ship", of(instance, (sku, from, period))),
            );
            verdict.require(
                "arrival",
                instance.arrival(lane, period).is_some() || verdict.tolerance.at_most(sent, 0.0),
                || format!("{}: sends {sent} that reach {to} after the last period", of(instance, (sku, from, period))),
            );
            verdict.charge("transport_cost", sent * instance.transport_cost(sku, lane, period));
        }
        let outbound = plan.outbound(instance);
        for ((centre, period), &sent) in outbound.iter() {
            let capacity = instance.centre[centre].shipping_capacity[period.0];
            verdict.require_at_most("shipping_capacity", sent, capacity, || {
                format!("{}: ships {sent}, above the capacity of {capacity}", at(instance, centre, period))
            });
        }
        verdict.measure("shipped_units", outbound.values().iter().sum());
        let circuits = circuits(instance, plan);
        if !circuits.is_empty() {
            verdict.measure("round_trip_units", circuits.iter().map(|circuit| circuit.units).sum());
        }
    }

    fn minimum_shipments(&mut self) {
        let Self { instance, plan, verdict } = self;
        let mut loads = BTreeMap::new();
        for (sku, lane, period, sent) in plan.dispatches() {
            let Some(group) = instance.sku[sku].group else { continue };
            let Some(least) = instance.minimum_shipments.get(&(instance.lane[lane].from, group)) else { continue };
            let name = match instance.shipment_rule {
                ShipmentRule::Sku => &instance.skus[sku],
                ShipmentRule::Group => &instance.groups[group],
            };
            loads.entry((period, lane, name)).or_insert((0.0, *least)).0 += sent;
        }
        for ((period, lane, name), (load, least)) in loads {
            verdict.require(
                "minimum_shipment",
                verdict.tolerance.at_most(load, 0.0) || verdict.tolerance.at_most(least, load),
                || {
                    let (from, to) = (instance.lane[lane].from, &instance.centres[instance.lane[lane].to]);
                    format!(
                        "{name} at {}: sends {load} to {to}, below the minimum of {least}",
                        at(instance, from, period)
                    )
                },
            );
        }
    }

    fn stock(&mut self) {
        let Self { instance, plan, verdict } = self;
        let (mut cost, mut closing) = (0.0, 0.0);
        for (key @ (sku, centre, period), ledger) in plan.ledgers(instance).iter() {
            verdict.require_at_most("stock_balance", ledger.issued, ledger.received, || {
                format!("{}: has sold and sent {} more than it had", of(instance, key), ledger.issued - ledger.received)
            });
            cost += ledger.stock() * instance.holding_cost(sku, centre, period);
            if period.0 + 1 == instance.periods {
                closing += ledger.stock();
            }
        }
        verdict.charge("holding_cost", cost);
        verdict.measure("closing_stock", closing);
    }
}
