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

use crate::input::InputError;
use crate::planning::{Decodable, Elastic, Method, Problem, Solvable, wire_rooms};
use instance::Instance;
use plan::Plan;
use std::path::Path;

pub use instance::benchmarks::is_companion;

pub struct Multistage;

impl Solvable for Multistage {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Multistage {
    wire_rooms!();

    const NAME: &'static str = "multistage";
    const SUMMARY: &'static str =
        "lot sizing over a bill of materials, with lead times and shared resources (Clark, 1990)";
    const FIGURES: &'static str = "setup_cost production_cost holding_cost overtime_cost setups capacity_use cuts completed \
        root_objective root_bound gp1 gp2 gp3 draws capacity_scale capacity_1 capacity_2";

    fn recognise(path: &Path, text: &str) -> Option<Result<Instance, InputError>> {
        instance::benchmarks::recognise(path, text)
    }

    fn whole_model(instance: &Instance) -> Option<Decodable<'_, Plan>> {
        let setting = formulations::Setting::new(instance);
        let mut formulated = formulations::facility_location(&setting);
        let model = std::mem::take(&mut formulated.model);
        Some(Decodable::new(model, move |values| formulated.plan(&setting.window, values)))
    }

    fn evidently_infeasible(instance: &Instance) -> Option<String> {
        instance.committed_overload()
    }

    fn elastic(instance: &Instance) -> Option<Elastic<'_, Instance, Plan>> {
        Some(formulations::elastic::elastic(instance))
    }
}
