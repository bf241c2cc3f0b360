//! Lot sizing with flexible plants and transport cost (Teixeira, 2019).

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
    Change, Decodable, Family, Generated, Method, ModelSizes, PlanTable, Problem, Recipe, Rescaled, Size, Solvable,
    Verdict, digest,
};
use instance::Instance;
use plan::Plan;
use serde_json::Value;

pub struct Flexibility;

impl Solvable for Flexibility {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Flexibility {
    type Instance = Instance;
    type Plan = Plan;

    const NAME: &'static str = "flexibility";
    const SUMMARY: &'static str = "lot sizing with flexible plants, overtime and transport cost (Teixeira, 2019)";
    const SETTINGS: &'static [&'static str] = generate::SETTINGS;
    const TABLES: &'static [Table] = instance::tables::TABLES;
    const PLAN_LAYOUT: &'static PlanLayout = &plan::LAYOUT;
    const FIGURES: &'static str =
        "setup_cost production_cost holding_cost transport_cost overtime_cost capacity_use links_used";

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
        instance::size::of([instance.items.len(), instance.plants.len(), instance.customers.len(), instance.horizon])
            .models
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
        check::check(instance, plan)
    }

    fn whole_model(instance: &Instance) -> Option<Decodable<'_, Plan>> {
        let (compact, model) = formulations::compact::Compact::whole(instance);
        Some(Decodable::new(model, move |values| compact.plan(values)))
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
        instance.why_infeasible()
    }

    fn evident_changes(instance: &Instance) -> Vec<Change> {
        instance.needed_changes()
    }

    /// The same data under other link rules, ranked by the most that the links can cost.
    fn family(instance: &Instance) -> Option<Family> {
        let mut unruled = instance.clone();
        (unruled.link_budget, unruled.allowed) = (None, instance.allowed.map(|_| true));
        Some(Family {
            key: digest(&instance::write(&unruled)),
            rank: instance.link_budget.unwrap_or(f64::MAX).min(instance.cost_of_all_links()),
            relaxes_lower_ranks: instance.allowed == unruled.allowed,
        })
    }
}
