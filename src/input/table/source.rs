//! Opens the CSV file or the sheet that `table:` names.

use super::delimited;
use super::sheet::{ROWS_TO_HEADER, Sheet};
use super::vocabulary::Vocabulary;
use super::workbook::{Workbook, is_workbook};
use crate::input::file::{most_bytes, read_bytes};
use crate::input::{Fields, InputError, suggest};

/// The file's content, not its name, says whether it is a workbook.
pub fn read(reference: &Fields<'_>, vocabulary: &Vocabulary<'_>) -> Result<Sheet, InputError> {
    let file = reference.required("table")?;
    let path = file.path()?;
    let unreadable = |cause: String| {
        let message = format!("`{}` cannot be read: {cause}", path.display());
        file.error(message, "give the path of a CSV file or a workbook, from this file's folder")
    };
    if !path.metadata().map_err(|error| unreadable(error.to_string()))?.is_file() {
        return Err(unreadable("it is no ordinary file".to_owned()));
    }
    let bytes = read_bytes(&path, most_bytes(&path))?;
    if is_workbook(&bytes) {
        return choose_sheet(Workbook::open(&path, bytes)?, reference, vocabulary);
    }
    match reference.optional("sheet") {
        Some(sheet) => Err(sheet.error("a CSV file has no sheets", "remove `sheet`, or name a workbook")),
        None => delimited::read(&path, &bytes, |row| vocabulary.fit(row)),
    }
}

/// The sheet that is asked for, or else the only one, the one named like the key, or the only one with such a header.
fn choose_sheet(mut book: Workbook, reference: &Fields<'_>, vocabulary: &Vocabulary<'_>) -> Result<Sheet, InputError> {
    let (names, asked) = (book.names.clone(), reference.optional("sheet"));
    let wanted = asked.map_or(Ok(vocabulary.table.key.to_owned()), |node| node.text())?;
    let only = names.first().filter(|_| names.len() == 1 && asked.is_none()).cloned();
    if let Some(name) = only.or_else(|| book.find(&wanted)) {
        return book.sheet(&name);
    }
    if let Some(node) = asked {
        return Err(node.error(format!("the workbook has no sheet `{wanted}`"), suggest(&wanted, &names)));
    }
    let mut sheets: Vec<Sheet> = names.iter().filter_map(|name| book.sheet(name).ok()).collect();
    sheets.retain(|sheet| !sheet.rows.is_empty());
    // A header of this table's own columns counts before one with periods, which other tables may have too.
    for is_strict in [true, false] {
        let fits =
            |sheet: &Sheet| sheet.rows.iter().take(ROWS_TO_HEADER).any(|row| vocabulary.knows_all(row, is_strict));
        if let [only] =
            (0..sheets.len()).filter(|index| sheets.len() == 1 || fits(&sheets[*index])).collect::<Vec<_>>()[..]
        {
            return Ok(sheets.swap_remove(only));
        }
    }
    let mend = format!("add `sheet:` and {}", suggest("", &names));
    Err(reference.required("table")?.error("the workbook has several sheets", mend))
}
