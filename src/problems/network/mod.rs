//! Ferber's linear programme for the tactical distribution of several products over a network.

mod check;
mod formulations;
mod generate;
mod instance;
mod methods;
mod plan;
#[cfg(test)]
mod tests;

use crate::planning::{Decodable, Elastic, Method, Problem, Solvable, wire_rooms};
use instance::Instance;
use plan::Plan;

pub struct Network;

impl Solvable for Network {
    const METHODS: &'static [Method<Self>] = methods::METHODS;
}

impl Problem for Network {
    wire_rooms!();

    const NAME: &'static str = "network";
    const SUMMARY: &'static str = "Multi-product network flow with stock, blending, connections and line fill (Ferber)";
    const FIGURES: &'static str = "transport_cost connection_cost line_cost shortage_cost excess_cost holding_cost stock_target_cost \
        adjustment_cost adjustment_target_cost transformation_cost transformation_target_cost \
        consumption_units shortage_units excess_units mean_stock adjusted_units transformed_units \
        transported_units connection_count line_through_units";

    fn whole_model(instance: &Instance) -> Option<Decodable<'_, Plan>> {
        let mut built = formulations::build(instance);
        Some(Decodable::new(std::mem::take(&mut built.model), move |values| built.decode(instance, values)))
    }

    fn evidently_infeasible(instance: &Instance) -> Option<String> {
        instance.contradiction()
    }

    fn elastic(instance: &Instance) -> Option<Elastic<'_, Instance, Plan>> {
        Some(formulations::elastic::elastic(instance))
    }
}
