//! What the declarations of tables, plots and claims share.

use super::Job;
use super::job::JOB_COLUMNS;
use crate::input::{Fields, InputError, Node, suggest};
use crate::support::cell::Cell;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// Column, and the levels to keep.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Filter(pub IndexMap<String, Vec<String>>);

impl Filter {
    pub fn includes(&self, job: &Job) -> bool {
        self.passes(|column| job.label(column))
    }

    pub fn passes(&self, level: impl Fn(&str) -> Cell) -> bool {
        self.0.iter().all(|(column, kept)| kept.contains(&level(column).to_string()))
    }

    pub(super) fn read(entries: Vec<(&str, Node<'_>)>, known: &[String]) -> Result<Self, InputError> {
        let read = |(column, levels): (&str, Node<'_>)| {
            let kept = levels.one_or_many().into_iter().map(|node| level(node, holds_names(column)).to_string());
            Ok((among(column, levels, "column", known)?, kept.collect()))
        };
        entries.into_iter().map(read).collect::<Result<_, _>>().map(Self)
    }

    pub(super) fn read_where(fields: &Fields<'_>, known: &[String]) -> Result<Self, InputError> {
        Self::read(fields.read("where", Node::entries)?.unwrap_or_default(), known)
    }
}

/// Whether the column's levels are text, however they look.
pub fn holds_names(column: &str) -> bool {
    JOB_COLUMNS.contains(&column)
}

/// `1.10` is the level 1.1 of a factor, and the name 1.10 of a study, an instance, a method or an item.
pub fn level(node: Node<'_>, is_name: bool) -> Cell {
    let cell = Cell::from_value(node.value());
    let name = is_name.then(|| node.text().ok()).flatten();
    name.filter(|name| *name != cell.to_string()).map_or(cell, Cell::Text)
}

pub fn among(word: &str, place: Node<'_>, kind: &str, known: &[String]) -> Result<String, InputError> {
    known
        .iter()
        .find(|name| *name == word)
        .cloned()
        .ok_or_else(|| place.error(format!("unknown {kind} `{word}`"), suggest(word, known)))
}

/// The column, or list of columns, under `key`.
pub fn read_columns(fields: &Fields<'_>, key: &str, known: &[String]) -> Result<Vec<String>, InputError> {
    let names = fields.optional(key).map(Node::one_or_many).unwrap_or_default();
    names.into_iter().map(|name| among(&name.text()?, name, "column", known)).collect()
}

/// A list whose entries each have an `id` of their own that can name a file.
pub fn read_identified<T>(
    list: Node<'_>,
    kind: &str,
    read: impl Fn(Node<'_>) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    let (mut entries, mut ids) = (Vec::new(), HashSet::new());
    for node in list.list()? {
        entries.push(read(node)?);
        let place = Fields::gather(node, node.entries()?).required("id")?;
        let id = place.text()?;
        if id.starts_with('.') || !id.chars().all(|letter| letter.is_alphanumeric() || "-_.".contains(letter)) {
            return Err(place.error(format!("`{id}` cannot name a file"), "use letters, digits, `-`, `_` and `.`"));
        }
        if !ids.insert(id.to_lowercase()) {
            return Err(node.error(format!("two {kind} have the id `{id}`"), "give each its own"));
        }
    }
    Ok(entries)
}
