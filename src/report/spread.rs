//! Measures how each cell of the published tables varies between campaigns that differ only in their seed.

use super::Results;
use super::aggregate::{mean, standard_deviation};
use super::table::{Table, TableCell};
use crate::experiment::{CellSpread, Spread, TableSpread};
use crate::input::InputError;
use indexmap::IndexMap;
use std::collections::HashSet;

/// Cells on instances that are given have no spread, and are left out.
pub fn measure_spread(campaigns: &[Results<'_>]) -> Result<Spread, InputError> {
    let mut by_table: IndexMap<(&str, String), IndexMap<String, Vec<TableCell>>> = IndexMap::new();
    for results in campaigns {
        for spec in results.campaign.tables.iter().filter(|spec| spec.published.is_some()) {
            let (table, mut seen) = (Table::build(spec, results)?, HashSet::new());
            let by_cell = by_table.entry((&spec.id, spec.figures())).or_default();
            for (row, column, cell) in table.cells().filter(|(.., cell)| cell.value.is_some() && cell.scatter.draws > 0)
            {
                // Where the table was split by method or solver, the first one stands for all.
                let name = table.cell_name(row, column);
                if seen.insert(name.clone()) {
                    by_cell.entry(name).or_default().push(cell.clone());
                }
            }
        }
    }
    let mut spread = Spread::default();
    for ((id, figures), by_cell) in by_table {
        let cells: IndexMap<_, _> =
            by_cell.into_iter().filter_map(|(name, cells)| Some((name, over(&cells)?))).collect();
        if !cells.is_empty() {
            spread.0.insert(id.to_owned(), TableSpread { figures, cells });
        }
    }
    Ok(spread)
}

/// From one cell under each seed.
fn over(cells: &[TableCell]) -> Option<CellSpread> {
    let values: Vec<f64> = cells.iter().filter_map(|cell| cell.value).collect();
    let variances: Vec<f64> = cells.iter().filter_map(|cell| cell.scatter.variance()).collect();
    Some(CellSpread {
        seeds: cells.len(),
        draws: cells.iter().map(|cell| cell.scatter.draws).max()?,
        between_seeds: standard_deviation(&values)?,
        between_draws: mean(&variances).map(f64::sqrt),
    })
}
