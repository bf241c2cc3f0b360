//! Production of SKUs and their distribution between centres, with lead times and lost sales.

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
    Change, Decodable, Generated, Method, PlanTable, Problem, Recipe, Rescaled, Size, Solvable, Verdict,
};
use instance::Instance;
use plan::Plan;
use serde_json::Value;

pub struct Distribution;

impl Solvable for Distribution {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Distribution {
    type Instance = Instance;
    type Plan = Plan;

    const NAME: &'static str = "distribution";
    const SUMMARY: &'static str = "SKU production and distribution between centres, with lead times and lost sales";
    const SETTINGS: &'static [&'static str] = generate::SETTINGS;
    const TABLES: &'static [Table] = instance::tables::TABLES;
    const PLAN_LAYOUT: &'static PlanLayout = &plan::LAYOUT;
    const FIGURES: &'static str = "production_cost setup_cost holding_cost transport_cost lost_sales_cost demand_units lost_units \
        fill_rate produced_units setups shipped_units closing_stock round_trip_units lagrangian_bound";

    fn read(root: Node<'_>) -> Result<Instance, InputError> {
        instance::read(root)
    }

    fn write(instance: &Instance) -> Value {
        instance::write(instance)
    }

    fn generate(recipe: &Recipe<'_>) -> Result<Generated<Instance>, InputError> {
        generate::generate(recipe).map(Generated::from)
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
        let built = formulations::strengthened(instance);
        Some(Decodable::new(built.model, move |values| built.flow.decode(instance, values, 0.5)))
    }

    fn rescaled(instance: &Instance) -> Option<Rescaled<Self>> {
        instance::units::rescaled(instance)
    }

    fn plan_tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
        plan::tables(instance, plan)
    }

    fn plan_from_tables(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
        plan::from_tables(instance, root)
    }

    fn evidently_infeasible(instance: &Instance) -> Option<String> {
        instance.contradiction()
    }

    fn evident_changes(instance: &Instance) -> Vec<Change> {
        instance.needed_changes()
    }
}
