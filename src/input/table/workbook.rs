//! Reads one sheet of an xlsx workbook.

use super::header::Header;
use super::sheet::{Cell, MOST_UNPACKED_BYTES, ROWS_TO_HEADER, Row, Sheet};
use crate::input::file::MIB;
use crate::input::{Fields, InputError, suggest};
use calamine::{DataRef, Reader, Xlsx, XlsxError};
use std::io::Cursor;
use std::path::Path;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// The sheet that is asked for, or else the only one, the one named like the key, or the only one with such a header.
pub fn read(
    path: &Path,
    bytes: Vec<u8>,
    reference: &Fields<'_>,
    key: &str,
    header: &Header,
) -> Result<Sheet, InputError> {
    admit_unpacked(path, unpacked_size(&bytes))?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| unreadable(path, error))?;
    let (names, asked) = (workbook.sheet_names(), reference.optional("sheet"));
    let wanted = asked.map_or(Ok(key.to_owned()), |node| node.text())?;
    let plain = |name: &str| name.trim().to_lowercase().replace('_', " ");
    let only = names.first().filter(|_| names.len() == 1 && asked.is_none());
    if let Some(name) = only.or_else(|| names.iter().find(|name| plain(name) == plain(&wanted))) {
        return read_sheet(&mut workbook, path, name);
    }
    if let Some(node) = asked {
        return Err(node.error(format!("the workbook has no sheet `{wanted}`"), suggest(&wanted, &names)));
    }
    let sheets = names.iter().filter_map(|name| read_sheet(&mut workbook, path, name).ok());
    let mut fitting = sheets.filter(|sheet| {
        sheet.rows.iter().take(ROWS_TO_HEADER).any(|row| row.cells.len() > 1 && header.fit(row) == row.cells.len())
    });
    match (fitting.next(), fitting.next()) {
        (Some(sheet), None) => Ok(sheet),
        _ => Err(reference
            .required("table")?
            .error("the workbook has several sheets", format!("add `sheet:` and {}", suggest("", &names)))),
    }
}

/// The sizes that the archive declares, to which unpacking holds it. What is no archive fails later, with its reason.
fn unpacked_size(bytes: &[u8]) -> u64 {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return 0 };
    (0..archive.len()).filter_map(|part| Some(archive.by_index_raw(part).ok()?.size())).fold(0, u64::saturating_add)
}

fn admit_unpacked(path: &Path, bytes: u64) -> Result<(), InputError> {
    if bytes <= MOST_UNPACKED_BYTES {
        return Ok(());
    }
    let message = format!("unpacks to more than the limit of {} MiB", MOST_UNPACKED_BYTES / MIB);
    Err(InputError::new(path, message, "copy the table into a workbook of its own, or save it as CSV"))
}

fn unreadable(path: &Path, error: XlsxError) -> InputError {
    InputError::new(
        path,
        format!("is no readable xlsx workbook: {error}"),
        "save it as xlsx without a password, or as CSV",
    )
}

/// Cell by cell, since one stray value far from the rest would make a dense range huge.
fn read_sheet(workbook: &mut Workbook, path: &Path, name: &str) -> Result<Sheet, InputError> {
    let unreadable = |error| unreadable(path, error);
    let (mut sheet, mut count, mut bytes) = (Sheet::new(format!("{}, sheet {name}", path.display())), 0, 0);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    while let Some(found) = reader.next_cell_with_formula().map_err(unreadable)? {
        let Some(cell) = cell(found.value, found.formula.is_some()) else { continue };
        let (number, column) = (found.pos.0 as usize + 1, found.pos.1 as usize);
        count += 1;
        sheet.admit(count)?;
        bytes += if let Cell::Text(text) = &cell { text.len() as u64 } else { 0 };
        admit_unpacked(path, bytes)?;
        match sheet.rows.last_mut().filter(|row| row.number == number) {
            Some(row) => row.cells.push((column, cell)),
            None => sheet.rows.push(Row { number, cells: vec![(column, cell)] }),
        }
    }
    sheet.rows.iter_mut().for_each(|row| row.cells.sort_by_key(|(column, _)| *column));
    Ok(sheet)
}

fn cell(value: DataRef<'_>, is_formula: bool) -> Option<Cell> {
    let unusable = |found: &str, mend| Some(Cell::Unusable(found.to_owned(), mend));
    match value {
        DataRef::Empty if is_formula => {
            unusable("a formula that was never calculated", "open the workbook in a spreadsheet program and save it")
        }
        DataRef::Empty => None,
        DataRef::Int(whole) => Some(Cell::Number(whole as f64)),
        DataRef::Float(number) if number.is_finite() => Some(Cell::Number(number)),
        DataRef::Float(number) => unusable(&number.to_string(), "write a finite number"),
        DataRef::String(text) => Cell::from_text(&text),
        DataRef::SharedString(text) => Cell::from_text(text),
        DataRef::Bool(flag) => Cell::from_text(&flag.to_string()),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => unusable(
            "a date or a time",
            "format the cell as a number or as text, and type it again; periods count from 1",
        ),
        DataRef::Error(error) => unusable(&format!("the error {error}"), "correct its formula"),
    }
}
