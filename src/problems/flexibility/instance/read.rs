//! Reads an instance file.

use super::size::{self, MOST_PERIODS};
use super::{Customer, Instance, Item, Period, Plant, Setup};
use crate::input::{Fields, InputError, Names, Nested, Node};
use crate::planning::values::read_by_plant;
use crate::support::grid::Grid;

const KEYS: &[&str] = &[
    "problem",
    "version",
    "periods",
    "link_budget",
    "links",
    "items",
    "plants",
    "customers",
    "transport_cost",
    "demand",
];

pub fn read(root: Node<'_>) -> Result<Instance, InputError> {
    let fields = root.fields(KEYS)?;
    let horizon = fields.required("periods")?.whole(1, MOST_PERIODS)?;
    let items = Names::<Item>::read("item", fields.required("items")?)?;
    let plants = Names::<Plant>::read("plant", fields.required("plants")?)?;
    let customers = Names::<Customer>::read("customer", fields.required("customers")?)?;
    size::admit([items.len(), plants.len(), customers.len(), horizon], fields.required("periods")?)?;
    let records = |key: &str, known: &[&str]| -> Result<Vec<Fields<'_>>, InputError> {
        fields.required(key)?.list()?.into_iter().map(|entry| entry.fields(known)).collect()
    };
    let item_records =
        records("items", &["name", "setup_cost", "setup_time", "holding_cost", "unit_cost", "unit_time", "link_cost"])?;
    let plant_records = records("plants", &["name", "capacity", "overtime_cost"])?;

    let by_item = |key: &str, periods: usize, default: Option<f64>| -> Result<Grid<Setup, f64>, InputError> {
        let read = |record: &Fields<'_>| match (record.optional(key), default) {
            (None, Some(default)) => Ok(vec![vec![default; periods]; plants.len()]),
            _ => read_by_plant(record.required(key)?, &plants, periods),
        };
        let values = item_records.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        Ok(Grid::from_fn([items.len(), plants.len(), periods], |(item, plant, period): Setup| {
            values[item.0][plant.0][period.0]
        }))
    };
    let by_plant = |key: &str| -> Result<Grid<(Plant, Period), f64>, InputError> {
        let values =
            plant_records.iter().map(|record| record.required(key)?.series(horizon)).collect::<Result<Vec<_>, _>>()?;
        Ok(Grid::from_fn([plants.len(), horizon], |(plant, period): (Plant, Period)| values[plant.0][period.0]))
    };
    let link_cost = by_item("link_cost", 1, Some(1.0))?;
    let instance = Instance {
        setup_cost: by_item("setup_cost", horizon, None)?,
        setup_time: by_item("setup_time", horizon, None)?,
        holding_cost: by_item("holding_cost", horizon, None)?,
        unit_cost: by_item("unit_cost", horizon, Some(0.0))?,
        unit_time: by_item("unit_time", horizon, Some(1.0))?,
        capacity: by_plant("capacity")?,
        overtime_cost: by_plant("overtime_cost")?,
        transport_cost: read_transport(fields.required("transport_cost")?, &items, &plants, &customers)?,
        demand: Nested(&items, &customers).read_series(Some(fields.required("demand")?), horizon)?,
        link_cost: Grid::from_fn([items.len(), plants.len()], |(item, plant)| link_cost[(item, plant, Period(0))]),
        link_budget: fields.read("link_budget", Node::amount)?,
        allowed: read_links(fields.optional("links"), &items, &plants, true)?,
        items,
        plants,
        customers,
        horizon,
    };
    super::unused::warn(&instance, &fields);
    Ok(instance)
}

/// Plant, then customer, then a number or a map by item; or item, then plant, then customer.
fn read_transport(
    node: Node<'_>,
    items: &Names<Item>,
    plants: &Names<Plant>,
    customers: &Names<Customer>,
) -> Result<Grid<(Item, Plant, Customer), f64>, InputError> {
    let mut costs = Grid::filled([items.len(), plants.len(), customers.len()], 0.0);
    // Where the names fit both orders, plant first wins: it is the order that lotlab writes.
    let fits_plant_first =
        plants.entries(node).is_ok_and(|lanes| lanes.iter().all(|(_, lane)| customers.entries(*lane).is_ok()));
    let is_three_deep = |(_, outer): &(&str, Node<'_>)| {
        outer.entries().is_ok_and(|inner| inner.iter().any(|(_, value)| value.is_map()))
    };
    if !fits_plant_first && node.entries()?.iter().any(is_three_deep) && items.entries(node).is_ok() {
        for (item, by_plant) in items.every_entry(node)? {
            for (plant, by_customer) in plants.every_entry(by_plant)? {
                for (customer, cost) in customers.every_entry(by_customer)? {
                    costs[(item, plant, customer)] = cost.amount()?;
                }
            }
        }
        return Ok(costs);
    }
    for (plant, by_customer) in plants.every_entry(node)? {
        for (customer, cost) in customers.every_entry(by_customer)? {
            for (item, cost) in
                if cost.is_map() { items.every_entry(cost)? } else { items.all().map(|item| (item, cost)).collect() }
            {
                costs[(item, plant, customer)] = cost.amount()?;
            }
        }
    }
    Ok(costs)
}

/// Item, then its plants. Every plant of an item that is left out is `unlisted`.
pub fn read_links(
    node: Option<Node<'_>>,
    items: &Names<Item>,
    plants: &Names<Plant>,
    unlisted: bool,
) -> Result<Grid<(Item, Plant), bool>, InputError> {
    let mut links = Grid::filled([items.len(), plants.len()], unlisted);
    for (item, listed) in node.map(|node| items.entries(node)).transpose()?.unwrap_or_default() {
        plants.all().for_each(|plant| links[(item, plant)] = false);
        for plant in listed.one_or_many() {
            links[(item, plants.find(plant)?)] = true;
        }
    }
    Ok(links)
}
