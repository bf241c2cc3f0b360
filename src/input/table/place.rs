//! Names a table's cells as a spreadsheet does.

use crate::input::InputError;

/// What errors call a table and its columns.
#[derive(Debug, Default)]
pub struct Place {
    pub source: String,
    pub headings: Vec<(usize, String)>,
    /// The rows in hand are the file's columns.
    pub is_turned: bool,
    /// In a wide table, the column of each period.
    pub period_columns: Vec<Option<usize>>,
}

impl Place {
    pub fn error(
        &self,
        row: Option<usize>,
        column: Option<usize>,
        message: impl Into<String>,
        mend: impl Into<String>,
    ) -> InputError {
        let mut parts: Vec<String> =
            row.map(|row| self.row(row)).into_iter().chain(column.map(|column| self.column(column))).collect();
        if self.is_turned {
            parts.reverse();
        }
        InputError::new(&self.source, message, mend).at_key(parts.join(", "))
    }

    pub fn row(&self, number: usize) -> String {
        if self.is_turned { self.files_column(number - 1) } else { format!("row {number}") }
    }

    pub fn column(&self, column: usize) -> String {
        if self.is_turned { format!("row {}", column + 1) } else { self.files_column(column) }
    }

    /// Such as `rows 5, 9, 12 and 40 more`.
    pub fn rows(&self, numbers: &[usize]) -> String {
        listed(numbers.iter().map(|number| self.row(*number)))
    }

    pub fn columns(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|column| self.column(*column)))
    }

    fn files_column(&self, column: usize) -> String {
        match self.headings.iter().find(|(known, _)| *known == column) {
            Some((_, heading)) => format!("column {} (`{heading}`)", letters(column)),
            None => format!("column {}", letters(column)),
        }
    }
}

/// The first few of these, which start with one noun.
pub fn listed(names: impl ExactSizeIterator<Item = String>) -> String {
    const MOST_LISTED: usize = 4;
    let (count, mut names) = (names.len(), names.take(MOST_LISTED));
    let first = names.next().unwrap_or_default();
    let mut text = if count > 1 { first.replacen(' ', "s ", 1) } else { first };
    for name in names {
        text = format!("{text}, {}", name.split_once(' ').map_or("", |(_, rest)| rest));
    }
    if count > MOST_LISTED { format!("{text} and {} more", count - MOST_LISTED) } else { text }
}

/// A, B, ..., Z, AA.
pub fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
