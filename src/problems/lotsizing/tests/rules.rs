//! The checker, on plans whose costs can be added up by hand.

use super::LotSizing;
use crate::input::Document;
use crate::planning::testing::{assert_refused, check, parse};
use crate::planning::{Problem, Verdict};

const SINGLE: &str = "{model: single_item, periods: 3, demand: [10, 0, 5], setup_cost: 100, unit_cost: 2, \
                      holding_cost: [1, 3, 9], setup_time: 4, capacity: 20}";
const PLANTS: &str = "model: multi_plant
periods: 2
items:
- {name: I, setup_cost: 100, unit_cost: 1, holding_cost: {A: 1, B: 2}, opening_stock_cost: 7}
- {name: J, setup_cost: 100, holding_cost: 1}
plants: [A, B]
transfer_cost: {A: {B: 3}}
demand: {I: {A: [2, 0], B: [0, 10]}}";
const PLANTS_PLAN: &str = "lots: [{item: I, plant: A, period: 1, quantity: 10}]
opening_stock: [{item: I, plant: A, quantity: 2}]
transfers: [{item: I, from: A, to: B, period: 1, quantity: 10}]";
const TRANSPORT: &str = "model: production_transport
periods: 2
items:
- {name: I, setup_cost: 100, holding_cost: 1, customer_holding_cost: 2, transport_cost: 0.5, extra_sale_price: 9, max_lot: 30}
plants: [A]
customers: [{name: C, storage_capacity: 8}]
vehicle_cost: 40
vehicle_capacity: 10
extra_sale_limit: {I: {C: 3}}
demand: {I: {C: [10, 12]}}";
const TRANSPORT_PLAN: &str = "lots: [{item: I, plant: A, period: 1, quantity: 25}]
shipments: [{item: I, from: A, to: C, period: 1, quantity: 16}, {item: I, from: A, to: C, period: 2, quantity: 9}]
vehicles: [{from: A, to: C, period: 1, count: 2}, {from: A, to: C, period: 2, count: 1}]
extra_sales: [{item: I, customer: C, period: 2, quantity: 3}]";
const FLEXIBLE: &str = "model: machine_flexibility
periods: 2
items: [{name: I, setup_cost: 100, holding_cost: 1, backlog_cost: 5}, {name: J, setup_cost: 1, holding_cost: 1, backlog_cost: 5}]
machines: [M, N]
links: dedicated
demand: {I: [10, 10]}";
const FLEXIBLE_PLAN: &str = "lots: [{item: I, machine: M, period: 2, quantity: 16}]";

fn verdict(instance: &str, plan: &str) -> Verdict {
    check::<LotSizing>(&parse::<LotSizing>(instance), plan)
}

#[test]
fn each_cost_term_is_what_the_plan_adds_up_to() {
    let cases: [(&str, &str, f64, &[f64]); 4] = [
        (SINGLE, "lots: [{period: 1, quantity: 15}]", 150.0, &[100.0, 30.0, 20.0]),
        (PLANTS, PLANTS_PLAN, 174.0, &[100.0, 10.0, 20.0, 30.0, 14.0]),
        (TRANSPORT, TRANSPORT_PLAN, 226.5, &[100.0, 0.0, 21.0, 12.5, 120.0, 27.0]),
        (FLEXIBLE, FLEXIBLE_PLAN, 170.0, &[100.0, 0.0, 0.0, 70.0]),
    ];
    for (instance, plan, objective, terms) in cases {
        let verdict = verdict(instance, plan);
        assert_eq!((verdict.violations, verdict.objective), (vec![], objective));
        assert_eq!(verdict.costs.into_values().collect::<Vec<_>>(), terms);
    }
}

#[test]
fn each_rule_rejects_the_plan_that_breaks_it() {
    let (single, plants) = ((SINGLE, "lots: [{period: 1, quantity: 15}]"), (PLANTS, PLANTS_PLAN));
    let (transport, flexible) = ((TRANSPORT, TRANSPORT_PLAN), (FLEXIBLE, FLEXIBLE_PLAN));
    let cases = [
        ("demand", single, "quantity: 15", "quantity: 14.99"),
        ("demand", single, "period: 1", "period: 2"),
        ("capacity", single, "quantity: 15", "quantity: 16.01"),
        ("non_negative", single, "15}", "15}, {period: 2, quantity: -1}"),
        ("final_stock", plants, "quantity: 2", "quantity: 3"),
        ("opening_stock", plants, "opening_stock: [{item: I", "opening_stock: [{item: J"),
        ("transfer", plants, "to: B", "to: A"),
        ("demand", plants, "to: B, period: 1, quantity: 10", "to: B, period: 1, quantity: 1e14"),
        ("plant_stock", transport, "quantity: 25", "quantity: 24"),
        ("max_lot", transport, "quantity: 25", "quantity: 31"),
        ("vehicle_capacity", transport, "count: 2", "count: 1"),
        ("whole_vehicles", transport, "count: 2", "count: 1.6"),
        ("storage_capacity", transport, "storage_capacity: 8", "storage_capacity: 5"),
        ("extra_sale_limit", transport, "{C: 3}", "{C: 2}"),
        ("link", flexible, "machine: M", "machine: N"),
        ("link_budget", flexible, "links: dedicated", "link_budget: 0.5"),
        ("final_stock", flexible, "quantity: 16", "quantity: 21"),
    ];
    for (rule, (instance, plan), from, to) in cases {
        assert!(verdict(&instance.replace(from, to), &plan.replace(from, to)).breaks(rule), "{rule}: {to}");
    }
}

#[test]
fn a_vehicle_without_a_limit_must_still_be_sent() {
    let instance = TRANSPORT.replace("vehicle_capacity: 10\n", "");
    assert!(verdict(&instance, &TRANSPORT_PLAN.replace("count: 2", "count: 1")).is_feasible());
    assert!(verdict(&instance, &TRANSPORT_PLAN.replace("count: 2", "count: 0")).breaks("vehicle_capacity"));
}

#[test]
fn a_plan_that_cannot_be_understood_is_a_located_error() {
    let instance = parse::<LotSizing>(PLANTS);
    for (from, to, message) in [
        ("to: B", "to: Z", "line 3, transfers[1].to: unknown plant `Z`"),
        ("A, period: 1", "A, period: 3", "from 1 to 2"),
        ("transfers", "shipments", "unknown key `shipments`"),
        ("quantity: 2}", "quantity: 2}, {item: I, plant: A, quantity: 1}", "repeats an earlier record"),
    ] {
        let plan = Document::parse("plan.yaml", PLANTS_PLAN.replace(from, to)).unwrap();
        let error = LotSizing::read_plan(&instance, plan.root()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn demand_beyond_all_capacity_is_explained_without_a_solver() {
    let reason = LotSizing::evidently_infeasible(&parse::<LotSizing>(&SINGLE.replace("[10, 0, 5]", "[10, 27, 5]")));
    assert_eq!(reason.unwrap(), "demand up to period 2 needs at least 41.00 of capacity, and there is 40.00");
}

#[test]
fn a_faulty_instance_is_an_error_that_says_how_to_mend_it() {
    for (instance, from, to, message) in [
        (PLANTS, "model: multi_plant\n", "", "`model` is missing"),
        (PLANTS, "{A: {B: 3}}", "{}", "no cost between `A` and `B`"),
        (PLANTS, "{A: 1, B: 2}", "{A: 1}", "no value for the plant `B`"),
        (PLANTS, "periods: 2", "periods: 1000000000", "from 1 to 2000"),
        (PLANTS, "opening_stock_cost", "backlog_cost", "unknown key `backlog_cost`"),
        (PLANTS, "{A: [2, 0], B: [0, 10]}", "[2, 10]", "expected a map"),
        (TRANSPORT, "vehicle_capacity: 10", "vehicle_capacity: 0", "nothing could be delivered"),
        (FLEXIBLE, "links: dedicated", "links: long-chain", "did you mean `long_chain`"),
        (FLEXIBLE, "links: dedicated", "links: total\nlink_budget: 2", "cannot be used with `links`"),
        (FLEXIBLE, "links: dedicated", "", "needs `links` or `link_budget`"),
    ] {
        assert_refused::<LotSizing>(&instance.replace(from, to), message);
    }
}
