//! A first plan and a first bound, so that no run ends without either.

use super::Search;
use crate::mip::SolveOptions;
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::flow::Flow;
use crate::problems::flexibility::formulations::pooled::floor;
use crate::problems::flexibility::instance::{Instance, Item, Period, Plant, Setup};
use crate::problems::flexibility::plan::{Delivery, Plan};
use crate::support::grid::Grid;

/// Offers a plan with one link an item, and returns it.
pub fn offer_first_plan(search: &mut Search<'_>) -> Result<Plan, MethodError> {
    let plan = lot_for_lot(search.instance);
    search.offer(plan.clone())?;
    search.prove(floor(search.instance));
    price(search, &plan.setups)?;
    Ok(plan)
}

/// Offers the best plan with these setups. A search that has just ended still gets a moment for it.
pub fn price(search: &mut Search<'_>, setups: &Grid<Setup, bool>) -> Result<(), MethodError> {
    const GRACE_SECONDS: f64 = 1.0;
    let (flow, model) = Flow::build(search.instance, setups);
    let options = SolveOptions { seconds: search.remaining() + GRACE_SECONDS, ..SolveOptions::default() };
    search.solver.solve(&model, &options)?.values.map_or(Ok(()), |values| search.offer(flow.plan(&values)).map(drop))
}

/// Each item, the largest first, goes to the affordable plant where making each period's demand in
/// that period adds least.
fn lot_for_lot(instance: &Instance) -> Plan {
    let mut items: Vec<Item> = instance.demanded_items().collect();
    items.sort_by(|first, second| {
        instance.demand_from(*second, Period(0)).total_cmp(&instance.demand_from(*first, Period(0)))
    });
    let (mut spare, mut free_time, mut deliveries) =
        (instance.spare_budget().max(0.0), instance.capacity.clone(), Vec::new());
    for item in items {
        let premium = |plant: Plant| instance.link_cost[(item, plant)] - instance.cheapest_link(item);
        let affordable = instance.allowed_plants(item).filter(|plant| premium(*plant) <= spare);
        let costs = affordable.map(|plant| (added_cost(instance, item, plant, &free_time), plant));
        let Some((_, plant)) = costs.min_by(|first, second| first.0.total_cmp(&second.0)) else { continue };
        spare -= premium(plant);
        for period in instance.periods() {
            free_time[(plant, period)] =
                (free_time[(plant, period)] - lot_time(instance, (item, plant, period))).max(0.0);
            deliveries.extend(instance.customers.all().map(|customer| Delivery {
                item,
                plant,
                made: period,
                due: period,
                customer,
                quantity: instance.demand[(item, customer, period)],
            }));
        }
    }
    Plan::from_deliveries(instance, deliveries)
}

fn lot_time(instance: &Instance, setup: Setup) -> f64 {
    let demand = instance.period_demand(setup.0, setup.2);
    if demand > 0.0 { instance.setup_time[setup] + instance.unit_time[setup] * demand } else { 0.0 }
}

fn added_cost(instance: &Instance, item: Item, plant: Plant, free_time: &Grid<(Plant, Period), f64>) -> f64 {
    let in_period = |period| {
        let (setup, slot) = ((item, plant, period), (plant, period));
        let units = instance.customers.all().map(|customer| {
            instance.demand[(item, customer, period)]
                * (instance.unit_cost[setup] + instance.transport_cost[(item, plant, customer)])
        });
        instance.setup_cost[setup]
            + units.sum::<f64>()
            + instance.overtime_cost[slot] * (lot_time(instance, setup) - free_time[slot]).max(0.0)
    };
    instance.periods().filter(|period| instance.period_demand(item, *period) > 0.0).map(in_period).sum()
}
