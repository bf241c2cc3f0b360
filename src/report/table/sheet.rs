//! A table in long form.

use super::{Table, TableCell};
use crate::cell::Cell;
use crate::report::Sheet;
use crate::report::aggregate::mean;

impl Table<'_> {
    /// A line for each cell, for CSV and Parquet.
    pub fn sheet(&self) -> Sheet {
        const FIGURES: [&str; 11] = [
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
        ];
        let factors = self.row_factors.iter().chain(&self.spec.columns);
        // A factor may be called like a figure; the figure keeps the name.
        let names = factors
            .map(|factor| if FIGURES.contains(&factor.as_str()) { format!("{factor}_level") } else { factor.clone() });
        let columns: Vec<String> = names.chain(FIGURES.map(str::to_owned)).collect();
        let mut rows = Vec::new();
        for row in &self.rows {
            for (cell, column) in row.cells.iter().zip(&self.columns).filter(|(cell, _)| **cell != TableCell::default())
            {
                let replications = (cell.published.len() > 1)
                    .then(|| cell.published.iter().map(f64::to_string).collect::<Vec<_>>().join(" "));
                let figures: [Cell; 11] = [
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
                ];
                rows.push(
                    columns
                        .iter()
                        .cloned()
                        .zip(row.levels.iter().chain(&column.levels).cloned().chain(figures))
                        .collect(),
                );
            }
        }
        Sheet { columns: columns.into_iter().collect(), rows }
    }
}
