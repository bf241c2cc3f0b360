//! The bounds that use capacity, each against the thesis's own model.

use super::*;
use crate::mip::Solver;
use crate::planning::testing::{self, assert_bound, assert_close, generate, optimum_of, with_search};
use crate::problems::multistage::Multistage;
use crate::problems::multistage::instance::Instance;
use crate::problems::multistage::tests::random;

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
fn lot_limits_covers_and_spare_time_keep_the_optimum() {
    let mut with_knapsacks = 0;
    for (instance, optimum) in solved() {
        let covered = with_search(&instance, |search| cover(search, &Setting::new(&instance)).unwrap());
        let model = covered.formulated.model;
        assert_close(optimum_of(&model).unwrap(), optimum);
        with_knapsacks += usize::from(model.rows.iter().any(|row| row.name.to_string().starts_with("skipped_setups")));
    }
    assert!(with_knapsacks >= 10);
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
