//! Writes an instance as `read` takes it back.

use super::nested::{by_name, map_of, parts};
use super::{Flexibility, Instance, Kind, Links, Transfers, Transport};
use crate::input::{Names, by_period, number};
use crate::support::grid::Axis;
use serde_json::{Map, Value, json};

type Record = Map<String, Value>;

pub fn write(instance: &Instance) -> Value {
    let kind = instance.kind;
    let mut writer = Writer { instance, items: records(&instance.items), rest: Record::new() };
    let by_plant = |values: &[f64]| by_name(&instance.plants, values);
    fill(&mut writer.items, "setup_cost", instance.setup_cost.values(), by_plant);
    fill(&mut writer.items, "setup_time", instance.setup_time.values(), by_plant);
    fill(&mut writer.items, "unit_cost", instance.unit_cost.values(), by_plant);
    fill(&mut writer.items, "unit_time", instance.unit_time.values(), by_plant);
    let holding_key = if instance.transport.is_some() { "customer_holding_cost" } else { "holding_cost" };
    fill(&mut writer.items, holding_key, instance.holding_cost.values(), |values| at_sites(instance, values));
    let stock_key = if instance.transport.is_some() { "customer_initial_stock" } else { "initial_stock" };
    writer.on_hand(stock_key, &instance.sites, instance.initial_stock.values());
    writer.plants();
    instance.transfers.iter().for_each(|transfers| writer.transfers(transfers));
    instance.transport.iter().for_each(|transport| writer.transport(transport));
    instance.flexibility.iter().for_each(|flexibility| writer.flexibility(flexibility));
    writer.set("demand", quantities(instance, instance.demand.values()));

    let mut file =
        Record::from_iter([("model".into(), kind.name().into()), ("periods".into(), instance.periods.into())]);
    match kind {
        Kind::SingleItem => file.extend(writer.items.into_iter().flatten().filter(|(key, _)| key != "name")),
        _ => file.extend([("items".into(), writer.items.into())]),
    }
    file.extend(writer.rest);
    file.into()
}

fn records<A: Axis>(names: &Names<A>) -> Vec<Record> {
    names.iter().map(|(_, name)| Record::from_iter([("name".into(), name.into())])).collect()
}

/// Gives each record its part of `values`. No limit is written as no key.
fn fill(records: &mut [Record], key: &str, values: &[f64], write: impl Fn(&[f64]) -> Value) {
    let parts = values.chunks(values.len() / records.len());
    for (record, part) in records.iter_mut().zip(parts).filter(|(_, part)| part[0].is_finite()) {
        record.insert(key.to_owned(), write(part));
    }
}

fn at_sites(instance: &Instance, values: &[f64]) -> Value {
    by_name(&instance.sites, values)
}

fn on_lanes(instance: &Instance, values: &[f64]) -> Value {
    map_of(&instance.plants, values, |values| at_sites(instance, values))
}

fn quantities(instance: &Instance, values: &[f64]) -> Value {
    match instance.kind {
        Kind::SingleItem => by_period(values),
        kind if kind.has_sites() => {
            map_of(&instance.items, values, |values| map_of(&instance.sites, values, by_period))
        }
        _ => map_of(&instance.items, values, by_period),
    }
}

struct Writer<'a> {
    instance: &'a Instance,
    items: Vec<Record>,
    /// The keys that follow `items`.
    rest: Record,
}

impl Writer<'_> {
    fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.rest.insert(key.to_owned(), value.into());
    }

    /// An item without stock has no key.
    fn on_hand<A: Axis>(&mut self, key: &str, places: &Names<A>, stocks: &[f64]) {
        let items = self.items.iter_mut().zip(stocks.chunks(places.len()));
        for (item, stocks) in items.filter(|(_, stocks)| stocks.iter().any(|stock| *stock > 0.0)) {
            let by_place = self.instance.kind.has_sites().then(|| map_of(places, stocks, by_period));
            item.insert(key.to_owned(), by_place.unwrap_or_else(|| number(stocks[0])));
        }
    }

    fn plants(&mut self) {
        let Instance { kind, plants, capacity, .. } = self.instance;
        if kind.has_one_machine() {
            return fill(std::slice::from_mut(&mut self.rest), "capacity", capacity.values(), by_period);
        }
        let mut plants = records(plants);
        fill(&mut plants, "capacity", capacity.values(), by_period);
        self.set(kind.plants_key(), plants);
    }

    fn transfers(&mut self, transfers: &Transfers) {
        let sites = &self.instance.sites;
        let price = |values: &[f64]| by_name(sites, values);
        fill(&mut self.items, "opening_stock_cost", transfers.opening_stock_cost.values(), price);
        let rows = parts(sites, transfers.cost.values()).map(|(from, row)| {
            let others = parts(sites, row).filter(|(to, _)| *to != from);
            (from.to_owned(), Value::Object(others.map(|(to, cost)| (to.to_owned(), by_period(cost))).collect()))
        });
        self.set("transfer_cost", rows.collect::<Record>());
    }

    fn transport(&mut self, transport: &Transport) {
        self.on_hand("initial_stock", &self.instance.plants, transport.initial_stock.values());
        let (instance, items) = (self.instance, &mut self.items);
        let by_plant = |values: &[f64]| by_name(&instance.plants, values);
        fill(items, "holding_cost", transport.plant_holding_cost.values(), by_plant);
        fill(items, "max_lot", transport.max_lot.values(), by_plant);
        fill(items, "transport_cost", transport.unit_cost.values(), |values| on_lanes(instance, values));
        fill(items, "extra_sale_price", transport.extra_sale_price.values(), |values| at_sites(instance, values));
        let mut customers = records(&instance.sites);
        fill(&mut customers, "storage_capacity", transport.storage_capacity.values(), by_period);
        self.set("customers", customers);
        self.set("vehicle_cost", on_lanes(instance, transport.vehicle_cost.values()));
        if transport.vehicle_capacity.is_finite() {
            self.set("vehicle_capacity", number(transport.vehicle_capacity));
        }
        self.set("extra_sale_limit", quantities(instance, transport.extra_sale_limit.values()));
    }

    fn flexibility(&mut self, flexibility: &Flexibility) {
        let Instance { items, plants, .. } = self.instance;
        fill(&mut self.items, "backlog_cost", flexibility.backlog_cost.values(), by_period);
        match &flexibility.links {
            Links::Given(linked) => {
                let machines =
                    |item| plants.iter().filter(move |(plant, _)| linked[(item, *plant)]).map(|(_, name)| name);
                let links =
                    items.iter().map(|(item, name)| (name.to_owned(), json!(machines(item).collect::<Vec<_>>())));
                self.set("links", links.collect::<Record>());
            }
            Links::Bought { cost, budget } => {
                fill(&mut self.items, "link_cost", cost.values(), |values| by_name(plants, values));
                self.set("link_budget", number(*budget));
            }
        }
    }
}
