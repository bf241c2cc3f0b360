//! The models as mixed-integer programmes. Equation numbers are those of Teixeira (2019).

mod cover;
pub mod elastic;

mod printed;
mod production;
mod routes;
mod strong;
mod transport;

pub use cover::Form;

use super::instance::{Instance, LaneKey, LotKey};
use super::plan::Plan;
use crate::mip::{Model, column};
use crate::support::grid::{Grid, Key};
use good_lp::Variable;
use std::collections::BTreeMap;

/// A model with the instance's own optimum.
pub struct Built<'a> {
    pub model: Model,
    pub setups: Grid<LotKey, Variable>,
    pub vehicles: Option<Grid<LaneKey, Variable>>,

    pub decode: Decode<'a>,
}

/// From a value for each column to the plan.
type Decode<'a> = Box<dyn Fn(&[f64]) -> Plan + 'a>;

/// The plain formulation, or with `form` a reformulation.
pub fn build(instance: &Instance, form: Option<Form>) -> Built<'_> {
    match (&instance.transport, form) {
        (Some(data), _) => transport::build(instance, data, form),
        (None, Some(form)) => strong::build(instance, form),
        (None, None) => printed::build(instance),
    }
}

pub fn reformulation_size(instance: &Instance) -> usize {
    super::instance::size::reformulation(instance.kind, instance.shipment_shape())
}

/// The values of the variables that are above 0.
fn positive<K: Key + Ord>(variables: &Grid<K, Variable>, values: &[f64]) -> BTreeMap<K, f64> {
    variables.iter().map(|(key, variable)| (key, values[column(*variable)])).filter(|(_, value)| *value > 0.0).collect()
}
