//! Reads the sheets of an xlsx, ods or xls workbook.

use super::markup;
use super::sheet::{Cell, MOST_CELLS, Merge, Row, Sheet};
use crate::input::InputError;
use crate::input::file::{MIB, most_bytes, read_bytes};
use calamine::{Data, Dimensions, Ods, Range, Reader, Xls, XlsOptions, Xlsx};
use chrono::{Datelike, NaiveDate};
use std::fmt::Display;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// What a workbook's parts, or the texts that its cells share, may grow to.
const MOST_UNPACKED_BYTES: u64 = 256 * MIB;
const ARCHIVE: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

type Bytes = Cursor<Rc<[u8]>>;

enum Format {
    Xlsx(Box<Xlsx<Bytes>>),
    Ods(Box<Ods<Bytes>>),
    Xls(Box<Xls<Bytes>>),
}

pub struct Workbook {
    path: PathBuf,
    bytes: Rc<[u8]>,
    format: Format,
    pub names: Vec<String>,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ARCHIVE) || bytes.starts_with(COMPOUND_FILE)
}

/// For files that are not looked into first, since they may be pipes or outputs.
pub fn is_named_as_workbook(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["xlsx", "xlsm", "ods", "xls"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

impl Workbook {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::open(path, read_bytes(path, most_bytes(path))?)
    }

    pub fn open(path: &Path, bytes: Vec<u8>) -> Result<Self, InputError> {
        let bytes: Rc<[u8]> = bytes.into();
        let (unpacked, is_ods) = survey(&bytes);
        admit_unpacked(path, unpacked)?;
        let cursor = Cursor::new(Rc::clone(&bytes));
        let (names, format) = if bytes.starts_with(COMPOUND_FILE) {
            let mut options = XlsOptions::default();
            options.max_cells = MOST_CELLS;
            let book = Xls::new_with_options(cursor, options).map_err(unreadable(path, "xls"))?;
            (book.sheet_names(), Format::Xls(book.into()))
        } else if is_ods {
            let book = Ods::new(cursor).map_err(unreadable(path, "ods"))?;
            (book.sheet_names(), Format::Ods(book.into()))
        } else {
            let book = Xlsx::new(cursor).map_err(unreadable(path, "xlsx"))?;
            (book.sheet_names(), Format::Xlsx(book.into()))
        };
        Ok(Self { path: path.to_owned(), bytes, format, names })
    }

    /// The sheet's name as the workbook spells it.
    pub fn find(&self, wanted: &str) -> Option<String> {
        let plain = |name: &str| name.trim().to_lowercase().replace('_', " ");
        self.names.iter().find(|name| plain(name) == plain(wanted)).cloned()
    }

    pub fn sheet(&mut self, name: &str) -> Result<Sheet, InputError> {
        let (path, mut sheet) = (&self.path, Sheet::new(format!("{}, sheet {name}", self.path.display())));
        let merge = |range: Dimensions| Merge {
            rows: range.start.0 as usize + 1..=range.end.0 as usize + 1,
            columns: range.start.1 as usize..=range.end.1 as usize,
        };
        let mut cells = Filling { sheet: &mut sheet, path, count: 0, bytes: 0, formulas: 0, zeros: Vec::new() };
        match &mut self.format {
            // Cell by cell, since one stray value far from the rest would make a dense range huge.
            Format::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(name).map_err(unreadable(path, "xlsx"))?;
                while let Some(found) = reader.next_cell_with_formula_metadata().map_err(unreadable(path, "xlsx"))? {
                    let value = Data::from(found.value);
                    cells.add(found.pos, &value, found.formula.is_some())?;
                }
                drop(reader);
                cells.finish(markup::awaits_calculation(&self.bytes));
                let (markup, has_merges) = markup::of_xlsx(&self.bytes, name);
                sheet.markup = markup;
                if has_merges {
                    let merges = book.merge_cells_by_sheet_name(name).map_err(unreadable(path, "xlsx"))?;
                    sheet.markup.merges = merges.into_iter().map(merge).collect();
                }
            }
            Format::Ods(book) => {
                let values = book.worksheet_range(name).map_err(unreadable(path, "ods"))?;
                let is_calculated = markup::is_from_spreadsheet(&self.bytes);
                cells.add_range(&values, &book.worksheet_formula(name).unwrap_or_default(), is_calculated)?;
                sheet.markup = markup::of_ods(&self.bytes, name);
            }
            Format::Xls(book) => {
                let values = book.worksheet_range(name).map_err(unreadable(path, "xls"))?;
                cells.add_range(&values, &book.worksheet_formula(name).unwrap_or_default(), true)?;
                let merges = book.merge_cells_by_sheet_name(name).map_err(unreadable(path, "xls"))?;
                sheet.markup.merges = merges.into_iter().map(merge).collect();
            }
        }
        Ok(sheet)
    }
}

/// The size that the archive declares, to which unpacking holds it, and whether it is an ods file. What is no archive
/// fails later, with its reason.
fn survey(bytes: &Rc<[u8]>) -> (u64, bool) {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(Rc::clone(bytes))) else { return (0, false) };
    let sizes = (0..archive.len()).filter_map(|part| Some(archive.by_index_raw(part).ok()?.size()));
    (sizes.fold(0, u64::saturating_add), archive.index_for_name("content.xml").is_some())
}

fn admit_unpacked(path: &Path, bytes: u64) -> Result<(), InputError> {
    if bytes <= MOST_UNPACKED_BYTES {
        return Ok(());
    }
    let message = format!("unpacks to more than the limit of {} MiB", MOST_UNPACKED_BYTES / MIB);
    Err(InputError::new(path, message, "copy the table into a workbook of its own, or save it as CSV"))
}

fn unreadable<E: Display>(path: &Path, format: &str) -> impl FnOnce(E) -> InputError {
    move |error| {
        let message = format!("is no readable {format} workbook: {error}");
        InputError::new(path, message, "save it as xlsx without a password, or as CSV")
    }
}

/// A sheet that is being read.
struct Filling<'a> {
    sheet: &'a mut Sheet,
    path: &'a Path,
    count: usize,
    bytes: u64,
    formulas: usize,
    /// The row's index and the column of each formula whose saved value is 0.
    zeros: Vec<(usize, usize)>,
}

impl Filling<'_> {
    fn add(&mut self, (row, column): (u32, u32), value: &Data, is_formula: bool) -> Result<(), InputError> {
        let Some(cell) = cell(value, is_formula) else { return Ok(()) };
        let (number, column) = (row as usize + 1, column as usize);
        self.count += 1;
        self.sheet.admit(self.count)?;
        self.bytes += cell.as_text().map_or(0, str::len) as u64;
        admit_unpacked(self.path, self.bytes)?;
        let rows = &mut self.sheet.rows;
        if rows.last().is_none_or(|row| row.number != number) {
            rows.push(Row { number, cells: Vec::new() });
        }
        let index = rows.len() - 1;
        if is_formula {
            self.formulas += 1;
            self.zeros.extend((cell == Cell::Number(0.0)).then_some((index, column)));
        }
        rows[index].set(column, cell);
        Ok(())
    }

    fn add_range(
        mut self,
        values: &Range<Data>,
        formulas: &Range<String>,
        is_calculated: bool,
    ) -> Result<(), InputError> {
        let corners = [values.start(), values.end(), formulas.start(), formulas.end()];
        let span = |part: fn(&(u32, u32)) -> u32| {
            let parts = || corners.iter().flatten().map(part);
            parts().min().unwrap_or(1)..=parts().max().unwrap_or(0)
        };
        for position in span(|corner| corner.0).flat_map(|row| span(|corner| corner.1).map(move |column| (row, column)))
        {
            let is_formula = formulas.get_value(position).is_some_and(|formula| !formula.is_empty());
            let value = values.get_value(position).unwrap_or(&Data::Empty);
            self.add(position, value, is_formula && !(is_calculated && *value == Data::Empty))?;
        }
        self.finish(false);
        Ok(())
    }

    /// Libraries that cannot calculate save 0 as each formula's value.
    fn finish(self, awaits_calculation: bool) {
        let (are_all_zero, sheet) = (self.zeros.len() == self.formulas, self.sheet);
        if awaits_calculation && are_all_zero {
            self.zeros.iter().for_each(|(index, column)| sheet.rows[*index].set(*column, uncalculated()));
        } else if !self.zeros.is_empty() && (awaits_calculation || are_all_zero) {
            let mut rows: Vec<usize> = self.zeros.iter().map(|(index, _)| sheet.rows[*index].number).collect();
            rows.dedup();
            let rows = sheet.place.rows(&rows);
            sheet.remarks.push(format!("read 0 for formulas that may never have been calculated, in {rows}"));
        }
        sheet.rows.sort_by_key(|row| row.number);
    }
}

fn uncalculated() -> Cell {
    let mend = "open the workbook in a spreadsheet program, recalculate all of it, and save it";
    Cell::unusable("a formula that was never calculated", mend)
}

fn cell(value: &Data, is_formula: bool) -> Option<Cell> {
    let time = || Cell::unusable("a time of day or a duration", "format the cell as a number, and type it again");
    let date = |date: Option<NaiveDate>| date.filter(|date| date.year() > 1904).map_or_else(time, Cell::Date);
    Some(match value {
        Data::Empty => return is_formula.then(uncalculated),
        Data::Int(whole) => Cell::Number(*whole as f64),
        Data::Float(number) if number.is_finite() => Cell::Number(*number),
        Data::Float(number) => Cell::unusable(number.to_string(), "write a finite number"),
        Data::String(text) => return Cell::from_text(text),
        Data::Bool(flag) => Cell::Text(flag.to_string()),
        Data::DateTime(moment) if is_formula && moment.as_f64() == 0.0 => Cell::Number(0.0),
        Data::DateTime(moment) if moment.is_datetime() && (1.0..3e6).contains(&moment.as_f64()) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            date(NaiveDate::from_ymd_opt(year.into(), month.into(), day.into()))
        }
        Data::DateTimeIso(text) => date(text.get(..10).and_then(|day| day.parse().ok())),
        Data::DateTime(_) | Data::DurationIso(_) => time(),
        Data::Error(error) => Cell::unusable(format!("the error {error}"), "correct its formula"),
    })
}
