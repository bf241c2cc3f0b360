//! Freight service planning: vehicles and cargo on a time-space network, for the greatest profit.

mod check;
mod formulations;
mod generate;
mod instance;
mod methods;
mod plan;
#[cfg(test)]
mod tests;

use crate::input::{Fields, InputError, Node, PlanLayout, Table};
use crate::mip::Sense;
use crate::planning::{
    Decodable, Generated, Method, ModelSizes, PlanTable, Problem, Recipe, Rescaled, Size, Solvable, Verdict,
};
use instance::Instance;
use plan::Plan;
use serde_json::Value;

pub struct Freight;

impl Solvable for Freight {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Freight {
    type Instance = Instance;
    type Plan = Plan;

    const NAME: &'static str = "freight";
    const SUMMARY: &'static str = "Vehicles and cargo between centres: free movement, fixed routes, hire, maintenance";
    const SETTINGS: &'static [&'static str] = generate::SETTINGS;
    const TABLES: &'static [Table] = instance::tables::TABLES;
    const PLAN_LAYOUT: &'static PlanLayout = &plan::LAYOUT;
    const FIGURES: &'static str = "revenue bonus_revenue transport_cost hire_cost maintenance_cost loading_cost transfer_cost \
        unloading_cost unserved_cost served_share unserved_weight transferred_weight distance empty_distance \
        load_factor vehicles_used vehicles_away hired_trips services relaxation_bound";

    fn read(root: Node<'_>) -> Result<Instance, InputError> {
        instance::read(root)
    }

    fn write(instance: &Instance) -> Value {
        instance::write(instance)
    }

    fn generate(recipe: &Recipe<'_>) -> Result<Generated<Instance>, InputError> {
        generate::generate(recipe).map(Generated::from)
    }

    fn model_sizes(instance: &Instance) -> ModelSizes {
        instance::size::models(instance)
    }

    fn size_to_generate(settings: &Fields<'_>) -> Result<Size, InputError> {
        generate::size(settings)
    }

    fn read_plan(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
        plan::read(instance, root)
    }

    fn write_plan(instance: &Instance, plan: &Plan) -> Value {
        plan::write(instance, plan)
    }

    fn check(instance: &Instance, plan: &Plan) -> Verdict {
        check::replay(instance, plan).verdict
    }

    fn whole_model(instance: &Instance) -> Option<Decodable<'_, Plan>> {
        let network = formulations::build(instance, formulations::Form::Linked);
        Some(Decodable::new(network.model.clone(), move |values| network.decode(instance, values)))
    }

    fn rescaled(instance: &Instance) -> Option<Rescaled<Self>> {
        instance::units::rescaled(instance)
    }

    fn plan_tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
        plan::tables(instance, plan, &check::replay(instance, plan))
    }

    fn plan_from_tables(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
        plan::from_tables(instance, root)
    }

    fn sense(_instance: &Instance) -> Sense {
        Sense::Maximise
    }
}
