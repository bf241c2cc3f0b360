//! The parts of the default method, each against an exact model.

use super::clusters::{Clusters, spare_links};
use super::construct::offer_first_plan;
use super::horizon::Horizon;
use super::planner::Planner;
use super::schedule::Schedule;
use super::*;
use crate::algorithms::branch_and_cut::{Scaled, Tree};
use crate::algorithms::portfolio::Turn;
use crate::algorithms::tests::climb_both;
use crate::mip::{Model, SolveOptions, Solver};
use crate::planning::Limits;
use crate::planning::testing::{assert_close, generate, solve, solve_with, with_search};
use crate::problems::flexibility::formulations::flow::Flow;
use crate::problems::flexibility::formulations::pooled::{Detours, floor};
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

/// Like plants for even seeds. One in three comes from the study's generator, where stock is often forced.
fn small_instance(seed: u64) -> Instance {
    let turn = seed as usize / 6;
    if seed % 6 < 4 {
        let shape = [[3, 3, 3], [2, 3, 3], [4, 2, 2], [2, 2, 4], [4, 4, 1]][turn % 5];
        return random_instance(
            seed / 2,
            shape,
            seed.is_multiple_of(2),
            [None, Some(1), Some(2), Some(0)][seed as usize / 2 % 4],
        );
    }
    let ([items, periods], level) = ([[3, 3], [2, 5]][turn % 2], [70, 80, 90, 100, 130][turn % 5]);
    let (links, unequal) = (["total", "40", "60"][turn % 3], seed % 2 == 1);
    let settings = format!("customers: 3, items: {items}, periods: {periods}, capacity: {level}, flexibility: {links}");
    let mut instance = generate::<Flexibility>(seed, &format!("{{{settings}, unequal: {unequal}}}"));
    instance.transport_cost = instance.transport_cost.map(|cost| cost * [1.0, 4.0, 12.0][turn / 2 % 3]);
    instance.link_budget = instance.link_budget.map(|budget| budget.max(items as f64));
    instance
}

/// The pooled tree's bound, with the cut over all periods that suits `typical`. No plan cuts the tree short.
fn pooled_bound(instance: &Instance, typical: &Plan) -> f64 {
    let (pool, detours) = (Pool::new(instance), Detours::new(instance));
    let (mut pooled, model, waiting) = Pooled::whole(&pool, &detours);
    with_search(instance, |search| {
        let model = Scaled::new(model, waiting, search.offer(typical.clone()).unwrap());
        let cut = Horizon::new(&detours).thorough_cut(search, &pooled, &mut Planner::new(search, &detours, typical));
        pooled.adopt(cut);
        let mut tree = Tree::new(&model);
        while !tree.is_exhausted() && tree.nodes < 300 {
            tree.advance(search, &mut pooled, 2.0 * search.objective().unwrap());
        }
        tree.bound()
    })
}

fn clusters_bound(instance: &Instance, typical: &Plan) -> Option<f64> {
    let (pool, detours, spare_links) = (Pool::new(instance), Detours::new(instance), spare_links(instance)?);
    let cut = with_search(instance, |search| {
        search.offer(typical.clone()).unwrap();
        Horizon::new(&detours).thorough_cut(
            search,
            &Pooled::whole(&pool, &detours).0,
            &mut Planner::new(search, &detours, typical),
        )
    });
    Some(bound_of(instance, |search, first_plan| {
        let (mut clusters, planner) =
            (Clusters::new(&pool, spare_links, cut, floor(instance)), Planner::new(search, &detours, first_plan));
        while !search.finished() && clusters.advance(search, &planner).unwrap() == Turn::Again {}
    }))
}

/// `LOTLAB_BOUND_SEEDS=1000` makes it a long search for counterexamples.
#[test]
fn no_bound_passes_the_optimum_with_like_or_unlike_plants_or_when_stopped_early() {
    let (seeds, mut nearly_tight) = (std::env::var("LOTLAB_BOUND_SEEDS").map_or(36, |seeds| seeds.parse().unwrap()), 0);
    for seed in 0..seeds {
        let instance = small_instance(seed);
        let (optimum, optimal_plan) = exact(&instance);
        assert_eq!(Pool::new(&instance).is_exact(&instance), seed.is_multiple_of(2));
        let pooled = pooled_bound(&instance, &optimal_plan);
        nearly_tight += u64::from(pooled > 0.995 * optimum);
        let stopped_early = [0.002, 0.01, 0.05].into_iter().filter_map(|seconds| {
            solve_with::<Flexibility>(
                &instance,
                "default",
                "{}",
                Solver::Highs,
                Limits { seconds, ..Limits::default() },
            )
            .bound
        });
        for bound in stopped_early.chain([pooled]).chain(clusters_bound(&instance, &optimal_plan)) {
            assert_bound(bound, optimum, seed);
        }
        assert_close(solve::<Flexibility>(&instance, "default", Solver::Highs).optimum(), optimum);
    }
    assert!(nearly_tight >= seeds / 6, "bounds this loose would hide an error: {nearly_tight} are nearly tight");
}

#[track_caller]
fn assert_tight(instance: &Instance) {
    let (optimum, plan) = exact(instance);
    let bound = pooled_bound(instance, &plan);
    assert!((0.998..=1.000001).contains(&(bound / optimum)), "{bound} against {optimum}");
}

/// A skipped setup must not look nearly free.
#[test]
fn cheap_stock_and_spare_capacity_leave_the_bound_tight() {
    let mut instance = generate::<Flexibility>(1, "{base: 1, items: 3, periods: 6, capacity: 125, flexibility: total}");
    (instance.holding_cost, instance.setup_cost) =
        (instance.holding_cost.map(|_| 1.0), instance.setup_cost.map(|_| 1000.0));
    assert_tight(&instance);
}

/// Nor must guests seem to empty the remote plant at no one's cost.
#[test]
fn cheap_setups_and_a_remote_plant_leave_the_bound_tight() {
    let mut instance = generate::<Flexibility>(1, "{base: 1, items: 3, periods: 4, capacity: 120, flexibility: total}");
    (instance.holding_cost, instance.setup_cost) =
        (instance.holding_cost.map(|_| 3.0), instance.setup_cost.map(|_| 250.0));
    let remote = |key @ (_, plant, _)| instance.transport_cost[key] + if plant == Plant(0) { 0.2 } else { 0.0 };
    instance.transport_cost = Grid::from_fn(instance.transport_cost.shape(), remote);
    assert_tight(&instance);
}

#[test]
fn without_transport_the_clusters_of_like_plants_give_the_optimum() {
    for seed in (0..SEEDS / 2).filter(|seed| seed % 4 != 3 && seed % 7 != 6) {
        let mut instance = random_instance(seed, [3, 3, 3], true, Some(1));
        instance.transport_cost = instance.transport_cost.map(|_| 0.0);
        instance.unit_time = instance.unit_time.map(|_| 1.0);
        let (optimum, plan) = exact(&instance);
        let bound = clusters_bound(&instance, &plan).unwrap();
        assert!((bound / optimum - 1.0).abs() < 1e-4, "seed {seed}: {bound} against {optimum}");
    }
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
