//! Every formulation, bound and heuristic against a model that assumes nothing about the size of lots.

use super::{Multistage, assert_exact, random, run};
use crate::mip::{LiveLp, LpOutcome, SolveOptions, Solver, column};
use crate::planning::Problem;
use crate::planning::testing::assert_close;
use crate::problems::multistage::formulations::{Requirements, Setting, Window, holding_cost, installation};
use crate::problems::multistage::instance::Instance;
use crate::problems::multistage::methods::cuts::{Family, Separator};
use crate::support::random::Random;
use std::sync::LazyLock;

/// With a limit on lots far above any quantity in these instances.
fn unassuming(instance: &Instance) -> Setting {
    let mut setting = Setting::new(instance);
    setting.requirements.most = setting.window.filled(5000.0);
    setting
}

fn optimum(instance: &Instance) -> Option<f64> {
    let setting = unassuming(instance);
    let formulated = installation(&setting);
    let values = Solver::Highs
        .solve(&formulated.model, &SolveOptions { lean: true, ..SolveOptions::default() })
        .unwrap()
        .values?;
    let exact = Solver::Highs.solve(&formulated.model.with_integers_fixed(&values), &SolveOptions::default()).unwrap();
    let verdict = Multistage::check(instance, &formulated.plan(&setting.window, &exact.values.unwrap()));
    assert_eq!(verdict.violations, []);
    assert_close(verdict.objective, exact.objective.unwrap());
    exact.objective
}

fn solved(seeds: u64, components: usize, periods: usize) -> Vec<(Instance, Option<f64>)> {
    let instances = (0..seeds).map(|seed| random::instance(seed, components, periods));
    instances.map(|instance| (optimum(&instance), instance)).map(|(optimum, instance)| (instance, optimum)).collect()
}

static SMALL: LazyLock<Vec<(Instance, Option<f64>)>> = LazyLock::new(|| solved(30, 4, 5));

#[test]
fn the_random_instances_hold_every_hard_case() {
    let count =
        |has: &dyn Fn(&Window) -> bool| SMALL.iter().filter(|(instance, _)| has(&Window::new(instance))).count();
    assert!(count(&|window| Requirements::new(window).surplus.values().iter().any(|surplus| *surplus > 0.0)) > 5);
    assert!(count(&|window| window.cells().any(|(component, step)| holding_cost(window, component, step) < 0.0)) > 5);
    assert!(
        count(&|window| window.items.values().iter().flat_map(|item| &item.successors).any(|link| link.shift > 0)) > 5
    );
    assert!(count(&|window| window.items.values().iter().filter(|item| item.successors.is_empty()).count() > 1) > 5);
    assert!((1..SMALL.len() / 2).contains(&SMALL.iter().filter(|(_, optimum)| optimum.is_none()).count()));
}

#[test]
fn the_formulations_and_the_default_method_agree_on_the_optimum() {
    for ((instance, optimum), solver) in SMALL.iter().zip(Solver::available().collect::<Vec<_>>().into_iter().cycle()) {
        for method in ["printed", "installation", "echelon", "facility_location", "default"] {
            assert_exact(&run(instance, method, "{}", solver), *optimum);
        }
    }
}

#[test]
fn every_bound_is_below_the_optimum_and_every_heuristic_plan_above() {
    let mut plans = 0;
    for (instance, optimum) in SMALL.iter() {
        let bounds = ["none", "v1", "v2", "v3"].map(|family| ("cuts", format!("{{family: {family}}}")));
        let rolling =
            ["default", "heuristic"].map(|planner| ("rolling", format!("{{horizon: 2, planner: {planner}}}")));
        let others = ["lagrangian", "sequential", "backward", "forward", "combined", "heuristic"]
            .map(|method| (method, "{}".to_owned()));
        for (method, options) in bounds.into_iter().chain(rolling).chain(others) {
            // `run` also passes each plan through the checker.
            let found = run(instance, method, &options, Solver::Highs);
            let optimum = optimum.unwrap_or(f64::INFINITY);
            assert!(found.bound.is_none_or(|bound| bound <= optimum + 1e-5), "{method} {options}");
            assert!(found.objective.is_none_or(|cost| cost >= optimum - 1e-5), "{method} {options}");
            assert!(found.infeasible.is_none() || optimum.is_infinite(), "{method} {options}");
            plans += usize::from(found.plan.is_some());
        }
    }
    assert!(plans > 5 * SMALL.len());
}

#[test]
fn a_rolling_horizon_that_sees_everything_realises_the_optimum() {
    for (instance, optimum) in SMALL.iter().take(8).filter(|(_, optimum)| optimum.is_some()) {
        assert_close(run(instance, "rolling", "{horizon: 99}", Solver::Highs).objective.unwrap(), optimum.unwrap());
    }
}

#[test]
fn branch_and_bound_run_to_the_end_finds_the_optimum_with_each_bound() {
    for ((instance, optimum), solver) in
        solved(12, 3, 4).iter().zip(Solver::available().collect::<Vec<_>>().into_iter().cycle())
    {
        for bound in ["lp", "v1", "v2", "v3", "lagrangian"] {
            let options = format!("{{bound: {bound}, nodes: 100000, node_iterations: 10}}");
            assert_exact(&run(instance, "branch_and_bound", &options, solver), *optimum);
        }
    }
}

#[test]
fn no_cut_removes_a_feasible_plan() {
    let (mut random, mut tried) = (Random::new(1, "cuts"), 0);
    for (instance, _) in SMALL.iter() {
        let setting @ Setting { window, echelon, .. } = &unassuming(instance);
        let formulated = installation(setting);
        let separator = Separator { window, echelon, formulated: &formulated, as_printed: false };
        for _ in 0..6 {
            // Random costs and setups reach plans of every kind, wasteful ones included.
            let mut model = formulated.model.clone();
            for lot in formulated.lot.values().iter().flatten() {
                model.columns[column(*lot)].cost = random.uniform(-8.0, 8.0);
            }
            for (component, step) in window.cells() {
                model.fix(column(formulated.setup[component][step]), f64::from(step == 0 || random.chance(0.6)));
            }
            if let LpOutcome::Optimal(plan) = LiveLp::new(Solver::Highs, &model).unwrap().solve(60.0).unwrap() {
                tried += 1;
                for family in [Family::V1, Family::V2, Family::V3] {
                    assert_eq!(separator.most_violated(family, &plan.values), None);
                }
            }
        }
    }
    assert!(tried > SMALL.len());
}
