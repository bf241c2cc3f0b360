//! Remembers which cell each value came from.

use super::Gaps;
use super::place::Place;
use crate::input::InputError;
use crate::input::locate::{Step, address};
use serde_json::Value;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug)]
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
}

impl Origins {
    pub(super) fn new(places: Vec<Place>, root: &Value, tree: OriginTree) -> Self {
        let (mut by_address, mut open) = (HashMap::new(), vec![(root, tree)]);
        while let Some((value, tree)) = open.pop() {
            by_address.extend(tree.origin.map(|origin| (address(value), origin)));
            open.extend(tree.children.into_iter().map(|(step, child)| (step.within(value), child)));
        }
        Self { places, by_address }
    }

    pub fn has(&self, value: &Value) -> bool {
        self.by_address.contains_key(&address(value))
    }

    pub fn gaps(&self, value: &Value) -> Option<Gaps> {
        self.by_address.get(&address(value))?.gaps
    }

    /// An error at the value's cell, or with `about_key` at the cell of its name.
    pub fn error(&self, value: &Value, about_key: bool, message: &str, mend: &str) -> Option<InputError> {
        let origin = self.by_address.get(&address(value))?;
        let column = origin.key_column.filter(|_| about_key).or(origin.column);
        Some(self.places[origin.table].error(origin.row, column, message, mend))
    }
}
