//! The mixed-integer models, and the lot, setup and capacity parts that they share.

mod echelon;
mod echelon_terms;
pub mod elastic;
mod facility_location;
mod installation;
mod lot_limits;
mod requirements;
mod setting;
mod window;

pub use echelon::{echelon, echelon_within_capacity};
pub use echelon_terms::{Echelon, holding_cost};
pub use facility_location::{facility_location, facility_location_of};
pub use installation::installation;
pub use requirements::Requirements;
pub use setting::Setting;
pub use window::{ByStep, Fixings, Item, Link, NOISE, Slot, Window, net};

use super::Multistage;
use super::instance::Component;
use super::plan::Plan;
use crate::algorithms::labelled::{Decision, Labelled};
use crate::mip::{Formulation, Model, column};
use good_lp::{Expression, Variable, VariableDefinition, constraint, variable};

/// A model with the variables that methods read and cut on.
#[derive(Clone)]
pub struct Formulated {
    pub model: Model,
    pub lot: ByStep<Variable>,
    pub setup: ByStep<Variable>,
    /// Installation or echelon stock, as the formulation has it.
    pub stock: ByStep<Variable>,
    /// By slot.
    pub overtime: Vec<Option<Variable>>,
}

impl Formulated {
    /// The plan of an integer solution.
    pub fn plan(&self, window: &Window, values: &[f64]) -> Plan {
        window.plan(&window.by_step(|component, step| {
            let is_set_up = values[column(self.setup[component][step])] > 0.5;
            if is_set_up { values[column(self.lot[component][step])] } else { 0.0 }
        }))
    }

    /// Its decisions are the setups, in the order of `Window::flat`.
    pub fn labelled(self, window: &Window) -> Labelled<'_, Multistage> {
        let decision = |component: Component, step: usize| Decision {
            column: column(self.setup[component][step]),
            item: Some(component.0),
            resource: window.items[component].loads[step].first().map_or(0, |load| load.slot % window.resources),
            period: step,
        };
        let linked = |item: &Item| item.successors.iter().chain(&item.predecessors).map(|link| link.other.0).collect();
        let (decisions, model) = (window.by_step(decision).values().concat(), self.model.clone());
        let encode = |own: &Self, plan: &Plan| own.start(window, plan);
        let decode = |own: &Self, values: &[f64]| own.plan(window, values);
        let related = window.items.values().iter().map(linked).collect();
        Labelled { related, ..Labelled::new(model, decisions, self, encode, decode) }
    }

    /// A start with this plan's setups; the solver layer computes the rest.
    pub fn start(&self, window: &Window, plan: &Plan) -> Vec<f64> {
        let (lots, mut values) = (window.lots(plan), vec![0.0; self.model.columns.len()]);
        for (component, step) in window.cells().filter(|(component, step)| lots[*component][*step] > 0.0) {
            values[column(self.setup[component][step])] = 1.0;
        }
        values
    }
}

/// A formulation under way.
struct Draft<'a> {
    window: &'a Window,
    formulation: Formulation,
    lot: ByStep<Variable>,
    setup: ByStep<Variable>,
    stock: ByStep<Variable>,
    /// By slot.
    overtime: Vec<Option<Variable>>,
}

impl<'a> Draft<'a> {
    /// Lots and setups with their costs, and the capacity rows. Stock is not yet charged or balanced.
    fn new(window: &'a Window, stock_name: &'static str) -> Self {
        let mut formulation = Formulation::default();
        let mut family = |name, definition: VariableDefinition| {
            window
                .by_step(|component, step| formulation.variable(name, key(window, component, step), definition.clone()))
        };
        let lot = family("lot", variable().min(0));
        let setup = family("setup", variable().integer().min(0).max(1));
        let stock = family(stock_name, variable().min(0));
        let mut draft = Self { window, formulation, lot, setup, stock, overtime: vec![None; window.slots.len()] };
        for (component, step) in window.cells() {
            let item = &window.items[component];
            draft.formulation.charge(draft.lot[component][step], item.unit_cost[step]);
            draft.formulation.charge(draft.setup[component][step], item.setup_cost[step]);
        }
        draft.capacity();
        draft
    }

    /// Section 1.4: setups and units fit into what the committed lots leave, plus paid overtime.
    fn capacity(&mut self) {
        let mut used = vec![Expression::default(); self.window.slots.len()];
        for (component, step) in self.window.cells() {
            for load in &self.window.items[component].loads[step] {
                used[load.slot].add_mul(load.setup, self.setup[component][step]);
                used[load.slot].add_mul(load.unit, self.lot[component][step]);
            }
        }
        for (place, (slot, mut used)) in self.window.slots.iter().zip(used).enumerate() {
            if slot.overtime_limit > 0.0 {
                let overtime =
                    self.formulation.variable("overtime", slot.key, variable().min(0).max(slot.overtime_limit));
                self.formulation.charge(overtime, slot.overtime_cost);
                used -= overtime;
                self.overtime[place] = Some(overtime);
            }
            self.formulation.add("capacity", slot.key, constraint!(used <= slot.free));
        }
    }

    /// x <= M y: no lot without a setup.
    fn setup_forcing(&mut self, most: impl Fn(Component, usize) -> f64) {
        for (component, step) in self.window.cells() {
            let forcing = constraint!(self.lot[component][step] <= most(component, step) * self.setup[component][step]);
            self.formulation.add("setup_forcing", key(self.window, component, step), forcing);
        }
    }

    /// The thesis's M: the most that is worth making from a step on.
    fn printed_setup_forcing(&mut self, requirements: &Requirements) {
        self.setup_forcing(|component, step| requirements.most[component][step]);
    }

    /// The stock that a step starts with.
    fn stock_before(&self, component: Component, step: usize, opening: f64) -> Expression {
        step.checked_sub(1).map_or(opening.into(), |previous| self.stock[component][previous].into())
    }

    /// What `variables` of the successors that a step feeds amount to, in this component's units.
    fn above(&self, variables: &ByStep<Variable>, component: Component, step: usize) -> Expression {
        self.window.feeds(component, step).map(|(successor, step, units)| units * variables[successor][step]).sum()
    }

    fn finish(self, constant: f64) -> Formulated {
        let Self { formulation, lot, setup, stock, overtime, .. } = self;
        Formulated { model: formulation.minimise(constant), lot, setup, stock, overtime }
    }
}

/// Exported names carry the calendar period in which the lot starts.
fn key(window: &Window, component: Component, step: usize) -> (Component, usize) {
    (component, window.items[component].offset + step)
}
