//! The cells of `runs.csv` or `runs.parquet`.

use crate::input::{InputError, MOST_LISTING_BYTES, read_text_within};
use polars::prelude::{AnyValue, ParquetReader, PolarsResult, SerReader};
use std::cmp::Reverse;
use std::path::Path;

pub const NEEDED: [&str; 9] =
    ["instance", "method", "solver", "status", "objective", "bound", "gap", "sense", "instance_hash"];
const NUMBERS: [&str; 6] = ["objective", "bound", "gap", "gap_limit", "seconds", "time_limit"];
/// Titles and notes above the header fit in this many rows.
const ROWS_TO_HEADER: usize = 20;

/// A file's cells as text, each row with its line, which for Parquet is its number.
pub struct Cells {
    pub header: Vec<String>,
    pub rows: Vec<(usize, Vec<String>)>,
}

/// As lotlab wrote it, or as a spreadsheet saved it again: below titles, or with other separators and capitals.
pub fn read_csv(path: &Path) -> Result<Cells, InputError> {
    let text = read_text_within(path, MOST_LISTING_BYTES)?.replace('\u{a0}', " ");
    let records = |delimiter: u8| {
        let mut format = csv::ReaderBuilder::new();
        // Text in memory with rows of any length gives the reader nothing to fail on.
        format
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes())
            .into_records()
            .flatten()
    };
    let needed = |cell: &str| NEEDED.into_iter().find(|name| name.eq_ignore_ascii_case(&cell.trim().replace(' ', "_")));
    let candidates = b",;\t".iter().flat_map(|delimiter| {
        let fits = records(*delimiter).take(ROWS_TO_HEADER).map(|record| record.iter().filter_map(needed).count());
        fits.enumerate().map(|(row, fit)| (Reverse(fit), row, *delimiter))
    });
    let (_, titles, delimiter) = candidates.min().unwrap_or((Reverse(0), 0, b','));
    let mut rows = records(delimiter).skip(titles).map(|record| {
        let (line, byte) = record.position().map_or((1, 0), |position| (position.line(), position.byte()));
        // A record's position is before the empty lines that the reader skipped.
        let skipped = text.bytes().skip(byte as usize).take_while(|byte| *byte == b'\n').count();
        (line as usize + skipped, record.iter().map(|cell| cell.trim().to_owned()).collect::<Vec<_>>())
    });
    let mut header = rows.next().unwrap_or_default().1;
    if !NEEDED.iter().all(|needed| header.iter().any(|name| name == needed)) {
        header.iter_mut().for_each(|name| *name = name.to_lowercase().replace(' ', "_"));
    }
    let mut rows: Vec<_> = rows.collect();
    // Where no comma separates and no number has a point, a comma is the decimal mark.
    let numeric: Vec<usize> = (0..header.len()).filter(|column| NUMBERS.contains(&header[*column].as_str())).collect();
    let has_point =
        |cells: &[String]| numeric.iter().filter_map(|column| cells.get(*column)).any(|cell| cell.contains('.'));
    if delimiter != b',' && !rows.iter().any(|(_, cells)| has_point(cells)) {
        for (_, cells) in &mut rows {
            let cells = cells.iter_mut().enumerate().filter(|(column, _)| numeric.contains(column));
            cells.for_each(|(_, cell)| *cell = cell.replace(',', "."));
        }
    }
    Ok(Cells { header, rows })
}

pub fn read_parquet(path: &Path) -> PolarsResult<Cells> {
    let frame = ParquetReader::new(std::fs::File::open(path)?).finish()?;
    let text = |value: AnyValue<'_>| match value {
        AnyValue::Null => String::new(),
        AnyValue::Float64(number) => number.to_string(),
        other => other.str_value().trim().to_owned(),
    };
    let cells = |row: usize| frame.columns().iter().map(|column| column.get(row).map(text)).collect::<Result<_, _>>();
    Ok(Cells {
        header: frame.columns().iter().map(|column| column.name().to_string()).collect(),
        rows: (0..frame.height()).map(|row| Ok((row + 1, cells(row)?))).collect::<PolarsResult<_>>()?,
    })
}
