//! Parts of an instance that its file leaves to a CSV file or a workbook: `demand: {table: demand.csv}`.
//!
//! Each table is expanded into the shape that the YAML would have, so a problem's reader knows nothing
//! of tables, and each value remembers its cell for the errors.

mod book;
mod delimited;
mod expand;
mod fingerprint;
mod flatten;
mod header;
mod layout;
mod loaded;
mod markup;
mod numbers;
mod origins;
mod periods;
mod place;
mod plan_layout;
mod plans;
mod reading;
mod records;
mod sheet;
mod source;
#[cfg(test)]
mod tests;
mod tidy;
mod totals;
mod vocabulary;
mod words;
mod workbook;

pub use book::{SETTINGS, SETTINGS_HEADER, read_instance_book};
pub use fingerprint::{FINGERPRINTS, fingerprint};
pub use flatten::take_tables;
pub use layout::{Column, Gaps, Table};
pub(super) use origins::Origins;
pub use plan_layout::{Decisions, Load, Pivot, PlanLayout};
pub use plans::{PlanFile, read_plan_file};
pub use workbook::is_named_as_workbook;

use super::calendar::MOST_PERIODS;
use super::{Calendar, Document, InputError, Node, suggest};
use expand::Expansion;
use loaded::Loaded;
use periods::Named;

/// An instance file as its problem's reader takes it.
#[derive(Default)]
pub struct Expanded {
    /// A copy with the tables filled in and without `calendar`, if the file has either.
    pub document: Option<Document>,
    pub calendar: Option<Calendar>,
}

/// `foreign` gives, for a table's key, the names of the columns that only other models of the problem have.
pub fn expand_tables(
    root: Node<'_>,
    tables: &[Table],
    foreign: &dyn Fn(&str) -> Vec<&'static str>,
) -> Result<Expanded, InputError> {
    let declared = |key: &str| tables.iter().find(|table| table.key == key);
    let mut references = root.entries()?;
    references.retain(|(key, node)| is_reference(*node, declared(key)));
    if let Some((key, node)) = references.iter().find(|(key, _)| declared(key).is_none()) {
        return Err(node.error("cannot come from a table", suggest(key, tables.iter().map(|table| table.key))));
    }
    // The problem's reader refuses a horizon that is missing or wrong.
    let horizon = root.get("periods").or(root.get("instants"));
    let periods = horizon.and_then(|node| node.whole(1, MOST_PERIODS).ok()).unwrap_or(1);
    let has_time = horizon.is_some() || tables.iter().any(|table| table.by_period().next().is_some());
    let calendar =
        root.get(Calendar::KEY).filter(|_| has_time).map(|node| Calendar::read(node, periods)).transpose()?;
    if references.is_empty() && calendar.is_none() {
        return Ok(Expanded::default());
    }
    let mut expansion =
        Expansion::new(root, references.iter().map(|(key, _)| *key).chain(has_time.then_some(Calendar::KEY)));
    let (mut names, mut loaded) = (totals::names_in(root.value()), Vec::new());
    // In the order of their declaration, since a table may add to the entries of an earlier one.
    for table in tables {
        if let Some((_, reference)) = references.iter().find(|(key, _)| *key == table.key) {
            loaded.push(Loaded::read(table, *reference, &foreign(table.key), calendar.as_ref(), &mut names)?);
        }
    }
    let calendar = place_periods(&mut loaded, calendar, periods)?;
    for table in loaded {
        table.sheet.warn(calendar.as_ref());
        expansion.add(table)?;
    }
    let (value, origins) = expansion.finish();
    Ok(Expanded { document: Some(root.with_tables(value, origins)), calendar })
}

/// Gives each table the positions of its periods. Tables that name them share one calendar.
fn place_periods(
    tables: &mut [Loaded<'_>],
    declared: Option<Calendar>,
    periods: usize,
) -> Result<Option<Calendar>, InputError> {
    let (mut waiting, mut labels) = (Vec::new(), Vec::new());
    for table in tables {
        let named = Named::find(&table.header, &table.sheet)?;
        match named.numbered(&table.header, &table.sheet, table.convention, (declared.as_ref(), periods))? {
            Some(positions) => table.place_periods(positions, periods)?,
            None => {
                labels.push(named.labels(&table.header, &table.sheet, table.month_first));
                waiting.push((table, named));
            }
        }
    }
    if labels.is_empty() {
        return Ok(declared);
    }
    let (calendar, positions) = Calendar::place(declared, &labels, periods)?;
    for ((table, named), positions) in waiting.into_iter().zip(positions) {
        table.place_periods(named.at(positions), periods)?;
    }
    Ok(Some(calendar))
}

/// An item may well be called `table`. Its value is then a number, a list or a map; or in a table of
/// members another name, which has no file's ending.
fn is_reference(node: Node<'_>, table: Option<&Table>) -> bool {
    let file = node.get("table").and_then(|file| file.value().as_str());
    file.is_some_and(|file| {
        file.trim().parse::<f64>().is_err() && (file.contains('.') || !table.is_some_and(Table::lists_members))
    })
}
