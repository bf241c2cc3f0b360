//! The mixed-integer model, its big-M values and the inequalities that strengthen it.

mod ceilings;
mod echelon;
mod flow;
mod loads;
mod lots;

pub use echelon::served_covers;
pub use flow::Flow;
pub use loads::Load;
pub use lots::Lots;

use super::instance::Instance;
use crate::mip::{Formulation, Model, Name, Row};
use ceilings::Ceilings;
use echelon::Openings;

/// A model and the meaning of its columns.
pub struct Built {
    pub model: Model,
    pub flow: Flow,
    pub loads: Vec<Load>,
    /// Empty in the plain model.
    openings: Openings,
}

/// What a row is for, so that a method can leave it out or price it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Concerns one SKU only.
    Own,
    /// Concerns one family only, and is implied once the setups are whole.
    Strengthening,
    /// Ties an SKU's production to its family's setup.
    Setup,
    /// An order limit or a shipping capacity, which the families share.
    Limit,
    /// Ties a setup to its centre's decision to produce at all.
    Ordering,
    /// Adds up a group's shipment.
    LoadTotal,
    /// Matters to branch-and-bound only: a shipment's switch, or a cut across families.
    Branching,
}

impl Role {
    pub fn of(row: &Row) -> Self {
        let Name::Indexed { family, .. } = row.name else { return Self::Own };
        match family {
            "echelon_balance" | "echelon_loss" | "echelon_cover" => Self::Strengthening,
            "minimum_order" | "maximum_order" | "shipping_capacity" => Self::Limit,
            "family_setup" => Self::Setup,
            "setup_orders" => Self::Ordering,
            "load_total" => Self::LoadTotal,
            "minimum_shipment" | "shipment_link" | "some_setup" => Self::Branching,
            _ => Self::Own,
        }
    }
}

/// The source's model.
pub fn plain(instance: &Instance) -> Built {
    build(instance, |_, _, _, _| Vec::new().into())
}

/// The source's model with the inequalities on echelon stock.
pub fn strengthened(instance: &Instance) -> Built {
    build(instance, echelon::add)
}

fn build(instance: &Instance, extend: fn(&mut Formulation, &Instance, &Flow, &Ceilings) -> Openings) -> Built {
    let mut formulation = Formulation::default();
    let ceilings = Ceilings::derive(instance);
    let flow = Flow::add(&mut formulation, instance, &ceilings);
    let loads = loads::add(&mut formulation, instance, &flow, &ceilings);
    let openings = extend(&mut formulation, instance, &flow, &ceilings);
    Built { model: formulation.minimise(0.0), flow, loads, openings }
}
