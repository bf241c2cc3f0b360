//! A bound and a plan from one family at a time.
//!
//! The strengthened model's relaxation is tight but slow to solve whole, because the shared limits
//! couple every family's lots. Priced, those limits leave small problems that solve at once.

use super::blocks::{self, Block, Prices};
use super::master::Master;
use crate::mip::{LiveLp, LpOutcome, LpSolution, Model, column};
use crate::problems::distribution::Distribution;
use crate::problems::distribution::formulations::{Built, Flow};
use crate::problems::distribution::instance::{Instance, OrderRule};
use crate::problems::{MethodError, Search};

/// Replanning stops once a pass saves less than this share of the cost.
const LEAST_GAIN: f64 = 5e-4;
/// A dive makes its likeliest setup from this value up, and drops it below.
const LIKELY: f64 = 0.3;
/// A unit beyond a limit is charged as if it were made this many periods early.
const OVERDRAFT_PERIODS: f64 = 2.0;

type Run<'a> = Search<'a, Distribution>;

/// Returns values whose integers are those of a plan, if it finds one before the search is over.
pub fn explore(search: &mut Run<'_>, built: &Built) -> Result<Option<Vec<f64>>, MethodError> {
    let mut master = Master::new(search, built)?;
    let Some(relaxed) = master.solve(search)? else { return Ok(None) };
    search.prove(relaxed.objective);
    let (blocks, prices) = (blocks::split(&built.model), master.prices());
    if let Some(bound) = lagrangian_bound(search, built, &blocks, &prices)? {
        search.prove(bound);
        search.record("lagrangian_bound", bound);
    }
    let Some(ordered) = master.round_orders(search, relaxed)? else { return Ok(None) };
    // The first pass may miss the limits, or tight ones would keep every family to its small,
    // frequent lots of the relaxation. The master then fits the quantities to the limits again.
    let overdraft = OVERDRAFT_PERIODS * mean_holding_cost(search);
    let mut values = replan(search, &built.model, &blocks, ordered, &prices, Some(overdraft))?;
    cover_minimum_orders(search.instance, &built.flow, &mut values);
    let Some(mut best) = master.with_setups(search, &values)? else { return Ok(None) };
    let free = vec![0.0; prices.len()];
    // Rounding the minimum shipments yields the first plan, so half of the time is kept for it.
    while built.loads.is_empty() || search.elapsed() < search.remaining() {
        let before = best.objective;
        let values = replan(search, &built.model, &blocks, best.clone(), &free, None)?;
        let Some(next) = master.with_setups(search, &values)? else { break };
        best = next;
        if before - best.objective <= LEAST_GAIN * before {
            break;
        }
    }
    Ok(master.round_loads(search, best)?.map(|solution| solution.values))
}

/// Holds for any prices that are not negative. Nothing if the time runs out.
fn lagrangian_bound(
    search: &Run<'_>,
    built: &Built,
    blocks: &[Block],
    prices: &Prices,
) -> Result<Option<f64>, MethodError> {
    let (model, mut bound) = (&built.model, built.model.offset);
    let mut costs = vec![0.0; model.columns.len()];
    for (row, price) in model.rows.iter().zip(prices).filter(|(_, price)| **price > 0.0) {
        bound -= price * row.upper;
        row.terms.iter().for_each(|(column, coefficient)| costs[*column] += price * coefficient);
    }
    // These binaries are the only columns of the shared rows that are in no block.
    let orderings = built.flow.ordering.values().iter().flatten();
    bound += orderings.map(|ordering| costs[column(*ordering)].min(0.0)).sum::<f64>();
    for block in blocks {
        let outcome = search.solver.solve(&block.priced(prices).relaxed(), &search.solve_options(None))?;
        let Some(part) = outcome.bound else { return Ok(None) };
        bound += part;
    }
    Ok(Some(bound))
}

/// Gives each family in turn its best lots in the room that the others leave.
fn replan(
    search: &Run<'_>,
    model: &Model,
    blocks: &[Block],
    LpSolution { mut values, .. }: LpSolution,
    prices: &Prices,
    overdraft: Option<f64>,
) -> Result<Vec<f64>, MethodError> {
    for block in blocks.iter().take_while(|_| !search.finished()) {
        let part = block.confine(block.priced(prices), model, &values, overdraft);
        // The present lots, with any fractional setup paid in full.
        let mut present: Vec<f64> = block.columns.iter().map(|column| values[*column]).collect();
        for (value, _) in present.iter_mut().zip(&part.columns).filter(|(_, column)| column.integer) {
            *value = f64::from(*value > 0.0);
        }
        let found = dive(search, &part, part.objective(&present))?.unwrap_or(present);
        for (column, value) in block.columns.iter().zip(found) {
            values[*column] = value;
        }
    }
    Ok(values)
}

/// Decides the likeliest fractional setup until all are whole. Nothing unless that beats `cutoff`.
fn dive(search: &Run<'_>, part: &Model, cutoff: f64) -> Result<Option<Vec<f64>>, MethodError> {
    let setups: Vec<usize> = (0..part.columns.len()).filter(|column| part.columns[*column].integer).collect();
    let mut lp = LiveLp::new(search.solver, part)?;
    let mut outcome = lp.solve(search.remaining())?;
    while let LpOutcome::Optimal(LpSolution { objective, values, .. }) = outcome {
        if objective >= cutoff {
            break;
        }
        let fractional = setups.iter().filter(|setup| (values[**setup] - values[**setup].round()).abs() > 1e-6);
        let Some(&setup) = fractional.max_by(|one, other| values[**one].total_cmp(&values[**other])) else {
            return Ok(Some(values));
        };
        let made = f64::from(values[setup] >= LIKELY);
        lp.set_bounds(setup, made, made)?;
        outcome = lp.solve(search.remaining())?;
        // Without the setup a minimum order may go unmet, or a period's sales may be lost.
        if made == 0.0
            && !matches!(&outcome, LpOutcome::Optimal(next) if next.objective - objective <= part.columns[setup].cost)
        {
            lp.set_bounds(setup, 1.0, 1.0)?;
            outcome = lp.solve(search.remaining())?;
        }
    }
    Ok(None)
}

/// Adds a setup wherever a minimum order applies and no family has one, taking the families in turn.
fn cover_minimum_orders(instance: &Instance, flow: &Flow, values: &mut [f64]) {
    for ((centre, period), ordering) in flow.ordering.iter() {
        let applies =
            ordering.map_or(instance.order_rule == OrderRule::Always, |ordering| values[column(ordering)] > 0.5);
        let setups = instance.families.all().filter_map(|family| flow.setup[(centre, family, period)]);
        let setups: Vec<usize> = setups.map(column).collect();
        let uncovered = !setups.is_empty() && setups.iter().all(|setup| values[*setup] < 0.5);
        if applies && uncovered && instance.centre[centre].minimum_order[period.0] > 0.0 {
            values[setups[period.0 % setups.len()]] = 1.0;
        }
    }
}

fn mean_holding_cost(search: &Run<'_>) -> f64 {
    let instance = search.instance;
    let costs = instance.demand.keys().map(|(sku, centre, period)| instance.holding_cost(sku, centre, period));
    costs.sum::<f64>() / instance.demand.values().len() as f64
}
