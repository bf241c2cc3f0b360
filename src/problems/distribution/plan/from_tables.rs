//! Reads a plan from its tables. What is not lost is sold, and a family is set up wherever it is made.

use super::{Plan, Quantities};
use crate::input::{Fields, InputError, Node};
use crate::problems::distribution::instance::{Instance, Period};
use std::collections::{BTreeMap, HashMap};

pub fn from_tables(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let period = |record: &Fields<'_>| record.period("period", instance.periods).map(Period);
    let sku = |record: &Fields<'_>| instance.skus.find(record.required("sku")?);
    let centre = |record: &Fields<'_>, key| instance.centres.find(record.required(key)?);
    let quantities = |table| -> Result<Quantities, InputError> {
        let mut quantities = instance.demand.map(|_| 0.0);
        for record in root.records(table)? {
            quantities[(sku(&record)?, centre(&record, "centre")?, period(&record)?)] +=
                record.required("quantity")?.amount()?;
        }
        Ok(quantities)
    };
    let (production, lost) = (quantities("production")?, quantities("lost_sales")?);
    let lanes: HashMap<_, _> = instance.lane.iter().map(|(lane, data)| ((data.from, data.to), lane)).collect();
    let mut shipments = BTreeMap::new();
    for record in root.records("shipments")? {
        let Some(lane) = lanes.get(&(centre(&record, "from")?, centre(&record, "to")?)) else {
            let to = record.required("to")?;
            return Err(to.error("no lane leads here from `from`", "add it to the instance's `lanes`"));
        };
        let sent = shipments.entry((sku(&record)?, *lane)).or_insert_with(|| vec![0.0; instance.periods]);
        sent[period(&record)?.0] += record.required("quantity")?.amount()?;
    }
    let made = production.iter().filter(|(_, made)| **made > 0.0);
    let setups = made.map(|((sku, centre, period), _)| (period, centre, instance.sku[sku].family)).collect();
    let sales = Quantities::from_fn(lost.shape(), |key| (instance.demand[key] - lost[key]).max(0.0));
    Ok(Plan { setups, production, shipments, sales })
}
