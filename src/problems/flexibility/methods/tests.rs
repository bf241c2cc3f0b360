//! The parts of the default method, each against an exact model.

use super::construct::offer_first_plan;
use super::cut_loop::add_cuts;
use super::schedule::Schedule;
use super::*;
use crate::algorithms::tests::climb_both;
use crate::mip::{Model, SolveOptions, Solver};
use crate::planning::testing::{assert_close, generate, with_search};
use crate::problems::flexibility::formulations::credits::Credits;
use crate::problems::flexibility::formulations::flow::Flow;
use crate::problems::flexibility::formulations::pattern::Pattern;
use crate::problems::flexibility::formulations::transport;
use crate::problems::flexibility::instance::{Instance, Item, Period, Plant};
use crate::problems::flexibility::tests::samples::random_instance;
use crate::support::grid::Grid;
use crate::support::random::Random;

/// Raise it for a longer search for counterexamples.
const SEEDS: u64 = 24;

fn minimise(model: &Model) -> (f64, Vec<f64>) {
    let outcome = Solver::Highs.solve(model, &SolveOptions { lean: true, ..SolveOptions::default() }).unwrap();
    (outcome.objective.unwrap(), outcome.values.unwrap())
}

fn exact(instance: &Instance) -> (f64, Plan) {
    let (compact, model) = Compact::whole(instance);
    let (optimum, values) = minimise(&model);
    (optimum, compact.plan(&values))
}

/// Runs `part` after the first plan, and returns the bound that it proves.
fn bound_of(instance: &Instance, part: impl FnOnce(&mut Search<'_>, &Plan)) -> f64 {
    with_search(instance, |search| {
        let first_plan = offer_first_plan(search).unwrap();
        part(search, &first_plan);
        search.bound().unwrap()
    })
}

#[test]
fn period_decomposition_stays_below_the_optimum_and_gains_from_its_knapsacks() {
    let mut gained = 0;
    for seed in 0..2 * SEEDS {
        let shape = [[3, 3, 3], [2, 3, 3], [4, 2, 2], [2, 2, 4]][seed as usize % 4];
        let instance = random_instance(seed, shape, seed % 5 == 0, [None, Some(0), Some(2)][seed as usize % 3]);
        let (priced, tight) = climb_both::<Flexibility>(&instance, relaxation::periods(&instance));
        assert_bound(priced.max(tight), exact(&instance).0, seed);
        gained += u64::from(tight > 1.001 * priced);
    }
    assert!(gained >= SEEDS / 2, "only {gained} gained");
}

/// HiGHS's presolve turns the start into the optimum here, and HiGHS then hands back the start.
#[test]
fn merged_customers_alone_give_the_optimal_plan_and_its_bound() {
    let instance = generate::<Flexibility>(0, "{base: 1, items: 3, customers: 3, periods: 3, flexibility: dedicated}");
    let optimum = minimise(&Printed::build(&instance).1).0;
    let bound = bound_of(&instance, |search, _| {
        single_source::solve(search).unwrap();
        assert_close(search.objective().unwrap(), optimum);
    });
    assert_close(bound, optimum);
}

#[track_caller]
fn assert_bound(bound: f64, optimum: f64, seed: u64) {
    assert!(bound <= optimum * (1.0 + 1e-6), "seed {seed}: the bound {bound} is above the optimum {optimum}");
}

#[test]
fn no_relaxation_bounds_above_the_optimum_with_identical_or_unequal_plants() {
    let mut nearly_tight = 0;
    for seed in 0..SEEDS {
        let shape = [[3, 3, 3], [2, 3, 3], [4, 2, 2], [2, 2, 4], [4, 4, 1]][seed as usize % 5];
        let instance = random_instance(seed, shape, seed % 2 == 0, [None, Some(1), Some(2)][seed as usize % 3]);
        let (pool, (optimum, optimal_plan)) = (Pool::new(&instance), exact(&instance));
        assert_eq!(pool.is_exact(&instance), seed % 2 == 0);
        assert_bound(bound_of(&instance, |search, _| general::solve(search).unwrap()), optimum, seed);
        assert_bound(
            bound_of(&instance, |search, first_plan| pooled::solve(search, &pool, first_plan).unwrap()),
            optimum,
            seed,
        );

        let (_, assignment, credits) = transport::above_floor(&instance, &pool, &optimal_plan);
        let transport = transport::floor(&instance) + minimise(&assignment).0;
        let bound = minimise(&Pattern::build(&pool, None, &credits).1).0 + transport;
        assert_bound(bound, optimum, seed);
        nearly_tight += u64::from(bound > 0.98 * optimum);
        if let Some(spare) = clusters::spare_links(&instance) {
            assert_bound(
                bound_of(&instance, |search, _| {
                    clusters::solve(search, &pool, &credits, transport, spare, |_| Ok(())).unwrap()
                }),
                optimum,
                seed,
            );
        }
    }
    assert!(nearly_tight >= SEEDS / 8, "bounds this loose would hide an error");
}

/// Credits that grew with every unit of stock once made a skipped setup look nearly free.
#[test]
fn cheap_stock_and_spare_capacity_leave_the_bound_tight() {
    let settings = "{base: 1, items: 3, periods: 6, capacity: 125, flexibility: total}";
    let mut instance = crate::planning::testing::generate::<Flexibility>(1, settings);
    (instance.holding_cost, instance.setup_cost) =
        (instance.holding_cost.map(|_| 1.0), instance.setup_cost.map(|_| 1000.0));
    let (pool, (optimum, plan)) = (Pool::new(&instance), exact(&instance));
    let (_, assignment, credits) = transport::above_floor(&instance, &pool, &plan);
    let bound =
        transport::floor(&instance) + minimise(&assignment).0 + minimise(&Pattern::build(&pool, None, &credits).1).0;
    assert!((0.998..=1.000001).contains(&(bound / optimum)), "{bound} against {optimum}");
}

#[test]
fn without_transport_the_clusters_of_identical_plants_give_the_optimum() {
    for seed in (0..SEEDS / 2).filter(|seed| seed % 4 != 3) {
        let mut instance = random_instance(seed, [3, 3, 3], true, Some(1));
        instance.transport_cost = instance.transport_cost.map(|_| 0.0);
        let (pool, optimum) = (Pool::new(&instance), exact(&instance).0);
        let bound = bound_of(&instance, |search, _| {
            clusters::solve(search, &pool, &Credits::none(&pool), 0.0, 1, |_| Ok(())).unwrap()
        });
        assert!((bound / optimum - 1.0).abs() < 2e-5, "seed {seed}: {bound} against {optimum}");
    }
}

#[test]
fn the_cuts_raise_the_linear_bound_and_remove_no_optimum() {
    let mut raised = 0;
    for seed in 0..SEEDS {
        let pool = Pool::new(&random_instance(seed, [[3, 3, 4], [2, 2, 6], [4, 3, 2]][seed as usize % 3], true, None));
        let (pattern, mut model) =
            Pattern::build(&pool, (seed % 2 == 0).then_some(pool.items + 1), &Credits::none(&pool));
        let (optimum, plain) = (minimise(&model).0, minimise(&model.relaxed()).0);
        let solver = Solver::available().take(1 + seed as usize / 2 % 2).last().unwrap();
        raised += u64::from(add_cuts(solver, &pattern, &mut model, 600.0, |_| false).unwrap().unwrap() > plain + 1e-3);
        assert_close(minimise(&model).0, optimum);
    }
    assert!(raised >= SEEDS / 2);
}

#[test]
fn a_schedules_estimate_equals_the_linear_programme_where_it_is_exact() {
    for seed in 0..6 {
        let mut instance = random_instance(4 * seed, [3, 3, 4], true, None);
        instance.transport_cost = instance.transport_cost.map(|_| 0.0);
        instance.unit_time =
            Grid::from_fn(instance.unit_time.shape(), |(item, plant, _)| instance.unit_time[(item, plant, Period(0))]);
        let (mut schedule, mut random) = (Schedule::new(&instance, false), Random::new(seed, "moves"));
        schedule.set_all(&instance.setup_cost.map(|_| true));
        let mut cost = schedule.keep_if_below(f64::INFINITY).unwrap();
        for _ in 0..80 {
            let mut tried = schedule.setups.clone();
            (0..2).for_each(|_| {
                tried[(Item(random.below(3)), Plant(random.below(3)), Period(random.below(4)))] = random.chance(0.3)
            });
            let setup_costs: f64 =
                tried.iter().filter(|(_, made)| **made).map(|(setup, _)| instance.setup_cost[setup]).sum();
            let priced = Solver::Highs
                .solve(&Flow::build(&instance, &tried).1, &SolveOptions::default())
                .unwrap()
                .objective
                .map(|flow| flow + setup_costs);
            let limit = cost + 150.0;
            schedule.set_all(&tried);
            match (schedule.keep_if_below(limit), priced.filter(|priced| *priced <= limit)) {
                (Some(estimate), Some(priced)) => {
                    assert_close(estimate, priced);
                    cost = estimate;
                }
                (estimate, priced) => assert_eq!(estimate, priced),
            }
        }
    }
}
