//! Ferber's linear programme for the tactical distribution of several products over a network.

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
    Decodable, Elastic, Generated, Method, PlanTable, Problem, Recipe, Rescaled, Size, Solvable, Verdict,
};
use instance::Instance;
use plan::Plan;
use serde_json::Value;

pub struct Network;

impl Solvable for Network {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Network {
    type Instance = Instance;
    type Plan = Plan;

    const NAME: &'static str = "network";
    const SUMMARY: &'static str = "Multi-product network flow with stock, blending, connections and line fill (Ferber)";
    const SETTINGS: &'static [&'static str] = generate::SETTINGS;
    const TABLES: &'static [Table] = instance::tables::TABLES;
    const PLAN_LAYOUT: &'static PlanLayout = &plan::LAYOUT;
    const FIGURES: &'static str = "transport_cost connection_cost line_cost shortage_cost excess_cost holding_cost stock_target_cost \
        adjustment_cost adjustment_target_cost transformation_cost transformation_target_cost \
        consumption_units shortage_units excess_units mean_stock adjusted_units transformed_units \
        transported_units connection_count line_through_units";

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
        let built = formulations::build(instance);
        Some(Decodable::new(built.model.clone(), move |values| built.decode(instance, values)))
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

    fn elastic(instance: &Instance) -> Option<Elastic<'_, Instance, Plan>> {
        Some(formulations::elastic::elastic(instance))
    }
}
