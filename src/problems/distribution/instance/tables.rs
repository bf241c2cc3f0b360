//! The parts of an instance that can come from tables.

use crate::input::Gaps::{Refused, Unlimited, Zero};
use crate::input::{Column, Table};

#[rustfmt::skip]
pub const TABLES: &[Table] = &[
    Table::records("skus", &["name|sku"], &[
        Column::text("family"), Column::text("group"), Column::number("price"), Column::series("unit_cost", Refused),
        Column::series("holding_cost", Refused),
    ]),
    Table::records("centres", &["name|centre"], &[
        Column::text("produces"), Column::text("ships"), Column::series("setup_cost", Refused),
        Column::series("minimum_order", Zero), Column::series("maximum_order", Unlimited),
        Column::series("shipping_capacity", Unlimited),
    ]),
    Table::records("lanes", &["from", "to"], &[Column::number("lead_time"), Column::series("cost", Refused)]),
    Table::values("demand", &[Column::series("demand", Zero).by(&["sku", "centre"])]),
    Table::values("initial_stock", &[Column::number("initial_stock|stock").by(&["sku", "centre"])]),
    Table::values("minimum_shipment", &[Column::number("minimum_shipment").by(&["centre", "group"])]),
    Table::values("unit_cost", &[Column::series("unit_cost|cost", Refused).by(&["sku", "centre"])]),
    Table::values("holding_cost", &[Column::series("holding_cost|cost", Refused).by(&["sku", "centre"])]),
    Table::values("transport_cost", &[Column::series("transport_cost|cost", Refused).by(&["sku", "from", "to"])]),
];
