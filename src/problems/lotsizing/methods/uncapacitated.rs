//! One machine without a limit: each item is a problem of Wagner and Whitin.

use crate::algorithms::wagner_whitin::{Stage, WagnerWhitin};
use crate::planning::{MethodError, Search};
use crate::problems::lotsizing::LotSizing;
use crate::problems::lotsizing::instance::{Instance, Plant, Site};
use crate::problems::lotsizing::plan::Plan;

/// The optimum with capacity ignored, and its cost. `None` for a model with several machines.
fn relax(instance: &Instance) -> Option<(Plan, f64)> {
    if !instance.kind.has_one_machine() {
        return None;
    }
    let (mut programme, mut lots) = (WagnerWhitin::default(), vec![0.0; instance.periods]);
    let (mut plan, mut cost) = (Plan::default(), 0.0);
    for item in instance.items.all() {
        let stage = |period| Stage {
            demand: instance.demand[(item, Site(0), period)],
            setup_cost: instance.setup_cost[(item, Plant(0), period)],
            unit_cost: instance.unit_cost[(item, Plant(0), period)],
            holding_cost: instance.holding_cost[(item, Site(0), period)],
        };
        cost += programme.solve(&instance.horizon().map(stage).collect::<Vec<_>>(), &mut lots)?;
        let made = instance.horizon().zip(&lots).filter(|(_, quantity)| **quantity > 0.0);
        plan.lots.extend(made.map(|(period, quantity)| ((item, Plant(0), period), *quantity)));
    }
    Some((plan, cost))
}

/// Proves the uncapacitated optimum as a bound, which settles the instance if that plan fits.
pub fn try_without_capacity(search: &mut Search<'_, LotSizing>) -> bool {
    let Some((plan, cost)) = relax(search.instance) else { return false };
    search.prove(cost);
    search.offer(plan).is_ok()
}

pub fn run(search: &mut Search<'_, LotSizing>) -> Result<(), MethodError> {
    let advice = "`wagner_whitin` needs one machine whose capacity does not bind: use the method `default`";
    if try_without_capacity(search) { Ok(()) } else { Err(MethodError::NotApplicable(advice.to_owned())) }
}
