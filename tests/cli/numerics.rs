//! Very large and very small numbers. Other units give an exact oracle: the optimum moves with the costs.

use crate::support::{SOLVERS, Scratch};
use serde_json::Value;

/// The keys whose numbers are costs, costs of a unit, and quantities or the hours that go with them.
const COSTS: &str = "setup_cost vehicle_cost toll service_cost cost_per_distance stock_below_target stock_above_target \
                     adjustment_target";
const RATES: &str = "unit_cost holding_cost customer_holding_cost transport_cost transfer_cost opening_stock_cost \
                     extra_sale_price backlog_cost overtime_cost price cost loading_cost unloading_cost bonus \
                     unserved_penalty shortage excess transformation line_through";
const AMOUNTS: &str = "demand committed opening_stock initial_stock production consumption initial minimum target quantity \
                       volume extra_sale_limit minimum_order minimum_shipment setup_time setup";
const LIMITS: &str = "capacity overtime_limit max_lot vehicle_capacity storage_capacity maximum_order shipping_capacity \
                      maximum storage max_weight max_volume max_value limit";

fn edit_all(value: &mut Value, change: &dyn Fn(f64) -> f64) {
    match value {
        Value::Array(list) => list.iter_mut().for_each(|inner| edit_all(inner, change)),
        Value::Object(map) => map.values_mut().for_each(|inner| edit_all(inner, change)),
        Value::Number(number) => *value = change(number.as_f64().unwrap()).into(),
        _ => {}
    }
}

fn edit(value: &mut Value, keys: &str, change: &dyn Fn(f64) -> f64) {
    match value {
        Value::Array(list) => list.iter_mut().for_each(|inner| edit(inner, keys, change)),
        Value::Object(map) => map.iter_mut().for_each(|(key, inner)| {
            if keys.split(' ').any(|known| known == key) { edit_all(inner, change) } else { edit(inner, keys, change) }
        }),
        _ => {}
    }
}

fn in_units(mut instance: Value, cost: f64, quantity: f64) -> Value {
    let weights = if instance["problem"] == "freight" { "weight" } else { "" };
    for (keys, factor) in
        [(COSTS, cost), (RATES, cost / quantity), (AMOUNTS, quantity), (LIMITS, quantity), (weights, quantity)]
    {
        edit(&mut instance, keys, &|number| number * factor);
    }
    instance
}

fn example(name: &str) -> Value {
    let path = format!("{}/examples/{name}.yaml", env!("CARGO_MANIFEST_DIR"));
    serde_yaml::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn generated(problem: &str, seed: u64, settings: &str) -> Value {
    let scratch = Scratch::new();
    let study = format!("studies: [{{name: one, factors: {{base: [1]}}}}]\ngenerator: {{{settings}}}");
    scratch.write("one.yaml", &format!("version: 1\nname: one\nseed: {seed}\nproblem: {problem}\n{study}\n"));
    scratch.run("generate one.yaml --out drawn", 0);
    serde_yaml::from_str(&scratch.read("drawn/base-1.yaml")).unwrap()
}

/// The run's row. Its plan has passed `lotlab check` from a file.
#[track_caller]
fn solve(instance: &Value, method: &str, solver: &str) -> Value {
    let scratch = Scratch::new();
    scratch.write("instance.yaml", &instance.to_string());
    let flags = format!("--method {method} --solver {solver} --time-limit 600 --plan plan.yaml --json");
    let row = scratch.run(&format!("solve instance.yaml {flags}"), 0).json();
    scratch.run("check instance.yaml plan.yaml", 0);
    row
}

fn optimum(instance: &Value) -> f64 {
    solve(instance, "default", "highs")["objective"].as_f64().unwrap()
}

#[track_caller]
fn assert_optimal(row: &Value, optimum: f64) {
    let is_near = |figure: &str| (row[figure].as_f64().unwrap() - optimum).abs() <= 3e-6 * optimum.abs();
    assert!(row["status"] == "optimal" && is_near("objective") && is_near("bound"), "not {optimum:e}: {row}");
}

/// Each method on each solver, taking the pairs of cost and quantity factors in turn.
#[track_caller]
fn assert_units_do_not_matter(instance: &Value, methods: &str, units: &[(f64, f64)]) {
    let optimum = optimum(instance);
    let runs: Vec<_> =
        methods.split(' ').flat_map(|method| SOLVERS.iter().map(move |solver| (method, solver))).collect();
    for ((method, solver), (cost, quantity)) in
        runs.iter().cycle().zip(units.iter().cycle()).take(runs.len().max(units.len()))
    {
        assert_optimal(&solve(&in_units(instance.clone(), *cost, *quantity), method, solver), optimum * cost);
    }
}

const UNITS: &[(f64, f64)] = &[(1e-9, 1.0), (1e-9, 1e-9), (1e9, 3.3e10), (1e-250, 1e-200), (1e9, 1.0)];

#[test]
fn units_do_not_change_a_lot_sizing_optimum() {
    assert_units_do_not_matter(&example("lotsizing"), "default printed shortest_path facility_location", UNITS);
    for model in ["multi-plant", "production-transport", "machine-flexibility"] {
        assert_units_do_not_matter(&example(&format!("lotsizing-{model}")), "printed", &UNITS[1..3]);
    }
    let flexibility = generated("flexibility", 4, "items: 3, customers: 2, periods: 2, capacity: 90");
    assert_units_do_not_matter(&flexibility, "default compact printed", UNITS);
}

fn three_weeks_of_bicycles() -> Value {
    let mut instance = example("multistage");
    instance["periods"] = 3.into();
    for component in 0..2 {
        instance["components"][component]["demand"].as_array_mut().unwrap().truncate(5);
    }
    instance
}

#[test]
fn a_cost_of_1e12_forbids_no_more_than_one_of_1e5() {
    let [dear, prohibitive] = [1e5, 1e12].map(|cost| {
        let mut instance = three_weeks_of_bicycles();
        instance["components"][0]["holding_cost"] = cost.into();
        instance
    });
    let optimum = optimum(&dear);
    for method in ["printed", "echelon", "facility_location"] {
        SOLVERS.iter().for_each(|solver| assert_optimal(&solve(&prohibitive, method, solver), optimum));
    }
}

#[test]
fn units_do_not_change_a_multistage_optimum() {
    let instance = three_weeks_of_bicycles();
    assert_units_do_not_matter(
        &instance,
        "default printed installation echelon facility_location branch_and_bound",
        UNITS,
    );
}

#[test]
fn units_do_not_change_a_logistics_optimum() {
    let distribution =
        generated("distribution", 5, "skus: 2, family_size: 1, centres: 3, periods: 4, minimum_shipment: 100");
    assert_units_do_not_matter(&distribution, "default plain", UNITS);
    assert_units_do_not_matter(&example("network"), "default", UNITS);
    let mut freight = example("freight");
    freight["demands"].as_array_mut().unwrap().truncate(3);
    assert_units_do_not_matter(&freight, "default printed", &[(1e-9, 1.0), (1e-9, 1e-6), (1e9, 1e8)]);
}

#[test]
fn units_do_not_change_the_optimum_of_a_model_file() {
    let (instance, scratch) = (example("lotsizing-single-item"), Scratch::new());
    let optimum = optimum(&instance);
    for ((cost, quantity), solver) in UNITS.iter().zip(SOLVERS.iter().cycle()) {
        scratch.write("lots.yaml", &in_units(instance.clone(), *cost, *quantity).to_string());
        let file = format!("{cost:e}-{quantity:e}.mps");
        scratch.run(&format!("export lots.yaml --method printed --to {file}"), 0);
        assert_optimal(&scratch.run(&format!("solve {file} --solver {solver} --json"), 0).json(), optimum * cost);
    }
}

#[test]
fn a_limit_of_1e14_is_no_limit_and_a_larger_one_is_refused_at_its_place() {
    for (name, method) in
        [("flexibility", "compact"), ("distribution", "plain"), ("lotsizing-production-transport", "printed")]
    {
        let [roomy, vast] = [1e5, 1e14].map(|limit| {
            let mut instance = example(name);
            edit(&mut instance, LIMITS, &|_| limit);
            instance
        });
        let optimum = optimum(&roomy);
        SOLVERS.iter().for_each(|solver| assert_optimal(&solve(&vast, method, solver), optimum));
    }
    let scratch = Scratch::new();
    scratch.write("vast.yaml", &single_item("[5, 5, 5]\ncapacity: 1e30"));
    scratch.run("solve vast.yaml", 2).says(&["line 7", "capacity", "below 1e14"]);
}

fn single_item(demand: &str) -> String {
    format!("problem: lotsizing\nmodel: single_item\nperiods: 3\nsetup_cost: 100\nholding_cost: 3\ndemand: {demand}\n")
}

#[test]
fn a_tiny_demand_gets_its_setup_and_a_spreadsheets_rounding_does_not() {
    for (demand, setups) in [("[1e-7, 50, 50]", 3.0), ("[1, 1e9, 1e9]", 3.0), ("[5.5e-17, 50, 50]", 2.0)] {
        let instance = serde_yaml::from_str(&single_item(demand)).unwrap();
        for method in ["default", "printed", "shortest_path", "facility_location", "wagner_whitin"] {
            SOLVERS.iter().for_each(|solver| assert_optimal(&solve(&instance, method, solver), 100.0 * setups));
        }
    }
}

#[test]
fn demands_too_far_apart_for_a_solver_are_refused_with_both_places() {
    let scratch = Scratch::new();
    scratch.write("wide.yaml", &single_item("[1e-7, 1e12, 1e12]"));
    scratch.run("solve wide.yaml --method printed", 2).says(&[
        "wide.yaml",
        "`demand[1]` is 1e-7",
        "`demand[2]` is 1e12",
    ]);
}

#[test]
fn a_plan_that_meets_no_demand_is_rejected_however_small_the_demand() {
    let scratch = Scratch::new();
    let empty = [
        ("lotsizing", "lots: []", "demand"),
        ("flexibility", "deliveries: []", "demand"),
        ("multistage", "lots: []", "stock"),
        ("network", "flows: []", "node_balance"),
    ];
    for (name, plan, rule) in empty {
        scratch.write("tiny.yaml", &in_units(example(name), 1.0, 1e-11).to_string());
        scratch.write("plan.yaml", plan);
        assert!(scratch.run("check tiny.yaml plan.yaml", 1).stdout.contains(&format!("  {rule}: ")), "{name}");
    }
    scratch.write("mixed.yaml", &single_item("[1, 1e9, 0]"));
    scratch.write("plan.yaml", "lots: [{period: 2, quantity: 1000000001}]");
    assert!(scratch.run("check mixed.yaml plan.yaml", 1).stdout.contains("demand: "));
}

#[test]
fn production_without_its_setup_is_rejected_however_small_the_units() {
    for (name, rule) in [("flexibility", "setup"), ("distribution", "family_setup")] {
        let scratch = Scratch::new();
        scratch.write("tiny.yaml", &in_units(example(name), 1.0, 1e-11).to_string());
        scratch.run("solve tiny.yaml --gap 0.2 --plan plan.json --plan-tables tables", 0);
        assert!(scratch.csv("tables/production.csv").iter().all(|row| row["quantity"].parse::<f64>().unwrap() > 0.0));
        let mut plan: Value = serde_json::from_str(&scratch.read("plan.json")).unwrap();
        plan["setups"].as_array_mut().unwrap().pop();
        scratch.write("plan.json", &plan.to_string());
        assert!(scratch.run("check tiny.yaml plan.json", 1).stdout.contains(&format!("  {rule}: ")), "{name}");
    }
}

#[test]
fn huge_constants_in_a_model_file_leave_its_optimum_as_it_is() {
    let scratch = Scratch::new();
    for constant in ["1e7", "1e10", "1e14"] {
        let rows: String = (1..=3).map(|at| format!(" x{at} - {constant} y{at} <= 0\n")).collect();
        let flow = " x1 - s1 = 20\n s1 + x2 - s2 = 30\n s2 + x3 = 40\n";
        scratch
            .write("lots.lp", &format!("min\n 50 y1 + 50 y2 + 50 y3 + s1 + s2\nst\n{flow}{rows}bin\n y1 y2 y3\nend"));
        for (method, solver) in
            ["default", "plain"].iter().flat_map(|method| SOLVERS.iter().map(move |solver| (method, solver)))
        {
            assert_optimal(
                &scratch.run(&format!("solve lots.lp --method {method} --solver {solver} --json"), 0).json(),
                130.0,
            );
        }
    }
}

/// CBC's flow cover cuts made 6543.67 the optimum of this one.
#[test]
fn larger_lots_of_two_plants_have_the_same_optimum() {
    let instance = in_units(example("lotsizing-multi-plant"), 1.0, 137.7);
    SOLVERS.iter().for_each(|solver| assert_optimal(&solve(&instance, "default", solver), 6504.0));
}
