//! An instance as its file holds it.

use super::{Component, Instance, Supply, Usage};
use crate::input::{by_period, number, without_blanks};
use serde_json::{Value, json};

pub fn write(instance: &Instance) -> Value {
    let components: Vec<Value> = instance.components.all().map(|component| write_part(instance, component)).collect();
    let mut file = json!({"periods": instance.periods, "components": components});
    if !instance.supplies.values().is_empty() {
        let supplies = instance.resources.iter().zip(instance.supplies.values());
        file["resources"] = supplies.map(|((_, name), supply)| write_supply(name, supply)).collect();
    }
    file
}

fn write_part(instance: &Instance, component: Component) -> Value {
    let part = &instance.parts[component];
    let link = |(successor, units): &(Component, f64)| (instance.components[*successor].to_owned(), number(*units));
    let usage = |usage: &Usage| {
        let amounts = json!({"setup": by_period(&usage.setup), "unit": by_period(&usage.unit)});
        (instance.resources[usage.resource].to_owned(), amounts)
    };
    without_blanks(json!({
        "name": &instance.components[component],
        "lead_time": instance.structure.lead_time[component],
        "used_in": instance.structure.used_in[component].iter().map(link).collect::<Value>(),
        "opening_stock": number(part.opening_stock),
        "demand": by_period(&part.demand),
        "committed": by_period(&part.committed),
        "setup_cost": by_period(&part.setup_cost),
        "unit_cost": by_period(&part.unit_cost),
        "holding_cost": by_period(&part.holding_cost),
        "usage": part.usage.iter().map(usage).collect::<Value>(),
    }))
}

fn write_supply(name: &str, supply: &Supply) -> Value {
    let mut entry = json!({"name": name, "capacity": by_period(&supply.capacity)});
    if supply.overtime_limit.iter().any(|limit| *limit > 0.0) {
        entry["overtime_cost"] = by_period(&supply.overtime_cost);
        if supply.overtime_limit[0].is_finite() {
            entry["overtime_limit"] = by_period(&supply.overtime_limit);
        }
    }
    entry
}
