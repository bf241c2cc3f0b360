//! Reads a CSV file, whatever separates its cells.

use super::sheet::{Cell, ROWS_TO_HEADER, Row, Sheet};
use crate::input::InputError;
use crate::input::text::decode_file;
use std::path::Path;

pub const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// With the delimiter that gives the row of the best `fit`.
pub fn read(path: &Path, bytes: &[u8], fit: impl Fn(&Row) -> usize) -> Result<Sheet, InputError> {
    let text = decode_file(path, bytes)?;
    let mut sheet = Sheet::new(path.display().to_string());
    // Counted by where cells may end, which is quick and errs upward.
    let is_end = |byte: u8| byte == b'\n' || DELIMITERS.contains(&byte);
    sheet.admit(text.as_bytes().windows(2).filter(|pair| !is_end(pair[0]) && is_end(pair[1])).count())?;
    let best_fit = |delimiter: &u8| rows(&text, *delimiter).take(ROWS_TO_HEADER).map(|row| fit(&row)).max();
    let delimiter = DELIMITERS.into_iter().rev().max_by_key(best_fit).unwrap_or(b',');
    sheet.delimiter = Some(delimiter);
    sheet.rows.extend(rows(&text, delimiter));
    Ok(sheet)
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> + '_ {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Text in memory with rows of any length gives the reader nothing to fail on.
    let rows = reader.into_records().flatten().map(|record| {
        let (line, byte) =
            record.position().map_or((1, 0), |position| (position.line() as usize, position.byte() as usize));
        // A record's position is before the empty lines that the reader skipped.
        let skipped = text.as_bytes()[byte..].iter().take_while(|byte| **byte == b'\n').count();
        let cells =
            record.iter().enumerate().filter_map(|(column, text)| Some((column, Cell::from_text(unquoted(text))?)));
        Row { number: line + skipped, cells: cells.collect() }
    });
    rows.filter(|row| !row.cells.is_empty())
}

/// The reader leaves the quotes of `a, "b"`, and of `="007"`, by which exports keep leading zeros.
fn unquoted(text: &str) -> &str {
    let opened = text.trim().strip_prefix("=\"").or_else(|| text.strip_prefix(' ')?.trim().strip_prefix('"'));
    opened.and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}
