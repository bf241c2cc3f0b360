//! Multi-stage lot sizing with lead times and capacities (A. R. Clark, PhD thesis, UNICAMP, 1990).
//!
//! Section and table numbers in this folder are the thesis's.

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
use std::path::Path;

pub use instance::benchmarks::is_companion;

pub struct Multistage;

impl Solvable for Multistage {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Multistage {
    type Instance = Instance;
    type Plan = Plan;

    const NAME: &'static str = "multistage";
    const SUMMARY: &'static str =
        "lot sizing over a bill of materials, with lead times and shared resources (Clark, 1990)";
    const SETTINGS: &'static [&'static str] = generate::SETTINGS;
    const TABLES: &'static [Table] = instance::tables::TABLES;
    const PLAN_LAYOUT: &'static PlanLayout = &plan::LAYOUT;
    const FIGURES: &'static str = "setup_cost production_cost holding_cost overtime_cost setups capacity_use cuts completed \
        root_objective root_bound gp1 gp2 gp3 draws capacity_scale capacity_1 capacity_2";

    fn read(root: Node<'_>) -> Result<Instance, InputError> {
        instance::read(root)
    }

    fn recognise(path: &Path, text: &str) -> Option<Result<Instance, InputError>> {
        instance::benchmarks::recognise(path, text)
    }

    fn write(instance: &Instance) -> Value {
        instance::write(instance)
    }

    fn generate(recipe: &Recipe<'_>) -> Result<Generated<Instance>, InputError> {
        generate::generate(recipe)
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
        let window = formulations::window::Window::new(instance);
        let requirements = formulations::requirements::Requirements::new(&window);
        let formulated = formulations::facility_location(&window, &requirements, |_| true);
        Some(Decodable::new(formulated.model.clone(), move |values| window.plan(&formulated.lots(&window, values))))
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
        instance.committed_overload()
    }

    fn elastic(instance: &Instance) -> Option<Elastic<'_, Instance, Plan>> {
        Some(formulations::elastic::elastic(instance))
    }
}
