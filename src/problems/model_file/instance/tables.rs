//! The parts of an instance that can come from tables.

use crate::input::{Column, Table};

#[rustfmt::skip]
pub const TABLES: &[Table] = &[
    Table::records("variables", &["name|variable"], &[
        Column::number("objective"), Column::number("lower"), Column::number("upper"), Column::text("integer"),
    ]).without_totals(),
    Table::records("constraints", &["name|constraint"], &[
        Column::number("lower"), Column::number("upper"), Column::number("coefficient").under("terms").by(&["variable?"]),
    ]).without_totals(),
];
