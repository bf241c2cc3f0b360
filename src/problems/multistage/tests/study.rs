//! The generator, against the thesis's description and its published guarantees.

use super::{Multistage, run};
use crate::input::to_yaml;
use crate::mip::Solver;
use crate::planning::Problem;
use crate::planning::testing::{generate, parse};
use crate::problems::multistage::formulations::{Window, holding_cost};
use sha2::{Digest, Sha256};

#[test]
fn every_design_gives_a_valid_file_for_which_the_heuristic_finds_a_plan() {
    for structure in ["flat", "general"] {
        for (components, capacity) in [(10, "none"), (10, "published"), (40, "tightest")] {
            let settings =
                format!("{{structure: {structure}, components: {components}, costs: low, capacity: {capacity}}}");
            let instance = parse::<Multistage>(&to_yaml(&Multistage::write(&generate::<Multistage>(3, &settings))));
            assert_eq!(instance.components.len(), components);
            assert!(run(&instance, "heuristic", "{}", Solver::Highs).plan.is_some(), "{settings}");
        }
    }
}

#[test]
fn echelon_holding_costs_follow_their_distribution() {
    for components in [10, 40] {
        let window =
            Window::new(&generate::<Multistage>(1, &format!("{{components: {components}, longest_lead_time: 0}}")));
        assert!(
            window.cells().all(|(component, step)| (0.199..0.401).contains(&holding_cost(&window, component, step)))
        );
    }
}

#[test]
fn an_instance_stays_the_same_across_versions() {
    let file = Multistage::write(&generate::<Multistage>(1990, "{capacity: published, costs: low}")).to_string();
    assert_eq!(Sha256::digest(file)[..4], [173, 20, 46, 150]);
}

#[test]
fn gp1_on_the_plain_relaxation_is_near_the_published_values() {
    // Tables 2.5.3 and 2.5.4.2: the least and the greatest of each cell's replications.
    for (structure, costs, least, most) in [
        ("flat", "low", 9.21, 9.96),
        ("general", "low", 9.76, 11.24),
        ("flat", "high", 15.07, 16.72),
        ("general", "high", 25.61, 33.3),
    ] {
        let gp1 = |replication| {
            let instance = generate::<Multistage>(
                1,
                &format!("{{structure: {structure}, costs: {costs}, replication: {replication}}}"),
            );
            100.0 * run(&instance, "cuts", "{family: none}", Solver::Highs).metrics["gp1"]
        };
        let mean = (1..=10).map(gp1).sum::<f64>() / 10.0;
        assert!((0.75 * least..1.25 * most).contains(&mean), "{structure}, {costs}: {mean}");
    }
}
