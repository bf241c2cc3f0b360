//! The layout in which each block of numbers follows a heading.

use super::{LEAD_TIME_MEND, resource_name};
use crate::input::InputError;
use crate::input::number_lines::NumberLines;
use serde_json::{Value, json};
use std::path::Path;

const FIRST_HEADING: &str = "Modelname";
const COUNTS_HEADING: &str = "NumberOfPeriods,Items,Resources";

pub fn recognise(path: &Path, text: &str) -> Option<Result<Value, InputError>> {
    let lines = NumberLines::new(path, text);
    lines.is_at(FIRST_HEADING).then(|| read(lines))
}

fn read(mut lines: NumberLines<'_>) -> Result<Value, InputError> {
    lines.heading(FIRST_HEADING)?;
    if !lines.is_at(COUNTS_HEADING) {
        lines.line("the instance's name")?;
    }
    lines.heading(COUNTS_HEADING)?;
    let [periods, items, resources] = lines.counts("the number of periods, of items and of resources")?;
    lines.heading("SetupCost,HoldingCost,LeadTime,InitialInventory,NameOfItem")?;
    let (names, mut components): (Vec<String>, Vec<Value>) =
        (1..=items).map(|item| read_item(&mut lines, item)).collect::<Result<_, _>>()?;

    let bill = block(&mut lines, "BOM", [items, items], "the units in each item of item")?;
    let demand = block(&mut lines, "ExternalDemand", [items, periods], "the demand for item")?;
    let capacity = block(&mut lines, "CapacityLimits", [resources, periods], "the capacities of resource")?;
    let unit = block(&mut lines, "CapacityNeedsForProduction", [resources, items], "the unit times on resource")?;
    let setup = block(&mut lines, "CapacityNeedsForSetup", [resources, items], "the setup times on resource")?;
    lines.heading("OverTimeCosts")?;
    let overtime_cost = lines.numbers(resources, "an overtime cost for each resource")?;
    lines.finish(1)?;

    for (item, component) in components.iter_mut().enumerate() {
        let successors = names.iter().zip(&bill[item]).filter(|(_, units)| **units > 0.0);
        component["used_in"] = successors.map(|(name, units)| (name, *units)).collect();
        component["demand"] = json!(demand[item]);
        component["usage"] = (0..resources)
            .map(|resource| (resource, setup[resource][item], unit[resource][item]))
            .filter(|(_, setup, unit)| setup + unit > 0.0)
            .map(|(resource, setup, unit)| (resource_name(resource), json!({"setup": setup, "unit": unit})))
            .collect();
    }
    let supply = |resource: usize| json!({"name": resource_name(resource), "capacity": capacity[resource], "overtime_cost": overtime_cost[resource]});
    Ok(
        json!({"periods": periods, "components": components, "resources": (0..resources).map(supply).collect::<Value>()}),
    )
}

/// The item's name, and its entry of `components`.
fn read_item(lines: &mut NumberLines<'_>, item: usize) -> Result<(String, Value), InputError> {
    let what = format!("the setup cost, holding cost, lead time and opening stock of item {item}");
    let mut words = lines.line(&what)?.split_whitespace();
    let numbers = lines.parse(words.by_ref().take(4), 4, &what)?;
    let name = words.collect::<Vec<_>>().join(" ");
    if name.is_empty() {
        return Err(lines.error(format!("item {item} has no name"), "write its four numbers, and then its name"));
    }
    if numbers[2] > 0.0 {
        let message =
            format!("`{name}` has a lead time of {}, and lotlab reads this layout without lead times", numbers[2]);
        return Err(lines.error(message, LEAD_TIME_MEND));
    }
    let entry =
        json!({"name": name, "setup_cost": numbers[0], "holding_cost": numbers[1], "opening_stock": numbers[3]});
    Ok((name, entry))
}

fn block(
    lines: &mut NumberLines<'_>,
    heading: &str,
    shape: [usize; 2],
    what: &str,
) -> Result<Vec<Vec<f64>>, InputError> {
    lines.heading(heading)?;
    lines.rows(shape, what)
}
