//! The cells of a CSV file or a worksheet, with the row numbers that a spreadsheet shows.

use super::place::Place;
use crate::input::text::composed;
use crate::input::{Calendar, InputError};
use chrono::NaiveDate;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A table is held whole in memory, at some hundred bytes a cell.
pub const MOST_CELLS: usize = 10_000_000;
/// Titles and notes above the header fit in this many rows.
pub const ROWS_TO_HEADER: usize = 50;

#[derive(Default)]
pub struct Sheet {
    pub place: Place,
    /// Without the blank ones.
    pub rows: Vec<Row>,
    pub markup: Markup,
    /// Of a CSV file.
    pub delimiter: Option<u8>,
    /// The row and the column of each name that was taken from the row above.
    pub filled: Vec<(usize, usize)>,
    /// What is not read, such as `the totals in row 5`.
    pub passed_over: Vec<String>,
    /// What is read in a way that the user should know of.
    pub remarks: Vec<String>,
}

/// What a workbook says about its cells besides their values. Rows count from 1, and columns from 0.
#[derive(Default)]
pub struct Markup {
    pub merges: Vec<Merge>,
    pub hidden_rows: Vec<RangeInclusive<usize>>,
    pub hidden_columns: Vec<RangeInclusive<usize>>,
}

pub struct Merge {
    pub rows: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

#[derive(Default)]
pub struct Row {
    pub number: usize,
    /// The cells that are not blank, by column.
    pub cells: Vec<(usize, Cell)>,
}

#[derive(Clone, PartialEq)]
pub enum Cell {
    Text(String),
    Number(f64),
    Date(NaiveDate),
    /// What the cell holds instead of a value, and the mend.
    Unusable(Box<(String, &'static str)>),
}

impl Cell {
    pub fn from_text(text: &str) -> Option<Self> {
        let text =
            text.trim_matches(|letter: char| letter.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&letter));
        let text = if text.is_ascii() { text.to_owned() } else { composed(text.replace('\u{a0}', " ")) };
        (!text.is_empty()).then_some(Self::Text(text))
    }

    pub fn unusable(found: impl Into<String>, mend: &'static str) -> Self {
        Self::Unusable(Box::new((found.into(), mend)))
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
            Self::Date(date) => date.to_string(),
            Self::Unusable(unusable) => unusable.0.clone(),
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

impl Row {
    fn find(&self, column: usize) -> Result<usize, usize> {
        self.cells.binary_search_by_key(&column, |(known, _)| *known)
    }

    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.find(column).ok().map(|place| &self.cells[place].1)
    }

    pub fn set(&mut self, column: usize, cell: Cell) {
        match self.find(column) {
            Ok(place) => self.cells[place].1 = cell,
            Err(place) => self.cells.insert(place, (column, cell)),
        }
    }
}

impl Sheet {
    pub fn new(source: String) -> Self {
        Self { place: Place { source, ..Place::default() }, ..Self::default() }
    }

    pub fn admit(&self, cells: usize) -> Result<(), InputError> {
        if cells <= MOST_CELLS {
            return Ok(());
        }
        let message = format!("has more than the limit of {MOST_CELLS} cells");
        Err(self.place.error(None, None, message, "plan a smaller part at a time"))
    }

    /// Removes the rows down to the header at `index`, and returns that one.
    pub fn take_header(&mut self, index: usize) -> Row {
        let header = self.rows.drain(..=index).next_back().expect("the header is one of the rows");
        let heading = |(column, cell): &(usize, Cell)| (*column, cell.text().chars().take(60).collect());
        self.place.headings = header.cells.iter().map(heading).collect();
        header
    }

    /// Copies each merged range's first cell into the rest of its first column.
    pub fn fill_merges_down(&mut self) {
        for Merge { rows, columns } in &self.markup.merges {
            let start = self.rows.partition_point(|row| row.number < *rows.start());
            let mut merged = self.rows[start..].iter_mut().take_while(|row| rows.contains(&row.number));
            let first = merged.next().filter(|row| row.number == *rows.start());
            if let Some(cell) = first.and_then(|row| row.cell(*columns.start()).cloned()) {
                merged.for_each(|row| row.set(*columns.start(), cell.clone()));
            }
        }
    }

    /// Below the header, copies that first column into the range's other headed columns.
    pub fn fill_merges_across(&mut self, header: &Row) {
        for Merge { rows, columns } in &self.markup.merges {
            let start = self.rows.partition_point(|row| row.number < *rows.start());
            for row in self.rows[start..].iter_mut().take_while(|row| rows.contains(&row.number)) {
                let Some(cell) = row.cell(*columns.start()).cloned() else { continue };
                for (column, _) in header.cells.iter().filter(|(column, _)| columns.contains(column)) {
                    row.set(*column, cell.clone());
                }
            }
        }
    }

    /// Makes rows of the columns, and returns the new header.
    pub fn turn(&mut self, header: Row) -> Row {
        let mut columns: BTreeMap<usize, Vec<(usize, Cell)>> = BTreeMap::new();
        for row in [header].into_iter().chain(self.rows.drain(..)) {
            for (column, cell) in row.cells {
                columns.entry(column).or_default().push((row.number - 1, cell));
            }
        }
        self.place.is_turned = true;
        self.rows = columns.into_iter().map(|(column, cells)| Row { number: column + 1, cells }).collect();
        self.rows.remove(0)
    }

    /// Says in one line what was passed over, and what was taken for granted.
    pub fn warn(&self, calendar: Option<&Calendar>) {
        let passed = (!self.passed_over.is_empty()).then(|| format!("passed over {}", self.passed_over.join("; ")));
        let parts: Vec<String> = passed.into_iter().chain(self.remarks.iter().cloned()).collect();
        if !parts.is_empty() {
            let line = parts.join("; ");
            self.place.error(None, None, calendar.map_or(line.clone(), |calendar| calendar.reword(&line)), "").warn();
        }
    }
}
