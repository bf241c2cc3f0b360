//! One period that stands for all, in which only the links are whole. It bounds nothing, but is small enough to search
//! for links whose plants can share the load.

use super::links::add_links;
use crate::mip::{Formulation, Model};
use crate::problems::flexibility::instance::{Instance, Item, Period, Plant};
use good_lp::{Expression, constraint, variable};

/// Each link is set up in the part `frequency` of the periods. `caution` runs from 0, for the mean demand, to 1, for its
/// peak. The model's first columns are the links.
pub fn build(instance: &Instance, frequency: f64, caution: f64) -> Model {
    let mut formulation = Formulation::default();
    let links = add_links(&mut formulation, instance);
    let mean = |value: &dyn Fn(Period) -> f64| instance.periods().map(value).sum::<f64>() / instance.horizon as f64;
    let mut time = vec![Expression::default(); instance.plants.len()];
    for ((item, plant), bought) in links.iter() {
        formulation.charge(*bought, frequency * mean(&|period| instance.setup_cost[(item, plant, period)]));
        time[plant.0] += mean(&|period| instance.setup_time[(item, plant, period)]) * *bought;
    }
    for item in instance.demanded_items() {
        let peak = 1.0 + caution * (peak_over_mean(instance, item) - 1.0);
        for customer in instance.customers.all() {
            let demand = mean(&|period| instance.demand[(item, customer, period)]);
            let mut served = Expression::default();
            for plant in instance.allowed_plants(item) {
                let key = (item, plant, customer);
                let share = formulation.variable("share", key, variable().min(0));
                let unit_cost =
                    mean(&|period| instance.unit_cost[(item, plant, period)]) + instance.transport_cost[key];
                formulation.charge(share, demand * unit_cost);
                formulation.add("needs_link", key, constraint!(share <= links[(item, plant)]));
                time[plant.0] += peak * demand * mean(&|period| instance.unit_time[(item, plant, period)]) * share;
                served += share;
            }
            formulation.add("demand", (item, customer), served.eq(1));
        }
    }
    for (plant, time) in (0..).map(Plant).zip(time) {
        let overtime = formulation.variable("overtime", plant, variable().min(0));
        formulation.charge(overtime, mean(&|period| instance.overtime_cost[(plant, period)]));
        formulation.add("capacity", plant, time.leq(overtime + mean(&|period| instance.capacity[(plant, period)])));
    }
    formulation.minimise(0)
}

/// Stock evens out the later peaks of demand, but not the first periods'.
fn peak_over_mean(instance: &Instance, item: Item) -> f64 {
    let (mut so_far, mut peak) = (0.0, 0.0_f64);
    for period in instance.periods() {
        so_far += instance.period_demand(item, period);
        peak = peak.max(so_far / (period.0 + 1) as f64);
    }
    peak * instance.horizon as f64 / so_far
}
