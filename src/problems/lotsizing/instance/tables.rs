//! The parts of an instance that can come from tables.

use super::Kind;
use super::read::own_keys;
use crate::input::Gaps::{Refused, Zero};
use crate::input::{Column, Node, Table};

const PLANT: &str = "plant|machine?";

const fn series(heading: &'static str) -> Column {
    Column::series(heading, Refused)
}

/// One list serves the six models. The reader refuses what a model does not have.
#[rustfmt::skip]
pub const TABLES: &[Table] = &[
    Table::records("items", &["name|item"], &[
        series("setup_cost").by(&[PLANT]), series("setup_time").by(&[PLANT]), series("unit_cost").by(&[PLANT]),
        series("unit_time").by(&[PLANT]), series("holding_cost").by(&[PLANT]), series("max_lot").by(&[PLANT]),
        Column::number("opening_stock_cost").by(&[PLANT]), Column::number("link_cost").by(&[PLANT]),
        series("transport_cost").by(&[PLANT, "customer?"]), series("customer_holding_cost").by(&["customer?"]),
        series("extra_sale_price").by(&["customer?"]), series("backlog_cost"),
        Column::number("initial_stock|stock_on_hand|on_hand").by(&[PLANT]),
        Column::number("customer_initial_stock").by(&["customer?"]),
    ]),
    Table::records("machines", &["name|machine"], &[series("capacity")]),
    Table::records("plants", &["name|plant"], &[series("capacity")]),
    Table::records("customers", &["name|customer"], &[series("storage_capacity")]),
    Table::values("demand", &[Column::series("demand", Zero).by(&["item?", "plant|customer?"])]),
    Table::values("initial_stock", &[Column::number("initial_stock|stock_on_hand|on_hand|stock").by(&["item?", "plant?"])]),
    Table::values("customer_initial_stock", &[Column::number("customer_initial_stock|stock").by(&["item", "customer"])]),
    Table::values("extra_sale_limit", &[Column::series("extra_sale_limit", Zero).by(&["item", "customer"])]),
    Table::values("transfer_cost", &[series("transfer_cost|cost").by(&["from", "to"])]),
    Table::values("vehicle_cost", &[series("vehicle_cost|cost").by(&["plant", "customer?"])]),
    Table::values("links", &[Column::member("machine").by(&["item"])]),
    Table::values("capacity", &[series("capacity")]),
    Table::values("setup_cost", &[series("setup_cost")]),
    Table::values("setup_time", &[series("setup_time")]),
    Table::values("unit_cost", &[series("unit_cost")]),
    Table::values("unit_time", &[series("unit_time")]),
    Table::values("holding_cost", &[series("holding_cost")]),
];

pub fn foreign_columns(root: Node<'_>, table: &str) -> Vec<&'static str> {
    let Some(kind) = root.get("model").and_then(|model| model.choice(&Kind::NAMES).ok()) else { return Vec::new() };
    let is_demand = table == "demand";
    let names = [
        ("item", kind != Kind::SingleItem),
        ("machine", !kind.has_one_machine() && !kind.has_sites()),
        ("plant", kind == Kind::MultiPlant || kind == Kind::ProductionTransport && !is_demand),
        ("customer", kind == Kind::ProductionTransport),
    ];
    let item_keys = Kind::NAMES.into_iter().flat_map(|(_, other)| own_keys(other).1).copied();
    let others = item_keys.filter(|key| !own_keys(kind).1.contains(key));
    names.into_iter().filter(|(_, is_own)| !is_own).map(|(name, _)| name).chain(others).collect()
}
