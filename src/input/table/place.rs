//! Names a table's cells as a spreadsheet does.

use crate::input::InputError;

/// What errors call a table and its columns.
#[derive(Debug)]
pub struct Place {
    pub source: String,
    pub headings: Vec<(usize, String)>,
}

impl Place {
    pub fn error(
        &self,
        row: Option<usize>,
        column: Option<usize>,
        message: impl Into<String>,
        mend: impl Into<String>,
    ) -> InputError {
        let column = column.map(|column| match self.headings.iter().find(|(known, _)| *known == column) {
            Some((_, heading)) => format!("column {} (`{heading}`)", letters(column)),
            None => format!("column {}", letters(column)),
        });
        let parts: Vec<String> = row.map(|row| format!("row {row}")).into_iter().chain(column).collect();
        InputError::new(&self.source, message, mend).at_key(parts.join(", "))
    }
}

/// A, B, ..., Z, AA.
fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
