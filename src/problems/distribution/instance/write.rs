//! Writes an instance as `read` takes it back.

use super::*;
use crate::input::{Nested, by_period, number, without_blanks};
use serde_json::{Value, json};

pub fn write(instance: &Instance) -> Value {
    let by_centre = Nested(&instance.skus, &instance.centres);
    let overrides = |costs: &BTreeMap<(Sku, Centre), Series>| {
        by_centre.write(costs.iter().map(|((sku, centre), cost)| (*sku, *centre, by_period(cost))))
    };
    let stocked = instance.initial_stock.iter().filter(|(_, stock)| **stock > 0.0);
    let minima = instance.minimum_shipments.iter().map(|((centre, group), least)| (*centre, *group, number(*least)));
    let mut file = without_blanks(json!({
        "periods": instance.periods,
        "discount": number(instance.discount),
        "minimum_order_applies": OrderRule::NAMES[instance.order_rule as usize].0,
        "minimum_shipment_per": ShipmentRule::NAMES[instance.shipment_rule as usize].0,
        "skus": instance.skus.all().map(|sku| write_sku(instance, sku)).collect::<Value>(),
        "centres": instance.centres.all().map(|centre| write_centre(instance, centre)).collect::<Value>(),
        "lanes": instance.lane.values().iter().map(|lane| write_lane(instance, lane)).collect::<Value>(),
        "minimum_shipment": Nested(&instance.centres, &instance.groups).write(minima),
        "initial_stock": by_centre.write(stocked.map(|((sku, centre), stock)| (sku, centre, number(*stock)))),
        "unit_cost": overrides(&instance.unit_costs),
        "holding_cost": overrides(&instance.holding_costs),
        "transport_cost": instance.write_by_lane(&instance.transport_costs),
    }));
    file["demand"] = by_centre.write_series(&instance.demand);
    file
}

impl Instance {
    /// What `read_by_lane` takes back.
    pub fn write_by_lane(&self, values: &BTreeMap<(Sku, Lane), Series>) -> Value {
        let mut map = json!({});
        for ((sku, lane), values) in values {
            let LaneData { from, to, .. } = self.lane[*lane];
            map[&self.skus[*sku]][&self.centres[from]][&self.centres[to]] = by_period(values);
        }
        map
    }
}

fn write_sku(instance: &Instance, sku: Sku) -> Value {
    let data = &instance.sku[sku];
    without_blanks(json!({
        "name": &instance.skus[sku],
        "family": &instance.families[data.family],
        "group": data.group.map(|group| &instance.groups[group]),
        "price": number(data.price),
        "unit_cost": by_period(&data.unit_cost),
        "holding_cost": by_period(&data.holding_cost),
    }))
}

fn write_centre(instance: &Instance, centre: Centre) -> Value {
    let data = &instance.centre[centre];
    let unless_zero = |values: &[f64]| values.iter().any(|value| *value > 0.0).then(|| by_period(values));
    without_blanks(json!({
        "name": &instance.centres[centre],
        "produces": data.produces,
        "ships": data.ships,
        "setup_cost": unless_zero(&data.setup_cost),
        "minimum_order": unless_zero(&data.minimum_order),
        "maximum_order": by_period(&data.maximum_order),
        "shipping_capacity": by_period(&data.shipping_capacity),
    }))
}

fn write_lane(instance: &Instance, lane: &LaneData) -> Value {
    json!({
        "from": &instance.centres[lane.from],
        "to": &instance.centres[lane.to],
        "lead_time": lane.lead_time,
        "cost": by_period(&lane.cost),
    })
}
