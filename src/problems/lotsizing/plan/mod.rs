//! The decisions of a plan. Setups, stock, backlog and links follow from them.

pub mod ledger;
pub mod tables;

// The tables of decisions are the lists of a plan file.
pub use read as from_tables;
pub use tables::{LAYOUT, tables};

use super::instance::{DemandKey, Instance, Item, Kind, LaneKey, LotKey, Period, Plant, ShipmentKey, Site};
use crate::input::{InputError, Node, number};
use crate::support::grid::Key;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// What is not listed is 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    pub lots: BTreeMap<LotKey, f64>,
    /// Transfers between plants, or deliveries to customers.
    pub shipments: BTreeMap<ShipmentKey, f64>,
    pub opening_stock: BTreeMap<(Item, Site), f64>,
    pub vehicles: BTreeMap<LaneKey, f64>,
    pub extra_sales: BTreeMap<DemandKey, f64>,
}

/// What a field of a record names.
#[derive(Clone, Copy)]
enum Entity {
    Item,
    Plant,
    Site,
    Period,
}

/// A list of flat records in a plan file.
pub struct Part {
    pub name: &'static str,
    /// A field for each axis of the key, and then the amount's.
    pub fields: &'static [&'static str],
    axes: &'static [Entity],
}

pub const OPENING_STOCK: Part =
    Part { name: "opening_stock", fields: &["item", "plant", "quantity"], axes: &[Entity::Item, Entity::Site] };
pub const VEHICLES: Part = Part {
    name: "vehicles",
    fields: &["from", "to", "period", "count"],
    axes: &[Entity::Plant, Entity::Site, Entity::Period],
};
pub const EXTRA_SALES: Part = Part {
    name: "extra_sales",
    fields: &["item", "customer", "period", "quantity"],
    axes: &[Entity::Item, Entity::Site, Entity::Period],
};

impl Part {
    pub fn lots(kind: Kind) -> Self {
        let fields: &[&str] = if kind.has_sites() {
            &["item", "plant", "period", "quantity"]
        } else {
            &["item", "machine", "period", "quantity"]
        };
        Self { name: "lots", fields, axes: &[Entity::Item, Entity::Plant, Entity::Period] }
    }

    pub fn shipments(kind: Kind) -> Self {
        Self {
            name: if kind == Kind::MultiPlant { "transfers" } else { "shipments" },
            fields: &["item", "from", "to", "period", "quantity"],
            axes: &[Entity::Item, Entity::Plant, Entity::Site, Entity::Period],
        }
    }

    fn amount_field(&self) -> &'static str {
        self.fields[self.axes.len()]
    }

    /// The fields that name `key`, each with its value.
    pub fn describe<K: Key>(&self, instance: &Instance, key: K) -> Vec<(&'static str, Value)> {
        let positions = key.positions();
        let named = self.fields.iter().zip(self.axes).zip(positions.as_ref());
        named.map(|((field, entity), position)| (*field, entity.name(instance, *position))).collect()
    }

    fn read<K: Key + Ord>(&self, instance: &Instance, root: Node<'_>) -> Result<BTreeMap<K, f64>, InputError> {
        let mut amounts = BTreeMap::new();
        for record in root.get(self.name).map(Node::list).transpose()?.unwrap_or_default() {
            let fields = record.fields(self.fields)?;
            let mut positions = K::Positions::default();
            for ((position, field), entity) in positions.as_mut().iter_mut().zip(self.fields).zip(self.axes) {
                if !entity.goes_unsaid(instance.kind) || fields.optional(field).is_some() {
                    *position = entity.find(instance, fields.required(field)?)?;
                }
            }
            let amount = fields.required(self.amount_field())?.number()?;
            if amounts.insert(K::from_positions(positions), amount).is_some() {
                return Err(record.error("repeats an earlier record", "add the two amounts up in one record"));
            }
        }
        Ok(amounts)
    }

    fn write<K: Key>(&self, instance: &Instance, amounts: &BTreeMap<K, f64>) -> (String, Value) {
        let record = |(key, amount): (&K, &f64)| {
            let said = self.describe(instance, *key).into_iter().zip(self.axes);
            let said = said.filter(|(_, entity)| !entity.goes_unsaid(instance.kind)).map(|(field, _)| field);
            let fields = said.chain([(self.amount_field(), number(*amount))]);
            Value::Object(fields.map(|(field, value)| (field.to_owned(), value)).collect())
        };
        (self.name.to_owned(), amounts.iter().map(record).collect())
    }
}

impl Entity {
    fn goes_unsaid(self, kind: Kind) -> bool {
        match self {
            Self::Item => kind == Kind::SingleItem,
            Self::Plant => kind.has_one_machine(),
            Self::Site | Self::Period => false,
        }
    }

    fn find(self, instance: &Instance, node: Node<'_>) -> Result<usize, InputError> {
        Ok(match self {
            Self::Item => instance.items.find(node)?.0,
            Self::Plant => instance.plants.find(node)?.0,
            Self::Site => instance.sites.find(node)?.0,
            Self::Period => node.whole(1, instance.periods)? - 1,
        })
    }

    fn name(self, instance: &Instance, position: usize) -> Value {
        match self {
            Self::Item => instance.items[Item(position)].into(),
            Self::Plant => instance.plants[Plant(position)].into(),
            Self::Site => instance.sites[Site(position)].into(),
            Self::Period => (position + 1).into(),
        }
    }
}

pub fn read(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let known = [&["problem", "version"], part_names(instance.kind)].concat();
    root.fields(&known)?.required("lots")?.list()?;
    Ok(Plan {
        lots: Part::lots(instance.kind).read(instance, root)?,
        shipments: Part::shipments(instance.kind).read(instance, root)?,
        opening_stock: OPENING_STOCK.read(instance, root)?,
        vehicles: VEHICLES.read(instance, root)?,
        extra_sales: EXTRA_SALES.read(instance, root)?,
    })
}

pub fn write(instance: &Instance, plan: &Plan) -> Value {
    let mut parts = Map::from_iter([
        Part::lots(instance.kind).write(instance, &plan.lots),
        Part::shipments(instance.kind).write(instance, &plan.shipments),
        OPENING_STOCK.write(instance, &plan.opening_stock),
        VEHICLES.write(instance, &plan.vehicles),
        EXTRA_SALES.write(instance, &plan.extra_sales),
    ]);
    parts.retain(|name, _| part_names(instance.kind).contains(&name.as_str()));
    Value::Object(parts)
}

impl Plan {
    /// Clears a solver's rounding noise, which would otherwise count as setups.
    pub fn tidied(mut self) -> Self {
        tidy(&mut self.lots);
        tidy(&mut self.shipments);
        tidy(&mut self.opening_stock);
        tidy(&mut self.vehicles);
        tidy(&mut self.extra_sales);
        self
    }

    /// The units that leave on each lane.
    pub fn lane_loads(&self) -> BTreeMap<(Plant, Site, Period), f64> {
        let mut loads = BTreeMap::new();
        for ((_, plant, site, period), quantity) in &self.shipments {
            *loads.entry((*plant, *site, *period)).or_default() += quantity;
        }
        loads
    }
}

/// The parts that a model's plans have.
pub fn part_names(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::MultiPlant => &["lots", "transfers", "opening_stock"],
        Kind::ProductionTransport => &["lots", "shipments", "vehicles", "extra_sales"],
        _ => &["lots"],
    }
}

fn tidy<K: Ord>(amounts: &mut BTreeMap<K, f64>) {
    amounts.values_mut().for_each(|amount| *amount = (*amount * 1e9).round() / 1e9);
    amounts.retain(|_, amount| *amount > 1e-8);
}
