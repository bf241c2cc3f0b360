//! The way back: a part of an instance as the rows of its table.

use super::layout::{Column, Kind, Owner, PERIOD, Table, own_name};
use indexmap::IndexMap;
use serde_json::Value;

/// A row's cells, by declared column.
type Cells = IndexMap<&'static str, String>;

/// Each table's key and rows, for the parts that `file` has.
pub fn take_tables(file: &mut Value, tables: &[Table]) -> Vec<(&'static str, Vec<Vec<String>>)> {
    // Backward, so that a table which adds to a list takes its fields before the list goes.
    let mut taken: Vec<_> =
        tables.iter().rev().filter_map(|table| Some((table.key, take_rows(file, table)?))).collect();
    taken.reverse();
    taken
}

/// Removes the table's data from `file` and returns it, header first. Lone numbers, words and plain
/// lists read better in the YAML, and stay.
fn take_rows(file: &mut Value, table: &Table) -> Option<Vec<Vec<String>>> {
    let is_nested =
        |value: &Value| value.is_object() || value.as_array().is_some_and(|list| list.iter().any(Value::is_object));
    let mut rows: Vec<Cells> = Vec::new();
    match table.owner {
        Owner::EntriesOf(list) => {
            for entry in file[list].as_array_mut()? {
                rows.extend(rows_of(table, entry, &[(table.identity[0], text(&entry["name"]))]));
                if let Some(entry) = entry.as_object_mut() {
                    entry.retain(|key, _| table.columns.iter().all(|column| table.field(column) != key));
                }
            }
        }
        _ if !file.get(table.key).is_some_and(is_nested) => return None,
        Owner::Root => rows = rows_of(table, file, &[]),
        Owner::Records => {
            for entry in file[table.key].as_array()? {
                let named = |column: &&'static str| {
                    let name = if entry.is_object() { entry.get(own_name(column))? } else { entry };
                    Some((*column, text(name)))
                };
                let identity: Vec<_> = table.identity.iter().filter_map(named).collect();
                let found = rows_of(table, entry, &identity);
                rows.extend(if found.is_empty() { vec![identity.into_iter().collect()] } else { found });
            }
        }
    }
    let mut columns: Vec<&str> =
        table.keys().into_iter().chain(table.columns.iter().map(|column| column.heading)).collect();
    columns.retain(|column| rows.iter().any(|row| row.contains_key(column)));
    let header = columns.iter().map(|column| own_name(column).to_owned()).collect();
    let line = |row: &Cells| columns.iter().map(|column| row.get(column).cloned().unwrap_or_default()).collect();
    (!rows.is_empty()).then(|| [header].into_iter().chain(rows.iter().map(line)).collect())
}

fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(list) => list.iter().map(text).collect::<Vec<_>>().join("; "),
        other => other.to_string(),
    }
}

/// Values with the same names and period share a row.
fn rows_of(table: &Table, owner: &Value, identity: &[(&'static str, String)]) -> Vec<Cells> {
    let mut rows: IndexMap<Vec<(&'static str, String)>, Cells> = IndexMap::new();
    for column in table.columns {
        for (keys, value) in cells(column, column.by, &owner[table.field(column)], identity.to_vec()) {
            rows.entry(keys.clone()).or_insert_with(|| keys.into_iter().collect()).insert(column.heading, value);
        }
    }
    rows.into_values().collect()
}

type Keys = Vec<(&'static str, String)>;

fn cells(column: &Column, by: &[&'static str], value: &Value, keys: Keys) -> Vec<(Keys, String)> {
    let with = |key, name: String| [&keys[..], &[(key, name)]].concat();
    if let (Some(map), [key, inner @ ..]) = (value.as_object(), by) {
        return map.iter().flat_map(|(name, value)| cells(column, inner, value, with(*key, name.clone()))).collect();
    }
    match column.leaf.map_or(value, |leaf| &value[leaf]) {
        Value::Null => Vec::new(),
        Value::Array(list) if column.kind == Kind::Member => {
            list.iter().map(|member| (with(column.heading, text(member)), text(member))).collect()
        }
        Value::Array(list) if column.gaps.is_some() => {
            let given = (1..).zip(list).filter(|(_, value)| !value.is_null());
            given.map(|(period, value)| (with(PERIOD, period.to_string()), text(value))).collect()
        }
        value => vec![(keys, text(value))],
    }
}
