//! Feasibility and cost, from the instance and the plan alone.

mod arcs;
mod sites;

use super::instance::Instance;
use super::plan::Plan;
use crate::planning::Verdict;

const TERMS: [&str; 11] = [
    "transport_cost",
    "connection_cost",
    "line_cost",
    "shortage_cost",
    "excess_cost",
    "holding_cost",
    "stock_target_cost",
    "adjustment_cost",
    "adjustment_target_cost",
    "transformation_cost",
    "transformation_target_cost",
];

pub fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let mut verdict = Verdict::around(super::instance::units::typical_amount(instance));
    TERMS.into_iter().for_each(|term| verdict.charge(term, 0.0));
    sites::check(instance, plan, &mut verdict);
    arcs::check(instance, plan, &mut verdict);
    verdict
}
