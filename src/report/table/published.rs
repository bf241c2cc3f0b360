//! Sets a source's values beside a table's own.

use super::means::{MEAN_LEVEL, mean_levels};
use super::{Table, TableCell, TableRow, texts};
use crate::experiment::Published;
use crate::support::cell::Cell;
use std::collections::HashSet;

impl Table<'_> {
    pub(super) fn add_published(&mut self, published: &Published) {
        let added = self.row_factors.len() - self.spec.rows.len();
        for (levels, values) in &published.rows {
            let matches = |row: &TableRow| texts(&row.levels[added..]) == texts(levels);
            // A plan table lists only what its plan does, so a published line may have no match.
            if self.spec.plan_table.is_some() && !self.rows.iter().any(matches) {
                self.rows.push(TableRow {
                    levels: [vec![Cell::Missing; added], levels.clone()].concat(),
                    cells: vec![TableCell::default(); self.columns.len()],
                    is_mean: false,
                });
            }
            for index in 0..self.rows.len() {
                let row = &self.rows[index];
                if !matches(row) || (row.is_mean && !self.averages_as_published(row, published)) {
                    continue;
                }
                for (cell, column) in self.rows[index].cells.iter_mut().zip(&self.columns) {
                    let place = published.headings.iter().position(|heading| *heading == column.heading);
                    cell.published = place.map(|place| values[place].clone()).unwrap_or_default();
                }
            }
        }
    }

    /// A published mean is no match for a mean over other levels, as a smaller profile gives.
    fn averages_as_published(&self, mean_row: &TableRow, published: &Published) -> bool {
        let added = self.row_factors.len() - self.spec.rows.len();
        let Some(factor) = self.spec.rows.iter().position(|factor| Some(factor) == self.spec.mean_over.as_ref()) else {
            return false;
        };
        let averaged = |rows: Vec<&Vec<Cell>>, mean: &[Cell], factor: usize| -> HashSet<String> {
            let members = rows.into_iter().filter(|levels| texts(&mean_levels(levels, factor)) == texts(mean));
            members.map(|levels| levels[factor].to_string()).filter(|level| level != MEAN_LEVEL).collect()
        };
        let ours = averaged(self.rows.iter().map(|row| &row.levels).collect(), &mean_row.levels, added + factor);
        let theirs = published.rows.iter().map(|(levels, _)| levels).collect();
        let theirs = averaged(theirs, &mean_row.levels[added..], factor);
        theirs.is_empty() || theirs == ours
    }
}
