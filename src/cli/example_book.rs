//! An example as one workbook: its settings, and a sheet for each large part.

use crate::input::{Document, InputError, SETTINGS, SETTINGS_HEADER, Table, take_tables, to_inline_yaml};
use crate::report::{Worksheet, workbook};
use crate::support::cell::Cell;

pub fn example_book(name: &str, example: &str, tables: &[Table]) -> Result<Vec<u8>, InputError> {
    let mut value = Document::parse(name, example)?.root().value().clone();
    let taken = take_tables(&mut value, tables);
    let mut settings = vec![SETTINGS_HEADER.map(Cell::from).to_vec()];
    for (key, setting) in value.as_object().into_iter().flatten() {
        if taken.iter().all(|(table, _)| table != key) {
            let line = example.lines().find(|line| line.split_once(':').is_some_and(|(found, _)| found == key));
            let note = line.and_then(|line| line.split_once(" # ")).map(|(_, comment)| comment);
            settings.push(vec![key.as_str().into(), cell(to_inline_yaml(setting)), note.into()]);
        }
    }
    let mut sheets = vec![Worksheet::new(SETTINGS, settings)];
    for (key, rows) in taken {
        sheets.push(Worksheet::new(key, rows.into_iter().map(|row| row.into_iter().map(cell).collect()).collect()));
    }
    Ok(workbook(&sheets).expect("an example fits a workbook"))
}

/// A name such as `007` stays text.
fn cell(text: String) -> Cell {
    match text.parse::<f64>() {
        Ok(number) if number.is_finite() && number.to_string() == text => Cell::Number(number),
        _ if text.is_empty() => Cell::Missing,
        _ => Cell::Text(text),
    }
}
