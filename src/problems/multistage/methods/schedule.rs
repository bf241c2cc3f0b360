//! A plan whose lots can be moved between steps, keeping its stock and loads up to date.

use crate::problems::multistage::formulations::{ByStep, Fixings, NOISE, Window, holding_cost};
use crate::problems::multistage::instance::Component;
use std::ops::Range;

/// Smaller moves and overloads are rounding noise, and chasing them would never end.
pub const LEAST_MOVE: f64 = 1e-7;

#[derive(Clone, Copy)]
pub struct Move {
    pub component: Component,
    pub from: usize,
    pub to: usize,
    pub quantity: f64,
}

impl Move {
    /// The steps whose stock changes, and its change for each unit moved.
    fn span(&self) -> (Range<usize>, f64) {
        if self.to < self.from { (self.to..self.from, 1.0) } else { (self.from..self.to, -1.0) }
    }
}

#[derive(Clone)]
pub struct Schedule<'a> {
    pub window: &'a Window,
    pub fixings: &'a Fixings,
    pub lots: ByStep,
    pub stock: ByStep,
    used: Vec<f64>,
    /// Whether overtime counts as capacity.
    overtime: bool,
}

impl<'a> Schedule<'a> {
    pub fn new(window: &'a Window, fixings: &'a Fixings, lots: ByStep, overtime: bool) -> Self {
        let mut stock = window.filled(0.0);
        window.fill_stock(&lots, &mut stock);
        let mut schedule = Self { window, fixings, lots, stock, used: vec![0.0; window.slots.len()], overtime };
        window.cells().for_each(|(component, step)| schedule.load(component, step, 1.0));
        schedule
    }

    /// A setup that is fixed on takes its resources even without a lot.
    fn is_set_up(&self, component: Component, step: usize) -> bool {
        self.lots[component][step] > 0.0 || self.fixings[component][step] == Some(true)
    }

    fn load(&mut self, component: Component, step: usize, sign: f64) {
        if self.is_set_up(component, step) {
            for load in &self.window.items[component].loads[step] {
                self.used[load.slot] += sign * (load.setup + load.unit * self.lots[component][step]);
            }
        }
    }

    pub fn overload(&self, slot: usize) -> f64 {
        let limits = &self.window.slots[slot];
        // Overtime that the committed lots need is there in any case.
        let limit = if self.overtime { limits.free + limits.overtime_limit } else { limits.free.max(0.0) };
        Some(self.used[slot] - limit).filter(|overload| *overload > LEAST_MOVE.max(1e-10 * limit)).unwrap_or(0.0)
    }

    pub fn is_overloaded(&self, period: usize) -> bool {
        (0..self.window.resources).any(|resource| self.overload(period * self.window.resources + resource) > 0.0)
    }

    pub fn fits(&self) -> bool {
        (0..self.used.len()).all(|slot| self.overload(slot) == 0.0)
    }

    /// The most of a component that its inputs' stock lets be made by `step` rather than later.
    pub fn inputs_allow(&self, component: Component, step: usize) -> f64 {
        let inputs = self.window.draws(component, step);
        inputs.map(|(input, step, units)| self.stock[input][step] / units).fold(f64::INFINITY, f64::min)
    }

    fn saves_setup(&self, shift: &Move) -> bool {
        self.lots[shift.component][shift.from] - shift.quantity <= NOISE
            && self.fixings[shift.component][shift.from].is_none()
    }

    pub fn extra_cost(&self, shift: &Move) -> f64 {
        let item = &self.window.items[shift.component];
        let (steps, sign) = shift.span();
        let holding: f64 = steps.map(|step| holding_cost(self.window, shift.component, step)).sum();
        let added = if self.is_set_up(shift.component, shift.to) { 0.0 } else { item.setup_cost[shift.to] };
        let saved = if self.saves_setup(shift) { item.setup_cost[shift.from] } else { 0.0 };
        shift.quantity * (item.unit_cost[shift.to] - item.unit_cost[shift.from] + sign * holding) + added - saved
    }

    /// The fall in the excess of the period that the move leaves: its overloads as shares of their capacities.
    pub fn relief(&self, shift: &Move) -> f64 {
        let loads = self.window.items[shift.component].loads[shift.from].iter();
        let relief = loads.map(|load| {
            let freed = load.unit * shift.quantity + if self.saves_setup(shift) { load.setup } else { 0.0 };
            freed.min(self.overload(load.slot)) / self.window.slots[load.slot].capacity.max(LEAST_MOVE)
        });
        relief.sum()
    }

    pub fn apply(&mut self, shift: &Move) {
        let Move { component, from, to, quantity } = *shift;
        let quantity =
            if self.lots[component][from] - quantity <= NOISE { self.lots[component][from] } else { quantity };
        for (step, change) in [(from, -quantity), (to, quantity)] {
            self.load(component, step, -1.0);
            self.lots[component][step] += change;
            self.load(component, step, 1.0);
        }
        let (steps, sign) = shift.span();
        for step in steps {
            self.stock[component][step] += sign * quantity;
            for (input, step, units) in self.window.draws(component, step) {
                self.stock[input][step] -= sign * units * quantity;
            }
        }
    }
}
