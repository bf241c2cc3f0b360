//! A plan given by its setups alone: each requirement comes from the latest setup before it. A change reprices
//! only the components that it reaches, and can be undone.

use crate::problems::multistage::formulations::window::{ByStep, NOISE, Window};
use crate::problems::multistage::instance::Component;
use crate::support::grid::Grid;

pub struct Pattern<'a> {
    window: &'a Window,
    pub open: ByStep<bool>,
    pub lots: ByStep,
    costs: Grid<Component, f64>,
    /// Without overtime.
    pub cost: f64,
    pub used: Vec<f64>,
    stale: Grid<Component, bool>,
    undo: Undo,
    fresh: Vec<f64>,
}

/// What has changed since the last `keep`.
#[derive(Default)]
struct Undo {
    flips: Vec<(Component, usize)>,
    lots: Vec<(Component, usize, f64)>,
    costs: Vec<(Component, f64)>,
    cost: f64,
    used: Vec<f64>,
}

impl<'a> Pattern<'a> {
    pub fn new(window: &'a Window, open: ByStep<bool>) -> Self {
        let mut pattern = Self {
            window,
            open,
            lots: window.filled(0.0),
            costs: window.items.map(|_| 0.0),
            cost: 0.0,
            used: vec![0.0; window.slots.len()],
            stale: window.items.map(|_| true),
            undo: Undo::default(),
            fresh: vec![0.0; window.steps],
        };
        pattern.update();
        pattern.keep();
        pattern
    }

    /// Takes effect at the next `update`.
    pub fn set(&mut self, component: Component, step: usize, open: bool) {
        if std::mem::replace(&mut self.open[component][step], open) != open {
            self.undo.flips.push((component, step));
            self.stale[component] = true;
        }
    }

    pub fn is_changed(&self, component: Component) -> bool {
        self.stale[component]
    }

    pub fn update(&mut self) {
        for &component in &self.window.order {
            if std::mem::take(&mut self.stale[component]) {
                let cost = self.plan(component);
                self.undo.costs.push((component, self.costs[component]));
                self.cost += cost - std::mem::replace(&mut self.costs[component], cost);
                self.adopt_fresh(component);
            }
        }
    }

    /// Writes the component's lots into `fresh` and returns their cost. A requirement before the first setup
    /// gets a lot of its own, so every pattern meets demand.
    fn plan(&mut self, component: Component) -> f64 {
        let item = &self.window.items[component];
        self.fresh.copy_from_slice(&item.demand);
        for link in &item.successors {
            let fed = self.fresh.iter_mut().skip(link.shift);
            fed.zip(&self.lots[link.other]).for_each(|(needed, lot)| *needed += link.units * lot);
        }
        let (mut stock, mut cost) = (item.stock, 0.0);
        let (mut source, mut delivered, mut setup) = (None, 0.0, 0.0);
        for (step, &open) in self.open[component].iter().enumerate() {
            let gross = std::mem::take(&mut self.fresh[step]);
            let needed = gross - gross.min(stock);
            stock -= gross - needed;
            if open || (source.is_none() && needed > NOISE) {
                (source, delivered, setup) = (Some(step), item.unit_cost[step], item.setup_cost[step]);
            }
            if let Some(source) = source.filter(|_| needed > NOISE) {
                self.fresh[source] += needed;
                cost += delivered * needed + std::mem::take(&mut setup);
            }
            cost += item.holding_cost[step] * stock;
            delivered += item.holding_cost[step];
        }
        cost
    }

    fn adopt_fresh(&mut self, component: Component) {
        let item = &self.window.items[component];
        let changes = self.undo.lots.len();
        for (step, (lot, &fresh)) in self.lots[component].iter_mut().zip(&self.fresh).enumerate() {
            if *lot != fresh {
                let setups = f64::from(fresh > 0.0) - f64::from(*lot > 0.0);
                for load in &item.loads[step] {
                    self.used[load.slot] += load.setup * setups + load.unit * (fresh - *lot);
                }
                self.undo.lots.push((component, step, std::mem::replace(lot, fresh)));
            }
        }
        if self.undo.lots.len() > changes {
            item.predecessors.iter().for_each(|link| self.stale[link.other] = true);
        }
    }

    pub fn keep(&mut self) {
        self.undo.flips.clear();
        self.undo.lots.clear();
        self.undo.costs.clear();
        self.undo.cost = self.cost;
        self.undo.used.clone_from(&self.used);
    }

    pub fn revert(&mut self) {
        self.undo.flips.drain(..).for_each(|(component, step)| self.open[component][step] ^= true);
        self.undo.lots.drain(..).rev().for_each(|(component, step, lot)| self.lots[component][step] = lot);
        self.undo.costs.drain(..).rev().for_each(|(component, cost)| self.costs[component] = cost);
        self.cost = self.undo.cost;
        self.used.clone_from(&self.undo.used);
    }
}
