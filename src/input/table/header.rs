//! Finds a table's header row, and matches its cells with the declared columns.

use super::layout::{Owner, Table, is_optional, names, own_name};
use super::sheet::{ROWS_TO_HEADER, Row, Sheet};
use crate::input::{Fields, InputError, suggest};
use indexmap::IndexMap;

pub struct Header {
    /// Each accepted heading, made plain, and the declared column that it means. None is to be ignored.
    meanings: IndexMap<String, Option<&'static str>>,
    declared: Vec<&'static str>,
    required: Vec<&'static str>,
    /// Where each declared column stands, once the header is found.
    positions: IndexMap<&'static str, usize>,
}

/// `Setup Cost` and `setup-cost` are `setup_cost`.
fn plain(heading: &str) -> String {
    let words = heading.split(|letter: char| letter.is_whitespace() || "_-".contains(letter));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_").to_lowercase()
}

impl Header {
    pub fn new(table: &Table, reference: &Fields<'_>) -> Result<Self, InputError> {
        let keys = table.keys();
        let declared: Vec<&str> =
            keys.iter().copied().chain(table.columns.iter().map(|column| column.heading)).collect();
        let mut required: Vec<&str> = keys.into_iter().filter(|key| !is_optional(key)).collect();
        let mut meanings: IndexMap<String, Option<&str>> =
            declared.iter().flat_map(|column| names(column).map(|name| (name.to_owned(), Some(*column)))).collect();
        if let [only] = table.columns
            && table.owner != Owner::Records
        {
            required.push(only.heading);
            for name in ["value", "quantity"] {
                meanings.entry(name.to_owned()).or_insert(Some(only.heading));
            }
        }
        let known = meanings.clone();
        for (name, heading) in reference.read("columns", |map| map.entries())?.unwrap_or_default() {
            let unknown = || {
                heading.error(
                    format!("unknown column `{name}`"),
                    suggest(name, declared.iter().map(|column| own_name(column))),
                )
            };
            meanings.insert(plain(&heading.text()?), *known.get(name).ok_or_else(unknown)?);
            required.extend(known[name]);
        }
        for heading in reference.optional("ignore").map(|list| list.one_or_many()).unwrap_or_default() {
            meanings.insert(
                plain(heading.value().as_str().map_or(heading.text(), |text| Ok(text.to_owned()))?.as_str()),
                None,
            );
        }
        Ok(Self { meanings, declared, required, positions: IndexMap::new() })
    }

    /// How many of the row's cells are known headings.
    pub fn fit(&self, row: &Row) -> usize {
        row.cells.iter().filter(|(_, cell)| self.meanings.contains_key(&plain(&cell.text()))).count()
    }

    pub fn position(&self, column: &str) -> Option<usize> {
        self.positions.get(column).copied()
    }

    /// Takes the row that fits best for the header, and removes it and the titles above it.
    pub fn take_from(&mut self, sheet: &mut Sheet) -> Result<(), InputError> {
        let choices = || self.declared.iter().map(|column| own_name(column));
        let fits = sheet.rows.iter().take(ROWS_TO_HEADER).map(|row| self.fit(row)).enumerate().rev();
        let Some((index, 1..)) = fits.max_by_key(|(_, fit)| *fit) else {
            let mend = format!(
                "head its columns with {}, or say which is which in `columns:`",
                choices().collect::<Vec<_>>().join(", ")
            );
            return Err(sheet.place.error(sheet.rows.first().map(|row| row.number), None, "has no header row", mend));
        };
        let header = sheet.rows.drain(..=index).next_back().expect("the header is one of the rows");
        let place = &mut sheet.place;
        place.headings =
            header.cells.iter().map(|(column, cell)| (*column, cell.text().chars().take(60).collect())).collect();
        for (position, cell) in &header.cells {
            let (heading, error) = (plain(&cell.text()), |message: &str, mend: String| {
                place.error(Some(header.number), Some(*position), message, mend)
            });
            let Some(meaning) = self.meanings.get(&heading) else {
                let wide = if heading.parse::<f64>().is_ok() { "give each period a row, not a column; " } else { "" };
                return Err(error(
                    "unknown column",
                    format!("{wide}{}; or list it in `ignore:`", suggest(&heading, choices())),
                ));
            };
            if let Some(column) = meaning
                && self.positions.insert(column, *position).is_some()
            {
                return Err(error(
                    &format!("a second column for `{}`", own_name(column)),
                    "keep one of the two".to_owned(),
                ));
            }
        }
        if let Some(missing) = self.required.iter().find(|column| self.position(column).is_none()) {
            let message = format!("has no column `{}`", own_name(missing));
            return Err(place.error(Some(header.number), None, message, "add it, or give its heading in `columns:`"));
        }
        let cells = sheet.rows.iter().flat_map(|row| row.cells.iter().map(|(column, _)| (row.number, *column)));
        match cells.filter(|_| !self.meanings.contains_key("")).find(|(_, column)| header.cell(*column).is_none()) {
            Some((row, column)) => Err(place.error(
                Some(row),
                Some(column),
                "holds a value, but has no heading",
                "head or clear the column; between commas, a number with a decimal comma needs quotes",
            )),
            None => Ok(()),
        }
    }
}
