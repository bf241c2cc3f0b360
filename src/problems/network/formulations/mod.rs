//! The linear programme, with Ferber's equation numbers.

mod arcs;
pub mod elastic;
mod legs;
mod lines;
mod sites;

use super::instance::{Instance, Period, Product, Rule, Site};
use super::plan::Plan;
use crate::mip::{Formulation, Model, quantity};
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, constraint};

/// The model under construction. Each part adds its terms to the nodes' balances.
struct Builder<'b> {
    instance: &'b Instance,
    formulation: Formulation,
    /// Supply less use.
    net: Grid<(Site, Product, Period), Expression>,
    stages: Vec<arcs::Stage>,
    line_cost: Expression,
}

/// A variable is absent where the instance does not allow its activity.
type ByPlace = Grid<(Site, Product, Period), Option<Variable>>;

pub struct Built {
    pub model: Model,
    stages: Vec<arcs::Stage>,
    stock: ByPlace,
    adjustable_production: ByPlace,
    adjustable_consumption: ByPlace,
    transformations: Grid<(Rule, Period), Variable>,
    shortage: ByPlace,
    excess: ByPlace,
}

pub fn build(instance: &Instance) -> Built {
    let fixed = |key| Expression::from(instance.production[key] - instance.consumption[key]);
    let net = Grid::from_fn(instance.production.shape(), fixed);
    let mut builder = Builder {
        instance,
        formulation: Formulation::default(),
        net,
        stages: Vec::new(),
        line_cost: Expression::default(),
    };
    builder.flows();
    builder.arc_capacity();
    builder.lines();
    let (shortage, excess) = builder.imbalances();
    let stock = builder.stocks();
    let (adjustable_production, adjustable_consumption) = builder.adjustments();
    let transformations = builder.transformations();
    builder.node_balance();
    let (model, stages) = (builder.formulation.minimise(builder.line_cost), builder.stages);
    Built { model, stages, stock, adjustable_production, adjustable_consumption, transformations, shortage, excess }
}

impl Builder<'_> {
    /// (2), with the terms of (4), (6), (7), (10), (13) and (27).
    fn node_balance(&mut self) {
        for key in self.net.keys() {
            let net = std::mem::take(&mut self.net[key]);
            self.formulation.add("node_balance", key, constraint!(net == 0));
        }
    }
}

impl Built {
    pub fn decode(&self, instance: &Instance, values: &[f64]) -> Plan {
        let value = |variable: &Variable| quantity(values, *variable);
        let by_place = |variables: &ByPlace| variables.map(|variable| variable.as_ref().map_or(0.0, value));
        Plan {
            flows: legs::decode(instance, &self.stages, values),
            stock: by_place(&self.stock),
            adjustable_production: by_place(&self.adjustable_production),
            adjustable_consumption: by_place(&self.adjustable_consumption),
            transformations: self.transformations.map(value),
            shortage: by_place(&self.shortage),
            excess: by_place(&self.excess),
        }
    }
}
