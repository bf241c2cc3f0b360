//! The formulations and methods against each other.

use super::LotSizing;
use crate::algorithms::tests::climb_both;
use crate::input::to_yaml;
use crate::mip::{SolveOptions, Solver};
use crate::planning::Problem;
use crate::planning::testing::assert_bound;
use crate::planning::testing::{assert_close, generate, parse, solve};
use crate::problems::lotsizing::formulations::{Form, build};
use crate::problems::lotsizing::instance::{Instance, Kind, Links};
use crate::problems::lotsizing::methods::{backward, relaxation};
use crate::support::grid::{Grid, Key};
use crate::support::random::Random;

pub const MIP_METHODS: [&str; 4] = ["default", "printed", "shortest_path", "facility_location"];

/// Scales each value by its own factor, and makes some 0.
pub fn roughen<K: Key>(grid: &mut Grid<K, f64>, random: &mut Random) {
    *grid = grid.map(|value| match value {
        value if value.is_finite() => {
            if random.chance(0.15) {
                0.0
            } else {
                (value * random.uniform(0.2, 2.0) * 8.0).round() / 8.0
            }
        }
        unlimited => *unlimited,
    });
}

/// A small instance whose data differ in every period and place, as no generated one's do.
fn uneven(kind: Kind, seed: u64) -> Instance {
    let pick = |choices: &[&'static str]| choices[seed as usize % choices.len()];
    let (items, plants, periods) = match kind {
        Kind::SingleItem => (1, 1, 8),
        Kind::MultiItem => (3, 1, 5),
        Kind::MultiPlant => (1 + seed % 2, 3 - seed % 2, 4),
        Kind::ProductionTransport => (1 + seed % 2, 2 - seed % 2, 3),
        _ => (2, 2, 4),
    };
    let settings = format!(
        "{{model: {}, items: {items}, periods: {periods}, plants: {plants}, machines: {plants}, customers: 2, load: {}, \
         links: {}, vehicle_size: {}, opening_stock: {}}}",
        kind.name(),
        pick(&["60", "75", "95", "50", "unlimited"]),
        pick(&["dedicated", "3", "long_chain", "1"]),
        pick(&["150", "400", "unlimited"]),
        pick(&["true", "false", "true"]),
    );
    let (mut instance, random) = (generate::<LotSizing>(seed, &settings), &mut Random::new(seed, "uneven"));
    let Instance { setup_cost, setup_time, unit_cost, unit_time, demand, holding_cost, .. } = &mut instance;
    [setup_cost, setup_time, unit_cost, unit_time].into_iter().for_each(|grid| roughen(grid, random));
    [demand, holding_cost].into_iter().for_each(|grid| roughen(grid, random));
    if let Some(transfers) = &mut instance.transfers {
        roughen(&mut transfers.cost, random);
        transfers.opening_stock_cost = transfers.opening_stock_cost.map(|price| price / 8.0);
    }
    if let Some(transport) = &mut instance.transport {
        roughen(&mut transport.vehicle_cost, random);
        roughen(&mut transport.storage_capacity, random);
        roughen(&mut transport.extra_sale_price, random);
    }
    if let Some(flexibility) = &mut instance.flexibility {
        roughen(&mut flexibility.backlog_cost, random);
        if let Links::Bought { cost, .. } = &mut flexibility.links {
            roughen(cost, random);
        }
    }
    let again = parse::<LotSizing>(&to_yaml(&LotSizing::write(&instance)));
    assert_eq!(again, instance);
    instance
}

pub fn every_kind(seeds: u64) -> impl Iterator<Item = Instance> {
    Kind::NAMES.into_iter().flat_map(move |(_, kind)| (0..seeds).map(move |seed| uneven(kind, seed)))
}

fn relaxation(instance: &Instance, form: Option<Form>, solver: Solver) -> f64 {
    let outcome = solver.solve(&build(instance, form).model.relaxed(), &SolveOptions::default()).unwrap();
    outcome.objective.unwrap_or(f64::INFINITY)
}

#[test]
fn every_method_finds_the_same_optimum_on_both_solvers() {
    let mut feasible = 0;
    for instance in every_kind(6) {
        let runs = Solver::available()
            .flat_map(|solver| MIP_METHODS.map(|method| solve::<LotSizing>(&instance, method, solver)));
        let optima: Vec<Option<f64>> = runs.map(|run| run.infeasible.is_none().then(|| run.optimum())).collect();
        assert!(optima.iter().all(|optimum| optimum.is_some() == optima[0].is_some()), "{optima:?}");
        optima.iter().flatten().for_each(|optimum| assert_close(*optimum, optima[0].unwrap()));
        feasible += usize::from(optima[0].is_some());
    }
    assert!(feasible >= 24, "only {feasible} instances had a plan");
}

#[test]
fn the_reformulations_have_equal_bounds_and_no_less_than_the_plain_one() {
    let (mut stronger, mut with_paths) = (0, 0);
    for (instance, solver) in every_kind(12).zip(Solver::available().collect::<Vec<_>>().into_iter().cycle()) {
        let [plain, path, location] = [None, Some(Form::ShortestPath), Some(Form::FacilityLocation)]
            .map(|form| relaxation(&instance, form, solver));
        if path.is_finite() || location.is_finite() {
            assert_close(path, location);
            assert!(path >= plain - 1e-6 * plain.abs(), "{}: {path} is below {plain}", instance.kind.name());
        }
        stronger += usize::from(path > plain + 1.0);
        let rows = build(&instance, Some(Form::ShortestPath)).model.rows;
        with_paths += usize::from(rows.iter().any(|row| row.name.to_string().starts_with("flow")));
    }
    assert!(stronger > 36 && with_paths > 36, "{stronger} stronger, {with_paths} with paths");
}

#[test]
fn the_uncapacitated_single_item_equals_wagner_whitin_and_its_reformulation_is_exact() {
    for seed in 0..15 {
        let mut instance = uneven(Kind::SingleItem, seed);
        instance.capacity = instance.capacity.map(|_| f64::INFINITY);
        let optimum = solve::<LotSizing>(&instance, "wagner_whitin", Solver::Highs).optimum();
        for solver in Solver::available() {
            assert_close(solve::<LotSizing>(&instance, "printed", solver).optimum(), optimum);
            assert_close(relaxation(&instance, Some(Form::ShortestPath), solver), optimum);
        }
    }
}

#[test]
fn goods_wait_where_stock_is_cheap_and_travel_by_way_of_a_third_plant() {
    let instance = parse::<LotSizing>(
        "model: multi_plant
periods: 3
items: [{name: I, setup_cost: 10, holding_cost: {A: 1, B: 50, C: 50}}]
plants: [{name: A, capacity: [100, 0, 0]}, {name: B, capacity: 0}, {name: C, capacity: 0}]
transfer_cost: {A: {B: 2, C: 90}, B: {C: 3}}
demand: {I: {C: [1, 0, 4]}}",
    );
    for method in MIP_METHODS {
        assert_close(solve::<LotSizing>(&instance, method, Solver::Highs).optimum(), 10.0 + 5.0 * 5.0 + 4.0 * 2.0);
    }
}

#[test]
fn more_links_never_cost_more() {
    let cost = |links: &str| {
        let settings =
            format!("{{model: machine_flexibility, items: 3, machines: 3, periods: 3, load: 120, links: {links}}}");
        solve::<LotSizing>(&generate::<LotSizing>(3, &settings), "default", Solver::Highs).optimum()
    };
    let [dedicated, chain, total, six] = ["dedicated", "long_chain", "total", "6"].map(cost);
    assert!(dedicated > chain && chain >= six - 1e-6 && six >= total - 1e-6, "{dedicated} {chain} {six} {total}");
}

#[test]
fn every_generated_instance_has_a_plan_however_high_the_load() {
    for ((model, _), seed) in Kind::NAMES.into_iter().flat_map(|kind| (0..4).map(move |seed| (kind, seed))) {
        let instance = generate::<LotSizing>(seed, &format!("{{model: {model}, load: 140, opening_stock: false}}"));
        assert_eq!(LotSizing::check(&instance, &backward::plan(&instance).unwrap()).violations, []);
        assert_eq!(LotSizing::evidently_infeasible(&instance), None);
    }
}

#[test]
fn a_seed_and_a_draw_fix_the_instance_and_the_load_changes_only_capacity() {
    let drawn = |seed, settings| generate::<LotSizing>(seed, settings);
    assert_eq!(drawn(1, "{draw: 2}"), drawn(1, "{draw: 2}"));
    assert_ne!(drawn(1, "{draw: 2}").demand, drawn(1, "{draw: 3}").demand);
    assert_ne!(drawn(1, "{draw: 2}").demand, drawn(2, "{draw: 2}").demand);
    let (loose, tight) = (drawn(1, "{load: 50}"), drawn(1, "{load: 90}"));
    assert!(loose.capacity.values()[0] > tight.capacity.values()[0]);
    assert_eq!(Instance { capacity: tight.capacity.clone(), ..loose }, tight);
}

#[test]
fn the_start_for_many_items_leaves_the_optimum_in_the_model() {
    let instance = generate::<LotSizing>(1, "{items: 32, periods: 5, load: 85}");
    let [default, alone] =
        ["default", "facility_location"].map(|method| solve::<LotSizing>(&instance, method, Solver::Highs));
    assert_close(default.optimum(), alone.optimum());
    assert!(default.metrics["start_objective"] <= 1.01 * alone.optimum());
}

#[test]
fn period_decomposition_stays_below_the_optimum_and_gains_from_its_knapsacks() {
    let mut gained = 0;
    for instance in every_kind(12) {
        let optimum = || solve::<LotSizing>(&instance, "printed", Solver::Highs).objective;
        let Some((periods, optimum)) = relaxation::periods(&instance).and_then(|periods| Some((periods, optimum()?)))
        else {
            continue;
        };
        let (priced, tight) = climb_both::<LotSizing>(&instance, periods);
        assert_bound(priced.max(tight), optimum);
        gained += usize::from(tight > 1.001 * priced);
    }
    assert!(gained >= 10, "only {gained} gained");
}
