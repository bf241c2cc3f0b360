//! The classic lot-sizing models, numbered as in chapter 2 of Teixeira (2019).

mod check;
mod formulations;
mod generate;
mod instance;
mod methods;
mod plan;
#[cfg(test)]
mod tests;

use crate::input::{InputError, Node};
use crate::planning::{Decodable, Elastic, Method, ModelSizes, Problem, Solvable, wire_rooms};
use instance::Instance;
use plan::Plan;
use std::path::Path;

pub struct LotSizing;

impl Solvable for LotSizing {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for LotSizing {
    wire_rooms!();

    const NAME: &'static str = "lotsizing";
    const SUMMARY: &'static str = "The classic lot-sizing models, from one item to plants with vehicles";
    const FIGURES: &'static str = "setup_cost production_cost holding_cost transfer_cost opening_stock_cost transport_cost vehicle_cost \
        backlog_cost revenue setups capacity_use vehicles final_backlog links_used lp_bound start_objective \
        start_seconds capacity_raised";

    fn foreign_columns(root: Node<'_>, table: &str) -> Vec<&'static str> {
        instance::tables::foreign_columns(root, table)
    }

    fn recognise(path: &Path, text: &str) -> Option<Result<Instance, InputError>> {
        instance::recognise(path, text)
    }

    fn model_sizes(instance: &Instance) -> ModelSizes {
        instance::size::of(instance.kind, instance.shipment_shape()).models
    }

    fn whole_model(instance: &Instance) -> Option<Decodable<'_, Plan>> {
        let built = formulations::build(instance, methods::default_form(instance));
        Some(Decodable::new(built.model, built.decode))
    }

    fn evidently_infeasible(instance: &Instance) -> Option<String> {
        instance::overload(instance)
    }

    fn elastic(instance: &Instance) -> Option<Elastic<'_, Instance, Plan>> {
        Some(formulations::elastic::elastic(instance))
    }
}
