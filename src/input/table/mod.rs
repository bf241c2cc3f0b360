//! Parts of an instance that its file leaves to a CSV file or an xlsx sheet: `demand: {table: demand.csv}`.
//!
//! Each table is expanded into the shape that the YAML would have, so a problem's reader knows nothing
//! of tables, and each value remembers its cell for the errors.

mod expand;
mod flatten;
mod header;
mod layout;
mod numbers;
mod origins;
mod place;
mod reading;
mod sheet;
#[cfg(test)]
mod tests;
mod workbook;

pub use flatten::take_rows;
pub use layout::{Column, Gaps, Table};
pub(super) use origins::Origins;

use super::{Document, InputError, Node, suggest};
use expand::Expansion;
use header::Header;
use numbers::Mark;
use sheet::Sheet;

/// A copy of `root` with its tables filled in, if it names any.
pub fn expand_tables(root: Node<'_>, tables: &[Table]) -> Result<Option<Document>, InputError> {
    let declared = |key: &str| tables.iter().find(|table| table.key == key);
    let mut references = root.entries()?;
    references.retain(|(key, node)| is_reference(*node, declared(key)));
    if references.is_empty() {
        return Ok(None);
    }
    if let Some((key, node)) = references.iter().find(|(key, _)| declared(key).is_none()) {
        return Err(node.error("cannot come from a table", suggest(key, tables.iter().map(|table| table.key))));
    }
    let mut expansion = Expansion::new(root, references.iter().map(|(key, _)| *key));
    // In the order of their declaration, since a table may add to the entries of an earlier one.
    for table in tables {
        if let Some((_, reference)) = references.iter().find(|(key, _)| *key == table.key) {
            let fields = reference.fields(&["table", "sheet", "decimal", "columns", "ignore"])?;
            let mark = fields.read("decimal", |node| node.choice(&Mark::NAMES))?;
            let mut header = Header::new(table, &fields)?;
            let mut sheet = Sheet::read(&fields, table.key, &header)?;
            header.take_from(&mut sheet)?;
            expansion.add(table, &header, sheet, mark)?;
        }
    }
    let (value, origins) = expansion.finish();
    Ok(Some(root.with_tables(value, origins)))
}

/// An item may well be called `table`. Its value is then a number, a list or a map; or in a table of
/// members another name, which has no file's ending.
fn is_reference(node: Node<'_>, table: Option<&Table>) -> bool {
    let file = node.get("table").and_then(|file| file.value().as_str());
    file.is_some_and(|file| {
        file.trim().parse::<f64>().is_err() && (file.contains('.') || !table.is_some_and(Table::lists_members))
    })
}
