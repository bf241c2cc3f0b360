//! The parts of an instance that can come from tables.

use crate::input::Gaps::{Refused, Zero};
use crate::input::{Column, Table};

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
    ]),
    Table::records("machines", &["name|machine"], &[series("capacity")]),
    Table::records("plants", &["name|plant"], &[series("capacity")]),
    Table::records("customers", &["name|customer"], &[series("storage_capacity")]),
    Table::values("demand", &[Column::series("demand", Zero).by(&["item?", "plant|customer?"])]),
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
