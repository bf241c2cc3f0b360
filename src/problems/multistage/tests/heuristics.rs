//! Cases small enough to work by hand, and the default method beyond its root.

use super::{Multistage, assert_exact, random, run};
use crate::mip::Solver;
use crate::planning::testing::{generate, parse};
use crate::problems::multistage::formulations::Window;
use crate::problems::multistage::instance::Component;

/// The first component's lots.
fn lots(yaml: &str, method: &str) -> Option<Vec<f64>> {
    let instance = parse::<Multistage>(yaml);
    let plan = run(&instance, method, "{}", Solver::Highs).plan?;
    Some(Window::new(&instance).lots(&plan)[Component(0)].clone())
}

fn single(demand: &str, setup_cost: &str, capacity: &str) -> String {
    let periods = demand.split(',').count();
    format!(
        "{{periods: {periods}, resources: [{{name: R, capacity: {capacity}}}], components: [
           {{name: A, demand: {demand}, setup_cost: {setup_cost}, holding_cost: 1, usage: {{R: {{unit: 1}}}}}}]}}"
    )
}

#[test]
fn only_the_backward_pass_mends_a_late_peak() {
    let peak = single("[5, 5, 14]", "1", "10");
    assert_eq!(lots(&peak, "sequential"), None);
    assert_eq!(lots(&peak, "forward"), None);
    assert_eq!(lots(&peak, "backward"), Some(vec![5.0, 9.0, 10.0]));
}

#[test]
fn only_the_forward_pass_mends_an_early_lot() {
    let early = single("[5, 5, 5]", "100", "10");
    assert_eq!(lots(&early, "backward"), None);
    assert_eq!(lots(&early, "forward"), Some(vec![5.0, 10.0, 0.0]));
}

#[test]
fn only_both_passes_mend_an_early_lot_and_a_late_peak() {
    // The sequential plan is [10, 0, 5, 14].
    let both = single("[5, 5, 5, 14]", "[1, 10, 1, 1]", "[9, 12, 12, 10]");
    assert_eq!((lots(&both, "backward"), lots(&both, "forward")), (None, None));
    assert_eq!(lots(&both, "combined"), Some(vec![5.0, 5.0, 9.0, 10.0]));
}

#[test]
fn a_lot_moves_back_once_its_predecessors_have() {
    let chain = "
periods: 3
resources: [{name: R, capacity: 10}]
components:
- {name: A, demand: [0, 0, 5, 5, 14], setup_cost: 1, holding_cost: 3, usage: {R: {unit: 1}}}
- {name: B, used_in: {A: 1}, lead_time: 1, setup_cost: 1, holding_cost: 2}
- {name: C, used_in: {B: 2}, lead_time: 1, setup_cost: 1, holding_cost: 1}";
    assert_eq!(lots(chain, "backward"), Some(vec![5.0, 9.0, 10.0]));
}

#[test]
fn making_more_than_is_needed_is_found_where_it_uses_up_dear_stock() {
    let instance = parse::<Multistage>(
        "
periods: 3
components:
- {name: jam, demand: 10, setup_cost: 5, holding_cost: 1}
- {name: fruit, used_in: {jam: 1}, opening_stock: 100, setup_cost: 5, holding_cost: 4}",
    );
    for method in ["default", "printed", "echelon", "branch_and_bound"] {
        assert_exact(&run(&instance, method, "{}", Solver::Highs), Some(5.0 + 90.0 + 80.0 + 70.0));
    }
}

#[test]
fn the_dynamic_programme_is_exact_for_unlinked_components() {
    let instance = generate::<Multistage>(1, "{structure: flat, components: 1}");
    assert_exact(
        &run(&instance, "wagner_whitin", "{}", Solver::Highs),
        run(&instance, "printed", "{}", Solver::Highs).objective,
    );
}

#[test]
fn the_default_methods_tree_ends_at_the_solvers_optimum() {
    let study = |seed| generate::<Multistage>(seed, "{periods: 5, capacity: tightest}");
    let mut branched = 0;
    for instance in (0..3).map(study).chain((0..8).map(|seed| random::instance(seed, 5, 7))) {
        let found = run(&instance, "default", "{}", Solver::Highs);
        assert_exact(&found, run(&instance, "facility_location", "{}", Solver::Highs).objective);
        branched += usize::from(found.metrics.get("nodes").is_some_and(|nodes| *nodes > 5.0));
    }
    assert!(branched >= 3);
}

#[test]
fn a_structure_with_a_billion_paths_is_still_solved() {
    let rung = |number: usize| {
        let above = format!("{{A{0}: 0.5, B{0}: 0.5}}", number - 1);
        ["A", "B"]
            .map(|side| format!("- {{name: {side}{number}, used_in: {above}, setup_cost: 9, holding_cost: 1}}\n"))
            .concat()
    };
    let top = ["A", "B"]
        .map(|side| format!("- {{name: {side}0, demand: [4, 7], setup_cost: 9, holding_cost: 1}}\n"))
        .concat();
    let instance =
        parse::<Multistage>(&format!("periods: 2\ncomponents:\n{top}{}", (1..=30).map(rung).collect::<String>()));
    assert_exact(&run(&instance, "default", "{}", Solver::Highs), Some(62.0 * 9.0 + 2.0 * 7.0));
}
