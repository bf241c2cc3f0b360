//! Reads a plan file.

use super::{Delivery, Plan};
use crate::input::{Fields, InputError, Node};
use crate::problems::flexibility::instance::{Instance, Period, Plant, Setup, read_links};

pub fn read(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let fields = root.fields(&["problem", "version", "links", "setups", "overtime", "deliveries"])?;
    let records = |key: &str, known: &[&str]| -> Result<Vec<Fields<'_>>, InputError> {
        fields.list(key)?.into_iter().map(|entry| entry.fields(known)).collect()
    };
    let mut plan = Plan::empty(instance);
    plan.links = read_links(fields.optional("links"), &instance.items, &instance.plants, false)?;
    for record in records("setups", &["item", "plant", "period"])? {
        plan.setups[read_lot(instance, &record, "period")?] = true;
    }
    for record in records("overtime", &["plant", "period", "time"])? {
        plan.overtime[read_slot(instance, &record, "period")?] += record.required("time")?.number()?;
    }
    for record in records("deliveries", &["item", "plant", "made", "due", "customer", "quantity"])? {
        plan.deliveries.push(read_delivery(instance, &record)?);
    }
    Ok(plan)
}

/// The plant, and the period under `key`.
pub fn read_slot(instance: &Instance, record: &Fields<'_>, key: &str) -> Result<(Plant, Period), InputError> {
    let plant = instance.plants.find(record.required("plant")?)?;
    Ok((plant, Period(record.period(key, instance.horizon)?)))
}

pub fn read_lot(instance: &Instance, record: &Fields<'_>, key: &str) -> Result<Setup, InputError> {
    let (item, (plant, period)) = (instance.items.find(record.required("item")?)?, read_slot(instance, record, key)?);
    Ok((item, plant, period))
}

pub fn read_delivery(instance: &Instance, record: &Fields<'_>) -> Result<Delivery, InputError> {
    let ((item, plant, made), (_, due)) = (read_lot(instance, record, "made")?, read_slot(instance, record, "due")?);
    let customer = instance.customers.find(record.required("customer")?)?;
    Ok(Delivery { item, plant, made, due, customer, quantity: record.required("quantity")?.number()? })
}
