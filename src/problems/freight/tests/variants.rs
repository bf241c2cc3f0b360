//! Generated instances of the four variants.

use super::{Freight, Instance};
use crate::input::to_yaml;
use crate::mip::Solver;
use crate::planning::Problem;
use crate::planning::testing::{self, assert_close};

fn generated(replicate: usize, variant: &str) -> Instance {
    let size = "centres: 3, vehicles: 3, demands: 5, instants: 7, slack: 2";
    testing::generate::<Freight>(1, &format!("{{variant: {variant}, replicate: {replicate}, {size}}}"))
}

#[test]
fn solvers_and_methods_agree_and_more_freedom_never_lowers_profit() {
    let (mut freedom_paid, mut hire_paid) = (false, false);
    for replicate in 1..=2 {
        let [free, routes, hired, _] = ["free", "routes", "hired", "applied"].map(|variant| {
            let instance = generated(replicate, variant);
            let optimum = testing::solve::<Freight>(&instance, "default", Solver::Highs).optimum();
            assert_close(testing::solve::<Freight>(&instance, "linked", Solver::Highs).optimum(), optimum);
            for solver in Solver::available() {
                assert_close(testing::solve::<Freight>(&instance, "printed", solver).optimum(), optimum);
            }
            optimum
        });
        assert!(free >= routes - 1e-4 && hired >= routes - 1e-4, "{free}, {routes}, {hired}");
        freedom_paid |= free > routes + 1.0;
        hire_paid |= hired > routes + 1.0;
    }
    assert!(freedom_paid && hire_paid);
}

#[test]
fn a_plan_on_routes_is_a_plan_in_free_movement() {
    let routes = generated(4, "routes");
    let solved = testing::solve::<Freight>(&routes, "linked", Solver::Highs);
    let plan = to_yaml(&Freight::write_plan(&routes, solved.plan.as_ref().unwrap()));
    let verdict = testing::check::<Freight>(&generated(4, "free"), &plan);
    assert!(verdict.is_feasible() && verdict.objective >= solved.optimum() - 1e-4 && verdict.costs["revenue"] > 0.0);
}

#[test]
fn the_variants_of_a_replicate_share_their_data_and_survive_a_round_trip() {
    let written = |replicate, variant| Freight::write(&generated(replicate, variant));
    for key in ["centres", "lanes", "vehicles", "demands"] {
        assert_eq!(written(1, "free")[key], written(1, "hired")[key]);
    }
    assert_ne!(written(1, "free")["demands"], written(2, "free")["demands"]);
    let applied = written(1, "applied");
    assert_eq!(Freight::write(&testing::parse::<Freight>(&to_yaml(&applied))), applied);
}
