//! The instance in other units, where its numbers are extreme.

use super::{Instance, Level, Penalty};
use crate::planning::units::{self, Rescaled, Rescaling, typical};
use crate::problems::network::Network;
use crate::problems::network::plan::Plan;

/// What makes a plan do anything.
fn amounts(instance: &Instance) -> impl Iterator<Item = f64> {
    let adjustments = instance.adjustable_production.values().chain(instance.adjustable_consumption.values());
    let levels = instance.stocks.values().map(|stock| &stock.level).chain(adjustments);
    let levels = levels.chain(instance.rule.values().iter().map(|rule| &rule.level));
    let wanted = levels.flat_map(|level| level.minimum.iter().chain(&level.target)).chain(instance.line_fill.values());
    let initial = instance.stocks.values().map(|stock| stock.initial);
    instance.production.copied().chain(instance.consumption.copied()).chain(initial).chain(wanted.copied())
}

pub fn typical_amount(instance: &Instance) -> f64 {
    typical(amounts(instance))
}

/// A relaxation without the limits that are so large that they mostly stand for none, if there are any. They
/// upset the solvers. But rules can multiply a quantity without end, so even these may bind.
pub fn without_far_limits(given: &Instance) -> Option<Instance> {
    let forced = given.arc.values().iter().map(|arc| arc.minimum.iter().sum::<f64>() / typical(arc.weight.copied()));
    let reach = 1024.0 * amounts(given).chain(forced.filter(|flow| flow.is_finite())).sum::<f64>();
    let (mut instance, mut edit) = (given.clone(), Rescaling::default());
    for arc in &mut instance.arc {
        edit.replace_far(reach * arc.weight.copied().fold(0.0, f64::max), f64::INFINITY, &mut arc.maximum);
    }
    let adjustments = instance.adjustable_production.values_mut().chain(instance.adjustable_consumption.values_mut());
    let stocks = instance.stocks.values_mut().map(|stock| &mut stock.level);
    for level in stocks.chain(adjustments).chain(instance.rule.values_mut().map(|rule| &mut rule.level)) {
        edit.replace_far(reach, f64::INFINITY, &mut level.maximum);
    }
    edit.has_changed().then_some(instance)
}

pub fn rescaled(given: &Instance) -> Option<Rescaled<Network>> {
    let (amount, quantity) = (typical_amount(given), units::quantity_factor(amounts(given)));
    let (mut instance, mut edit) = (given.clone(), Rescaling::default());
    let (mut moving, mut keeping, mut missing) = (Vec::new(), Vec::new(), Vec::new());
    for arc in &mut instance.arc {
        let load = quantity * units::usage_factor(typical(arc.weight.copied()) * amount * quantity);
        edit.multiply(load, arc.minimum.iter_mut().chain(&mut arc.maximum));
        edit.multiply(load / quantity, &mut arc.weight);
        edit.multiply(quantity, [&mut arc.volume]);
        moving.extend(&mut arc.cost);
    }
    moving.extend(instance.connections.iter_mut().flat_map(|all| &mut all.route).flat_map(|route| &mut route.cost));
    edit.multiply(quantity, instance.production.values_mut().chain(&mut instance.consumption));
    edit.multiply(quantity, instance.stocks.values_mut().map(|stock| &mut stock.initial));
    edit.multiply(quantity, instance.line_fill.values_mut());
    let mut limit = |level: &mut Level| {
        edit.multiply(quantity, level.minimum.iter_mut().chain(&mut level.maximum).chain(&mut level.target));
    };
    let adjustments = instance.adjustable_production.values_mut().chain(instance.adjustable_consumption.values_mut());
    for level in instance.stocks.values_mut().map(|stock| &mut stock.level).chain(adjustments) {
        limit(level);
        keeping.extend(&mut level.cost);
    }
    // A rule's cost is its priority times a penalty, so that product takes the place of the priority.
    for rule in &mut instance.rule {
        limit(&mut rule.level);
        rule.level.cost.iter_mut().for_each(|cost| *cost *= given.penalties[Penalty::Transformation]);
        keeping.extend(&mut rule.level.cost);
    }
    for site in &mut instance.site {
        missing.extend(site.stock_below_target.iter_mut().chain(&mut site.stock_above_target));
    }
    let [shortage, excess, below, above, adjustment, transformation, blend, lines @ ..] = &mut instance.penalties.0;
    *transformation = 1.0;
    missing.extend([below, above, adjustment, blend]);
    let rates = vec![moving, keeping, lines.iter_mut().collect(), vec![shortage, excess]];
    let cost = edit.costs(vec![missing], rates, amount, quantity);
    edit.finish(instance, cost, move |plan: &mut Plan, direction| {
        let Plan { flows, stock, adjustable_production, adjustable_consumption, transformations, shortage, excess } =
            plan;
        let places = [stock, adjustable_production, adjustable_consumption, shortage, excess].into_iter().flatten();
        let flows = flows.values_mut().flat_map(|flow| flow.enters.iter_mut().chain(&mut flow.leaves));
        units::convert(quantity, direction, places.chain(flows).chain(transformations));
    })
}
