//! Infeasibility that shows without a solver.

use crate::mip::{Column, Model};

pub fn has_no_value(column: &Column) -> bool {
    column.lower > column.upper || (column.integer && (column.lower - 1e-6).ceil() > column.upper + 1e-6)
}

pub fn why_infeasible(model: &Model) -> Option<String> {
    let Column { name, lower, upper, integer, .. } = model.columns.iter().find(|column| has_no_value(column))?;
    Some(format!(
        "no {} of `{name}` lies between its bounds {lower} and {upper}",
        if *integer { "whole value" } else { "value" }
    ))
}
