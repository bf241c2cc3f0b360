//! The least that each component must make, and the most that an optimal plan needs to.
//!
//! Remaining echelon demand is no valid limit on a lot. A successor may make early what it needs after the
//! predecessor's window, and making more than is needed pays where it uses up stock that is dearer to hold.
//! The limits here hold for the plan that makes least among the cheapest, for any choice of setups.

use super::window::{ByStep, Window, net};
use crate::problems::multistage::instance::Component;
use crate::support::grid::Grid;

pub struct Requirements {
    /// The lot-for-lot plan. Every plan has made at least as much by each step.
    pub net: ByStep,
    /// The most made from each step on, which also limits that step's lot.
    pub most: ByStep,
    /// The most made only to be left in stock at the end.
    pub surplus: Grid<Component, f64>,
}

impl Requirements {
    pub fn new(window: &Window) -> Self {
        let mut lots = window.filled(0.0);
        for &component in &window.order {
            let gross = (0..window.steps).map(|step| window.requirement(&lots, component, step));
            lots[component] = net(gross, window.items[component].stock).collect();
        }
        let pays = surplus_may_pay(window, &lots);
        let surplus =
            Grid::from_fn(pays.shape(), |component| if pays[component] { stock_below(window, component) } else { 0.0 });
        let mut most = window.filled(0.0);
        for &component in &window.order {
            most[component] = most_from_each_step(window, component, surplus[component], &lots[component], &most);
        }
        Self { net: lots, most, surplus }
    }

    /// How far a component's total may exceed its net requirements.
    pub fn slack(&self, component: Component) -> f64 {
        let needed: f64 = self.net[component].iter().sum();
        Some(self.most[component][0] - needed).filter(|slack| *slack > 1e-9 * needed).unwrap_or(0.0)
    }
}

fn most_from_each_step(window: &Window, component: Component, surplus: f64, net: &[f64], most: &ByStep) -> Vec<f64> {
    let item = &window.items[component];
    let mut limits = vec![0.0; window.steps];
    let mut demand = 0.0;
    for step in (0..window.steps).rev() {
        demand += item.demand[step];
        let links = item.successors.iter().filter(|link| link.shift < window.steps);
        limits[step] = surplus
            + demand
            + links.map(|link| link.units * most[link.other][step.saturating_sub(link.shift)]).sum::<f64>();
    }
    let mut left = (limits[0] - item.stock).max(surplus);
    for (limit, needed) in limits.iter_mut().zip(net) {
        *limit = limit.min(left).max(*needed);
        left -= needed;
    }
    limits
}

/// Whether taking a unit of final stock out of the component's last lot can ever raise the cost.
///
/// The unit's inputs are then not needed. Each comes out of its component's latest lot so far; failing that it
/// was opening stock, and is held until it can come out of the first lot, or to the end.
fn surplus_may_pay(window: &Window, net: &ByStep) -> Grid<Component, bool> {
    // The most that the cost can rise when a step's requirement falls by one unit.
    let mut rise = window.filled(0.0);
    let mut pays = window.items.map(|_| false);
    for &component in window.order.iter().rev() {
        let item = &window.items[component];
        let unmade: Vec<f64> = (0..window.steps)
            .map(|step| {
                let inputs = window.draws(component, step).map(|(input, step, units)| units * rise[input][step]);
                inputs.sum::<f64>() - item.unit_cost[step]
            })
            .collect();
        let mut from_earlier_lot = f64::NEG_INFINITY;
        for (step, unmade) in unmade.iter().enumerate() {
            rise[component][step] = from_earlier_lot.max(*unmade);
            from_earlier_lot = rise[component][step] - item.holding_cost[step];
        }
        pays[component] = from_earlier_lot > 0.0;
        if item.stock > 0.0 {
            let first_due = net[component].iter().position(|needed| *needed > 0.0);
            let mut from_later_lot = first_due.map_or(0.0, |step| unmade[step]);
            for step in (0..first_due.unwrap_or(window.steps)).rev() {
                let held = from_later_lot + item.holding_cost[step];
                rise[component][step] = rise[component][step].max(held);
                from_later_lot = held.max(unmade[step]);
            }
        }
    }
    pays
}

/// The most units of a component that can each hold some opening stock of a subcomponent. A surplus unit that
/// holds none can be left unmade, with all its inputs, at no cost.
fn stock_below(window: &Window, component: Component) -> f64 {
    let mut fewest_units = window.items.map(|_| f64::INFINITY);
    fewest_units[component] = 1.0;
    let mut total = 0.0;
    for &below in window.order.iter().skip_while(|other| **other != component).skip(1) {
        let item = &window.items[below];
        let paths = item.successors.iter().map(|link| link.units * fewest_units[link.other]);
        fewest_units[below] = paths.fold(f64::INFINITY, f64::min);
        if item.stock > 0.0 {
            total += item.stock / fewest_units[below];
        }
    }
    total
}
