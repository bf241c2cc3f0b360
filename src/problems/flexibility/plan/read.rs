//! Reads a plan file.

use super::{Delivery, Plan};
use crate::input::{Fields, InputError, Node};
use crate::problems::flexibility::instance::{Instance, Period, read_links};

pub fn read(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let fields = root.fields(&["problem", "version", "links", "setups", "overtime", "deliveries"])?;
    let records = |key: &str, known: &[&str]| -> Result<Vec<Fields<'_>>, InputError> {
        fields.read(key, Node::list)?.unwrap_or_default().into_iter().map(|entry| entry.fields(known)).collect()
    };
    let item = |record: &Fields<'_>| instance.items.find(record.required("item")?);
    let plant = |record: &Fields<'_>| instance.plants.find(record.required("plant")?);
    let period = |record: &Fields<'_>, key: &str| {
        Ok::<_, InputError>(Period(record.required(key)?.whole(1, instance.horizon)? - 1))
    };
    let mut plan = Plan::empty(instance);
    plan.links = read_links(fields.optional("links"), &instance.items, &instance.plants, false)?;
    for record in records("setups", &["item", "plant", "period"])? {
        plan.setups[(item(&record)?, plant(&record)?, period(&record, "period")?)] = true;
    }
    for record in records("overtime", &["plant", "period", "time"])? {
        plan.overtime[(plant(&record)?, period(&record, "period")?)] += record.required("time")?.number()?;
    }
    for record in records("deliveries", &["item", "plant", "made", "due", "customer", "quantity"])? {
        plan.deliveries.push(Delivery {
            item: item(&record)?,
            plant: plant(&record)?,
            made: period(&record, "made")?,
            due: period(&record, "due")?,
            customer: instance.customers.find(record.required("customer")?)?,
            quantity: record.required("quantity")?.number()?,
        });
    }
    Ok(plan)
}
