//! Makes a planner's rows regular, and refuses or remarks on each one that would otherwise count for nothing.

use super::delimited::DELIMITERS;
use super::header::Header;
use super::layout::{Kind, Owner, PERIOD, Table, is_optional};
use super::place::{letters, listed};
use super::sheet::{Cell, Row, Sheet};
use crate::input::InputError;
use crate::input::calendar::names_a_period;
use std::collections::HashSet;

const VALUES: [Kind; 4] = [Kind::Text, Kind::Number, Kind::List, Kind::Member];

/// Exports that are pasted together bring their headers along, and weeks may have their dates below them.
pub fn pass_over_headers(header: &Header, sheet: &mut Sheet) {
    let first = sheet.rows.first().map(|row| row.number);
    let names_a_period_again = |(column, cell): &(usize, Cell)| {
        let text = cell.text();
        header.across.contains(column) && text.parse::<f64>().is_err() && names_a_period(&text)
    };
    let is_header = |row: &Row| {
        row.cells.len() > 1
            && (row.cells == header.row.cells
                || Some(row.number) == first && row.cells.iter().all(names_a_period_again))
    };
    let repeats: Vec<usize> = sheet.rows.extract_if(.., |row| is_header(row)).map(|row| row.number).collect();
    sheet
        .passed_over
        .extend((!repeats.is_empty()).then(|| format!("the header again in {}", sheet.place.rows(&repeats))));
}

/// A row with another separator is one cell, and a quote that is not closed makes one cell of many rows.
pub fn refuse_unsplit_rows(table: &Table, header: &Header, sheet: &Sheet) -> Result<(), InputError> {
    let width = header.row.cells.len();
    // How many cells the text would make, if a number is among the later ones.
    let splits = |text: &str, separator: char| {
        let is_number = |piece: &str| piece.trim().trim_matches('"').replace(',', ".").parse::<f64>().is_ok();
        if text.split(separator).skip(1).any(is_number) { text.split(separator).count() } else { 0 }
    };
    for row in &sheet.rows {
        let error =
            |column: usize, message: &str, mend: &str| sheet.place.error(Some(row.number), Some(column), message, mend);
        for (column, text) in row.cells.iter().filter_map(|(column, cell)| Some((*column, cell.as_text()?))) {
            let Some((_, later)) = text.split_once('\n') else { continue };
            let is_row = |line: &str| {
                sheet.delimiter.is_some_and(|delimiter| splits(line, delimiter.into()) + 1 >= width.max(3))
            };
            if later.lines().any(is_row) {
                return Err(error(column, "holds a line break, and further rows", "close the quotes that open here"));
            }
        }
        let (column, Cell::Text(text)) = &row.cells[0] else { continue };
        let is_alone = row.cells.len() == 1;
        let separates = |separator: &char| match separator {
            // Names hold these too.
            ' ' if table.owner == Owner::Records => false,
            ' ' | ',' => is_alone && splits(text, *separator) == width,
            _ => splits(text, *separator) >= if is_alone { 2 } else { width },
        };
        if row.cells.len() < width
            && let Some(separator) = DELIMITERS.map(char::from).into_iter().chain([' ']).find(separates)
        {
            let message = format!("`{text}` is a whole row in one cell, with the separator {separator:?}");
            return Err(error(*column, &message, "separate the cells of every row as in the header"));
        }
    }
    Ok(())
}

/// A merged value may have been meant for the range as a whole.
pub fn remark_on_merged_values(table: &Table, header: &Header, sheet: &mut Sheet) {
    let (values, is_turned) = (header.values(table, &[Kind::Number]), sheet.place.is_turned);
    let mut ranges = Vec::new();
    for merge in &sheet.markup.merges {
        let (top, left) = (*merge.rows.start(), *merge.columns.start());
        let (number, column) = if is_turned { (left + 1, top - 1) } else { (top, left) };
        let row = sheet.rows.binary_search_by_key(&number, |row| row.number).ok().map(|index| &sheet.rows[index]);
        if values.contains(&column) && row.is_some_and(|row| row.cell(column).is_some()) {
            ranges.push(format!("range {}{top}:{}{}", letters(left), letters(*merge.columns.end()), merge.rows.end()));
        }
    }
    if !ranges.is_empty() {
        sheet.remarks.push(format!("gave every cell of the merged {} the value shown", listed(ranges.into_iter())));
    }
}

/// A name is left blank below its first row, as in a pivot table, if all names to its left are, and one to its right
/// is not. Where a blank means "for all", it stays.
pub fn fill_names_down(table: &Table, header: &Header, sheet: &mut Sheet) {
    let keys = header.keys(table);
    let blank_periods_repeat = || {
        let mut seen = HashSet::new();
        let mut blank = sheet.rows.iter().filter(|row| row.cell(keys[0].0).is_none());
        blank.any(|row| {
            !seen.insert(keys.iter().map(|(column, _)| row.cell(*column).map(Cell::text)).collect::<Vec<_>>())
        })
    };
    let fills = |(index, (_, key)): (usize, &(usize, &str))| match *key {
        PERIOD => index == 0 && table.holds_quantities() && blank_periods_repeat(),
        key => !is_optional(key) || table.holds_quantities(),
    };
    let fillable = keys.iter().enumerate().take_while(|key| fills(*key)).count();
    for index in 1..sheet.rows.len() {
        let (above, row) = sheet.rows.split_at_mut(index);
        let blanks = keys.iter().position(|(column, _)| row[0].cell(*column).is_some()).unwrap_or(0);
        for (column, _) in &keys[..blanks.min(fillable)] {
            if let Some(name) = above[index - 1].cell(*column) {
                row[0].set(*column, name.clone());
                sheet.filled.push((row[0].number, *column));
            }
        }
    }
    let mut filled: Vec<usize> = sheet.filled.iter().map(|(row, _)| *row).collect();
    filled.dedup();
    if !filled.is_empty() {
        sheet.remarks.push(format!("filled blank names from above in {}", sheet.place.rows(&filled)));
    }
}

/// A table without values is an export gone wrong. Only a list of records may be empty, or hold bare names.
pub fn require_values(table: &Table, header: &Header, sheet: &mut Sheet) -> Result<(), InputError> {
    let (keys, values) = (header.keys(table), header.values(table, &VALUES));
    let has_value = |row: &Row| row.cells.iter().any(|(column, _)| values.binary_search(column).is_ok());
    let has_key = |row: &Row| keys.iter().any(|(column, _)| row.cell(*column).is_some());
    let notes: Vec<usize> =
        sheet.rows.extract_if(.., |row| !has_value(row) && !has_key(row)).map(|row| row.number).collect();
    sheet.passed_over.extend((!notes.is_empty()).then(|| format!("the notes in {}", sheet.place.rows(&notes))));
    let bare: Vec<usize> = sheet.rows.iter().filter(|row| !has_value(row)).map(|row| row.number).collect();
    if table.owner != Owner::Records && bare.len() == sheet.rows.len() {
        let message = if bare.is_empty() { "has no rows below its header" } else { "has no row with a value" };
        let mend = format!("save it again with its rows; or if there are none, leave out `{}`", table.key);
        return Err(sheet.place.error(Some(header.row.number), None, message, mend));
    }
    let is_zero = |cell: &Cell| cell.text().parse() == Ok(0.0);
    let mut cells = sheet.rows.iter().flat_map(|row| values.iter().filter_map(|column| row.cell(*column)));
    if table.holds_quantities() && cells.all(is_zero) {
        sheet.remarks.push("holds only zeros".to_owned());
    }
    if sheet.rows.is_empty() {
        sheet.remarks.push("has no rows below its header".to_owned());
    } else if !bare.is_empty() && bare.len() < sheet.rows.len() && (table.owner != Owner::Records || values.len() == 1)
    {
        sheet.remarks.push(format!("found a name but no value in {}", sheet.place.rows(&bare)));
    }
    Ok(())
}
