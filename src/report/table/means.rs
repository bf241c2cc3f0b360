//! The rows that average other rows.

use super::scatter::Scatter;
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
    /// `replicate` has the factors that number the draws.
    pub(super) fn add_mean_rows(&mut self, replicate: &[String]) {
        let Some(factor) = self.row_factors.iter().position(|factor| Some(factor) == self.spec.mean_over.as_ref())
        else {
            return;
        };
        let is_over_draws = replicate.contains(&self.row_factors[factor]);
        let mut blocks: IndexMap<Vec<String>, Vec<TableRow>> = IndexMap::new();
        for row in self.rows.drain(..) {
            blocks.entry(texts(&mean_levels(&row.levels, factor))).or_default().push(row);
        }
        for block in blocks.into_values() {
            let cells = (0..self.columns.len()).map(|column| average(&block, column, is_over_draws)).collect();
            let mean_row = TableRow { levels: mean_levels(&block[0].levels, factor), cells, is_mean: true };
            self.rows.extend(block.into_iter().chain([mean_row]));
        }
    }
}

/// Has a value only if all its cells do: a mean of some would not be comparable.
fn average(block: &[TableRow], column: usize, is_over_draws: bool) -> TableCell {
    let cells = || block.iter().map(move |row| &row.cells[column]);
    let values: Vec<f64> = cells().map(|cell| cell.value).collect::<Option<_>>().unwrap_or_default();
    let scatters: Vec<&Scatter> = cells().map(|cell| &cell.scatter).collect();
    TableCell {
        value: mean(&values),
        has_run: cells().all(|cell| cell.has_run),
        scatter: if is_over_draws { Scatter::of_values(&values) } else { Scatter::of_mean(&scatters) },
        runs: cells().map(|cell| cell.runs).sum(),
        planned: cells().map(|cell| cell.planned).sum(),
        solved: cells().map(|cell| cell.solved).sum(),
        failed: cells().map(|cell| cell.failed).sum(),
        unfinished: cells().map(|cell| cell.unfinished).sum(),
        ..TableCell::default()
    }
}
