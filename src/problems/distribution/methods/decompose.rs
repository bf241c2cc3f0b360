//! Plans and bounds from small models: setups for all families at once, loads and bounds part by part.

use super::Run;
use super::bound::Lagrangian;
use super::master::Master;
use super::reload::{self, Lanes};
use crate::algorithms::sharing::turn_seconds;
use crate::mip::{LpSolution, SolveOptions};
use crate::planning::MethodError;
use crate::problems::distribution::formulations::{Built, Lots};
use crate::problems::distribution::instance::ShipmentRule;

/// A step is repeated while it saves this share of the cost.
const LEAST_GAIN: f64 = 5e-4;
/// The most of the asked gap and of nodes that one choice of setups may take.
const PART_OF_GAP: f64 = 0.25;
const MOST_NODES: u64 = 200;

/// Returns values whose integers are those of a plan, if it finds one before the search is over.
pub fn explore(search: &mut Run<'_>, built: &Built) -> Result<Option<Vec<f64>>, MethodError> {
    let mut master = Master::new(search, built)?;
    let Some(relaxed) = master.solve(search)? else { return Ok(None) };
    search.prove(relaxed.objective);
    let (mut lagrangian, plain_prices) = (Lagrangian::new(search, built, &relaxed.values), master.prices());
    let lots = Lots::build(search.instance, built, &relaxed);
    let lot_prices = lagrangian.with_order_prices(search, &plain_prices, &lots.model)?;
    lagrangian.prove(search, &lot_prices)?;

    // Families that fill a load together do so most cheaply if they are made together.
    let shares_loads = search.instance.shipment_rule == ShipmentRule::Group && !built.loads.is_empty();
    let in_step = lots.in_step(search.instance).filter(|_| shares_loads);
    let mut best = plan(search, built, &mut master, in_step.as_ref().unwrap_or(&lots), &relaxed)?;
    if plain_prices != lot_prices {
        let between: Vec<f64> = plain_prices.iter().zip(&lot_prices).map(|(one, other)| (one + other) / 2.0).collect();
        lagrangian.prove(search, &between)?;
        lagrangian.prove(search, &plain_prices)?;
    }
    if in_step.is_some() {
        best = cheaper(best, plan(search, built, &mut master, &lots, &relaxed)?);
    }
    // Shipments have since adapted to the setups, so other setups may now suit them better.
    while let Some(known) = best.as_ref().filter(|_| !search.finished()) {
        let (before, lots) = (known.objective, Lots::build(search.instance, built, known));
        let next = plan(search, built, &mut master, &lots, known)?;
        let pays = next.as_ref().is_some_and(|next| before - next.objective > LEAST_GAIN * before);
        best = cheaper(best, next);
        if !pays {
            break;
        }
    }
    Ok(best.map(|solution| solution.values))
}

fn cheaper(one: Option<LpSolution>, other: Option<LpSolution>) -> Option<LpSolution> {
    one.into_iter().chain(other).min_by(|one, other| one.objective.total_cmp(&other.objective))
}

/// Chooses the setups in `lots`, which was built on `basis`, then the loads, and fits the quantities to both.
fn plan(
    search: &mut Run<'_>,
    built: &Built,
    master: &mut Master<'_>,
    lots: &Lots,
    basis: &LpSolution,
) -> Result<Option<LpSolution>, MethodError> {
    if search.finished() {
        return Ok(None);
    }
    let start = lots.start(&basis.values);
    let options = SolveOptions {
        seconds: turn_seconds(search),
        gap: (PART_OF_GAP * search.limits.gap).max(LEAST_GAIN),
        nodes: Some(MOST_NODES),
        strong_branching: false,
        ..search.solve_options(Some(&start))
    };
    let Some(chosen) = search.solver.solve(&lots.model, &options)?.values else { return Ok(None) };
    let Some(fitted) = master.with_setups(search, lots.decisions(&chosen))? else { return Ok(None) };
    if built.loads.is_empty() {
        return Ok(Some(fitted));
    }
    let rounded = reload::round(search, built, fitted.values)?;
    let Some(mut best) = master.with_loads(search, &rounded)? else { return Ok(None) };
    // The lanes in use yield most, and soonest.
    let mut lanes = Lanes::InUse;
    loop {
        let improved = reload::improve(search, built, best.values.clone(), lanes)?;
        let Some(next) = master.with_loads(search, &improved)? else { return Ok(Some(best)) };
        if lanes == Lanes::All && best.objective - next.objective <= LEAST_GAIN * best.objective {
            return Ok(Some(next));
        }
        (best, lanes) = (next, Lanes::All);
    }
}
