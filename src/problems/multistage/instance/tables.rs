//! The parts of an instance that can come from tables.

use crate::input::Gaps::{Refused, Zero};
use crate::input::{Column, Table};

#[rustfmt::skip]
pub const TABLES: &[Table] = &[
    Table::records("components", &["name|component"], &[
        Column::number("lead_time"), Column::number("opening_stock"), Column::series("committed", Zero),
        Column::series("setup_cost", Refused), Column::series("unit_cost", Refused),
        Column::series("holding_cost", Refused),
    ]),
    Table::records("resources", &["name|resource"], &[
        Column::series("capacity", Refused), Column::series("overtime_cost", Refused),
        Column::series("overtime_limit", Refused),
    ]),
    Table::fields_of("bill_of_materials", "components", &["component"], &[
        Column::number("quantity").under("used_in").by(&["used_in|parent"]),
    ]),
    Table::fields_of("demand", "components", &["component"], &[Column::series("demand", Zero)]),
    Table::fields_of("usage", "components", &["component"], &[
        Column::series("setup", Refused).under("usage").by(&["resource"]).at("setup"),
        Column::series("unit", Refused).under("usage").by(&["resource"]).at("unit"),
    ]),
];
