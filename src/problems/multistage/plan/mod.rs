//! A plan: the lots to start. Setups, stock and overtime follow from them.

pub mod ledger;
mod tables;

pub use tables::{LAYOUT, tables};

use super::instance::{Component, Instance};
use crate::input::{InputError, Node, number};
use serde_json::{Value, json};
use std::collections::HashSet;

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub lots: Vec<Lot>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lot {
    pub component: Component,
    /// When production starts.
    pub period: usize,
    pub quantity: f64,
}

pub fn read(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let mut seen = HashSet::new();
    let read_lot = |node: Node<'_>| {
        let fields = node.fields(&["component", "period", "quantity"])?;
        let component = instance.components.find(fields.required("component")?)?;
        let period = fields.required("period")?.whole(1, u32::MAX as usize)?;
        if !seen.insert((component, period)) {
            let name = &instance.components[component];
            return Err(node.error(format!("`{name}` has a second lot in period {period}"), "add the two into one"));
        }
        Ok(Lot { component, period: period - 1, quantity: fields.required("quantity")?.number()? })
    };
    let lots = root.fields(&["problem", "version", "lots"])?.required("lots")?.list()?;
    Ok(Plan { lots: lots.into_iter().map(read_lot).collect::<Result<_, _>>()? })
}

/// The table of lots shows the committed ones too, which are the instance's. One that was changed stays, to be refused.
pub fn from_tables(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let mut plan = read(instance, root)?;
    plan.lots.retain(|lot| {
        let committed = instance.parts[lot.component].committed.get(lot.period);
        committed.is_none_or(|committed| (committed - lot.quantity).abs() > 1e-12 * committed)
    });
    Ok(plan)
}

pub fn write(instance: &Instance, plan: &Plan) -> Value {
    let record = |lot: &Lot| json!({"component": &instance.components[lot.component], "period": lot.period + 1, "quantity": number(lot.quantity)});
    json!({"lots": plan.lots.iter().map(record).collect::<Vec<_>>()})
}
