//! Reads an instance file.

use super::*;
use crate::input::{Fields, InputError, Nested, Node};
use indexmap::IndexSet;
use std::collections::HashMap;

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "problem", "version", "periods", "discount", "minimum_order_applies", "minimum_shipment_per", "skus", "centres",
    "lanes", "demand", "initial_stock", "minimum_shipment", "unit_cost", "holding_cost", "transport_cost",
];
const SKU_KEYS: &[&str] = &["name", "family", "group", "price", "unit_cost", "holding_cost"];
const CENTRE_KEYS: &[&str] =
    &["name", "produces", "ships", "setup_cost", "minimum_order", "maximum_order", "shipping_capacity"];
const LANE_KEYS: &[&str] = &["from", "to", "lead_time", "cost"];

pub fn read(root: Node<'_>) -> Result<Instance, InputError> {
    let fields = root.fields(KEYS)?;
    let periods = fields.required("periods")?.whole(1, MOST_PERIODS)?;
    let (sku_list, centre_list) = (fields.required("skus")?, fields.required("centres")?);
    let (skus, centres) = (Names::read("SKU", sku_list)?, Names::read("centre", centre_list)?);
    let lane_list = fields.list("lanes")?;
    if !fits(skus.len(), centres.len(), lane_list.len(), periods) {
        return Err(sku_list.error(
            format!("SKUs x (centres + lanes) x periods is above {MOST_CELLS}"),
            "plan fewer SKUs at a time, or use longer periods",
        ));
    }
    let (mut families, mut groups) = (IndexSet::new(), IndexSet::new());
    let sku = sku_list.list()?.into_iter().map(|node| read_sku(node, periods, &mut families, &mut groups));
    let sku = Grid::from(sku.collect::<Result<Vec<_>, _>>()?);
    let centre = centre_list.list()?.into_iter().map(|node| read_centre(node, periods));
    let by_centre = Nested(&skus, &centres);
    let overrides = |key| -> Result<BTreeMap<_, _>, InputError> {
        let entries = by_centre.entries(fields.optional(key))?.into_iter();
        entries.map(|(sku, centre, node)| Ok(((sku, centre), node.series(periods)?))).collect()
    };
    let mut instance = Instance {
        periods,
        discount: fields.read("discount", read_discount)?.unwrap_or(1.0),
        order_rule: OrderRule::read(&fields)?,
        shipment_rule: ShipmentRule::read(&fields)?,
        sku,
        centre: centre.collect::<Result<Vec<_>, _>>()?.into(),
        lane: read_lanes(&lane_list, &centres, periods)?.into(),
        demand: by_centre.read_series(Some(fields.required("demand")?), periods)?,
        initial_stock: Grid::filled([skus.len(), centres.len()], 0.0),
        minimum_shipments: BTreeMap::new(),
        unit_costs: overrides("unit_cost")?,
        holding_costs: overrides("holding_cost")?,
        transport_costs: BTreeMap::new(),
        families: Names::new("family", families),
        groups: Names::new("group", groups),
        skus,
        centres,
    };
    for (sku, centre, node) in Nested(&instance.skus, &instance.centres).entries(fields.optional("initial_stock"))? {
        instance.initial_stock[(sku, centre)] = node.amount()?;
    }
    let minima = Nested(&instance.centres, &instance.groups).entries(fields.optional("minimum_shipment"))?;
    for (centre, group, node) in minima.into_iter().filter(|(.., node)| !node.value().is_null()) {
        instance.minimum_shipments.insert((centre, group), node.amount()?);
    }
    instance.transport_costs = instance.read_by_lane(fields.optional("transport_cost"))?;
    unused::warn(&instance, &fields);
    Ok(instance)
}

impl OrderRule {
    pub fn read(fields: &Fields<'_>) -> Result<Self, InputError> {
        Ok(fields.read("minimum_order_applies", |node| node.choice(&Self::NAMES))?.unwrap_or(Self::Always))
    }
}

impl ShipmentRule {
    pub fn read(fields: &Fields<'_>) -> Result<Self, InputError> {
        Ok(fields.read("minimum_shipment_per", |node| node.choice(&Self::NAMES))?.unwrap_or(Self::Sku))
    }
}

impl Instance {
    /// A map nested by SKU, origin and destination.
    pub fn read_by_lane(&self, map: Option<Node<'_>>) -> Result<BTreeMap<(Sku, Lane), Series>, InputError> {
        let lanes: HashMap<_, _> = self.lane.iter().map(|(lane, data)| ((data.from, data.to), lane)).collect();
        let mut values = BTreeMap::new();
        for (sku, from, destinations) in Nested(&self.skus, &self.centres).entries(map)? {
            for (to, node) in self.centres.entries(destinations)? {
                let lane = lanes.get(&(from, to)).ok_or_else(|| {
                    let message = format!("no lane leads from `{}` to `{}`", &self.centres[from], &self.centres[to]);
                    node.error(message, "add it to the instance's `lanes`, or remove this entry")
                })?;
                values.insert((sku, *lane), node.series(self.periods)?);
            }
        }
        Ok(values)
    }
}

fn read_discount(node: Node<'_>) -> Result<f64, InputError> {
    let factor = node.amount()?;
    if factor == 0.0 || factor > 1.0 {
        return Err(node.error(
            format!("{factor} is no discount factor"),
            "write a number above 0 and at most 1: 0.99 discounts 1% a period, and 1 nothing",
        ));
    }
    Ok(factor)
}

/// Families and groups exist by being named. An SKU without a family is a family of its own.
fn read_sku(
    node: Node<'_>,
    periods: usize,
    families: &mut IndexSet<String>,
    groups: &mut IndexSet<String>,
) -> Result<SkuData, InputError> {
    let fields = node.fields(SKU_KEYS)?;
    let family = fields.optional("family").unwrap_or(fields.required("name")?).text()?;
    Ok(SkuData {
        family: Family(families.insert_full(family).0),
        group: fields.read("group", Node::text)?.map(|group| Group(groups.insert_full(group).0)),
        price: fields.required("price")?.amount()?,
        unit_cost: fields.series("unit_cost", periods)?,
        holding_cost: fields.series("holding_cost", periods)?,
    })
}

fn read_centre(node: Node<'_>, periods: usize) -> Result<CentreData, InputError> {
    let fields = node.entity(CENTRE_KEYS)?;
    let limit = |key| fields.optional(key).map_or(Ok(vec![f64::INFINITY; periods]), |node| node.limits(periods));
    let centre = CentreData {
        produces: fields.flag_or("produces", false)?,
        ships: fields.flag_or("ships", true)?,
        setup_cost: fields.series("setup_cost", periods)?,
        minimum_order: fields.minimums("minimum_order", periods)?,
        maximum_order: limit("maximum_order")?,
        shipping_capacity: limit("shipping_capacity")?,
    };
    if !centre.produces && centre.minimum_order.iter().any(|minimum| *minimum > 0.0) {
        let minimum = fields.required("minimum_order")?;
        return Err(minimum.error("this centre does not produce", "add `produces: true`, or remove the minimum"));
    }
    Ok(centre)
}

fn read_lanes(list: &[Node<'_>], centres: &Names<Centre>, periods: usize) -> Result<Vec<LaneData>, InputError> {
    let mut seen = IndexSet::new();
    let mut read_lane = |node: Node<'_>| {
        let fields = node.fields(LANE_KEYS)?;
        let (from, to) = (centres.find(fields.required("from")?)?, centres.find(fields.required("to")?)?);
        if from == to {
            return Err(node.error("the lane ends where it starts", "name two different centres"));
        }
        if !seen.insert((from, to)) {
            let message = format!("the lane from `{}` to `{}` appears twice", &centres[from], &centres[to]);
            return Err(node.error(message, "keep one of the two"));
        }
        let lead_time = fields.whole_or("lead_time", 0..=MOST_PERIODS, 0)?;
        Ok(LaneData { from, to, lead_time, cost: fields.series("cost", periods)? })
    };
    list.iter().map(|node| read_lane(*node)).collect()
}
