//! A table in long form.

use super::{Agreement, Table, TableCell};
use crate::report::Sheet;
use crate::report::aggregate::mean;
use crate::support::cell::Cell;

impl Table<'_> {
    /// A line for each cell, for CSV and Parquet.
    pub fn sheet(&self) -> Sheet {
        const FIGURES: [&str; 15] = [
            "metric",
            "value",
            "published",
            "difference",
            "runs",
            "planned",
            "failed",
            "unfinished",
            "min",
            "max",
            "published_values",
            "standard_deviation",
            "solved",
            "agreement",
            "allowance",
        ];
        let factors = self.row_factors.iter().chain(&self.spec.columns);
        // A factor may be called like a figure; the figure keeps the name.
        let mut columns: Vec<String> = Vec::new();
        for mut name in factors.cloned() {
            while FIGURES.contains(&name.as_str()) || columns.contains(&name) {
                name += "_level";
            }
            columns.push(name);
        }
        columns.extend(FIGURES.map(str::to_owned));
        let mut lines = Vec::new();
        for row in &self.rows {
            for (cell, column) in row.cells.iter().zip(&self.columns).filter(|(cell, _)| **cell != TableCell::default())
            {
                let replications = (cell.published.len() > 1)
                    .then(|| cell.published.iter().map(f64::to_string).collect::<Vec<_>>().join(" "));
                let figures: [Cell; 15] = [
                    column.metric.name().into(),
                    cell.value.into(),
                    mean(&cell.published).into(),
                    cell.difference().into(),
                    cell.runs.into(),
                    cell.planned.into(),
                    cell.failed.into(),
                    cell.unfinished.into(),
                    cell.range.map(|(least, _)| least).into(),
                    cell.range.map(|(_, most)| most).into(),
                    replications.into(),
                    cell.deviation.into(),
                    cell.solved.into(),
                    cell.agreement().map(Agreement::name).into(),
                    cell.verdict.map(|verdict| verdict.allowance).into(),
                ];
                lines.push(row.levels.iter().chain(&column.levels).cloned().chain(figures));
            }
        }
        Sheet::from_lines(columns, lines)
    }
}
