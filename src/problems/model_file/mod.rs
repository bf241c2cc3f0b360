//! Any mixed-integer linear programme, from an MPS or LP file or from YAML.

mod check;
mod formulations;
mod generate;
mod instance;
mod methods;
mod plan;
#[cfg(test)]
mod tests;

use crate::input::InputError;
use crate::mip::{Model, Sense, read_model};
use crate::planning::{Decodable, Elastic, Method, Problem, Solvable, wire_rooms};
use plan::Plan;
use std::path::Path;

pub struct ModelFile;

impl Solvable for ModelFile {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for ModelFile {
    wire_rooms!();

    const NAME: &'static str = "mip";
    const SUMMARY: &'static str = "your own linear or mixed-integer model, from an MPS or LP file";
    const FIGURES: &'static str = "cuts";
    const HAS_USERS_MODELS: bool = true;

    fn recognise(path: &Path, text: &str) -> Option<Result<Model, InputError>> {
        read_model(path, text)
    }

    fn recognise_plan(model: &Model, path: &Path, text: &str) -> Option<Result<Plan, InputError>> {
        plan::recognise(model, path, text)
    }

    fn whole_model(model: &Model) -> Option<Decodable<'_, Plan>> {
        Some(Decodable::new(model.clone(), |values| Plan::rounded(model, values)))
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
