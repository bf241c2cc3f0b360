//! Builds a declared table from a campaign's results.

mod agreement;
mod allowance;
mod cell;
mod means;
mod observe;
mod published;
mod scatter;
mod sheet;
mod slips;

pub use allowance::{Basis, COVERAGE};
pub use cell::{Agreement, TableCell};

use super::Results;
use super::pairing::Replicate;
use crate::experiment::{Metric, TableSpec};
use crate::input::InputError;
use crate::support::cell::Cell;
use indexmap::IndexSet;
use observe::{Observation, group, observe};

pub struct TableColumn<'a> {
    pub heading: String,
    pub levels: Vec<Cell>,
    pub metric: &'a Metric,
}

pub struct TableRow {
    pub levels: Vec<Cell>,
    /// One for each column.
    pub cells: Vec<TableCell>,
    /// Whether the row averages other rows.
    pub is_mean: bool,
}

pub struct Table<'a> {
    pub spec: &'a TableSpec,
    /// The declared rows, after `method` or `solver` where a cell would mix them.
    pub row_factors: Vec<String>,
    pub columns: Vec<TableColumn<'a>>,
    pub rows: Vec<TableRow>,
    /// Likely slips in the declaration, which only the runs can show.
    pub warnings: Vec<String>,
}

/// Levels match by their text.
pub fn texts(levels: &[Cell]) -> Vec<String> {
    levels.iter().map(Cell::to_string).collect()
}

pub fn joined(levels: &[Cell]) -> String {
    texts(levels).into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
}

impl<'a> Table<'a> {
    pub fn build(spec: &'a TableSpec, results: &Results<'_>) -> Result<Self, InputError> {
        let mut warnings = Vec::new();
        let observations = observe(spec, results, &mut warnings)?;
        let cells = group(&observations, &[spec.rows.as_slice(), &spec.columns].concat())?;
        let mixes = |column: &&str| {
            cells.iter().any(|cell| cell.iter().any(|member| member.cell(column) != cell[0].cell(column)))
        };
        let added = ["method", "solver"].into_iter().filter(mixes).map(str::to_owned);
        let row_factors: Vec<String> = added.chain(spec.rows.iter().cloned()).collect();
        let mut columns = Vec::new();
        for members in group(&observations, &spec.columns)? {
            let levels = members[0].levels(&spec.columns);
            let heading = |metric: &Metric| joined(&[levels.as_slice(), &[metric.label.clone().into()]].concat());
            columns.extend(spec.metrics.iter().map(|metric| TableColumn {
                heading: heading(metric),
                levels: levels.clone(),
                metric,
            }));
        }
        let mut table = Self { spec, row_factors, columns, rows: Vec::new(), warnings };
        let replicate = spec.published.as_ref().map(|_| results.replicate());
        table.rows =
            group(&observations, &table.row_factors)?.iter().map(|members| table.row(members, replicate)).collect();
        table.sort_rows();
        table.add_mean_rows(results.replicate().0);
        if let Some(published) = &spec.published {
            table.add_published(published);
            let guard = spec.unless_worse_in.as_deref().map(|guard| Table::build(guard, results)).transpose()?;
            let has_finished =
                !observations.is_empty() && observations.iter().all(|seen| seen.entry.status().is_some());
            table.judge(published, has_finished, guard.as_ref());
        }
        table.warn_of_slips(&observations);
        Ok(table)
    }

    /// Each cell with its row and column, row by row.
    pub fn cells(&self) -> impl Iterator<Item = (&TableRow, &TableColumn<'a>, &TableCell)> {
        self.rows
            .iter()
            .flat_map(|row| self.columns.iter().zip(&row.cells).map(move |(column, cell)| (row, column, cell)))
    }

    fn row(&self, members: &[&Observation<'_>], replicate: Option<Replicate<'_>>) -> TableRow {
        let factors = &self.spec.columns;
        let under = |is_column: &dyn Fn(&[Cell]) -> bool| -> Vec<&Observation<'_>> {
            members.iter().copied().filter(|member| is_column(&member.levels(factors))).collect()
        };
        let baseline = self.spec.baseline.as_ref().map(|baseline| under(&|levels| joined(levels) == *baseline));
        let cell = |column: &TableColumn<'_>| {
            let own = under(&|levels| texts(levels) == texts(&column.levels));
            match &baseline {
                Some(baseline) => TableCell::relative(column.metric, &own, baseline, factors, replicate),
                None => TableCell::plain(column.metric, &own, replicate),
            }
        };
        let cells = self.columns.iter().map(cell).collect();
        TableRow { levels: members[0].levels(&self.row_factors), cells, is_mean: false }
    }

    /// By each factor in turn, with its levels in order of first appearance.
    fn sort_rows(&mut self) {
        let seen = |factor: usize| self.rows.iter().map(|row| row.levels[factor].to_string()).collect();
        let orders: Vec<IndexSet<String>> = (0..self.row_factors.len()).map(seen).collect();
        self.rows.sort_by_cached_key(|row| {
            texts(&row.levels).iter().zip(&orders).map(|(level, order)| order.get_index_of(level)).collect::<Vec<_>>()
        });
    }
}
