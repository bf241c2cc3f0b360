//! Each constraint family on an instance small enough to solve by hand, and the methods against each other.

use super::{formulations, *};
use crate::mip::{Model, SolveOptions, Solver};
use crate::planning::Limits;
use crate::planning::testing::{
    Advice, Edits, assert_close, assert_diagnosis_mends, assert_refused, assert_warnings, check, edited, generate,
    load, optimum_of, parse, solve, solve_with,
};
use crate::support::cell::Cell;
use crate::support::random::Random;

/// Factory F and shop S, two periods. Each test replaces parts of this text.
const BASE: &str = "
periods: 2
skus: [{name: A, family: X, group: G, price: 10, unit_cost: 2, holding_cost: 1}]
centres: [{name: F, produces: true}, {name: S}]
lanes: [{from: F, to: S, lead_time: 0, cost: 1}]
demand: {A: {S: [4, 6]}}
";
/// Ten units, each made for 2 and shipped for 1 in the period of its sale.
const BASE_COST: f64 = 30.0;
const BASE_PLAN: &str = "
setups: [{period: 1, centre: F, family: X}, {period: 2, centre: F, family: X}]
production: {A: {F: [4, 6]}}
shipments: {A: {F: {S: [4, 6]}}}
sales: {A: {S: [4, 6]}}
";
const SECOND_SKU: (&str, &str) =
    ("holding_cost: 1}", "holding_cost: 1}, {name: B, family: X, group: G, price: 10, unit_cost: 2, holding_cost: 1}");
const SECOND_DEMAND: (&str, &str) = ("demand: {", "demand: {B: {S: [4, 6]}, ");

#[track_caller]
fn assert_optimum(edits: Edits<'_>, expected: f64) {
    let instance = parse::<Distribution>(&edited(BASE, edits));
    for solver in Solver::available() {
        for method in ["default", "plain"] {
            assert_close(solve::<Distribution>(&instance, method, solver).optimum(), expected);
        }
    }
}

/// The edited plan breaks this rule of the edited instance, and no other.
#[track_caller]
fn assert_breaks(rule: &str, instance: Edits<'_>, plan: Edits<'_>) {
    let verdict = check::<Distribution>(&parse::<Distribution>(&edited(BASE, instance)), &edited(BASE_PLAN, plan));
    assert!(verdict.breaks(rule), "{:?}", verdict.violations);
    assert!(verdict.violations.iter().all(|violation| violation.rule == rule), "{:?}", verdict.violations);
}

#[test]
fn sales_stop_at_demand_however_well_they_pay() {
    assert_optimum(&[], BASE_COST);
    assert_close(check::<Distribution>(&parse::<Distribution>(BASE), BASE_PLAN).objective, BASE_COST);
    // Twelve units at the shop: selling all at once would save holding 8 and then 2.
    assert_optimum(&[("periods", "initial_stock: {A: {S: 12}}\nperiods")], 8.0 + 2.0);
    assert_breaks("demand", &[("[4, 6]", "[4, 5]")], &[]);
}

#[test]
fn a_lead_time_loses_the_sales_that_nothing_can_reach() {
    let slow = ("lead_time: 0", "lead_time: 1");
    assert_optimum(&[slow], 4.0 * 10.0 + 6.0 * 3.0);
    assert_breaks("stock_balance", &[slow], &[("{F: {S: [4, 6]}}", "{F: {S: [4, 0]}}")]);
}

#[test]
fn a_lost_sale_is_discounted_from_the_second_period() {
    // In period 2 a lost sale costs 2.5, less than the 3 of serving it.
    assert_optimum(&[("periods", "discount: 0.25\nperiods")], 4.0 * 3.0 + 6.0 * 2.5);
}

#[test]
fn one_setup_serves_a_whole_family() {
    let setup = ("produces: true", "produces: true, setup_cost: 15");
    // One lot, with 12 units held for a period. As two families they need two setups.
    assert_optimum(&[setup, SECOND_SKU, SECOND_DEMAND], 60.0 + 15.0 + 12.0);
    assert_optimum(&[setup, SECOND_SKU, SECOND_DEMAND, ("family: X", "family: Y")], 60.0 + 30.0 + 12.0);
    assert_breaks("family_setup", &[], &[(", {period: 2, centre: F, family: X}", "")]);
}

#[test]
fn a_minimum_order_holds_always_or_only_when_producing() {
    let minimum = ("produces: true", "produces: true, minimum_order: 12");
    let optional = ("periods", "minimum_order_applies: when_producing\nperiods");
    // 12 and 12, above all demand: stocks of 8 and 14. Or 12 and none: stocks of 8 and 2.
    assert_optimum(&[minimum], 48.0 + 10.0 + 22.0);
    assert_optimum(&[minimum, optional], 24.0 + 10.0 + 10.0);
    assert_breaks("minimum_order", &[minimum], &[("{F: [4, 6]}", "{F: [12, 0]}")]);
    assert_breaks("minimum_order", &[minimum, optional], &[]);
}

#[test]
fn a_maximum_order_moves_production_earlier() {
    let maximum = ("produces: true", "produces: true, maximum_order: [null, 3]");
    assert_optimum(&[maximum], BASE_COST + 3.0);
    assert_breaks("maximum_order", &[maximum], &[]);
}

#[test]
fn a_closed_period_contradicts_only_a_minimum_that_always_holds() {
    let closed = ("produces: true", "produces: true, minimum_order: 1, maximum_order: [20, 0]");
    let reason = parse::<Distribution>(&edited(BASE, &[closed])).contradiction().unwrap();
    assert!(reason.contains("F is above its maximum in period 2"), "{reason}");
    assert_optimum(&[closed, ("periods", "minimum_order_applies: when_producing\nperiods")], BASE_COST + 6.0);
}

#[test]
fn only_a_producing_centre_produces() {
    assert_optimum(&[("{name: S}", "{name: S, produces: true}")], 20.0);
    assert_optimum(&[("produces: true", "produces: false")], 100.0);
    assert_breaks("producing_centre", &[("produces: true", "produces: false")], &[]);
}

#[test]
fn only_a_shipping_centre_ships() {
    let closed = ("produces: true", "produces: true, ships: false");
    assert_optimum(&[closed], 100.0);
    assert_breaks("shipping_centre", &[closed], &[]);
}

#[test]
fn shipping_capacity_is_shared_by_all_skus() {
    let capacity = ("produces: true", "produces: true, shipping_capacity: 9");
    // 18 of 20 units leave, one of them a period early.
    assert_optimum(&[capacity, SECOND_SKU, SECOND_DEMAND], 18.0 * 3.0 + 1.0 + 20.0);
    assert_breaks("shipping_capacity", &[("produces: true", "produces: true, shipping_capacity: 5")], &[]);
}

#[test]
fn stock_cannot_be_dumped_on_a_lane_that_arrives_after_the_horizon() {
    let edits = [
        ("lead_time: 0, cost: 1", "lead_time: 2, cost: 0"),
        ("demand: {A: {S: [4, 6]}}", "demand: {}\ninitial_stock: {A: {F: 5}}"),
    ];
    assert_optimum(&edits, 10.0);
    assert_breaks("arrival", &edits, &[("sales: {A: {S: [4, 6]}}", "")]);
}

#[test]
fn a_minimum_shipment_counts_each_sku_or_the_whole_group() {
    let minimum = ("periods", "minimum_shipment: {F: {G: 12}}\nperiods");
    let together = ("periods", "minimum_shipment_per: group\nperiods");
    // Each SKU sends 12, more than all its demand, and holds 8 and 2. Together they send 20 and hold 12.
    assert_optimum(&[minimum, SECOND_SKU, SECOND_DEMAND], 2.0 * (36.0 + 10.0));
    assert_optimum(&[minimum, together, SECOND_SKU, SECOND_DEMAND], 60.0 + 12.0);
    assert_breaks("minimum_shipment", &[minimum], &[]);
    assert_breaks("minimum_shipment", &[minimum, together], &[]);
}

#[test]
fn surplus_that_nobody_buys_may_still_move_to_cheaper_storage() {
    let extra = "minimum_shipment: {F: {G: 1}}\nholding_cost: {A: {F: 9, S: 0}}\ninitial_stock: {A: {F: 500}}\nperiods";
    let forced = ("produces: true", "produces: true, minimum_order: 300");
    assert_optimum(&[("periods", extra), forced], 600.0 * 2.0 + 1100.0);
}

#[test]
fn costs_by_centre_and_lane_replace_the_general_ones() {
    let costs = "unit_cost: {A: {F: [1, 9]}}\ntransport_cost: {A: {F: {S: [2, 0.5]}}}\nperiods";
    assert_optimum(&[("periods", costs)], 10.0 + 6.0 + 4.0 * 2.0 + 6.0 * 0.5);
}

#[test]
fn solvers_and_methods_agree_on_generated_instances_of_every_variant() {
    let variants = [
        "lead_time: 0",
        "lead_time: 3, shipping_capacity: 60",
        "minimum_order: 120",
        "minimum_order: 150, minimum_order_applies: when_producing",
        "minimum_shipment: 150",
        "minimum_shipment: 150, minimum_shipment_per: group",
    ];
    for (seed, variant) in (1..).zip(variants) {
        let settings = format!("{{skus: 3, family_size: 2, centres: 3, periods: 5, {variant}}}");
        let instance = generate::<Distribution>(seed, &settings);
        let optimum = solve::<Distribution>(&instance, "plain", Solver::Highs).optimum();
        for solver in Solver::available() {
            let solved = solve::<Distribution>(&instance, "default", solver);
            assert_close(solved.optimum(), optimum);
            assert!(solved.metrics.get("lagrangian_bound").is_none_or(|bound| *bound <= optimum + 1e-4), "{variant}");
        }
    }
}

#[test]
fn the_echelon_inequalities_close_most_of_the_gap_of_the_plain_relaxation() {
    let instance = generate::<Distribution>(1, "{skus: 6, family_size: 2, centres: 3, periods: 8}");
    let relaxed = formulations::plain(&instance).model.relaxed();
    let weak = optimum_of(&relaxed).unwrap();
    let solved = solve::<Distribution>(&instance, "default", Solver::Highs);
    assert!(solved.metrics["lagrangian_bound"] - weak > 0.5 * (solved.optimum() - weak));
}

#[test]
fn the_decomposition_alone_brackets_the_optimum_closely() {
    for variant in [
        "minimum_order: 0, shipping_capacity: 80",
        "minimum_order: 70, minimum_order_applies: when_producing",
        "minimum_shipment: 60",
        "minimum_shipment: 60, minimum_shipment_per: group",
    ] {
        let settings = format!("{{skus: 6, family_size: 2, centres: 3, periods: 6, {variant}}}");
        let instance = generate::<Distribution>(2, &settings);
        let optimum = solve::<Distribution>(&instance, "plain", Solver::Highs).optimum();
        for solver in Solver::available() {
            let solved = solve_with::<Distribution>(
                &instance,
                "default",
                "{}",
                solver,
                Limits { gap: 0.03, ..Limits::default() },
            );
            assert!(!solved.metrics.contains_key("nodes"), "{variant} needed branching");
            assert!(solved.bound.unwrap() <= optimum + 1e-4 && optimum <= solved.objective.unwrap() + 1e-4);
        }
    }
}

#[test]
fn setups_are_chosen_well_where_a_minimum_order_forces_a_surplus() {
    let instance = generate::<Distribution>(1, "{skus: 8, family_size: 2, centres: 3, periods: 6, minimum_order: 90}");
    let limits = Limits { gap: 0.02, ..Limits::default() };
    let solved = solve_with::<Distribution>(&instance, "default", "{}", Solver::Highs, limits);
    assert!(!solved.metrics.contains_key("nodes"));
    let optimum = solve::<Distribution>(&instance, "plain", Solver::Highs).optimum();
    assert!(solved.objective.unwrap() <= 1.003 * optimum, "{:?} against {optimum}", solved.objective);
}

#[test]
fn inequalities_for_the_served_demand_raise_the_relaxation_and_keep_the_optimum() {
    let instance =
        generate::<Distribution>(3, "{skus: 4, family_size: 2, centres: 3, periods: 7, shipping_capacity: 30}");
    let built = formulations::strengthened(&instance);
    let solved = |model: &Model| Solver::Highs.solve(model, &SolveOptions::default()).unwrap();
    let relaxed = solved(&built.model.relaxed());
    let mut cut = built.model.clone();
    cut.rows.extend(formulations::served_covers(&instance, &built, &relaxed.values.unwrap()));
    assert!(solved(&cut.relaxed()).objective.unwrap() > relaxed.objective.unwrap() + 1.0);
    assert_close(solved(&cut).objective.unwrap(), solved(&formulations::plain(&instance).model).objective.unwrap());
}

#[test]
fn limits_and_lead_times_leave_the_generated_demand_as_it_is() {
    let (one, other) = (generate::<Distribution>(5, "{}"), "{lead_time: 4, shipping_capacity: 70, minimum_order: 0}");
    let other = generate::<Distribution>(5, other);
    assert_eq!((&one.demand, &one.initial_stock), (&other.demand, &other.initial_stock));
    assert_ne!(one.demand, generate::<Distribution>(5, "{base: 2}").demand);
    parse::<Distribution>(&crate::input::to_yaml(&Distribution::write(&one)));
}

#[test]
fn the_examples_tables_add_up_to_its_cost_terms() {
    let instance = load::<Distribution>("examples/distribution.yaml");
    let plan = solve::<Distribution>(&instance, "default", Solver::Highs).plan.unwrap();
    let costs = Distribution::check(&instance, &plan).costs;
    let terms = ["production_cost", "transport_cost", "holding_cost", "lost_sales_cost"];
    for (table, term) in Distribution::plan_tables(&instance, &plan).iter().zip(terms) {
        assert!(costs[term] > 0.0 && table.rows.iter().all(|row| row.len() == table.columns.len()));
        assert_close(table.rows.iter().filter_map(|row| row.last().and_then(Cell::number)).sum(), costs[term]);
    }
}

#[test]
fn bad_instances_are_refused_with_the_place_and_the_cause() {
    for (edit, expected) in [
        (("to: S", "to: F"), "line 5, lanes[1]: the lane ends where it starts"),
        (("cost: 1}]\ndemand", "cost: 1}, {from: F, to: S}]\ndemand"), "appears twice"),
        (("{name: S}", "{name: S, minimum_order: 3}"), "does not produce"),
        (("periods", "discount: 5\nperiods"), "no discount factor"),
        (("periods", "minimum_shipment: {F: {H: 1}}\nperiods"), "unknown group `H`"),
        (("periods", "transport_cost: {A: {S: {F: 1}}}\nperiods"), "no lane leads from `S` to `F`"),
        (("periods: 2", "periods: 1000000000"), "from 1 to 1000"),
        (("price: 10, ", ""), "`price` is missing"),
    ] {
        assert_refused::<Distribution>(&edited(BASE, &[edit]), expected);
    }
}

#[test]
fn a_null_minimum_is_no_minimum() {
    assert_optimum(&[("produces: true", "produces: true, minimum_order: [7, null]")], BASE_COST + 3.0);
    assert_optimum(&[("periods", "minimum_shipment: {F: {G: null}}\nperiods")], BASE_COST);
}

#[test]
fn rounding_is_not_charged_as_stock_or_as_a_lost_sale() {
    let mut random = Random::new(1, "rounding");
    for _ in 0..20 {
        let mut cents = |most: usize| [(); 3].map(|()| random.whole(1, 100 * most) / 100.0);
        let (orders, demand) = (cents(9), cents(100_000).map(|demand| demand + 9.0));
        let forced = format!(
            "{{periods: 3, skus: [{{name: K, price: 0, holding_cost: 3e7}}], demand: {{K: {{C: {demand:?}}}}}, \
             centres: [{{name: C, produces: true, minimum_order: {orders:?}}}]}}"
        );
        let solved = solve::<Distribution>(&parse::<Distribution>(&forced), "plain", Solver::Highs);
        assert_eq!(solved.objective, Some(0.0), "{forced}");
    }
}

#[test]
fn a_round_trip_is_found_over_any_number_of_lanes_without_a_lead_time() {
    let circling = |back: &str| {
        let lanes = format!("lanes: [{{from: S, to: T}}, {{from: T, to: F{back}}}, ");
        let instance = parse::<Distribution>(&edited(BASE, &[("{name: S}", "S, T"), ("lanes: [", &lanes)]));
        let plan = "shipments: {A: {F: {S: [50, 0]}, S: {T: [46, 0]}, T: {F: [46, 0]}}}";
        let plan = edited(BASE_PLAN, &[("shipments: {A: {F: {S: [4, 6]}}}", plan)]);
        check::<Distribution>(&instance, &plan).measures.get("round_trip_units").copied()
    };
    assert_eq!((circling(""), circling(", lead_time: 1")), (Some(46.0), None));
}

#[test]
fn input_without_effect_is_warned_of() {
    assert_warnings::<Distribution>(BASE, &[]);
    for (edit, expected) in [
        (("{name: S}", "{name: S, setup_cost: 5}"), "centres[2].setup_cost: is not used: `S` does not produce"),
        (("{name: S}", "{name: S, maximum_order: 5}"), "maximum_order: is not used"),
        (("periods", "unit_cost: {A: {S: 1}}\nperiods"), "unit_cost.A.S: is not used"),
        (("produces: true", "produces: true, ships: false"), "lanes[1]: the lane is not used: `F` does not ship"),
        (("lead_time: 0", "lead_time: 2"), "nothing on it would arrive"),
        (("periods", "minimum_shipment: {S: {G: 5}}\nperiods"), "no lane leaves `S`"),
    ] {
        assert_warnings::<Distribution>(&edited(BASE, &[edit]), &[expected]);
    }
}

#[test]
fn the_maximum_orders_named_give_a_plan_and_less_does_not() {
    let apply = |instance: &mut Instance, advice: &Advice| {
        assert_eq!(advice.subject, "the `maximum_order` of F");
        // As a user would add them, in decimals.
        let most = &mut instance.centre[instance::Centre(0)].maximum_order[advice.period];
        *most = ((*most + advice.amount) * 1e9).round() / 1e9;
    };
    let mut random = Random::new(1, "orders");
    for _ in 0..20 {
        let [first, second, most] = [(500, 999), (1, 999), (1, 499)].map(|(low, high)| random.whole(low, high) / 100.0);
        let limits = format!("produces: true, minimum_order: [{first}, {second}], maximum_order: {most}");
        let instance = parse::<Distribution>(&edited(BASE, &[("produces: true", &limits)]));
        assert!(assert_diagnosis_mends::<Distribution>(&instance, "plain", Solver::Highs, apply));
    }
}
