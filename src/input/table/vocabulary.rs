//! The headings that one table may have, and how much a row looks like its header.

use super::layout::{Column, Owner, PERIOD, Table, is_optional, names, own_name};
use super::sheet::{Cell, Row};
use super::words::{beside_total, heads_notes, heads_periods, is_other_name, plain};
use crate::input::calendar::names_a_period;
use crate::input::{Calendar, Fields, InputError, suggest};
use indexmap::{IndexMap, IndexSet};

pub struct Vocabulary<'a> {
    pub table: &'a Table,
    calendar: Option<&'a Calendar>,
    /// Each accepted heading, made plain, and the declared column that it means. None is to be ignored.
    pub meanings: IndexMap<String, Option<&'static str>>,
    /// The declared columns that this instance's model has, each with the name that it has there.
    pub own: IndexMap<&'static str, &'static str>,
    pub required: Vec<&'static str>,
    /// The column that `values` names for a wide table's cells.
    pub values: Option<&'static Column>,
}

impl<'a> Vocabulary<'a> {
    /// `foreign` has the names of the columns that belong to other models of the problem.
    pub fn new(
        table: &'a Table,
        reference: &Fields<'_>,
        foreign: &[&str],
        calendar: Option<&'a Calendar>,
    ) -> Result<Self, InputError> {
        let keys = table.keys();
        let declared: Vec<&str> =
            keys.iter().copied().chain(table.columns.iter().map(|column| column.heading)).collect();
        let own_heading = |column: &&'static str| Some((*column, names(column).find(|name| !foreign.contains(name))?));
        let own: IndexMap<&str, &str> = declared.iter().filter_map(own_heading).collect();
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
            let unknown = || heading.error(format!("unknown column `{name}`"), suggest(name, own.values()));
            meanings.insert(plain(&heading.text()?), *known.get(name).ok_or_else(unknown)?);
            required.extend(known[name]);
        }
        for heading in reference.optional("ignore").map(|list| list.one_or_many()).unwrap_or_default() {
            let heading = heading.value().as_str().map_or(heading.text(), |text| Ok(text.to_owned()))?;
            meanings.insert(plain(&heading), None);
        }
        let by_period = table.by_period().filter(|column| own.contains_key(column.heading));
        let choices: Vec<_> = by_period.map(|column| (own_name(column.heading), column)).collect();
        let values = reference.read("values", |node| node.choice(&choices))?;
        Ok(Self { table, calendar, meanings, own, required, values })
    }

    /// The declared column that a heading may stand for, where no heading names it outright.
    pub fn guess(&self, heading: &str) -> Option<&'static str> {
        let is_meant = |column: &&'static str| match *column {
            PERIOD => heads_periods(heading).is_some(),
            column => names(column).any(|name| is_other_name(heading, name)),
        };
        self.own.keys().copied().find(is_meant)
    }

    pub fn is_period(&self, cell: &Cell) -> bool {
        let is_named =
            |text: String| self.calendar.is_some_and(|calendar| calendar.has(&text)) || names_a_period(&text);
        self.own.contains_key(PERIOD) && is_named(cell.text())
    }

    /// Each different known heading counts, and so does a run of periods.
    pub fn fit(&self, row: &Row) -> usize {
        let (mut known, mut guessed, mut named) = (IndexSet::new(), IndexSet::new(), 0);
        for (_, cell) in &row.cells {
            let heading = cell.text();
            if let Some(index) = self.meanings.get_index_of(&plain(&heading)) {
                known.insert(index);
            } else if heading.parse::<f64>().is_err() {
                guessed.extend(self.guess(&heading));
                named += usize::from(self.is_period(cell));
            }
        }
        let numbers: Vec<u32> = row.cells.iter().filter_map(|(_, cell)| cell.text().parse().ok()).collect();
        let steps = numbers.windows(2).filter(|pair| pair[1].checked_sub(pair[0]) == Some(1)).count();
        let counts_up = self.own.contains_key(PERIOD) && named == 0 && steps > 0 && 2 * steps >= numbers.len();
        // Quantities may count up by chance, so bare numbers weigh less than one heading.
        let periods = if named > 1 { 5 } else { named + 2 * usize::from(counts_up) };
        let headings = 3 * known.len() + 2 * guessed.len();
        if headings == 0 && periods < 2 { 0 } else { headings + periods }
    }

    /// Whether every cell is a known heading; or unless `is_strict`, one that the header would take.
    pub fn knows_all(&self, row: &Row, is_strict: bool) -> bool {
        let is_known = |(_, cell): &(usize, Cell)| {
            let heading = cell.text();
            let is_spare = || heads_notes(&heading) || beside_total(&heading).is_some();
            let is_taken = || self.guess(&heading).is_some() || self.is_period(cell) || is_spare();
            self.meanings.contains_key(&plain(&heading)) || !is_strict && is_taken()
        };
        row.cells.len() > 1 && row.cells.iter().all(is_known) && self.fit(row) > 2
    }
}
