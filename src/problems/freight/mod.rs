//! Freight service planning: vehicles and cargo on a time-space network, for the greatest profit.

mod check;
mod formulations;
mod generate;
mod instance;
mod methods;
mod plan;
#[cfg(test)]
mod tests;

use crate::mip::Sense;
use crate::planning::{Decodable, Method, ModelSizes, Problem, Solvable, wire_rooms};
use instance::Instance;
use plan::Plan;

pub struct Freight;

impl Solvable for Freight {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Freight {
    wire_rooms!();

    const NAME: &'static str = "freight";
    const SUMMARY: &'static str = "Vehicles and cargo between centres: free movement, fixed routes, hire, maintenance";
    const FIGURES: &'static str = "revenue bonus_revenue transport_cost hire_cost maintenance_cost loading_cost transfer_cost \
        unloading_cost unserved_cost served_share unserved_weight transferred_weight distance empty_distance \
        load_factor vehicles_used vehicles_away hired_trips services relaxation_bound";

    fn model_sizes(instance: &Instance) -> ModelSizes {
        instance::size::models(instance)
    }

    fn whole_model(instance: &Instance) -> Option<Decodable<'_, Plan>> {
        let mut network = formulations::build(instance, formulations::Form::Linked);
        Some(Decodable::new(std::mem::take(&mut network.model), move |values| network.decode(instance, values)))
    }

    fn sense(_instance: &Instance) -> Sense {
        Sense::Maximise
    }
}
