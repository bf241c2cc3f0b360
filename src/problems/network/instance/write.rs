//! Writes an instance as `read` takes it back.

use super::values::{Scope, unless};
use super::*;
use crate::input::{Nested, by_period, number, without_blanks};
use serde_json::{Value, json};

pub fn write(instance: &Instance) -> Value {
    let by_place = Nested(&instance.sites, &instance.products);
    let (listed, enumerated) = instance.connections.as_ref().map(|all| all.write(instance)).unwrap_or_default();
    let adjustments = |levels: &BTreeMap<(Site, Product), Level>| -> Value {
        levels.iter().map(|(place, level)| write_level(instance, json!({}), *place, level, "cost")).collect()
    };
    let stocks = instance.stocks.iter().map(|(place, stock)| {
        let mut record = write_level(instance, json!({}), *place, &stock.level, "cost");
        record["initial"] = number(stock.initial);
        record
    });
    let fills = instance.line_fill.iter().map(|(leg, quantity)| {
        let mut record = instance.write_leg(*leg);
        record["quantity"] = number(*quantity);
        record
    });
    without_blanks(json!({
        "periods": instance.periods,
        "products": instance.products.iter().map(|(_, name)| name).collect::<Value>(),
        "penalties": instance.penalties.write(),
        "nodes": instance.sites.all().map(|site| write_site(instance, site)).collect::<Value>(),
        "arcs": instance.arcs.all().map(|arc| write_arc(instance, arc)).collect::<Value>(),
        "connections": listed,
        "enumerate_connections": enumerated,
        "line_fill": fills.collect::<Value>(),
        "production": by_place.write_series(&instance.production),
        "consumption": by_place.write_series(&instance.consumption),
        "stocks": stocks.collect::<Value>(),
        "adjustable_production": adjustments(&instance.adjustable_production),
        "adjustable_consumption": adjustments(&instance.adjustable_consumption),
        "rules": instance.rules.all().map(|rule| write_rule(instance, rule)).collect::<Value>(),
    }))
}

impl Instance {
    /// What `read_leg` takes back.
    pub fn write_leg(&self, leg: Leg) -> Value {
        let (arc, product) = (&self.arcs[leg.arc], &self.products[leg.product]);
        without_blanks(json!({"connection": self.connection_name(leg), "arc": arc, "product": product}))
    }
}

/// Adds a place and a level to `record`.
fn write_level(instance: &Instance, mut record: Value, place: (Site, Product), level: &Level, cost: &str) -> Value {
    record["node"] = instance.sites[place.0].into();
    record["product"] = instance.products[place.1].into();
    record["minimum"] = unless(&level.minimum, 0.0);
    record["maximum"] = unless(&level.maximum, f64::INFINITY);
    record["target"] = unless(&level.target, 0.0);
    record[cost] = unless(&level.cost, 0.0);
    without_blanks(record)
}

fn write_site(instance: &Instance, site: Site) -> Value {
    let data = &instance.site[site];
    without_blanks(json!({
        "name": &instance.sites[site],
        "sends": data.sends,
        "receives": data.receives,
        "stock_below_target": data.stock_below_target.map(number),
        "stock_above_target": data.stock_above_target.map(number),
    }))
}

fn write_arc(instance: &Instance, arc: Arc) -> Value {
    let (data, scope) = (&instance.arc[arc], Scope { products: &instance.products, periods: instance.periods });
    without_blanks(json!({
        "name": &instance.arcs[arc],
        "from": &instance.sites[data.from],
        "to": &instance.sites[data.to],
        "cost": scope.write_by_product(&data.cost, 0.0),
        "weight": scope.write_by_product(&data.weight, 1.0),
        "minimum": unless(&data.minimum, 0.0),
        "maximum": unless(&data.maximum, f64::INFINITY),
        "volume": unless(&[data.volume], 0.0),
    }))
}

fn write_rule(instance: &Instance, rule: Rule) -> Value {
    let data = &instance.rule[rule];
    let name = json!({"name": &instance.rules[rule]});
    let mut record = write_level(instance, name, (data.site, data.product), &data.level, "priority");
    let inputs = data.inputs.iter().map(|(input, shares)| (&instance.products[*input], by_period(shares)));
    record["inputs"] = inputs.collect();
    record
}
