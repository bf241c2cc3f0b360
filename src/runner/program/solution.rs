//! Reads the values that a program gives to the variables of its MPS file.

use crate::input::{InputError, read_text};
use crate::mip::{Model, Row, column_names};
use std::collections::HashMap;
use std::path::Path;

/// Well above any solver's own. It keeps values that are no solution from the decoders; the checker is the judge.
const TOLERANCE: f64 = 1e-4;

/// A name and its value on each line, among the headings and further columns that solvers add. What is left out is 0.
pub fn read_values(path: &Path, model: &Model) -> Result<Vec<f64>, InputError> {
    const MEND: &str = "write a line `NAME VALUE` for each variable, with the names of the MPS file";
    let (text, names) = (read_text(path)?, column_names(model));
    if text.trim().is_empty() {
        return Err(InputError::new(path, "is empty", MEND));
    }
    let columns: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let mut values = vec![None; names.len()];
    // HiGHS goes on to the rows and the duals.
    for (line, number) in text.lines().take_while(|line| !line.starts_with("# Rows")).zip(1..) {
        let refuse = |message: String| InputError::new(path, message, MEND).at_line(number);
        let words: Vec<&str> =
            line.split([' ', '\t', ',', '=']).filter(|word| !word.is_empty() && *word != "**").collect();
        let (name, value) = match words[..] {
            // CBC numbers its lines.
            [index, name, value, ..] if index.parse::<usize>().is_ok() => (name, value),
            [name, value, ..] if !name.starts_with('#') => (name, value),
            _ => continue,
        };
        match (columns.get(name), value.parse::<f64>().ok().filter(|value| value.is_finite())) {
            (Some(column), Some(value)) => {
                if values[*column].replace(value).is_some() {
                    return Err(refuse(format!("`{name}` has two values")));
                }
            }
            (Some(_), None) => return Err(refuse(format!("`{value}` is no number"))),
            (None, Some(_)) if !name.to_lowercase().starts_with("obj") => {
                return Err(refuse(format!("the model has no variable `{name}`")));
            }
            (None, _) => {}
        }
    }
    let values: Vec<f64> = values.into_iter().map(Option::unwrap_or_default).collect();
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
