//! The values of a map whose keys have been checked.

use super::{InputError, Node, suggest};
use std::ops::RangeInclusive;

/// Named values whose keys have been checked.
#[derive(Clone, Debug)]
pub struct Fields<'a> {
    owner: Node<'a>,
    entries: Vec<(&'a str, Node<'a>)>,
}

impl<'a> Node<'a> {
    /// A map whose keys are all among `known`.
    pub fn fields(self, known: &[&str]) -> Result<Fields<'a>, InputError> {
        let entries = self.entries()?;
        match entries.iter().find(|(key, _)| !known.contains(key)) {
            // In `{cost: 1,5}` YAML reads the decimals as a key of their own.
            Some((key, node)) if node.value().is_null() && key.parse::<f64>().is_ok() => {
                Err(node
                    .error(format!("stray number `{key}`"), "write decimals with a point, and no thousands separator"))
            }
            Some((key, node)) => Err(node.error(format!("unknown key `{key}`"), suggest(key, known))),
            None => Ok(Fields::gather(self, entries)),
        }
    }

    /// Like `fields`, for an entity that may be given by its name alone.
    pub fn entity(self, known: &[&str]) -> Result<Fields<'a>, InputError> {
        if self.is_map() { self.fields(known) } else { Ok(Fields::gather(self, Vec::new())) }
    }

    /// The rows of one of a plan's tables, whose columns were chosen when it was read. An absent table has none.
    pub fn records(self, table: &str) -> Result<Vec<Fields<'a>>, InputError> {
        let rows = self.get(table).map_or(Ok(Vec::new()), Node::list)?;
        rows.into_iter().map(|row| Ok(Fields::gather(row, row.entries()?))).collect()
    }
}

impl<'a> Fields<'a> {
    /// Values gathered from several places. A later entry overrides an earlier one, and a missing
    /// key is reported at `owner`.
    pub fn gather(owner: Node<'a>, entries: Vec<(&'a str, Node<'a>)>) -> Self {
        Self { owner, entries }
    }

    /// The value under `key`, even if it is null.
    pub(super) fn written(&self, key: &str) -> Option<Node<'a>> {
        self.entries.iter().rev().find(|(name, _)| *name == key).map(|(_, node)| *node)
    }

    pub fn optional(&self, key: &str) -> Option<Node<'a>> {
        self.written(key).filter(|node| !node.value().is_null())
    }

    /// Where to report that the product of these numbers is too large.
    pub fn largest(&self, keys: &[&str]) -> Node<'a> {
        let given = keys.iter().filter_map(|key| self.optional(key));
        given.max_by_key(|node| node.number().unwrap_or(0.0) as u64).unwrap_or(self.owner)
    }

    /// What must be given cannot be left out by `null`, so here that word is a name.
    pub fn required(&self, key: &str) -> Result<Node<'a>, InputError> {
        self.written(key).filter(|node| !node.is_blank()).ok_or_else(|| {
            let mend = if self.owner.is_from_table() {
                format!("fill in the column `{key}`")
            } else {
                format!("add `{key}:` and its value")
            };
            self.owner.error(format!("`{key}` is missing"), mend)
        })
    }

    /// Reads `key` if it is there: `fields.read("link_budget", Node::amount)?`.
    pub fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(Node<'a>) -> Result<T, InputError>,
    ) -> Result<Option<T>, InputError> {
        self.optional(key).map(read).transpose()
    }

    pub fn amount_or(&self, key: &str, default: f64) -> Result<f64, InputError> {
        self.optional(key).map_or(Ok(default), Node::amount)
    }

    pub fn number_or(&self, key: &str, allowed: RangeInclusive<f64>, default: f64) -> Result<f64, InputError> {
        self.optional(key).map_or(Ok(default), |node| node.between(*allowed.start(), *allowed.end()))
    }

    pub fn whole_or(&self, key: &str, allowed: RangeInclusive<usize>, default: usize) -> Result<usize, InputError> {
        self.optional(key).map_or(Ok(default), |node| node.whole(*allowed.start(), *allowed.end()))
    }

    pub fn flag_or(&self, key: &str, default: bool) -> Result<bool, InputError> {
        self.optional(key).map_or(Ok(default), Node::flag)
    }

    /// The entries of a list that may be left out.
    pub fn list(&self, key: &str) -> Result<Vec<Node<'a>>, InputError> {
        self.optional(key).map_or(Ok(Vec::new()), Node::list)
    }

    /// One of so many periods, which files count from 1, counted from 0.
    pub fn period(&self, key: &str, periods: usize) -> Result<usize, InputError> {
        Ok(self.required(key)?.whole(1, periods)? - 1)
    }
}
