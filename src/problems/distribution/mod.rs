//! Production of SKUs and their distribution between centres, with lead times and lost sales.

mod check;
mod formulations;
mod generate;
mod instance;
mod methods;
mod plan;
#[cfg(test)]
mod tests;

use crate::planning::{Change, Decodable, Method, Problem, Solvable, wire_rooms};
use instance::Instance;
use plan::Plan;

pub struct Distribution;

impl Solvable for Distribution {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Distribution {
    wire_rooms!();

    const NAME: &'static str = "distribution";
    const SUMMARY: &'static str = "SKU production and distribution between centres, with lead times and lost sales";
    const FIGURES: &'static str = "production_cost setup_cost holding_cost transport_cost lost_sales_cost demand_units lost_units \
        fill_rate produced_units setups shipped_units closing_stock round_trip_units lagrangian_bound";

    fn whole_model(instance: &Instance) -> Option<Decodable<'_, Plan>> {
        let built = formulations::strengthened(instance);
        Some(Decodable::new(built.model, move |values| built.flow.decode(instance, values, 0.5)))
    }

    fn evidently_infeasible(instance: &Instance) -> Option<String> {
        instance.contradiction()
    }

    fn evident_changes(instance: &Instance) -> Vec<Change> {
        instance.needed_changes()
    }
}
