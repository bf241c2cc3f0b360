//! One suite that every back end must pass.

use super::*;
use crate::support::grid::Grid;
use crate::support::random::Random;
use good_lp::{Expression, Variable, constraint, variable};
use std::io::Write;

/// Those of this build, and those whose Python package is there. Without one a test says that it skips it, or
/// fails under LOTLAB_REQUIRE_TOOLS=1.
fn solvers() -> Vec<Solver> {
    let is_there = |solver: &Solver| {
        let absence = solver.version().err();
        if let Some(absence) = absence.as_ref().filter(|_| solver.has_adapter()) {
            assert!(std::env::var("LOTLAB_REQUIRE_TOOLS").as_deref() != Ok("1"), "{absence}");
            let test = std::thread::current().name().unwrap_or_default().to_owned();
            // Unlike `eprintln!`, this shows for a test that passes.
            writeln!(std::io::stderr(), "SKIPPED {test} on {}: {}", solver.name(), absence.message_and_mend().0)
                .unwrap();
        }
        absence.is_none()
    };
    Solver::NAMES.map(|(_, solver)| solver).into_iter().filter(is_there).collect()
}

fn solve(solver: Solver, model: &Model) -> Outcome {
    solver.solve(model, &SolveOptions::default()).unwrap()
}

#[track_caller]
fn assert_near(found: Option<f64>, expected: f64) {
    assert!(found.is_some_and(|found| (found - expected).abs() < 1e-5), "{found:?} is not {expected}");
}

/// Maximise `100 + values . x` over binaries within three capacities.
fn knapsack(seed: u64, size: usize) -> Model {
    let mut random = Random::new(seed, "knapsack");
    let mut formulation = Formulation::default();
    let taken: Grid<usize, Variable> = formulation.variables("taken", [size], |_| variable().binary());
    let mut weighted = || taken.values().iter().map(|taken| random.whole(1, 99) * *taken).sum::<Expression>();
    for row in 0..3 {
        formulation.add("capacity", row, weighted().leq(20.0 * size as f64));
    }
    formulation.maximise(weighted() + 100)
}

fn best_by_enumeration(model: &Model) -> f64 {
    let size = model.columns.len();
    let points = (0..1 << size).map(|bits: usize| (0..size).map(|bit| (bits >> bit & 1) as f64).collect::<Vec<_>>());
    points.filter(|point| model.admits(point, 1e-9)).map(|point| model.objective(&point)).fold(f64::MIN, f64::max)
}

/// Cornuéjols and Dawande's market split, which no solver finishes. With slack any point is a
/// solution; without, none is found.
fn market_split(slack: bool) -> Model {
    let mut random = Random::new(1, "market split");
    let mut formulation = Formulation::default();
    let chosen: Grid<usize, Variable> = formulation.variables("chosen", [60], |_| variable().binary());
    let mut missed = Expression::from(0);
    for row in 0..7 {
        let weights: Vec<f64> = (0..60).map(|_| random.whole(0, 99)).collect();
        let short = formulation.variable("short", row, variable().min(0).max(if slack { 1e4 } else { 0.0 }));
        let total: Expression = weights.iter().zip(chosen.values()).map(|(weight, chosen)| *weight * *chosen).sum();
        formulation.add("split", row, (total + short).eq((weights.iter().sum::<f64>() / 2.0).floor()));
        missed += short;
    }
    formulation.minimise(missed + 5)
}

fn two_variables(integer: bool, build: impl Fn(Formulation, Variable, Variable) -> Model) -> Model {
    let mut formulation = Formulation::default();
    let x = formulation.variable("x", (), if integer { variable().min(0).integer() } else { variable().min(0) });
    let y = formulation.variable("y", (), variable().min(0));
    build(formulation, x, y)
}

#[test]
fn an_optimum_comes_with_its_constant_and_bound_in_either_sense() {
    for solver in solvers() {
        for (integer, least) in [(false, 13.0), (true, 13.5)] {
            for sign in [1.0, -1.0] {
                let model = two_variables(integer, |mut formulation, x, y| {
                    formulation.add("cover", (), constraint!(x + y >= 1.5));
                    let cost = sign * (2 * x + 3 * y + 10);
                    if sign > 0.0 { formulation.minimise(cost) } else { formulation.maximise(cost) }
                });
                let outcome = solve(solver, &model);
                assert_eq!(outcome.termination, Termination::Optimal);
                assert_near(outcome.objective, sign * least);
                assert_near(outcome.bound, sign * least);
            }
        }
    }
}

#[test]
fn an_infeasible_model_has_no_values_and_no_bound() {
    let crossed = |integer| {
        two_variables(integer, |mut formulation, x, y| {
            formulation.add("low", (), constraint!(x + y <= 1));
            formulation.add("high", (), constraint!(x + y >= 2));
            formulation.minimise(x)
        })
    };
    let no_whole_point = |cost: f64| {
        two_variables(true, |mut formulation, x, y| {
            formulation.add("half", (), constraint!(2 * x == 1));
            formulation.minimise(cost * y)
        })
    };
    for solver in solvers() {
        for model in [crossed(false), crossed(true), no_whole_point(1.0), no_whole_point(-1.0)] {
            let outcome = solve(solver, &model);
            assert_eq!(
                (outcome.termination, outcome.values, outcome.bound),
                (Termination::Infeasible, None, None),
                "{solver:?}"
            );
        }
    }
}

#[test]
fn an_unbounded_model_is_not_called_infeasible() {
    for solver in solvers() {
        for integer in [false, true] {
            let model = two_variables(integer, |mut formulation, x, y| {
                formulation.add("follow", (), constraint!(x - y <= 1));
                formulation.maximise(x + y)
            });
            assert_eq!(solve(solver, &model).termination, Termination::Unbounded, "{solver:?}");
        }
    }
}

#[test]
fn a_time_out_keeps_its_plan_and_a_true_bound() {
    let model = market_split(true);
    for solver in solvers() {
        let outcome = solver
            .solve(&model, &SolveOptions { seconds: 1.0, start: Some(&[0.0; 67]), ..SolveOptions::default() })
            .unwrap();
        assert_eq!(outcome.termination, Termination::Stopped);
        assert!(model.admits(&outcome.values.unwrap(), 1e-6));
        assert!(outcome.bound.is_none_or(|bound| bound < outcome.objective.unwrap()), "{solver:?}");
    }
}

#[test]
fn a_time_out_without_a_plan_has_no_values_and_is_never_a_proof() {
    let model = market_split(false);
    for solver in solvers() {
        // The short limits expire inside preprocessing.
        for seconds in (0..30).map(|step| 1e-4 * f64::from(step)).chain([0.3]) {
            let outcome = solver.solve(&model, &SolveOptions { seconds, ..SolveOptions::default() }).unwrap();
            assert_eq!((outcome.termination, outcome.values), (Termination::Stopped, None), "{solver:?} at {seconds}");
            assert!(outcome.bound.is_none_or(|bound| bound <= 5.0 + 1e-6));
        }
    }
}

#[test]
fn a_node_limit_stops_the_search_and_nodes_are_counted() {
    for solver in solvers() {
        let outcome = solver
            .solve(&market_split(true), &SolveOptions { nodes: Some(20), lean: true, ..SolveOptions::default() })
            .unwrap();
        assert_eq!(outcome.termination, Termination::Stopped);
        assert!(outcome.nodes >= 20, "{solver:?} counted {}", outcome.nodes);
        assert_near(outcome.bound, 5.0);
    }
}

#[test]
fn warm_and_cold_solves_both_equal_enumeration() {
    let solvers = solvers();
    for seed in 0..30 {
        let model = knapsack(seed, 10);
        let best = best_by_enumeration(&model);
        let mut one_taken = [0.0; 10];
        one_taken[seed as usize % 10] = 1.0;
        for solver in &solvers {
            // All ones is an infeasible start.
            for start in [None, Some(&one_taken[..]), Some(&[1.0; 10][..])] {
                let outcome =
                    solver.solve(&model, &SolveOptions { start, lean: true, ..SolveOptions::default() }).unwrap();
                assert_eq!(outcome.termination, Termination::Optimal);
                assert!(model.admits(outcome.values.as_ref().unwrap(), 1e-6));
                assert_near(outcome.objective, best);
                assert_near(outcome.bound, best);
            }
        }
    }
}

#[test]
fn a_loose_gap_is_met_by_lotlabs_definition_and_keeps_the_bound_true() {
    let solvers = solvers();
    for seed in 0..12 {
        let mut model = knapsack(seed, 40);
        model.offset = -800.0;
        let best = Solver::Highs
            .solve(&model, &SolveOptions { lean: true, ..SolveOptions::default() })
            .unwrap()
            .objective
            .unwrap();
        for solver in &solvers {
            for gap in [0.02, 0.1] {
                let outcome =
                    solver.solve(&model, &SolveOptions { gap, lean: true, ..SolveOptions::default() }).unwrap();
                let (objective, bound) = (outcome.objective.unwrap(), outcome.bound.unwrap());
                assert!(bound >= best - 1e-6, "{solver:?} seed {seed}: {bound} < {best}");
                assert!(bound - objective <= gap * objective.abs() + 1e-6, "{solver:?} seed {seed}");
            }
        }
    }
}

#[test]
fn a_live_lp_keeps_its_basis_across_rows_and_bounds() {
    let optimal = |lp: &mut LiveLp| match lp.solve(60.0).unwrap() {
        LpOutcome::Optimal(solution) => solution,
        other => panic!("{other:?}"),
    };
    for solver in solvers() {
        let mut model = knapsack(3, 200).relaxed();
        let mut lp = LiveLp::new(solver, &model).unwrap();
        let first = optimal(&mut lp);
        assert_eq!(optimal(&mut lp).iterations, 0);
        let taken = first.values.iter().position(|value| *value > 0.99).unwrap();
        let cut = Row {
            name: Name::indexed("cut", &[]),
            lower: f64::NEG_INFINITY,
            upper: 1.0,
            terms: vec![(0, 1.0), (1, 1.0), (2, 1.0)],
        };
        lp.add_rows(std::slice::from_ref(&cut)).unwrap();
        lp.set_bounds(taken, 0.0, 0.0).unwrap();
        model.rows.push(cut);
        model.fix(taken, 0.0);
        let second = optimal(&mut lp);
        assert!(second.objective < first.objective);
        assert_near(solve(solver, &model).objective, second.objective);
        (0..3).for_each(|column| lp.set_bounds(column, 1.0, 1.0).unwrap());
        assert!(matches!(lp.solve(60.0).unwrap(), LpOutcome::Infeasible));
        (0..3).for_each(|column| lp.set_bounds(column, 0.0, 1.0).unwrap());
        lp.set_bounds(taken, 0.0, 0.0).unwrap();
        assert_near(Some(optimal(&mut lp).objective), second.objective);
    }
}

#[test]
fn all_but_cbc_stream_solutions_and_bounds_and_stop_on_request() {
    /// Solves an LP on each solution, as the sealing of leaks does in the middle of a search.
    struct Seen<'a>(Solver, &'a Model, Vec<f64>, Vec<f64>);
    impl Observer for Seen<'_> {
        fn solution(&mut self, values: &[f64]) {
            self.2.push(solve(self.0, &self.1.with_integers_fixed(values)).objective.unwrap());
        }
        fn bound(&mut self, bound: f64) {
            self.3.push(bound);
        }
        fn should_stop(&mut self) -> bool {
            !self.2.is_empty() && !self.3.is_empty()
        }
    }
    let mut model = market_split(true);
    (model.sense, model.offset) = (Sense::Maximise, -5.0);
    model.columns.iter_mut().for_each(|column| column.cost = -column.cost);
    for solver in solvers().into_iter().filter(|solver| *solver != Solver::Cbc) {
        let mut seen = Seen(solver, &model, Vec::new(), Vec::new());
        let outcome = solver.solve_observed(&model, &SolveOptions::default(), &mut seen).unwrap();
        assert_eq!(outcome.termination, Termination::Stopped);
        assert!(outcome.objective.unwrap() >= seen.2[0] - 1e-6, "{solver:?}");
        assert!(seen.3.iter().all(|bound| *bound >= -5.0 - 1e-5), "{solver:?}: {:?}", seen.3);
    }
}

#[test]
fn a_live_lp_gives_its_duals_and_tells_unbounded_from_infeasible() {
    let mut model = lp_model("max\n x\nst\n 1 <= x - y <= 5\n y <= 1\nend");
    let bounded = model.clone();
    model.rows.pop();
    for solver in solvers() {
        let mut lp = LiveLp::new(solver, &bounded).unwrap();
        let LpOutcome::Optimal(solution) = lp.solve(60.0).unwrap() else { panic!("{solver:?}") };
        assert_near(Some(solution.objective), 6.0);
        assert_eq!(lp.duals(), [-1.0, -1.0], "{solver:?}");
        let mut lp = LiveLp::new(solver, &model).unwrap();
        assert!(matches!(lp.solve(60.0).unwrap(), LpOutcome::Unbounded), "{solver:?}");
        for (lower, upper) in [(0.0, 0.5), (3.0, 2.0)] {
            lp.set_bounds(0, lower, upper).unwrap();
            assert!(matches!(lp.solve(60.0).unwrap(), LpOutcome::Infeasible), "{solver:?}");
        }
    }
}

#[test]
fn threads_solve_side_by_side() {
    for solver in solvers() {
        std::thread::scope(|scope| {
            for model in (0..3).map(|seed| knapsack(seed, 10)) {
                scope.spawn(move || assert_near(solve(solver, &model).objective, best_by_enumeration(&model)));
            }
        });
    }
}

#[test]
fn an_option_takes_effect_and_a_wrong_one_is_refused() {
    // Each stops the search at its first solution.
    let options = |solver: Solver| match solver.name() {
        "highs" => ("mip_max_improving_sols", "time_limit"),
        "cbc" => ("maxSolutions", "seconds"),
        "scip" => ("limits/solutions", "limits/time"),
        "gurobi" => ("SolutionLimit", "timelimit"),
        _ => ("mip.limits.solutions", "timelimit"),
    };
    for solver in solvers() {
        let (option, reserved) = options(solver);
        let tuned = |option: &str, value: &str| solver.tuned(None, [(option.to_owned(), value.to_owned())].into());
        let outcome = solve(tuned(option, "1").unwrap(), &market_split(true));
        assert!(outcome.termination == Termination::Stopped && outcome.values.is_some(), "{solver:?}");
        let refusals = [
            (&option[1..], "1", format!("did you mean `{option}`")),
            (option, "many", "does not take `many`".to_owned()),
            (option, "-7", "does not take `-7`".to_owned()),
            (reserved, "1", "`--time-limit`".to_owned()),
        ];
        for (option, value, said) in refusals {
            let error = tuned(option, value).unwrap_err().to_string();
            assert!(error.contains(&said), "{error}");
        }
    }
}

#[test]
fn a_dual_is_the_change_in_cost_per_unit_of_the_rows_bound() {
    let mut formulation = Formulation::default();
    let [cheap, dear] = [0, 1].map(|key| formulation.variable("x", key, variable().min(0)));
    formulation.add("demand", (), constraint!(cheap + dear == 10));
    formulation.add("capacity", (), constraint!(cheap <= 4));
    let model = formulation.minimise(2 * cheap + 5 * dear);
    for solver in solvers() {
        let mut lp = LiveLp::new(solver, &model).unwrap();
        lp.solve(60.0).unwrap();
        assert_near(Some(lp.duals()[0]), 5.0);
        assert_near(Some(lp.duals()[1]), -3.0);
    }
}

#[test]
fn a_slow_lp_stops_at_its_limit() {
    let mut random = Random::new(1, "slow LP");
    let mut formulation = Formulation::default();
    let amounts: Grid<usize, Variable> = formulation.variables("amount", [900], |_| variable().min(0));
    for row in 0..900 {
        let cover: Expression = (0..30).map(|_| random.whole(1, 30) * amounts[random.below(900)]).sum();
        formulation.add("cover", row, cover.geq(random.whole(20, 60)));
    }
    let model =
        formulation.minimise(amounts.values().iter().map(|own| random.whole(10, 20) * *own).sum::<Expression>());
    for solver in solvers() {
        let outcome = solver.solve(&model, &SolveOptions { seconds: 0.002, ..SolveOptions::default() }).unwrap();
        assert_eq!((outcome.termination, outcome.bound), (Termination::Stopped, None), "{solver:?}");
    }
}
