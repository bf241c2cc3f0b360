//! The rows that average other rows.

use super::{Table, TableCell, TableRow, texts};
use crate::report::aggregate::mean;
use crate::support::cell::Cell;
use indexmap::IndexMap;

pub const MEAN_LEVEL: &str = "mean";

/// The levels of the mean row over `factor` that a row with these levels belongs to.
pub fn mean_levels(levels: &[Cell], factor: usize) -> Vec<Cell> {
    let mut levels = levels.to_vec();
    levels[factor] = MEAN_LEVEL.into();
    levels
}

impl Table<'_> {
    pub(super) fn add_mean_rows(&mut self) {
        let Some(factor) = self.row_factors.iter().position(|factor| Some(factor) == self.spec.mean_over.as_ref())
        else {
            return;
        };
        let mut blocks: IndexMap<Vec<String>, Vec<TableRow>> = IndexMap::new();
        for row in self.rows.drain(..) {
            blocks.entry(texts(&mean_levels(&row.levels, factor))).or_default().push(row);
        }
        for block in blocks.into_values() {
            let cells = (0..self.columns.len()).map(|column| average(&block, column)).collect();
            let mean_row = TableRow { levels: mean_levels(&block[0].levels, factor), cells, is_mean: true };
            self.rows.extend(block.into_iter().chain([mean_row]));
        }
    }
}

/// Has a value only if all its cells do: a mean of some would not be comparable.
fn average(block: &[TableRow], column: usize) -> TableCell {
    let cells = || block.iter().map(move |row| &row.cells[column]);
    TableCell {
        value: cells().map(|cell| cell.value).collect::<Option<Vec<f64>>>().and_then(|values| mean(&values)),
        runs: cells().map(|cell| cell.runs).sum(),
        planned: cells().map(|cell| cell.planned).sum(),
        solved: cells().map(|cell| cell.solved).sum(),
        failed: cells().map(|cell| cell.failed).sum(),
        unfinished: cells().map(|cell| cell.unfinished).sum(),
        ..TableCell::default()
    }
}
