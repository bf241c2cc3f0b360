//! Reads a plan from its tables. The deliveries are the decisions; setups, links and overtime follow from them.
//!
//! A planner may change a lot in `production` instead. That item's deliveries are then assigned again.

use super::read::{read_delivery, read_lot, read_slot};
use super::{Delivery, Plan};
use crate::input::{InputError, Node};
use crate::problems::flexibility::instance::{Customer, Instance, Item, Period, Plant, Setup};
use crate::support::grid::Grid;

type Lots = Grid<Setup, f64>;

fn differ(one: f64, other: f64) -> bool {
    (one - other).abs() > 1e-9 * one.abs().max(other.abs())
}

pub fn from_tables(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let mut plan = Plan::empty(instance);
    plan.deliveries =
        root.records("shipments")?.iter().map(|record| read_delivery(instance, record)).collect::<Result<_, _>>()?;
    if let Some(table) = root.get("production") {
        let (shipped, made) = (plan.production(), read_lots(instance, root)?);
        let mut changed: Vec<Item> =
            made.iter().filter(|(lot, made)| differ(**made, shipped[*lot])).map(|((item, ..), _)| item).collect();
        changed.dedup();
        // The loads that were written show which of the two tables is as it was.
        let is_as_written = |lots: &Lots| has_loads(instance, root, lots);
        if !changed.is_empty()
            && (root.get("shipments").is_none() || is_as_written(&shipped)? && !is_as_written(&made)?)
        {
            plan.deliveries.retain(|delivery| !changed.contains(&delivery.item));
            plan.deliveries.extend(changed.iter().flat_map(|item| assign(instance, *item, &made)));
            table
                .error("was changed, so the deliveries of those items are assigned again, the cheapest first", "")
                .warn();
        } else if !changed.is_empty() && (!is_as_written(&made)? || is_as_written(&shipped)?) {
            let message = format!("does not agree with `shipments` about `{}`", &instance.items[changed[0]]);
            return Err(table.error(message, "delete the one of the two tables that is not meant"));
        }
    }
    let lots = plan.production();
    for ((item, plant, period), _) in lots.iter().filter(|(_, quantity)| **quantity > 0.0) {
        (plan.setups[(item, plant, period)], plan.links[(item, plant)]) = (true, true);
    }
    let loads = loads(instance, &lots);
    plan.overtime = Grid::from_fn(loads.shape(), |slot| {
        let (load, capacity): (f64, f64) = (loads[slot], instance.capacity[slot]);
        if differ(load, capacity) { (load - capacity).max(0.0) } else { 0.0 }
    });
    Ok(plan)
}

fn read_lots(instance: &Instance, root: Node<'_>) -> Result<Lots, InputError> {
    let mut lots = instance.setup_cost.map(|_| 0.0);
    for record in root.records("production")? {
        lots[read_lot(instance, &record, "period")?] += record.required("quantity")?.amount()?;
    }
    Ok(lots)
}

fn loads(instance: &Instance, lots: &Lots) -> Grid<(Plant, Period), f64> {
    let mut loads = instance.capacity.map(|_| 0.0);
    for (lot @ (_, plant, period), quantity) in lots.iter().filter(|(_, quantity)| **quantity > 0.0) {
        loads[(plant, period)] += instance.setup_time[lot] + instance.unit_time[lot] * quantity;
    }
    loads
}

fn has_loads(instance: &Instance, root: Node<'_>, lots: &Lots) -> Result<bool, InputError> {
    let loads = loads(instance, lots);
    for record in root.records("capacity")? {
        if differ(record.required("used")?.number()?, loads[read_slot(instance, &record, "period")?]) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Serves the earliest demand first, each from the cheapest lot that is made by then. That meets all demand if any
/// assignment does. What is left over goes to the first customer, for the checker to object to.
fn assign(instance: &Instance, item: Item, lots: &Lots) -> Vec<Delivery> {
    let lots = instance
        .periods()
        .flat_map(|made| instance.plants.all().map(move |plant| (plant, made, lots[(item, plant, made)])));
    let mut spare: Vec<(Plant, Period, f64)> = lots.filter(|(.., quantity)| *quantity > 0.0).collect();
    let mut deliveries = Vec::new();
    for (due, customer) in
        instance.periods().flat_map(|due| instance.customers.all().map(move |customer| (due, customer)))
    {
        let cost = |(plant, made, _): &(Plant, Period, f64)| {
            let held = (made.0 + 1..=due.0).map(|period| instance.holding_cost[(item, *plant, Period(period))]);
            instance.transport_cost[(item, *plant, customer)] + held.sum::<f64>()
        };
        spare.sort_by(|one, other| cost(one).total_cmp(&cost(other)));
        let mut wanted = instance.demand[(item, customer, due)];
        for (plant, made, left) in spare.iter_mut().filter(|(_, made, _)| *made <= due) {
            let quantity = wanted.min(*left);
            if quantity > 0.0 {
                deliveries.push(Delivery { item, plant: *plant, made: *made, due, customer, quantity });
            }
            (wanted, *left) = (wanted - quantity, *left - quantity);
        }
    }
    for (plant, made, quantity) in spare.into_iter().filter(|(.., left)| *left > 0.0) {
        deliveries.push(Delivery { item, plant, made, due: made, customer: Customer(0), quantity });
    }
    deliveries
}
