//! The models as mixed-integer programmes. Equation numbers are those of Teixeira (2019).

mod cover;
pub mod elastic;
mod printed;
mod production;
pub mod routes;
mod strong;
mod transport;

pub use cover::Form;

use super::LotSizing;
use super::instance::{Instance, LaneKey, LotKey, Period, Plant};
use super::plan::Plan;
use crate::algorithms::labelled::{Decision, Labelled};
use crate::mip::{Model, Name, column};
use crate::planning::Decode;
use crate::support::grid::{Grid, Key};
use good_lp::Variable;
use std::collections::BTreeMap;

/// A model with the instance's own optimum.
pub struct Built<'a> {
    pub model: Model,
    pub setups: Grid<LotKey, Variable>,
    pub vehicles: Option<Grid<LaneKey, Variable>>,
    pub decode: Decode<'a, Plan>,
}

impl<'a> Built<'a> {
    /// Its decisions are the setups in the order of their grid, and then the vehicles.
    pub fn labelled(self) -> Labelled<'a, LotSizing> {
        let Self { model, setups, vehicles, decode } = self;
        let of_setups = setups.iter().map(|((item, plant, period), setup)| (setup, Some(item.0), plant, period));
        let of_vehicles =
            vehicles.iter().flat_map(Grid::iter).map(|((plant, _, period), count)| (count, None, plant, period));
        let decision = |(variable, item, plant, period): (&Variable, _, Plant, Period)| Decision {
            column: column(*variable),
            item,
            resource: plant.0,
            period: period.0,
        };
        let (decisions, columns) = (of_setups.chain(of_vehicles).map(decision).collect(), model.columns.len());
        let links = Vec::from_iter(links_of(&model));
        let encode = move |plan: &Plan| {
            let mut values = vec![0.0; columns];
            for lot @ (item, plant, _) in plan.lots.keys() {
                values[column(setups[*lot])] = 1.0;
                links.get(item.0 * setups.shape()[1] + plant.0).inspect(|link| values[**link] = 1.0);
            }
            if let Some(vehicles) = &vehicles {
                plan.vehicles.iter().for_each(|(lane, count)| values[column(vehicles[*lane])] = *count);
            }
            values
        };
        Labelled { model, decisions, related: Vec::new(), encode: Box::new(encode), decode }
    }
}

/// The columns of the links that may be bought, by item and plant.
fn links_of(model: &Model) -> impl Iterator<Item = usize> {
    (0..model.columns.len()).filter(|at| matches!(model.columns[*at].name, Name::Indexed { family: "link", .. }))
}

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
