//! Echelon demand, stock and holding cost (section 1.3.4), by recursion: paths grow exponentially.

use super::requirements::Requirements;
use super::window::{ByStep, Window};
use crate::problems::multistage::instance::{Component, Instance};
use crate::support::grid::Grid;

pub struct Echelon {
    /// D(i,t).
    pub demand: ByStep,
    /// E(i,T(i)), the echelon stock before the first step.
    pub opening: Grid<Component, f64>,
    /// The part of each step's echelon stock that lies in successors' committed periods.
    pub committed: ByStep,
}

impl Echelon {
    pub fn new(instance: &Instance, window: &Window) -> Self {
        let structure = &instance.structure;
        // Both by calendar period; `stock[i][t]` is the level before period `t`, up to the window's start.
        let mut demand = instance.parts.map(|_| Vec::new());
        let mut stock = instance.parts.map(|_| Vec::new());
        for &component in &window.order {
            let (part, lead_time) = (&instance.parts[component], structure.lead_time[component]);
            let above = |values: &ByStep, period: usize| -> f64 {
                let links = structure.used_in[component].iter();
                links.map(|(successor, units)| units * values[*successor][period + lead_time]).sum()
            };
            let starts = instance.window(component);
            demand[component] =
                (0..starts.end).map(|period| part.demand[period + lead_time] + above(&demand, period)).collect();
            let mut levels = vec![window.items[component].stock + above(&stock, starts.start); starts.start + 1];
            for period in (0..starts.start).rev() {
                levels[period] = levels[period + 1] - part.committed[period] + demand[component][period];
            }
            stock[component] = levels;
        }
        let committed = window.by_step(|component, step| {
            let links = window.items[component].successors.iter().filter(|link| step < link.shift);
            links.map(|link| link.units * stock[link.other][structure.offset[link.other] + step + 1 - link.shift]).sum()
        });
        Self {
            demand: window.by_step(|component, step| demand[component][structure.offset[component] + step]),
            opening: Grid::from_fn(stock.shape(), |component| stock[component][structure.offset[component]]),
            committed,
        }
    }

    /// The echelon stock after a step of a plan that has made just the net requirements, which no plan falls below.
    pub fn least_stock(&self, requirements: &Requirements, component: Component, step: usize) -> f64 {
        let change = |step: usize| requirements.net[component][step] - self.demand[component][step];
        self.opening[component] + (0..=step).map(change).sum::<f64>()
    }
}

/// e(i,t): what holding a unit costs, less what its inputs would have cost to hold. It can be negative.
pub fn holding_cost(window: &Window, component: Component, step: usize) -> f64 {
    let inputs =
        window.draws(component, step).map(|(input, step, units)| units * window.items[input].holding_cost[step]);
    window.items[component].holding_cost[step] - inputs.sum::<f64>()
}
