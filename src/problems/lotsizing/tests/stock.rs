//! Stock on hand: optima worked by hand, and the methods against the plain model of the instance as given.

use super::LotSizing;
use super::agreement::{MIP_METHODS, every_kind};
use crate::input::to_yaml;
use crate::mip::Solver;
use crate::planning::Problem;
use crate::planning::testing::{
    assert_close, assert_diagnosis_mends, assert_refused, check, diagnosis, edited, optimum_of, parse, solve,
};
use crate::problems::lotsizing::formulations::{Form, build};
use crate::support::random::Random;

const SINGLE: &str =
    "{model: single_item, periods: 3, demand: [10, 20, 30], setup_cost: 100, holding_cost: 1, initial_stock: 25}";
const PLANTS: &str = "
model: multi_plant
periods: 2
items: [{name: A, setup_cost: 100, holding_cost: {P: 3, Q: 1}, initial_stock: {P: 30}}]
plants: [P, Q]
transfer_cost: 2
demand: {A: {P: [5, 0], Q: [0, 20]}}
";
const VEHICLES: &str = "
model: production_transport
periods: 2
items: [{name: A, setup_cost: 100, holding_cost: 1, customer_holding_cost: 2, initial_stock: 10, customer_initial_stock: 8}]
plants: [P]
customers: [{name: C, storage_capacity: 50}]
vehicle_cost: 7
demand: {A: {C: [5, 13]}}
";

#[track_caller]
fn assert_optimum(text: &str, expected: f64) {
    let instance = parse::<LotSizing>(text);
    for method in MIP_METHODS {
        assert_close(solve::<LotSizing>(&instance, method, Solver::Highs).optimum(), expected);
    }
}

#[test]
fn stock_meets_the_first_demand_and_pays_for_holding() {
    // 15 are held after period 1. Period 2 makes 35, and holds 30.
    assert_optimum(SINGLE, 15.0 + 100.0 + 30.0);
    assert_close(solve::<LotSizing>(&parse::<LotSizing>(SINGLE), "wagner_whitin", Solver::Highs).optimum(), 145.0);
    assert_optimum(&edited(SINGLE, &[("stock: 25", "stock: 70")]), 60.0 + 40.0 + 10.0);
    // 0.1 + 0.2 is a little more than 0.3, and needs no setup for that.
    assert_optimum(&edited(SINGLE, &[("[10, 20, 30]", "[0.1, 0.2, 0]"), ("stock: 25", "stock: 0.3")]), 0.2);
    assert!(check::<LotSizing>(&parse::<LotSizing>(SINGLE), "lots: [{period: 3, quantity: 35}]").breaks("demand"));
}

#[test]
fn stock_makes_up_for_capacity() {
    let tight = edited(SINGLE, &[("periods", "capacity: [0, 5, 30], periods")]);
    assert_optimum(&tight, 15.0 + 200.0);
    let short = parse::<LotSizing>(&edited(&tight, &[("stock: 25", "stock: 22")]));
    assert!(LotSizing::evidently_infeasible(&short).unwrap().contains("period 2 needs at least 8.00"));
    assert_eq!(
        diagnosis::<LotSizing>(&short, Solver::Highs)[0],
        "to mend: raise the capacity of the machine by 3 in period 2"
    );
}

#[test]
fn with_machines_stock_may_outlast_the_horizon_and_comes_before_backlog() {
    let machines = |model: &str, keys: &str, rest: &str| {
        format!(
            "{{model: {model}, periods: 2, machines: [M, N], demand: {{A: 4, B: 6}}, initial_stock: {{A: 10}}, {rest}\
             items: [{{name: A, {keys}}}, {{name: B, initial_stock: 5, {keys}}}]}}"
        )
    };
    // A holds 6 and then 2. B makes 7 at once and holds 6, or owes 1 and then 7.
    let keys = "setup_cost: 100, holding_cost: 1";
    assert_optimum(&machines("parallel_machines", keys, ""), 8.0 + 106.0);
    assert_optimum(&machines("machine_flexibility", &format!("{keys}, backlog_cost: 3"), "links: total, "), 8.0 + 24.0);
}

#[test]
fn stock_travels_between_plants_and_what_is_left_waits_where_that_is_cheapest() {
    // 20 go to Q at once for 2 and wait for 1. The spare 5 cost 6 each at P, or 2 + 2 at Q.
    assert_optimum(PLANTS, 20.0 * 3.0 + 5.0 * 4.0);
    let plan = "lots: [{item: A, plant: Q, period: 2, quantity: 20}]";
    assert_close(check::<LotSizing>(&parse::<LotSizing>(PLANTS), plan).objective, 100.0 + 25.0 * 6.0);
    assert!(check::<LotSizing>(&parse::<LotSizing>(PLANTS), plan).is_feasible());
    assert!(check::<LotSizing>(&parse::<LotSizing>(PLANTS), &plan.replace("20", "26")).breaks("final_stock"));
}

#[test]
fn a_plants_stock_needs_a_vehicle_and_a_customers_needs_room() {
    // The customer holds 3 and the plant 10, which then go in one vehicle.
    assert_optimum(VEHICLES, 6.0 + 10.0 + 7.0);
    // More than will ever be sold goes to the cheaper store.
    assert_optimum(
        &edited(VEHICLES, &[("holding_cost: 1", "holding_cost: 9"), ("stock: 10", "stock: 40")]),
        7.0 + 2.0 * (43.0 + 30.0),
    );
    let cramped = parse::<LotSizing>(&edited(VEHICLES, &[("capacity: 50", "capacity: 1")]));
    assert_eq!(
        diagnosis::<LotSizing>(&cramped, Solver::Highs)[0],
        "to mend: raise the `storage_capacity` of C by 2 in period 1"
    );
}

#[test]
fn stock_that_could_be_misread_is_refused() {
    for (edit, expected) in [
        (("{P: 30}", "30"), "initial_stock: does not say at which plant"),
        (("periods", "initial_stock: {A: {Q: 1}}\nperiods"), "is also given under the item"),
        (("{P: 30}", "{P: [30, 0]}"), "expected a number"),
    ] {
        assert_refused::<LotSizing>(&edited(PLANTS, &[edit]), expected);
    }
}

#[test]
fn no_stock_is_written_as_before() {
    let written =
        |stock: &str| LotSizing::write(&parse::<LotSizing>(&edited(PLANTS, &[(", initial_stock: {P: 30}", stock)])));
    assert_eq!(written(", initial_stock: {P: 0}"), written(""));
    assert!(!written("").to_string().contains("initial_stock"));
}

#[test]
fn every_method_and_model_agrees_with_the_plain_model() {
    let (random, mut netted, mut whole) = (&mut Random::new(1, "stock"), 0, 0);
    for (count, mut instance) in every_kind(6).enumerate() {
        let most = [40, 250, 900][count % 3];
        let plants = instance.transport.iter_mut().flat_map(|data| &mut data.initial_stock);
        for stock in instance.initial_stock.values_mut().chain(plants) {
            *stock = if random.chance(0.6) { random.whole(0, most) } else { 0.0 };
        }
        assert_eq!(parse::<LotSizing>(&to_yaml(&LotSizing::write(&instance))), instance);
        let optimum = |form| optimum_of(&build(&instance, form).model);
        let Some(expected) = optimum(None) else {
            assert!(assert_diagnosis_mends::<LotSizing>(&instance, "printed", Solver::Highs, super::diagnosis::apply));
            continue;
        };
        assert_close(optimum(Some([Form::ShortestPath, Form::FacilityLocation][count % 2])).unwrap(), expected);
        for method in ["default", MIP_METHODS[1 + count / 2 % 3]] {
            assert_close(solve::<LotSizing>(&instance, method, Solver::Highs).optimum(), expected);
        }
        *(if instance.nets_exactly() { &mut netted } else { &mut whole }) += 1;
    }
    assert!(netted >= 15 && whole >= 5, "{netted} and {whole}");
}
