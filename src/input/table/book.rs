//! An instance that is one workbook: a sheet of settings, and a sheet for each of its tables.

use super::layout::Table;
use super::sheet::Cell;
use super::words::plain;
use super::workbook::Workbook;
use crate::input::{Document, InputError, Node};
use serde_json::json;
use std::path::Path;

/// Each row is a top-level key of the YAML file, and then its value.
pub const SETTINGS: &str = "settings";
pub const SETTINGS_HEADER: [&str; 3] = ["setting", "value", "note"];

/// The YAML file that would name the workbook's sheets. Its lines are the rows of the settings.
pub fn read_instance_book(
    path: &Path,
    tables_of: impl FnOnce(Node<'_>) -> Result<&'static [Table], InputError>,
) -> Result<Document, InputError> {
    let mut book = Workbook::read(path)?;
    let name = book.find(SETTINGS).ok_or_else(|| {
        let mend =
            "name it in a YAML file, as `demand: {table: book.xlsx}`, or start from `lotlab init PROBLEM --workbook`";
        InputError::new(path, format!("is a workbook without a sheet `{SETTINGS}`, and so no instance"), mend)
    })?;
    let (settings, mut lines) = (book.sheet(&name)?, Vec::new());
    for row in &settings.rows {
        let text = |column| match row.cell(column) {
            Some(Cell::Unusable(unusable)) => {
                Err(settings.place.error(Some(row.number), Some(column), format!("holds {}", unusable.0), unusable.1))
            }
            cell => Ok(cell.map(Cell::text).unwrap_or_default().replace('\n', " ")),
        };
        let (key, value) = (plain(&text(0)?), text(1)?);
        if let Some((column, _)) = row.cells.iter().find(|(column, cell)| *column > 1 && cell.as_text().is_none()) {
            let mend = "write a list in one cell, as [1, 2, 3], or give the setting a sheet of its own";
            return Err(settings.place.error(Some(row.number), Some(*column), "is a second value", mend));
        }
        lines.resize(row.number - 1, String::new());
        let is_setting = key != SETTINGS_HEADER[0] && !(key.is_empty() && value.is_empty());
        lines.push(if is_setting { format!("{key}: {value}") } else { String::new() });
    }
    let mut document = Document::parse(&settings.place.source, lines.join("\n"))?;
    let (tables, file) = (tables_of(document.root())?, path.file_name().unwrap_or_default().to_string_lossy());
    let mut unread: Vec<&String> = book.names.iter().filter(|other| **other != name).collect();
    for (key, sheet) in tables.iter().filter_map(|table| Some((table.key, book.find(table.key)?))) {
        // A setting of the same name holds the table's options.
        if let Some(twin) = document.root().get(key).filter(|node| !node.is_map()) {
            return Err(twin.error(format!("is given by the sheet `{sheet}` too"), "keep one of the two"));
        }
        document.value_mut()[key]["table"] = json!(file);
        unread.retain(|other| **other != sheet);
    }
    if !unread.is_empty() {
        let (unread, keys) =
            (Vec::from_iter(unread.into_iter().cloned()), Vec::from_iter(tables.iter().map(|table| table.key)));
        let mend = format!("to have a sheet read, name it one of: {}", keys.join(", "));
        InputError::new(path, format!("passed over the sheets: {}", unread.join(", ")), mend).warn();
    }
    Ok(document)
}
