//! Finds a table's header row, and what each of its columns holds.

use super::layout::{Column, Kind, PERIOD, Table, own_name};
use super::sheet::{Cell, ROWS_TO_HEADER, Row, Sheet};
use super::vocabulary::Vocabulary;
use super::words::{beside_total, heads_notes, heads_periods, heads_years, is_dash, plain};
use crate::input::calendar::{Unit, lacks_its_year};
use crate::input::error::nearest;
use crate::input::{InputError, suggest};
use indexmap::IndexMap;

#[derive(Default)]
pub struct Header {
    pub row: Row,
    /// Where each declared column stands.
    positions: IndexMap<&'static str, usize>,
    /// The columns of a wide table's periods.
    pub across: Vec<usize>,
    /// The declared column that those fill.
    pub spread: Option<&'static Column>,
    /// A column of years beside that of the periods.
    pub years: Option<usize>,
    /// What bare numbers count, under a heading such as `Week`.
    pub unit: Option<Unit>,
}

impl Header {
    pub fn position(&self, column: &str) -> Option<usize> {
        self.positions.get(column).copied()
    }

    /// The columns that tell rows apart, from left to right.
    pub fn keys(&self, table: &Table) -> Vec<(usize, &'static str)> {
        let mut keys: Vec<_> = table.row_keys().filter_map(|key| Some((self.position(key)?, key))).collect();
        keys.sort_unstable();
        keys
    }

    /// The columns of values of these kinds, from left to right.
    pub fn values(&self, table: &Table, kinds: &[Kind]) -> Vec<usize> {
        let columns = table.columns.iter().filter(|column| kinds.contains(&column.kind));
        let mut values: Vec<usize> =
            columns.filter_map(|column| self.position(column.heading)).chain(self.across.iter().copied()).collect();
        values.sort_unstable();
        values
    }

    /// Takes the row that fits best for the header, and removes it and the titles above it.
    pub fn take_from(sheet: &mut Sheet, vocabulary: &Vocabulary<'_>) -> Result<Self, InputError> {
        sheet.fill_merges_down();
        let fits = sheet.rows.iter().take(ROWS_TO_HEADER).map(|row| vocabulary.fit(row)).enumerate().rev();
        let Some((index, 1..)) = fits.max_by_key(|(_, fit)| *fit) else {
            let choices = vocabulary.own.values().copied().collect::<Vec<_>>().join(", ");
            let mend = format!("head its columns with {choices}, or say which is which in `columns:`");
            return Err(sheet.place.error(sheet.rows.first().map(|row| row.number), None, "has no header row", mend));
        };
        if let [.., above, row] = &mut sheet.rows[..=index] {
            join_years(above, row);
        }
        let mut row = sheet.take_header(index);
        sheet.fill_merges_across(&row);
        remark_on_hidden(sheet, &row);
        if has_names_across(&row, sheet, vocabulary) {
            row = sheet.turn(row);
        }
        let unmatched = row.cells.iter().map(|(column, _)| *column).collect();
        Matching { header: Self { row, ..Self::default() }, unmatched, sheet, vocabulary }.finish()
    }
}

/// Each of several years may stand above its first month or week.
fn join_years(above: &Row, header: &mut Row) {
    let is_year = |cell: &Cell| cell.text().parse().is_ok_and(|year: u16| (1900..2200).contains(&year));
    let years: Vec<_> = above.cells.iter().filter(|(_, cell)| is_year(cell)).collect();
    for (column, cell) in header.cells.iter_mut().filter(|(_, cell)| years.len() > 1 && lacks_its_year(&cell.text())) {
        if let Some((_, year)) = years.iter().rfind(|(first, _)| first <= column) {
            *cell = Cell::Text(format!("{} {}", cell.text(), year.text()));
        }
    }
}

fn remark_on_hidden(sheet: &mut Sheet, header: &Row) {
    let (markup, place) = (&sheet.markup, &sheet.place);
    let is_hidden = |number: &usize| {
        let next = markup.hidden_rows.partition_point(|range| range.end() < number);
        markup.hidden_rows.get(next).is_some_and(|range| range.contains(number))
    };
    let rows: Vec<usize> = sheet.rows.iter().map(|row| row.number).filter(is_hidden).collect();
    let mut columns: Vec<usize> = header.cells.iter().map(|(column, _)| *column).collect();
    columns.retain(|column| markup.hidden_columns.iter().any(|range| range.contains(column)));
    sheet.remarks.extend((!rows.is_empty()).then(|| format!("counted the hidden {}", place.rows(&rows))));
    sheet.remarks.extend((!columns.is_empty()).then(|| format!("counted the hidden {}", place.columns(&columns))));
}

/// Periods down the first column, and a column of numbers for each name.
fn has_names_across(header: &Row, sheet: &Sheet, vocabulary: &Vocabulary<'_>) -> bool {
    let meaning = |cell: &Cell| {
        vocabulary.meanings.get(&plain(&cell.text())).copied().or_else(|| vocabulary.guess(&cell.text()).map(Some))
    };
    let [(_, first), names @ ..] = &header.cells[..] else { return false };
    let is_name = |(column, cell): &(usize, Cell)| {
        let below = sheet.rows.first().and_then(|row| row.cell(*column));
        meaning(cell).is_none() && below.is_none_or(is_numeric)
    };
    let is_long = names.iter().any(|(_, cell)| meaning(cell).flatten().is_some());
    let is_wide = names.iter().filter(|(_, cell)| vocabulary.is_period(cell)).count() * 2 > names.len()
        && !sheet.rows.first().is_some_and(|row| vocabulary.is_period(&row.cells[0].1));
    meaning(first) == Some(Some(PERIOD))
        && !is_long
        && !is_wide
        && names.iter().filter(|name| is_name(name)).count() > 1
}

fn is_numeric(cell: &Cell) -> bool {
    cell.as_text().is_none_or(|text| is_dash(text) || !text.contains(char::is_alphabetic))
}

/// A header whose cells are being matched with meanings, the surest first.
struct Matching<'a> {
    header: Header,
    unmatched: Vec<usize>,
    sheet: &'a mut Sheet,
    vocabulary: &'a Vocabulary<'a>,
}

impl Matching<'_> {
    fn finish(mut self) -> Result<Header, InputError> {
        self.match_declared()?;
        let totals = self.take(|_, cell| beside_total(&cell.text()).is_some());
        self.match_guesses();
        self.match_periods()?;
        let notes = self.take(|matching, cell| heads_notes(&cell.text()) || matching.describes_names(cell));
        for (what, columns) in [("totals", totals), ("notes", notes)] {
            let passed = (!columns.is_empty()).then(|| format!("the {what} in {}", self.sheet.place.columns(&columns)));
            self.sheet.passed_over.extend(passed);
        }
        self.refuse_the_rest()?;
        Ok(self.header)
    }

    fn heading(&self, column: usize) -> String {
        self.header.row.cell(column).map(Cell::text).unwrap_or_default()
    }

    fn error(&self, column: Option<usize>, message: impl Into<String>, mend: impl Into<String>) -> InputError {
        self.sheet.place.error(Some(self.header.row.number), column, message, mend)
    }

    /// Takes the unmatched columns whose headings pass the test.
    fn take(&mut self, test: impl Fn(&Self, &Cell) -> bool) -> Vec<usize> {
        let passes = |column: &usize| self.header.row.cell(*column).is_some_and(|cell| test(self, cell));
        let (taken, left) = self.unmatched.iter().copied().partition(passes);
        self.unmatched = left;
        taken
    }

    fn match_declared(&mut self) -> Result<(), InputError> {
        let meanings = &self.vocabulary.meanings;
        for position in self.take(|_, cell| meanings.contains_key(&plain(&cell.text()))) {
            if let Some(column) = meanings[&plain(&self.heading(position))]
                && self.header.positions.insert(column, position).is_some()
            {
                let message = format!("a second column for `{}`", own_name(column));
                return Err(self.error(Some(position), message, "keep one of the two"));
            }
        }
        Ok(())
    }

    fn match_guesses(&mut self) {
        for position in std::mem::take(&mut self.unmatched) {
            let heading = self.heading(position);
            match self.vocabulary.guess(&heading).filter(|column| self.header.position(column).is_none()) {
                Some(column) => {
                    self.header.positions.insert(column, position);
                    self.header.unit = self.header.unit.or(heads_periods(&heading));
                }
                None => self.unmatched.push(position),
            }
        }
        if self.header.position(PERIOD).is_some() {
            let years = self.unmatched.iter().position(|column| heads_years(&self.heading(*column)));
            self.header.years = years.map(|index| self.unmatched.remove(index));
        }
    }

    /// A table is wide if periods head columns, and a value by period has no column of its own.
    fn match_periods(&mut self) -> Result<(), InputError> {
        let vocabulary = self.vocabulary;
        let is_open = |column: &&Column| {
            // `Forecast` in the corner is a title.
            let is_declared = |position| vocabulary.meanings.contains_key(&plain(&self.heading(position)));
            let is_taken = |position| is_declared(position) && position != self.header.row.cells[0].0;
            vocabulary.own.contains_key(column.heading) && !self.header.position(column.heading).is_some_and(is_taken)
        };
        let open: Vec<&'static Column> = vocabulary.table.by_period().filter(is_open).collect();
        if open.is_empty() {
            return Ok(());
        }
        self.header.across = self.take(|_, cell| vocabulary.is_period(cell));
        let Some(&first) = self.header.across.first() else { return Ok(()) };
        let capacity = open.iter().find(|column| column.heading == "capacity").copied();
        let spread = vocabulary.values.or((open.len() == 1).then_some(open[0])).or(capacity).ok_or_else(|| {
            let choices = suggest("", open.iter().map(|column| own_name(column.heading)));
            let message = "heads a period, but the table does not say which value its periods hold";
            self.error(Some(first), message, format!("beside `table:`, add `values:` and {choices}"))
        })?;
        if open.len() > 1 && vocabulary.values.is_none() {
            self.sheet.remarks.push(format!("took the periods' columns for `{}`", own_name(spread.heading)));
        }
        self.header.spread = Some(spread);
        // What seemed to head periods or values stands above the rows' names.
        for column in [PERIOD, spread.heading] {
            self.unmatched.extend(self.header.positions.shift_remove(column));
        }
        self.unmatched.sort_unstable();
        self.match_names(first);
        Ok(())
    }

    /// In a wide table with no heading that names its rows, the first column does, as in a pivot table.
    fn match_names(&mut self, first_period: usize) {
        let (vocabulary, rows) = (self.vocabulary, &self.sheet.rows);
        let leftmost = rows.iter().map(|row| row.cells[0].0).min().filter(|column| *column < first_period);
        let is_free = |column: &usize| {
            self.unmatched.contains(column)
                || self.header.row.cell(*column).is_none() && !vocabulary.meanings.contains_key("")
        };
        let Some(leftmost) = leftmost.filter(is_free).filter(|_| self.header.keys(vocabulary.table).is_empty()) else {
            return;
        };
        self.unmatched.retain(|column| *column != leftmost);
        let (column, key) = (
            self.sheet.place.column(leftmost),
            vocabulary.table.row_keys().find(|key| *key != PERIOD && vocabulary.own.contains_key(key)),
        );
        match key {
            Some(key) => {
                self.header.positions.insert(key, leftmost);
                self.sheet.remarks.push(format!("took {column} for `{}`", vocabulary.own[key]));
            }
            None => self.sheet.passed_over.push(format!("the labels in {column}")),
        }
        if self.header.row.cell(leftmost).is_none() {
            self.header.row.set(leftmost, Cell::Text(String::new()));
        }
    }

    /// A column of words beside a wide table's names, such as `Category`. If it told rows apart, they would repeat.
    fn describes_names(&self, heading: &Cell) -> bool {
        let (header, vocabulary) = (&self.header, self.vocabulary);
        let Some((column, _)) = header.row.cells.iter().find(|(_, cell)| std::ptr::eq(cell, heading)) else {
            return false;
        };
        let is_slip = nearest(&plain(&heading.text()), &mut vocabulary.own.values().copied()).is_some();
        let mut cells = self.sheet.rows.iter().filter_map(|row| row.cell(*column));
        header.spread.is_some() && vocabulary.table.columns.len() == 1 && !is_slip && !cells.any(is_numeric)
    }

    fn refuse_the_rest(&self) -> Result<(), InputError> {
        let (header, vocabulary) = (&self.header, self.vocabulary);
        if let Some(&column) = self.unmatched.first() {
            let heading = self.heading(column);
            let (message, mend) = match (header.row.cell(column), vocabulary.guess(&heading)) {
                (Some(Cell::Unusable(unusable)), _) => (format!("holds {}", unusable.0), unusable.1.to_owned()),
                (_, Some(twin)) => {
                    (format!("a second column for `{}`", own_name(twin)), "keep one of the two".to_owned())
                }
                _ if header.across.first().is_some_and(|first| *first < column) => {
                    ("is no period".to_owned(), "write it like the other periods".to_owned())
                }
                _ => ("unknown column".to_owned(), suggest(&plain(&heading), vocabulary.own.values())),
            };
            return Err(self.error(Some(column), message, format!("{mend}; or list it in `ignore:`")));
        }
        let is_spread = |column: &str| header.spread.is_some_and(|spread| [spread.heading, PERIOD].contains(&column));
        if let Some(missing) =
            vocabulary.required.iter().find(|column| header.position(column).is_none() && !is_spread(column))
        {
            let message = format!("has no column `{}`", own_name(missing));
            return Err(self.error(None, message, "add it, or give its heading in `columns:`"));
        }
        let cells = self.sheet.rows.iter().flat_map(|row| row.cells.iter().map(|(column, _)| (row.number, *column)));
        let mut unheaded = cells.filter(|(_, column)| header.row.cell(*column).is_none());
        match unheaded.next().filter(|_| !vocabulary.meanings.contains_key("")) {
            Some((row, column)) => Err(self.sheet.place.error(
                Some(row),
                Some(column),
                "holds a value, but has no heading",
                "head or clear the column; between commas, a number with a decimal comma needs quotes",
            )),
            None => Ok(()),
        }
    }
}
