use super::annealing::Annealer;
use super::first_order::{Point, Scaled};
use super::{Form, Freight, build};
use crate::mip::{SolveOptions, Solver};
use crate::problems::freight::formulations::Borders;
use crate::problems::{Limits, Options, Search, testing};

const VARIANTS: [&str; 4] = ["free", "routes", "hired", "applied"];

fn sample(variant: &str) -> crate::problems::freight::Instance {
    testing::generate::<Freight>(
        5,
        &format!("{{variant: {variant}, centres: 4, vehicles: 3, demands: 6, instants: 7}}"),
    )
}

#[test]
fn the_gradient_steps_near_the_simplex_value_and_never_pass_it() {
    let model = build(&sample("routes"), Form::Linked).model;
    let exact = Solver::Highs.solve(&model.relaxed(), &SolveOptions::default()).unwrap().objective.unwrap();
    let mut point = Point::origin(&model);
    let scaled = Scaled::new(&model);
    for _ in 0..4 {
        scaled.improve(&mut point, 1000, |point| {
            assert!(point.bound(&model) >= exact - 1e-6);
            true
        });
    }
    assert!(point.bound(&model) <= exact + 0.01 * (exact - model.offset), "{} against {exact}", point.bound(&model));
}

#[test]
fn annealing_alone_nears_the_optimum_and_the_cuts_keep_it() {
    for variant in VARIANTS {
        let instance = sample(variant);
        let network = build(&instance, Form::Printed);
        let optimum = Solver::Highs.solve(&network.model, &SolveOptions::default()).unwrap();
        let (values, optimum) = (optimum.values.unwrap(), optimum.objective.unwrap());
        let (options, mut ignore) = (Options::default(), |_| ());
        let limits = Limits { seconds: 600.0, ..Limits::default() };
        let mut search = Search::<Freight>::new(&instance, Solver::Highs, &options, limits, &mut ignore);

        let relaxed = Solver::Highs.solve(&network.model.relaxed(), &SolveOptions::default()).unwrap().values.unwrap();
        let mut cuts = Borders::new(&instance, &network).broken(&relaxed);
        cuts.extend(network.broken_links(&instance, &relaxed));
        assert!(cuts.iter().all(|cut| cut.activity(&relaxed) > cut.upper), "{variant}");
        assert!(!cuts.is_empty() && cuts.iter().all(|cut| cut.activity(&values) <= cut.upper + 1e-4), "{variant}");

        Annealer::new(&instance, &network).run(&mut search, 1000, 600.0).unwrap();
        let (found, idle) = (search.objective().unwrap(), network.model.offset);
        assert!(found - idle >= 0.95 * (optimum - idle), "{variant}: {found} against {optimum}");
    }
}
