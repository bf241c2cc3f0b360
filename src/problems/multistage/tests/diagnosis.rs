//! What an infeasible instance is told to change.

use super::{Instance, Multistage, random};
use crate::mip::Solver;
use crate::planning::testing::{Advice, assert_diagnosis_mends, diagnose, diagnosis, parse};
use crate::problems::multistage::instance::Resource;

#[test]
fn the_least_capacity_counts_setups_and_is_named_where_it_is_needed() {
    // Periods 1 and 2 make 9 each, so period 3 makes 22 after its setup.
    let text = "{periods: 3, resources: [{name: Saw, capacity: 10}], components: [{name: A, demand: [0, 0, 40], \
                setup_cost: 1, holding_cost: 1, usage: {Saw: {setup: 1, unit: 1}}}]}";
    for solver in Solver::available() {
        let lines = diagnosis::<Multistage>(&parse::<Multistage>(text), solver);
        assert_eq!(lines[0], "to mend: raise the capacity of Saw by 13 in period 3");
        assert!(lines[1].starts_with("that is the least change"));
    }
}

#[test]
fn the_amounts_named_give_a_plan_and_less_does_not() {
    let apply = |instance: &mut Instance, advice: &Advice| {
        assert_eq!(advice.subject, "the capacity of R");
        instance.supplies[Resource(0)].capacity[advice.period] += advice.amount;
    };
    let mut infeasible = 0;
    for (seed, solver) in (0..40).zip(Solver::available().collect::<Vec<_>>().into_iter().cycle()) {
        let mut instance = random::instance(seed, 3, 3);
        instance.supplies[Resource(0)].capacity.iter_mut().for_each(|capacity| *capacity *= 0.3);
        infeasible += usize::from(assert_diagnosis_mends::<Multistage>(&instance, "printed", solver, apply));
    }
    assert!(infeasible >= 10, "{infeasible}");
}

#[test]
fn a_run_without_time_left_says_so() {
    let lines = diagnose::<Multistage>(&random::instance(1, 2, 2), Solver::Highs, 5.0, 5.0);
    assert!(lines.len() == 1 && lines[0].contains("no time left"));
}
