//! The parts of an instance that can come from tables.

use crate::input::{Column, Table};

#[rustfmt::skip]
pub const TABLES: &[Table] = &[
    Table::records("centres", &["name|centre"], &[
        Column::number("storage"), Column::number("loading_cost"), Column::number("unloading_cost"),
        Column::number("transfer_cost"),
    ]),
    Table::records("lanes", &["from", "to"], &[
        Column::number("duration"), Column::number("distance"), Column::number("toll"), Column::text("both_ways"),
    ]),
    Table::records("vehicles", &["name|vehicle"], &[
        Column::text("base"), Column::number("available"), Column::number("max_weight"), Column::number("max_volume"),
        Column::number("max_value"), Column::number("cost_per_distance"), Column::number("service_interval"),
        Column::number("service_duration"), Column::number("service_cost"), Column::number("service_window"),
        Column::number("distance_since_service"),
    ]),
    Table::records("routes", &["name|route"], &[
        Column::list("stops"), Column::list("departures"), Column::list("vehicles"),
    ]),
    Table::records("hired", &["name|vehicle"], &[
        Column::number("max_weight"), Column::number("max_volume"), Column::number("max_value"),
        Column::number("cost_per_distance"),
    ]),
    Table::records("hired_supply", &["vehicle", "centre", "instant?"], &[Column::number("count")]),
    Table::records("hired_prices", &["vehicle", "from", "to"], &[Column::number("price")]),
    Table::records("clients", &["name|client"], &[Column::number("bonus")]),
    Table::records("goods", &["name|goods"], &[]),
    Table::records("incompatible", &["goods", "with"], &[]),
    Table::records("demands", &["name|demand"], &[
        Column::text("origin"), Column::text("destination"), Column::number("release"), Column::number("deadline"),
        Column::number("weight"), Column::number("density"), Column::number("price"), Column::number("value"),
        Column::text("client"), Column::text("goods"),
    ]),
    Table::records("value_limits", &["client", "from", "to", "vehicle?"], &[Column::number("limit")]),
    Table::records("transfer_limits", &["centre", "destination", "vehicle?"], &[Column::number("limit")]),
];
