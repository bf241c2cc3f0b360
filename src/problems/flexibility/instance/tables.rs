//! The parts of an instance that can come from tables.

use crate::input::Gaps::{Refused, Zero};
use crate::input::{Column, Table};

const fn by_plant(heading: &'static str) -> Column {
    Column::series(heading, Refused).by(&["plant?"])
}

#[rustfmt::skip]
pub const TABLES: &[Table] = &[
    Table::records("items", &["name|item"], &[
        by_plant("setup_cost"), by_plant("setup_time"), by_plant("holding_cost"), by_plant("unit_cost"),
        by_plant("unit_time"), Column::number("link_cost").by(&["plant?"]),
    ]),
    Table::records("plants", &["name|plant"], &[
        Column::series("capacity", Refused), Column::series("overtime_cost", Refused),
    ]),
    Table::records("customers", &["name|customer"], &[]),
    Table::values("transport_cost", &[Column::number("transport_cost|cost").by(&["plant", "customer", "item?"])]),
    Table::values("demand", &[Column::series("demand", Zero).by(&["item", "customer"])]),
    Table::values("links", &[Column::member("plant").by(&["item"])]),
];
