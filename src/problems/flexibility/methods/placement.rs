//! The assignment models at work: the bound on transport, and turning loads, which say nothing of
//! plants, into plans.

use super::construct::price;
use super::{Search, best_plan};
use crate::algorithms::sharing::LONGEST_TURN;
use crate::mip::SolveOptions;
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::assignment::{Assignment, Load};
use crate::problems::flexibility::formulations::credits::Credits;
use crate::problems::flexibility::formulations::pattern::Pool;
use crate::problems::flexibility::formulations::transport;
use crate::problems::flexibility::instance::Links;
use crate::problems::flexibility::plan::Plan;

/// The most of the asked gap that one choice of links may take.
const PART_OF_GAP: f64 = 0.15;

/// Options for an assignment model. Its objective is near the transport floor, often a small part of
/// the cost, so its own gap may be much wider than the run's.
fn assignment_options<'a>(search: &Search<'_>, start: Option<&'a [f64]>) -> SolveOptions<'a> {
    let tolerance = PART_OF_GAP * search.limits.gap.max(1e-4) * search.objective().unwrap_or(0.0);
    let gap = (tolerance / transport::floor(search.instance).max(1e-9)).min(0.1);
    SolveOptions {
        // All later bounds rest on this one, so settling early does not hurry it.
        seconds: LONGEST_TURN * (search.limits.seconds - search.elapsed()),
        gap,
        start,
        lean: true,
        strong_branching: false,
        nodes: None,
    }
}

pub struct TransportBound {
    pub bound: f64,
    pub credits: Credits,
    /// The best links for transport alone.
    pub links: Links,
}

/// A bound on transport, with credits that suit the `typical` plan.
pub fn bound_transport(search: &Search<'_>, pool: &Pool, typical: &Plan) -> Result<TransportBound, MethodError> {
    let (floor, own_links) = (transport::floor(search.instance), &best_plan(search).links);
    let (assignment, model, credits) = transport::above_floor(search.instance, pool, typical);
    let start = assignment.start(&model, own_links);
    let outcome = search.solver.solve(&model, &assignment_options(search, Some(&start)))?;
    let links = outcome.values.and_then(|values| assignment.links(&values)).unwrap_or_else(|| own_links.clone());
    let (bound, credits) = outcome.bound.map_or_else(|| (floor, Credits::none(pool)), |above| (floor + above, credits));
    Ok(TransportBound { bound, credits, links })
}

/// Puts the loads on plants, using only `links` if the budget binds. Returns whether they fit.
pub fn place_on(search: &mut Search<'_>, loads: &[Load], links: &Links) -> Result<bool, MethodError> {
    let instance = search.instance;
    let tasks: Vec<_> = loads.iter().map(|load| load.task(instance)).collect();
    let (assignment, model) = Assignment::build(instance, &tasks, None);
    let outcome =
        search.solver.solve(&model.with_integers_fixed(&assignment.start(&model, links)), &SolveOptions::default())?;
    let Some(values) = outcome.values else { return Ok(false) };
    price(search, &assignment.setups(instance, &tasks, &values))?;
    Ok(true)
}

/// Chooses the links too, starting from `links`.
pub fn place(search: &mut Search<'_>, loads: &[Load], links: &Links) -> Result<(), MethodError> {
    let instance = search.instance;
    let mut chosen = None;
    if instance.binding_budget().is_some() {
        let (assignment, model) =
            Assignment::build(instance, &loads.iter().map(|load| load.task(instance)).collect::<Vec<_>>(), None);
        let start = assignment.start(&model, links);
        chosen = search
            .solver
            .solve(&model, &assignment_options(search, Some(&start)))?
            .values
            .and_then(|values| assignment.links(&values));
    }
    place_on(search, loads, chosen.as_ref().unwrap_or(links)).map(drop)
}
