//! What an infeasible instance is told to change.

use super::LotSizing;
use super::agreement::every_kind;
use crate::mip::Solver;
use crate::planning::testing::{Advice, assert_diagnosis_mends, diagnosis, parse, solve};
use crate::problems::lotsizing::instance::{Instance, Period};

pub fn apply(instance: &mut Instance, Advice { subject, amount, period }: &Advice) {
    let (period, names) = (Period(*period), instance.clone());
    for (plant, name) in names.plants.iter() {
        if [name, "the machine"].iter().any(|name| *subject == format!("the capacity of {name}")) {
            instance.capacity[(plant, period)] += amount;
        }
        for (item, _) in names.items.iter().filter(|(_, item)| *subject == format!("the `max_lot` of {item} at {name}"))
        {
            instance.transport.as_mut().unwrap().max_lot[(item, plant, period)] += amount;
        }
    }
    for (site, _) in names.sites.iter().filter(|(_, name)| *subject == format!("the `storage_capacity` of {name}")) {
        instance.transport.as_mut().unwrap().storage_capacity[(site, period)] += amount;
    }
}

#[test]
fn a_relaxation_without_a_solution_has_no_value_to_report() {
    // Each period's demand fits, but not with the setups that it takes.
    let text = "{model: single_item, periods: 3, demand: 9, capacity: 10, setup_time: [1, 5, 5], setup_cost: 5, \
                holding_cost: 1}";
    let solved = solve::<LotSizing>(&parse::<LotSizing>(text), "default", Solver::Highs);
    assert!(solved.infeasible.is_some() && solved.metrics.contains_key("variables"));
    assert_eq!(solved.metrics.get("lp_bound"), None);
}

#[test]
fn the_amount_is_in_the_given_units_however_extreme_they_are() {
    for (scale, amount) in [("", "11"), ("e9", "11000000000"), ("e-7", "0.0000011")] {
        let text = format!(
            "{{model: single_item, periods: 3, demand: [0, 27{scale}, 5{scale}], capacity: 10{scale}, \
             setup_time: 2{scale}, setup_cost: 5, holding_cost: 1}}"
        );
        let lines = diagnosis::<LotSizing>(&parse::<LotSizing>(&text), Solver::Highs);
        assert_eq!(lines[0], format!("to mend: raise the capacity of the machine by {amount} in period 2"));
    }
}

#[test]
fn the_amounts_named_give_a_plan_and_less_does_not() {
    let (mut infeasible, solvers) = (0, Solver::available().collect::<Vec<_>>());
    for (count, mut instance) in every_kind(6).enumerate() {
        instance.capacity = instance.capacity.map(|capacity| capacity * [0.4, 0.7][count % 2]);
        if let Some(transport) = instance.transport.as_mut().filter(|_| count % 3 > 0) {
            transport.max_lot = transport.max_lot.map(|_| 60.0);
        }
        let solver = solvers[count / 2 % solvers.len()];
        infeasible += usize::from(assert_diagnosis_mends::<LotSizing>(&instance, "printed", solver, apply));
    }
    assert!(infeasible >= 12, "{infeasible}");
}
