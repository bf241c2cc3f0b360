//! The tree against the solver, on small instances with uneven data.

use super::machine::Fixed;
use super::master::{Master, Snapshot, Workspace};
use super::tree::Tree;
use super::{Machine, ScheduleSearch};
use crate::algorithms::setup_search::Completion;
use crate::mip::{Model, column};
use crate::planning::testing::{assert_bound, assert_close, generate, optimum_of, with_search};
use crate::problems::lotsizing::LotSizing;
use crate::problems::lotsizing::formulations::{Form, build};
use crate::problems::lotsizing::instance::{Instance, Period, Plant};
use crate::problems::lotsizing::tests::agreement::roughen;
use crate::support::random::Random;

/// Some costs, times and demands are 0, and so is some period's capacity. Not all have a plan.
fn uneven(seed: u64) -> Instance {
    let (items, periods, load) = (1 + seed % 6, 4 + seed % 4, [40, 55, 70][seed as usize % 3]);
    let settings = format!("{{items: {items}, periods: {periods}, load: {load}}}");
    let (mut instance, random) = (generate::<LotSizing>(seed, &settings), &mut Random::new(seed, "uneven"));
    let Instance { setup_cost, setup_time, unit_cost, unit_time, demand, holding_cost, capacity, .. } = &mut instance;
    [setup_cost, setup_time, unit_cost, unit_time].into_iter().for_each(|grid| roughen(grid, random));
    [demand, holding_cost].into_iter().for_each(|grid| roughen(grid, random));
    if seed.is_multiple_of(5) {
        capacity[(Plant(0), Period(2))] = [0.0, f64::INFINITY][seed as usize % 2];
    }
    instance
}

fn with_setups(instance: &Instance, setups: impl Iterator<Item = Option<f64>>) -> Model {
    let mut built = build(instance, Some(Form::FacilityLocation));
    for (variable, value) in built.setups.values().iter().zip(setups) {
        value.inspect(|value| built.model.fix(column(*variable), *value));
    }
    built.model
}

#[test]
fn the_bound_never_passes_the_optimum_and_ends_there_with_its_setups() {
    let (mut solved, mut branched) = (0, 0);
    for seed in 0..90 {
        let instance = uneven(seed);
        let Some(optimum) = optimum_of(&with_setups(&instance, std::iter::empty())) else { continue };
        let machine = Machine::new(&instance, optimum);
        // The tree is not told of the plans that it finds, so no plan's cost can cover for a wrong bound.
        let (mut tree, cutoff, mut best) = (Tree::new(&machine), 1.02 * optimum + 1.0, f64::INFINITY);
        while !tree.is_exhausted() {
            assert_bound(tree.bound(), optimum);
            if let Some(setups) = tree.advance(cutoff, seed.is_multiple_of(2)).filter(|_| best > optimum * (1.0 + 1e-9))
            {
                let whole = with_setups(&instance, setups.into_iter().map(|setup| Some(setup.into())));
                best = best.min(optimum_of(&whole.relaxed()).expect("whole setups have a plan"));
            }
        }
        assert_close(tree.bound(), optimum);
        assert_close(best, optimum);
        (solved, branched) = (solved + 1, branched + usize::from(tree.nodes > 2));
    }
    assert!(solved > 50 && branched > 20, "{solved} instances had a plan, and {branched} needed branches");
}

#[test]
fn the_root_has_the_bound_of_the_facility_location_model() {
    for seed in 0..30 {
        let instance = uneven(seed);
        let Some(relaxed) = optimum_of(&with_setups(&instance, std::iter::empty()).relaxed()) else { continue };
        let machine = Machine::new(&instance, relaxed);
        let mut space = Workspace::default();
        let first = Snapshot::first(&machine, vec![Fixed::default(); machine.items]);
        let mut root = Master::resume(&machine, first, &mut space);
        root.solve(machine.scaled(2.0 * relaxed + 1.0), 10_000, &mut space);
        assert_close(machine.cost(root.prove(&mut space)), relaxed);
    }
}

#[test]
fn a_neighbourhood_ends_with_the_best_plan_that_holds_the_other_setups() {
    for seed in 0..10 {
        let instance = generate::<LotSizing>(seed, "{items: 5, periods: 6, load: 60}");
        let held: Vec<Option<f64>> = (0..30).map(|lot| (lot % 3 == 0).then_some(1.0)).collect();
        let best = optimum_of(&with_setups(&instance, held.iter().copied())).unwrap();
        let (plain, machine) = (build(&instance, None).labelled(), Machine::new(&instance, best));
        let completion = Completion::new(&plain);
        with_search::<LotSizing, _>(&instance, |search| {
            completion.offer(search, &[true; 30]);
            assert!(search.objective().unwrap() > best);
            assert!(ScheduleSearch::new(&machine, &completion).search_within(search, &held));
            // A plan pays for no held setup that makes nothing, so it may cost less.
            assert_bound(search.objective().unwrap(), best);
            assert_eq!(search.bound(), None);
        });
    }
}
