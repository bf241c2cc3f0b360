//! What may stretch where an instance has no plan: capacity, and with vehicles the largest lots and the storage.

use super::{Built, build};
use crate::planning::{Change, Elastic, Stretch, Tolerance, overrun};
use crate::problems::lotsizing::instance::units::{typical_demand, typical_load};
use crate::problems::lotsizing::instance::{Instance, Transport};
use crate::problems::lotsizing::plan::Plan;
use crate::problems::lotsizing::plan::ledger::Ledger;

pub fn elastic(instance: &Instance) -> Elastic<'_, Instance, Plan> {
    // A largest lot is a coefficient of the model, so here it is a bound instead.
    let mut unlimited = instance.clone();
    unlimited.transport.iter_mut().flat_map(|transport| &mut transport.max_lot).for_each(|most| *most = f64::INFINITY);
    let mut model = build(&unlimited, None).model;
    let mut largest_lots = Vec::new();
    let limits = instance.transport.iter().flat_map(|transport| transport.max_lot.copied());
    for (column, most) in
        Stretch::columns(&model, &["lot"]).into_iter().zip(limits).filter(|(_, most)| most.is_finite())
    {
        model.columns[column].upper = most;
        largest_lots.push(Stretch::Upper(column));
    }
    let Built { decode, .. } = build(instance, None);
    Elastic {
        kinds: vec![Stretch::rows(&model, &["capacity"]), largest_lots, Stretch::rows(&model, &["storage"])],
        model,
        decode,
        rules: &["capacity", "max_lot", "storage_capacity"],
        changes,
    }
}

fn changes(instance: &Instance, plan: &Plan) -> Vec<Change> {
    let (ledger, tolerance) = (Ledger::new(instance, plan), Tolerance::around(typical_load(instance)));
    let mut changes = Vec::new();
    for (slot @ (plant, period), capacity) in instance.capacity.iter() {
        if let Some(amount) = overrun(ledger.setup_time[slot] + ledger.production_time[slot], *capacity, tolerance) {
            let owner = if instance.kind.has_one_machine() { "the machine" } else { &instance.plants[plant] };
            changes.push(Change::raise(format!("the capacity of {owner}"), amount).in_period(period.0));
        }
    }
    changes
        .extend(instance.transport.iter().flat_map(|transport| transport_changes(instance, transport, plan, &ledger)));
    changes
}

fn transport_changes(instance: &Instance, transport: &Transport, plan: &Plan, ledger: &Ledger) -> Vec<Change> {
    let (tolerance, mut changes) = (Tolerance::around(typical_demand(instance)), Vec::new());
    for (&lot @ (item, plant, period), quantity) in &plan.lots {
        if let Some(amount) = overrun(*quantity, transport.max_lot[lot], tolerance) {
            let limit = format!("the `max_lot` of {} at {}", &instance.items[item], &instance.plants[plant]);
            changes.push(Change::raise(limit, amount).in_period(period.0));
        }
    }
    for ((site, period), room) in transport.storage_capacity.iter() {
        let held = instance.items.all().map(|item| ledger.stock[(item, site, period)]).sum();
        if let Some(amount) = overrun(held, *room, tolerance) {
            let limit = format!("the `storage_capacity` of {}", &instance.sites[site]);
            changes.push(Change::raise(limit, amount).in_period(period.0));
        }
    }
    changes
}
