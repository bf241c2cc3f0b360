//! The classic lot-sizing models, numbered as in chapter 2 of Teixeira (2019).

mod check;
mod formulations;
mod generate;
mod instance;
mod methods;
mod plan;
#[cfg(test)]
mod tests;

use crate::input::{Fields, InputError, Node, PlanLayout, Table};
use crate::planning::{
    Decodable, Elastic, Generated, Method, ModelSizes, PlanTable, Problem, Recipe, Rescaled, Size, Solvable, Verdict,
};
use instance::Instance;
use plan::Plan;
use serde_json::Value;
use std::path::Path;

pub struct LotSizing;

impl Solvable for LotSizing {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for LotSizing {
    type Instance = Instance;
    type Plan = Plan;

    const NAME: &'static str = "lotsizing";
    const SUMMARY: &'static str = "The classic lot-sizing models, from one item to plants with vehicles";
    const SETTINGS: &'static [&'static str] = generate::SETTINGS;
    const TABLES: &'static [Table] = instance::tables::TABLES;
    const PLAN_LAYOUT: &'static PlanLayout = &plan::LAYOUT;
    const FIGURES: &'static str = "setup_cost production_cost holding_cost transfer_cost opening_stock_cost transport_cost vehicle_cost \
        backlog_cost revenue setups capacity_use vehicles final_backlog links_used lp_bound start_objective \
        start_seconds capacity_raised";

    fn foreign_columns(root: Node<'_>, table: &str) -> Vec<&'static str> {
        instance::tables::foreign_columns(root, table)
    }

    fn read(root: Node<'_>) -> Result<Instance, InputError> {
        instance::read(root)
    }

    fn recognise(path: &Path, text: &str) -> Option<Result<Instance, InputError>> {
        instance::recognise(path, text)
    }

    fn write(instance: &Instance) -> Value {
        instance::write(instance)
    }

    fn generate(recipe: &Recipe<'_>) -> Result<Generated<Instance>, InputError> {
        generate::generate(recipe)
    }

    fn model_sizes(instance: &Instance) -> ModelSizes {
        instance::size::of(instance.kind, instance.shipment_shape()).models
    }

    fn size_to_generate(settings: &Fields<'_>) -> Result<Size, InputError> {
        generate::size(settings)
    }

    fn read_plan(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
        Plan::read(instance, root)
    }

    fn write_plan(instance: &Instance, plan: &Plan) -> Value {
        plan.write(instance)
    }

    fn check(instance: &Instance, plan: &Plan) -> Verdict {
        check::check(instance, plan)
    }

    fn whole_model(instance: &Instance) -> Option<Decodable<'_, Plan>> {
        let built = formulations::build(instance, methods::default_form(instance));
        Some(Decodable::new(built.model, built.decode))
    }

    fn rescaled(instance: &Instance) -> Option<Rescaled<Self>> {
        instance::units::rescaled(instance)
    }

    fn plan_tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
        plan::tables(instance, plan)
    }

    fn evidently_infeasible(instance: &Instance) -> Option<String> {
        instance::overload(instance)
    }

    fn elastic(instance: &Instance) -> Option<Elastic<'_, Instance, Plan>> {
        Some(formulations::elastic::elastic(instance))
    }
}
