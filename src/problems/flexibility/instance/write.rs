//! An instance as its file holds it.

use super::{Instance, Item, Period, Plant, Setup};
use crate::input::{number, series};
use crate::planning::values::write_by_plant;
use crate::support::grid::Grid;
use serde_json::{Value, json};

pub fn write_links(instance: &Instance, links: &Grid<(Item, Plant), bool>) -> Value {
    let linked = |item| {
        instance.plants.iter().filter(|(plant, _)| links[(item, *plant)]).map(|(_, name)| name).collect::<Value>()
    };
    instance.items.iter().map(|(item, name)| (name, linked(item))).collect()
}

pub fn write(instance: &Instance) -> Value {
    let Instance { items, plants, customers, .. } = instance;
    let write_item = |(item, name): (Item, &str)| {
        let by_plant = |values: &Grid<Setup, f64>| {
            write_by_plant(plants, |plant| instance.periods().map(move |period| values[(item, plant, period)]))
        };
        json!({
            "name": name,
            "setup_cost": by_plant(&instance.setup_cost),
            "setup_time": by_plant(&instance.setup_time),
            "holding_cost": by_plant(&instance.holding_cost),
            "unit_cost": by_plant(&instance.unit_cost),
            "unit_time": by_plant(&instance.unit_time),
            "link_cost": write_by_plant(plants, |plant| [instance.link_cost[(item, plant)]]),
        })
    };
    let write_plant = |(plant, name): (Plant, &str)| {
        let by_period =
            |values: &Grid<(Plant, Period), f64>| series(instance.periods().map(|period| values[(plant, period)]));
        json!({"name": name, "capacity": by_period(&instance.capacity), "overtime_cost": by_period(&instance.overtime_cost)})
    };
    let lane = |plant, customer| write_by_plant(items, |item| [instance.transport_cost[(item, plant, customer)]]);
    let lanes = |plant| customers.iter().map(|(customer, name)| (name, lane(plant, customer))).collect::<Value>();
    let order = |item, customer| series(instance.periods().map(|period| instance.demand[(item, customer, period)]));
    let orders = |item| customers.iter().map(|(customer, name)| (name, order(item, customer))).collect::<Value>();

    let mut file = json!({"periods": instance.horizon});
    if let Some(budget) = instance.link_budget {
        file["link_budget"] = number(budget);
    }
    if instance.allowed.values().contains(&false) {
        file["links"] = write_links(instance, &instance.allowed);
    }
    file["items"] = items.iter().map(write_item).collect();
    file["plants"] = plants.iter().map(write_plant).collect();
    file["customers"] = customers.iter().map(|(_, name)| name).collect();
    file["transport_cost"] = plants.iter().map(|(plant, name)| (name, lanes(plant))).collect();
    file["demand"] = items.iter().map(|(item, name)| (name, orders(item))).collect();
    file
}
