//! Tells which sheets of a plan's workbook a planner has changed. A lot stands in a grid and in a long table.

use super::sheet::{Cell, Sheet};
use crate::support::cell::Cell as Written;
use sha2::{Digest, Sha256};

/// The hidden sheet with each other sheet's name and fingerprint.
pub const FINGERPRINTS: &str = "lotlab";

/// Of the rows that are about to be written, as they will be read.
pub fn fingerprint(rows: &[Vec<Written>]) -> String {
    let read = |cell: &Written| match cell {
        Written::Whole(_) | Written::Number(_) => cell.number().map(Cell::Number),
        other => Cell::from_text(&other.to_string()),
    };
    let cells = rows.iter().zip(1..).flat_map(|(row, number)| {
        row.iter().enumerate().filter_map(move |(column, cell)| Some((number, column, read(cell)?)))
    });
    digest(cells)
}

pub(super) fn of_sheet(sheet: &Sheet) -> String {
    digest(sheet.rows.iter().flat_map(|row| row.cells.iter().map(|(column, cell)| (row.number, *column, cell.clone()))))
}

fn digest(cells: impl Iterator<Item = (usize, usize, Cell)>) -> String {
    let mut hasher = Sha256::new();
    for (row, column, cell) in cells {
        // A spreadsheet saves fifteen digits.
        let text = if let Cell::Number(number) = cell { format!("{number:.14e}") } else { cell.text() };
        hasher.update(format!("{row},{column},{text}\n"));
    }
    hasher.finalize().iter().take(12).fold("sha256:".to_owned(), |text, byte| format!("{text}{byte:02x}"))
}
