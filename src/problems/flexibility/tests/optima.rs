//! The methods against known optima and against enumeration.

use super::samples::random_instance;
use crate::mip::{SolveOptions, Solver};
use crate::planning::Limits;
use crate::planning::Solvable;
use crate::planning::testing::{assert_close, cases, load, solve, solve_with};
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::check::check;
use crate::problems::flexibility::formulations::flow::Flow;
use crate::problems::flexibility::instance::Instance;
use crate::support::grid::Grid;

const METHODS: [&str; 3] = ["default", "compact", "printed"];

#[test]
fn every_method_on_every_solver_matches_the_reference_cases() {
    for case in cases("flexibility").iter().filter(|case| case.status != "open") {
        let instance = load::<Flexibility>(&case.path);
        for (solver, method) in Solver::available().flat_map(|solver| METHODS.map(|method| (solver, method))) {
            let solved = solve::<Flexibility>(&instance, method, solver);
            match case.optimum {
                Some((optimum, _)) => assert_close(solved.optimum(), optimum),
                None => assert!(solved.infeasible.is_some() && solved.plan.is_none()),
            }
        }
    }
}

#[test]
fn the_models_find_too_few_links_infeasible_by_themselves() {
    let instance = load::<Flexibility>("tests/cases/flexibility-example-2-links.yaml");
    for (solver, method) in
        Solver::available().flat_map(|solver| Flexibility::METHODS.iter().map(move |method| (solver, method)))
    {
        let outcome =
            solver.solve(&Flexibility::model(&instance, method.info.name).unwrap(), &SolveOptions::default()).unwrap();
        assert_eq!(outcome.termination, crate::mip::Termination::Infeasible);
    }
}

#[test]
fn bounds_and_plans_of_the_open_cases_stay_on_their_sides() {
    for case in cases("flexibility").iter().filter(|case| case.status == "open") {
        let (least, most) = case.optimum.unwrap();
        for solver in Solver::available() {
            let solved = solve_with::<Flexibility>(
                &load::<Flexibility>(&case.path),
                "default",
                "{}",
                solver,
                Limits { seconds: 1.5, gap: 0.005, ..Limits::default() },
            );
            assert!(solved.bound.unwrap() <= most && solved.objective.unwrap() >= least, "{} on {solver:?}", case.path);
        }
    }
}

/// Prices every set of setups; the checker decides which respect the link rules.
fn optimum_by_enumeration(instance: &Instance) -> f64 {
    let count = instance.setup_cost.values().len();
    let cost = |bits: usize| {
        let mut positions = 0..;
        let setups = Grid::from_fn(instance.setup_cost.shape(), |_| bits >> positions.next().unwrap() & 1 == 1);
        let (flow, model) = Flow::build(instance, &setups);
        let verdict =
            check(instance, &flow.plan(&Solver::Highs.solve(&model, &SolveOptions::default()).unwrap().values?));
        verdict.is_feasible().then_some(verdict.objective)
    };
    (0..1 << count).filter_map(cost).fold(f64::INFINITY, f64::min)
}

#[test]
fn every_method_equals_enumeration_on_tiny_instances() {
    for seed in 0..16 {
        let shape = [[2, 2, 2], [2, 2, 2], [1, 2, 4], [3, 1, 2], [2, 3, 1]][seed as usize % 5];
        let instance = random_instance(seed, shape, seed % 2 == 0, [None, Some(0), Some(1)][seed as usize % 3]);
        let optimum = optimum_by_enumeration(&instance);
        for (solver, method) in Solver::available().flat_map(|solver| METHODS.map(|method| (solver, method))) {
            assert_close(solve::<Flexibility>(&instance, method, solver).optimum(), optimum);
        }
    }
}

#[test]
fn degenerate_data_is_solved_like_any_other() {
    let edits: [fn(&mut Instance); 6] = [
        |instance| instance.demand = instance.demand.map(|_| 0.0),
        |instance| instance.capacity = instance.capacity.map(|_| 0.0),
        |instance| instance.unit_time = instance.unit_time.map(|_| 0.0),
        |instance| instance.overtime_cost = instance.overtime_cost.map(|_| 0.0),
        |instance| {
            (instance.setup_cost, instance.holding_cost) =
                (instance.setup_cost.map(|_| 0.0), instance.holding_cost.map(|_| 0.0))
        },
        |instance| (instance.link_cost, instance.link_budget) = (instance.link_cost.map(|_| 0.0), Some(0.0)),
    ];
    for (edit, spare_links) in edits.into_iter().flat_map(|edit| [(edit, None), (edit, Some(1))]) {
        let mut instance = random_instance(1, [3, 3, 2], true, spare_links);
        edit(&mut instance);
        let optimum = solve::<Flexibility>(&instance, "printed", Solver::Highs).optimum();
        Solver::available()
            .for_each(|solver| assert_close(solve::<Flexibility>(&instance, "default", solver).optimum(), optimum));
    }
}
