//! Remembers which cell each value came from.

use super::Gaps;
use super::place::Place;
use crate::input::InputError;
use crate::input::locate::{Step, address};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// Its position among the places.
    pub table: usize,
    /// For a map or a list, the first row that added to it.
    pub row: Option<usize>,
    pub column: Option<usize>,
    /// The column of the name under which the value stands.
    pub key_column: Option<usize>,
    /// Present for a list by period, in which a period without a value is null or beyond the end.
    pub gaps: Option<Gaps>,
    /// That list is a wide table's row, whose entries have no origins of their own.
    pub is_across: bool,
}

/// Origins in the shape of the value, which can still grow and move.
#[derive(Default)]
pub struct OriginTree {
    pub origin: Option<Origin>,
    pub children: HashMap<Step, OriginTree>,
}

/// Origins by the address of each value below the root. They hold while the value is left unchanged.
#[derive(Debug, Default)]
pub struct Origins {
    places: Vec<Place>,
    by_address: HashMap<usize, Origin>,
    /// The rows of wide tables and their lengths, by the address of their first entries.
    across: BTreeMap<usize, (Origin, usize)>,
}

impl Origins {
    pub(super) fn new(places: Vec<Place>, root: &Value, tree: OriginTree) -> Self {
        let (mut origins, mut open) = (Self { places, ..Self::default() }, vec![(root, tree)]);
        while let Some((value, tree)) = open.pop() {
            origins.by_address.extend(tree.origin.map(|origin| (address(value), origin)));
            if let (Some(origin @ Origin { is_across: true, .. }), Value::Array(list)) = (tree.origin, value) {
                origins.across.extend(list.first().map(|first| (address(first), (origin, list.len()))));
            }
            open.extend(tree.children.into_iter().map(|(step, child)| (step.within(value), child)));
        }
        origins
    }

    fn of(&self, value: &Value) -> Option<Origin> {
        self.by_address.get(&address(value)).copied().or_else(|| {
            let (first, (row, length)) = self.across.range(..=address(value)).next_back()?;
            let period = Some((address(value) - first) / size_of::<Value>()).filter(|period| period < length)?;
            let column = self.places[row.table].period_columns[period];
            Some(Origin { table: row.table, row: row.row, column, ..Origin::default() })
        })
    }

    pub fn has(&self, value: &Value) -> bool {
        self.of(value).is_some()
    }

    pub fn gaps(&self, value: &Value) -> Option<Gaps> {
        self.of(value)?.gaps
    }

    /// An error at the value's cell, or with `about_key` at the cell of its name.
    pub fn error(&self, value: &Value, about_key: bool, message: &str, mend: &str) -> Option<InputError> {
        let origin = self.of(value)?;
        let column = origin.key_column.filter(|_| about_key).or(origin.column);
        Some(self.places[origin.table].error(origin.row, column, message, mend))
    }
}
