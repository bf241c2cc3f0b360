//! The cells of a CSV file or a worksheet, with the row numbers that a spreadsheet shows.

use super::header::Header;
use super::place::Place;
use super::workbook;
use crate::input::file::{MIB, most_bytes, read_bytes};
use crate::input::text::{composed, decode_file};
use crate::input::{Fields, InputError};

/// A table is held whole in memory, at some hundred bytes a cell.
pub const MOST_CELLS: usize = 10_000_000;
/// What a workbook's parts, or the texts that its cells share, may grow to.
pub const MOST_UNPACKED_BYTES: u64 = 256 * MIB;
const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// Titles and notes above the header fit in this many rows.
pub const ROWS_TO_HEADER: usize = 50;

pub struct Sheet {
    pub place: Place,
    /// Without the blank ones.
    pub rows: Vec<Row>,
}

pub struct Row {
    pub number: usize,
    /// The cells that are not blank, by column.
    pub cells: Vec<(usize, Cell)>,
}

pub enum Cell {
    Text(String),
    Number(f64),
    /// What the cell holds instead of a value, and the mend.
    Unusable(String, &'static str),
}

impl Cell {
    pub fn from_text(text: &str) -> Option<Self> {
        let text = text.replace('\u{a0}', " ");
        let text =
            text.trim_matches(|letter: char| letter.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&letter));
        (!text.is_empty()).then(|| Self::Text(composed(text.to_owned())))
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) | Self::Unusable(text, _) => text.clone(),
            Self::Number(number) => number.to_string(),
        }
    }
}

impl Row {
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.cells.binary_search_by_key(&column, |(known, _)| *known).ok().map(|place| &self.cells[place].1)
    }
}

impl Sheet {
    /// The file's content, not its name, says whether it is a workbook.
    pub fn read(reference: &Fields<'_>, key: &str, header: &Header) -> Result<Self, InputError> {
        let file = reference.required("table")?;
        let path = file.path()?;
        let unreadable = |cause: String| {
            file.error(
                format!("`{}` cannot be read: {cause}", path.display()),
                "give a CSV or xlsx file's path, from this file's folder",
            )
        };
        if !path.metadata().map_err(|error| unreadable(error.to_string()))?.is_file() {
            return Err(unreadable("it is no ordinary file".to_owned()));
        }
        let bytes = read_bytes(&path, most_bytes(&path))?;
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return workbook::read(&path, bytes, reference, key, header);
        }
        if let Some(sheet) = reference.optional("sheet") {
            return Err(sheet.error("a CSV file has no sheets", "remove `sheet`, or name an xlsx file"));
        }
        let text = decode_file(&path, &bytes)?;
        let mut sheet = Self::new(path.display().to_string());
        // Counted by where cells may end, which is quick and errs upward.
        let is_end = |byte: u8| byte == b'\n' || DELIMITERS.contains(&byte);
        sheet.admit(text.as_bytes().windows(2).filter(|pair| !is_end(pair[0]) && is_end(pair[1])).count())?;
        let fit = |delimiter: &u8| rows(&text, *delimiter).take(ROWS_TO_HEADER).map(|row| header.fit(&row)).max();
        let delimiter = DELIMITERS.into_iter().rev().max_by_key(fit).unwrap_or(b',');
        sheet.rows.extend(rows(&text, delimiter));
        Ok(sheet)
    }

    pub fn new(source: String) -> Self {
        Self { place: Place { source, headings: Vec::new() }, rows: Vec::new() }
    }

    pub fn admit(&self, cells: usize) -> Result<(), InputError> {
        if cells <= MOST_CELLS {
            return Ok(());
        }
        Err(self.place.error(
            None,
            None,
            format!("has more than the limit of {MOST_CELLS} cells"),
            "plan a smaller part at a time",
        ))
    }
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
