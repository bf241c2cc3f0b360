//! Infeasibility that shows without a solver.

use crate::mip::{Column, Model};

pub fn why_infeasible(model: &Model) -> Option<String> {
    let has_no_value = |column: &&Column| {
        column.lower > column.upper || (column.integer && (column.lower - 1e-6).ceil() > column.upper + 1e-6)
    };
    let Column { name, lower, upper, integer, .. } = model.columns.iter().find(has_no_value)?;
    Some(format!(
        "no {} of `{name}` lies between its bounds {lower} and {upper}",
        if *integer { "whole value" } else { "value" }
    ))
}
