//! A row of named cells. Rows share their column names, since a campaign has thousands alike.

use crate::support::cell::Cell;
use indexmap::{IndexMap, IndexSet};
use std::sync::Arc;

/// A row while it is put together. A later cell replaces an earlier one of its name.
pub type Cells = IndexMap<String, Cell>;

pub type Columns = Arc<IndexSet<String>>;

/// A clone shares the cells too.
#[derive(Clone, Debug)]
pub struct Row {
    columns: Columns,
    cells: Arc<[Cell]>,
}

impl Row {
    /// A cell for each column, in order.
    pub fn new(columns: &Columns, cells: impl IntoIterator<Item = Cell>) -> Self {
        Self { columns: Arc::clone(columns), cells: cells.into_iter().collect() }
    }

    /// Shares its columns with an earlier row, if `known` has them.
    pub fn from_cells(cells: Cells, known: &mut Vec<Columns>) -> Self {
        let found = known.iter().rposition(|columns| columns.len() == cells.len() && columns.iter().eq(cells.keys()));
        let place = found.unwrap_or_else(|| {
            known.push(Arc::new(cells.keys().cloned().collect()));
            known.len() - 1
        });
        Self::new(&known[place], cells.into_values())
    }

    /// A column that the row lacks is missing.
    pub fn cell(&self, column: &str) -> &Cell {
        self.get(column).unwrap_or(&Cell::Missing)
    }

    pub fn cells(&self) -> impl Iterator<Item = (&String, &Cell)> {
        self.columns.iter().zip(self.cells.iter())
    }

    pub fn get(&self, column: &str) -> Option<&Cell> {
        self.cells.get(self.columns.get_index_of(column)?)
    }
}

/// In order of first appearance.
pub fn all_columns<'r>(rows: impl Iterator<Item = &'r Row>) -> IndexSet<String> {
    let shared: IndexMap<_, _> = rows.map(|row| (Arc::as_ptr(&row.columns), &row.columns)).collect();
    shared.into_values().flat_map(|columns| columns.iter().cloned()).collect()
}
