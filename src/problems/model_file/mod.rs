//! Any mixed-integer linear programme, from an MPS or LP file or from YAML.

mod check;
mod formulations;
mod instance;
mod methods;
mod plan;
#[cfg(test)]
mod tests;

use crate::input::{Fields, InputError, Node, PlanLayout, Table};
use crate::mip::{Model, Sense, read_model};
use crate::planning::{
    Decodable, Elastic, Generated, Method, PlanTable, Problem, Recipe, Rescaled, Size, Solvable, Verdict,
};
use plan::Plan;
use serde_json::Value;
use std::path::Path;

pub struct ModelFile;

impl Solvable for ModelFile {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for ModelFile {
    type Instance = Model;
    type Plan = Plan;

    const NAME: &'static str = "mip";
    const SUMMARY: &'static str = "your own linear or mixed-integer model, from an MPS or LP file";
    const SETTINGS: &'static [&'static str] = &[];
    const TABLES: &'static [Table] = instance::tables::TABLES;
    const PLAN_LAYOUT: &'static PlanLayout = &plan::LAYOUT;
    const FIGURES: &'static str = "cuts";
    const HAS_USERS_MODELS: bool = true;

    fn read(root: Node<'_>) -> Result<Model, InputError> {
        instance::read(root)
    }

    fn recognise(path: &Path, text: &str) -> Option<Result<Model, InputError>> {
        read_model(path, text)
    }

    fn write(model: &Model) -> Value {
        instance::write(model)
    }

    /// There is no generator, so what a study that asks for one lacks is its files.
    fn generate(recipe: &Recipe<'_>) -> Result<Generated<Model>, InputError> {
        Err(recipe.settings.required("files")?.error("is no generator setting", "give `files:` to the study"))
    }

    fn size_to_generate(_settings: &Fields<'_>) -> Result<Size, InputError> {
        Ok(Size::default())
    }

    fn read_plan(model: &Model, root: Node<'_>) -> Result<Plan, InputError> {
        plan::read(model, root)
    }

    fn recognise_plan(model: &Model, path: &Path, text: &str) -> Option<Result<Plan, InputError>> {
        plan::recognise(model, path, text)
    }

    fn write_plan(model: &Model, plan: &Plan) -> Value {
        plan::write(model, plan)
    }

    fn check(model: &Model, plan: &Plan) -> Verdict {
        check::check(model, plan)
    }

    fn whole_model(model: &Model) -> Option<Decodable<'_, Plan>> {
        Some(Decodable::new(model.clone(), |values| Plan::rounded(model, values)))
    }

    fn rescaled(model: &Model) -> Option<Rescaled<Self>> {
        instance::units::rescaled(model)
    }

    fn plan_tables(model: &Model, plan: &Plan) -> Vec<PlanTable> {
        plan::tables(model, plan)
    }

    fn plan_from_tables(model: &Model, root: Node<'_>) -> Result<Plan, InputError> {
        plan::from_tables(model, root)
    }

    fn sense(model: &Model) -> Sense {
        model.sense
    }

    fn evidently_infeasible(model: &Model) -> Option<String> {
        instance::why_infeasible(model)
    }

    fn elastic(model: &Model) -> Option<Elastic<'_, Model, Plan>> {
        Some(formulations::elastic(model))
    }
}
