use super::annealing::Annealer;
use super::potentials::Potentials;
use super::{Form, Freight, bound, build};
use crate::algorithms::first_order::{Point, Scaled};
use crate::mip::{LiveLp, LpOutcome, Model, Solver};
use crate::planning::Problem;
use crate::planning::testing::{self, assert_close};
use crate::problems::freight::formulations::Cuts;
use crate::problems::freight::instance::Instance;

const VARIANTS: [&str; 4] = ["free", "routes", "hired", "applied"];

/// With more vehicles than centres, so that some are alike.
fn sample(seed: u64, variant: &str) -> Instance {
    testing::generate::<Freight>(
        seed,
        &format!("{{variant: {variant}, centres: 3, vehicles: 4, demands: 6, instants: 7}}"),
    )
}

fn optimum(model: &Model) -> f64 {
    testing::optimum_of(model).unwrap()
}

/// The value of the relaxation, and the bound after some gradient steps, which must never pass it.
fn stepped_bound(instance: &Instance, steps: usize) -> (f64, f64) {
    let network = build(instance, Form::Rides);
    let (model, potentials) = (&network.model, Potentials::new(&network.model, network.balances()));
    let (exact, mut point) = (optimum(&model.relaxed()), Point::origin(model));
    Scaled::new(model).improve(&mut point, steps, |point| {
        let settled = potentials.settle(model, point).bound(model);
        assert!(exact - 1e-6 <= settled && settled <= point.bound(model) + 1e-6);
        true
    });
    (exact - model.offset, potentials.settle(model, &point).bound(model) - model.offset)
}

#[test]
fn the_gradient_steps_near_the_simplex_value_in_every_variant_and_never_pass_it() {
    for variant in VARIANTS {
        let (exact, bound) = stepped_bound(&sample(5, variant), 2000);
        assert!(bound <= 1.005 * exact, "{variant}: {bound} against {exact}");
    }
}

#[test]
fn cuts_lower_the_relaxation_and_keep_the_optimum_of_the_printed_model() {
    for (seed, variant) in (1..).zip(VARIANTS.iter().cycle().take(6)) {
        let instance = sample(seed, variant);
        let best = optimum(&build(&instance, Form::Printed).model);
        let network = build(&instance, Form::Rides);
        let (mut model, mut cuts) = (network.model.clone(), Cuts::new(&instance, &network));
        let mut relaxation = LiveLp::new(Solver::Highs, &model).unwrap();
        let bounds = [(); 20].map(|()| {
            let Ok(LpOutcome::Optimal(solution)) = relaxation.solve(f64::INFINITY) else { panic!("{variant}") };
            let broken = cuts.broken(&solution.values);
            relaxation.add_rows(&broken).unwrap();
            model.rows.extend(broken);
            solution.objective
        });
        // The cuts know weight and volume, but not the applied variant's other limits.
        let left = if *variant == "applied" { 0.8 } else { 0.6 };
        assert!(bounds[19] - best <= left * (bounds[0] - best), "{variant}: {bounds:?} against {best}");
        assert_close(optimum(&model), best);
    }
}

#[test]
fn the_pooled_form_is_smaller_and_bounds_the_optimum_that_annealing_nears() {
    for variant in VARIANTS {
        let instance = sample(5, variant);
        let [exact, pooled] = [Form::Rides, Form::PooledRides].map(|form| build(&instance, form));
        assert_eq!(pooled.pools.len() < exact.pools.len(), ["routes", "hired"].contains(&variant));
        let (best, idle) = (optimum(&exact.model), exact.model.offset);
        testing::with_search::<Freight, _>(&instance, |search| {
            let mut annealer = Annealer::new(&instance, &pooled, &exact);
            annealer.follow(&pooled, &bound::tighten(search, &pooled));
            assert!(search.bound().unwrap() >= best - 1e-6, "{variant}");
            annealer.run(search, 1000).unwrap();
            let found = search.objective().unwrap();
            assert!(found - idle >= 0.97 * (best - idle), "{variant}: {found} against {best}");
        });
    }
}

#[test]
fn a_route_too_long_for_rides_mixes_with_short_ones() {
    let mut file =
        Freight::write(&testing::generate::<Freight>(2, "{centres: 3, vehicles: 2, demands: 6, instants: 14}"));
    let stops = ["C1", "C2", "C3", "C1", "C3", "C2", "C3", "C1"];
    file["routes"] =
        serde_json::json!([{"name": "long", "stops": stops}, {"name": "short", "stops": ["C1", "C2", "C1"]}]);
    file["lanes"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|lane| (lane["duration"], lane["distance"]) = (1.into(), 100.into()));
    let instance = testing::parse::<Freight>(&crate::input::to_yaml(&file));
    let solved = testing::solve::<Freight>(&instance, "default", Solver::Highs);
    assert_close(solved.optimum(), testing::solve::<Freight>(&instance, "printed", Solver::Highs).optimum());
    assert!(solved.plan.unwrap().trips.iter().any(|trip| instance.routes.name(trip.route) == "long"));
}
