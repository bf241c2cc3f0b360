//! The parts of an instance that can come from tables.

use crate::input::Gaps::{Refused, Unlimited, Zero};
use crate::input::{Column, Table};

const MINIMUM: Column = Column::series("minimum", Zero);
const MAXIMUM: Column = Column::series("maximum", Unlimited);
const TARGET: Column = Column::series("target", Zero);
const COST: Column = Column::series("cost", Refused);
const PLACE: &[&str] = &["node", "product"];

#[rustfmt::skip]
pub const TABLES: &[Table] = &[
    Table::records("products", &["name|product"], &[]),
    Table::records("nodes", &["name|node"], &[
        Column::text("sends"), Column::text("receives"), Column::number("stock_below_target"),
        Column::number("stock_above_target"),
    ]),
    Table::records("arcs", &["name|arc?", "from", "to"], &[
        COST.by(&["product?"]), Column::series("weight", Refused).by(&["product?"]), MINIMUM, MAXIMUM,
        Column::number("volume"),
    ]),
    Table::records("connections", &["name|connection"], &[Column::list("arcs"), COST.by(&["product?"])]),
    Table::records("line_fill", &["arc", "connection?", "product"], &[Column::number("quantity")]),
    Table::values("production", &[Column::series("production", Zero).by(PLACE)]),
    Table::values("consumption", &[Column::series("consumption", Zero).by(PLACE)]),
    Table::records("stocks", PLACE, &[Column::number("initial"), MINIMUM, MAXIMUM, TARGET, COST]),
    Table::records("adjustable_production", PLACE, &[MINIMUM, MAXIMUM, TARGET, COST]),
    Table::records("adjustable_consumption", PLACE, &[MINIMUM, MAXIMUM, TARGET, COST]),
    Table::records("rules", &["name|rule"], &[
        Column::text("node"), Column::text("product"), Column::series("share", Refused).under("inputs").by(&["input?"]),
        Column::series("priority", Refused), MINIMUM, MAXIMUM, TARGET,
    ]),
];
