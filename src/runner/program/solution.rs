//! Reads the values that a program gives to the variables of its MPS file.

use crate::input::{InputError, read_text};
use crate::mip::{Model, Row, read_solution};
use std::path::Path;

/// Well above any solver's own. It keeps values that are no solution from the decoders; the checker is the judge.
const TOLERANCE: f64 = 1e-4;

pub fn read_values(path: &Path, model: &Model) -> Result<Vec<f64>, InputError> {
    let values = read_solution(path, &read_text(path)?, model)?;
    match broken_rule(model, &values) {
        Some(rule) => Err(InputError::new(path, format!("is no solution: it breaks {rule}"), "write a feasible one")),
        None => Ok(values),
    }
}

fn broken_rule(model: &Model, values: &[f64]) -> Option<String> {
    let misses =
        |value: f64, lower: f64, upper: f64, size: f64| (lower - value).max(value - upper) > TOLERANCE * size.max(1.0);
    for (column, value) in model.columns.iter().zip(values) {
        if misses(*value, column.lower, column.upper, value.abs()) {
            return Some(format!("a bound of `{}`", column.name));
        } else if column.integer && (value - value.round()).abs() > TOLERANCE {
            return Some(format!("the integrality of `{}`", column.name));
        }
    }
    let size = |row: &Row| row.terms.iter().map(|(column, factor)| (factor * values[*column]).abs()).sum();
    let broken = model.rows.iter().find(|row| misses(row.activity(values), row.lower, row.upper, size(row)));
    broken.map(|row| format!("the constraint `{}`", row.name))
}
