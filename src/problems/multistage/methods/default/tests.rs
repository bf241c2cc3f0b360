//! The bounds that use capacity, each against the thesis's own model.

use super::covers::Covers;
use super::skips::Skips;
use super::*;
use crate::mip::{Column, Model, Row, Solver, column};
use crate::planning::testing::{self, assert_bound, assert_close, generate, optimum_of, with_search};
use crate::problems::multistage::Multistage;
use crate::problems::multistage::formulations::echelon;
use crate::problems::multistage::instance::Instance;
use crate::problems::multistage::tests::random;
use crate::support::random::Random;

/// Tight instances like the public classes, and odd ones with lead times, stock and several resources a lot.
fn solved() -> impl Iterator<Item = (Instance, f64)> {
    let tight = (0..12).map(|seed| {
        let (overtime, setup_time) = ([10_000, 3][seed as usize % 2], [0, 0, 15][seed as usize % 3]);
        let settings =
            format!("{{components: 5, periods: 5, load: 88, overtime_cost: {overtime}, setup_time: {setup_time}}}");
        generate::<Multistage>(seed, &settings)
    });
    tight.chain((0..30).map(|seed| random::instance(seed, 4, 5))).filter_map(|instance| {
        let optimum = testing::solve::<Multistage>(&instance, "printed", Solver::Highs).objective?;
        Some((instance, optimum))
    })
}

#[test]
fn lot_limits_and_cuts_keep_the_optimum() {
    let mut with_knapsacks = 0;
    for (instance, optimum) in solved() {
        let tightened = with_search(&instance, |search| tightened(search, &Setting::new(&instance), &[]).unwrap());
        let model = tightened.formulated.model;
        assert_close(optimum_of(&model).unwrap(), optimum);
        with_knapsacks += usize::from(model.rows.iter().any(|row| row.name.to_string().starts_with("skipped_setups")));
    }
    assert!(with_knapsacks >= 10);
}

/// Cuts that part a random point from the plans are tried on the plan that comes nearest to breaking each.
#[test]
fn no_plan_breaks_a_cut_whatever_point_it_was_made_for() {
    let (mut across_levels, mut of_skips) = (0, 0);
    for (seed, (mut instance, _)) in (0..).zip(solved()) {
        let (random, mut setting) = (&mut Random::new(seed, "points"), Setting::new(&instance));
        // Covers cross levels only where there is no opening stock.
        for component in setting.window.order.clone().into_iter().filter(|_| random.chance(0.6)) {
            instance.parts[component].opening_stock -= setting.window.items[component].stock;
            setting = Setting::new(&instance);
        }
        let formulated = echelon(&setting);
        let level = |own: &Column| if own.integer { random.uniform(0.0, 0.7) } else { 0.0 };
        let point: Vec<f64> = formulated.model.columns.iter().map(level).collect();
        let [mut covers, mut skips] = [
            Covers::new(&setting, &formulated, &point, true).violated(),
            Skips::new(&setting, &formulated, &point).violated(),
        ];
        [&mut covers, &mut skips].into_iter().for_each(|cuts| random.shuffle(cuts));
        let components = |cut: &Row| {
            let counts =
                |setups: &&Vec<_>| setups.iter().any(|own| cut.terms.iter().any(|term| term.0 == column(*own)));
            formulated.setup.values().iter().filter(counts).count()
        };
        covers.sort_by_key(|cut| std::cmp::Reverse(components(cut)));
        for cut in covers.iter().take(2).chain(skips.iter().take(3)) {
            let mut model = Model { offset: 0.0, ..formulated.model.clone() };
            model.columns.iter_mut().for_each(|own| own.cost = 0.0);
            cut.terms.iter().for_each(|(own, entry)| model.columns[*own].cost = -entry);
            let Some(least) = optimum_of(&model) else { continue };
            assert_bound(-least, cut.upper + 1e-5);
            let is_cover = cut.name.to_string().starts_with("cover");
            across_levels += usize::from(is_cover && components(cut) > 1);
            of_skips += usize::from(!is_cover);
        }
    }
    assert!(across_levels >= 20 && of_skips >= 40, "{across_levels} covers across levels, and {of_skips} other cuts");
}

#[test]
fn the_slots_knapsacks_raise_the_multi_commodity_bound_and_never_pass_the_optimum() {
    let mut gained = 0;
    for (instance, optimum) in solved() {
        let setting = Setting::new(&instance);
        let mut relaxation = Commodities::new(&setting).unwrap();
        // Without a plan, nothing caps what the search is told.
        with_search(&instance, |search| {
            let prices = relaxation.first_prices();
            let mut root = Ascent::new(&mut relaxation, prices, optimum);
            root.root(search, &mut relaxation);
            let (priced, mut bound) = (root.bound, CapacityBound::new(relaxation, root, None));
            (0..30).find(|_| bound.advance(search) == Turn::Exhausted);
            assert_bound(search.bound().unwrap(), optimum);
            gained += usize::from(search.bound().unwrap() > 1.01 * priced);
        });
    }
    assert!(gained >= 5, "only {gained} gained");
}
