//! Lot sizing with flexible plants and transport cost (Teixeira, 2019).

mod check;
mod formulations;
mod generate;
mod instance;
mod methods;
mod plan;
#[cfg(test)]
mod tests;

use crate::planning::{Change, Decodable, Family, Method, ModelSizes, Problem, Solvable, digest, wire_rooms};
use instance::Instance;
use plan::Plan;

pub struct Flexibility;

impl Solvable for Flexibility {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Flexibility {
    wire_rooms!();

    const NAME: &'static str = "flexibility";
    const SUMMARY: &'static str = "lot sizing with flexible plants, overtime and transport cost (Teixeira, 2019)";
    const FIGURES: &'static str =
        "setup_cost production_cost holding_cost transport_cost overtime_cost capacity_use links_used";

    fn model_sizes(instance: &Instance) -> ModelSizes {
        instance::size::of([instance.items.len(), instance.plants.len(), instance.customers.len(), instance.horizon])
            .models
    }

    fn whole_model(instance: &Instance) -> Option<Decodable<'_, Plan>> {
        let (compact, model) = formulations::compact::Compact::whole(instance);
        Some(Decodable::new(model, move |values| compact.plan(values)))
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
