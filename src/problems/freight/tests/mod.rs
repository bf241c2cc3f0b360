mod families;
mod files;
mod variants;

use super::Freight;
use super::instance::Instance;
use crate::input::{Document, to_yaml};
use crate::mip::Solver;
use crate::planning::testing;

/// Three centres in a row. One truck of 10 can go from A to B and back once, for 20, and 15 wait
/// at A at a price of 10.
const BASE: &str = "
instants: 3
centres: [A, B, C]
lanes:
- {from: A, to: B, duration: 1, distance: 10, both_ways: true}
- {from: B, to: C, duration: 1, distance: 10, both_ways: true}
vehicles: [{name: T, base: A, max_weight: 10, cost_per_distance: 1}]
routes: [{name: AB, stops: [A, B, A]}]
demands: [{name: D, origin: A, destination: B, weight: 15, price: 10}]
";

/// The base, with each change applied in turn. A key such as `vehicles/0/base` is a path.
fn text(changes: &[&str]) -> String {
    let parse = |yaml: String| Document::parse("test", yaml).unwrap().root().value().clone();
    let mut file = parse(BASE.to_owned());
    for change in changes {
        for (path, value) in parse(format!("{{{change}}}")).as_object().unwrap() {
            let (parent, key) =
                path.rsplit_once('/').map_or((String::new(), &path[..]), |(parent, key)| (format!("/{parent}"), key));
            match file.pointer_mut(&parent).unwrap() {
                serde_json::Value::Array(list) => list.push(value.clone()),
                map => map[key] = value.clone(),
            }
        }
    }
    to_yaml(&file)
}

fn instance(changes: &[&str]) -> Instance {
    testing::parse::<Freight>(&text(changes))
}

#[track_caller]
fn assert_optimum(changes: &[&str], expected: f64) {
    let instance = instance(changes);
    for (method, solver) in Solver::available().map(|solver| ("printed", solver)).chain([("default", Solver::Highs)]) {
        testing::assert_close(testing::solve::<Freight>(&instance, method, solver).optimum(), expected);
    }
}

/// The plan must break this rule and no other.
#[track_caller]
fn assert_breaks(changes: &[&str], plan: &str, rule: &str) {
    let violations = testing::check::<Freight>(&instance(changes), plan).violations;
    assert!(!violations.is_empty() && violations.iter().all(|broken| broken.rule == rule), "{violations:?}");
}
