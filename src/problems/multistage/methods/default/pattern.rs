//! A plan given by its setups alone: each requirement comes from the latest setup before it. A change reprices
//! only the components that it reaches, and can be undone.

use crate::problems::multistage::formulations::{ByStep, NOISE, Window};
use crate::problems::multistage::instance::Component;
use crate::support::grid::Grid;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub struct Pattern<'a> {
    window: &'a Window,
    pub open: ByStep<bool>,
    pub lots: ByStep,
    costs: Grid<Component, f64>,
    /// Without overtime.
    pub cost: f64,
    pub used: Vec<f64>,
    /// What a unit beyond each slot's regular time costs in the search, and what all such units come to.
    penalties: Vec<f64>,
    pub penalty: f64,
    /// Places in the window's order of the components to plan again, and each component's place.
    stale: BinaryHeap<Reverse<usize>>,
    is_stale: Grid<Component, bool>,
    places: Grid<Component, usize>,
    /// Steps and links visited, as a measure of work.
    pub effort: usize,
    undo: Undo,
    fresh: Vec<f64>,
}

/// What has changed since the last `keep`.
#[derive(Default)]
struct Undo {
    flips: Vec<(Component, usize)>,
    lots: Vec<(Component, usize, f64)>,
    costs: Vec<(Component, f64)>,
    used: Vec<(usize, f64)>,
    cost: f64,
    penalty: f64,
}

impl<'a> Pattern<'a> {
    pub fn new(window: &'a Window, open: ByStep<bool>) -> Self {
        let mut places = window.items.map(|_| 0);
        window.order.iter().enumerate().for_each(|(place, component)| places[*component] = place);
        let mut pattern = Self {
            window,
            open,
            lots: window.filled(0.0),
            costs: window.items.map(|_| 0.0),
            cost: 0.0,
            used: vec![0.0; window.slots.len()],
            penalties: vec![0.0; window.slots.len()],
            penalty: 0.0,
            stale: (0..window.order.len()).map(Reverse).collect(),
            is_stale: window.items.map(|_| true),
            places,
            effort: 0,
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
            self.outdate(component);
        }
    }

    fn outdate(&mut self, component: Component) {
        if !std::mem::replace(&mut self.is_stale[component], true) {
            self.stale.push(Reverse(self.places[component]));
        }
    }

    /// For a state that has been kept.
    pub fn set_penalties(&mut self, penalties: &[f64]) {
        self.penalties.copy_from_slice(penalties);
        self.penalty = (0..penalties.len()).map(|slot| self.penalty_of(slot)).sum();
        self.keep();
    }

    fn penalty_of(&self, slot: usize) -> f64 {
        let (own, over) = (&self.window.slots[slot], self.used[slot] - self.window.slots[slot].free);
        // Overtime within its limit never costs more than its price.
        let paid = over.clamp(0.0, own.overtime_limit);
        paid * own.overtime_cost.min(self.penalties[slot]) + (over - paid).max(0.0) * self.penalties[slot]
    }

    pub fn is_changed(&self, component: Component) -> bool {
        self.is_stale[component]
    }

    pub fn update(&mut self) {
        while let Some(Reverse(place)) = self.stale.pop() {
            let component = self.window.order[place];
            let cost = self.plan(component);
            self.undo.costs.push((component, self.costs[component]));
            self.cost += cost - std::mem::replace(&mut self.costs[component], cost);
            self.adopt_fresh(component);
            self.is_stale[component] = false;
            self.effort += self.window.steps * (4 + self.window.items[component].successors.len());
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
        let (item, changes) = (&self.window.items[component], self.undo.lots.len());
        for step in 0..self.window.steps {
            let (lot, fresh) = (self.lots[component][step], self.fresh[step]);
            if lot != fresh {
                let setups = f64::from(fresh > 0.0) - f64::from(lot > 0.0);
                for load in &item.loads[step] {
                    self.undo.used.push((load.slot, self.used[load.slot]));
                    self.penalty -= self.penalty_of(load.slot);
                    self.used[load.slot] += load.setup * setups + load.unit * (fresh - lot);
                    self.penalty += self.penalty_of(load.slot);
                }
                self.undo.lots.push((component, step, lot));
                self.lots[component][step] = fresh;
            }
        }
        if self.undo.lots.len() > changes {
            item.predecessors.iter().for_each(|link| self.outdate(link.other));
        }
    }

    pub fn keep(&mut self) {
        self.undo.flips.clear();
        self.undo.lots.clear();
        self.undo.costs.clear();
        self.undo.used.clear();
        (self.undo.cost, self.undo.penalty) = (self.cost, self.penalty);
    }

    pub fn revert(&mut self) {
        self.undo.flips.drain(..).for_each(|(component, step)| self.open[component][step] ^= true);
        self.undo.lots.drain(..).rev().for_each(|(component, step, lot)| self.lots[component][step] = lot);
        self.undo.costs.drain(..).rev().for_each(|(component, cost)| self.costs[component] = cost);
        self.undo.used.drain(..).rev().for_each(|(slot, used)| self.used[slot] = used);
        (self.cost, self.penalty) = (self.undo.cost, self.undo.penalty);
    }
}
