//! Reads a plan from its tables.

use super::{Passage, Plan};
use crate::input::{Fields, InputError, Node};
use crate::problems::network::instance::{Instance, Period};
use crate::support::grid::Grid;
use std::collections::BTreeMap;

pub fn from_tables(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let period = |record: &Fields<'_>| record.period("period", instance.periods).map(Period);
    let place = |record: &Fields<'_>| {
        let (site, product) =
            (instance.sites.find(record.required("node")?)?, instance.products.find(record.required("product")?)?);
        Ok::<_, InputError>((site, product, period(record)?))
    };
    let nothing = || instance.production.map(|_| 0.0);
    let mut plan = Plan {
        flows: BTreeMap::new(),
        stock: nothing(),
        adjustable_production: nothing(),
        adjustable_consumption: nothing(),
        transformations: Grid::filled([instance.rules.len(), instance.periods], 0.0),
        shortage: nothing(),
        excess: nothing(),
    };
    for record in root.records("flows")? {
        let still = || Passage { enters: vec![0.0; instance.periods], leaves: vec![0.0; instance.periods] };
        let (flow, period) = (plan.flows.entry(instance.read_leg(&record)?).or_insert_with(still), period(&record)?.0);
        let enters = record.required("enters")?.amount()?;
        flow.enters[period] += enters;
        flow.leaves[period] += record.amount_or("leaves", enters)?;
    }
    for record in root.records("stock")? {
        plan.stock[place(&record)?] += record.amount_or("quantity", 0.0)?;
    }
    for record in root.records("shortages")? {
        plan.shortage[place(&record)?] += record.amount_or("shortage", 0.0)?;
        plan.excess[place(&record)?] += record.amount_or("excess", 0.0)?;
    }
    for record in root.records("adjustments")? {
        let produces = record.required("kind")?.choice(&[("production", true), ("consumption", false)])?;
        let adjusted = if produces { &mut plan.adjustable_production } else { &mut plan.adjustable_consumption };
        adjusted[place(&record)?] += record.amount_or("quantity", 0.0)?;
    }
    // A rule has a row for each of its inputs.
    let mut blends = BTreeMap::new();
    for record in root.records("blends")? {
        let (key, made) =
            ((instance.rules.find(record.required("rule")?)?, period(&record)?), record.required("made")?);
        plan.transformations[key] = made.amount()?;
        if blends.insert(key, made.amount()?).is_some_and(|earlier| earlier != plan.transformations[key]) {
            return Err(made.error("differs from this rule's other row in the period", "write the same amount in each"));
        }
    }
    Ok(plan)
}
