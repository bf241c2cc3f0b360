//! Reads a sheet of a plan's decisions, long or as a grid, into records that remember their cells.

use super::numbers::{Convention, Refusal};
use super::origins::{Origin, OriginTree};
use super::place::Place;
use super::plan_layout::{Decisions, Pivot};
use super::sheet::{Cell, ROWS_TO_HEADER, Row, Sheet};
use super::words::{beside_total, heads_notes, is_dash, plain};
use crate::input::locate::Step;
use crate::input::{Calendar, InputError, number};
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// A field's name and value, and the row and the column of its cell.
type Field = (&'static str, Value, (usize, usize));

pub struct Records {
    pub place: Place,
    records: Vec<Vec<Field>>,
}

pub struct RecordReader<'a> {
    pub decisions: &'a Decisions,
    pub periods: &'a [&'a str],
    pub calendar: Option<&'a Calendar>,
}

/// A sheet below its header.
struct Body {
    sheet: Sheet,
    header: Row,
    /// The columns that are read, and where they stand.
    columns: Vec<(&'static str, usize)>,
    convention: Convention,
}

impl RecordReader<'_> {
    fn column(&self, heading: &Cell) -> Option<&'static str> {
        self.decisions.keys.iter().chain(self.decisions.amounts).copied().find(|name| *name == plain(&heading.text()))
    }

    pub fn fit(&self, row: &Row) -> usize {
        row.cells.iter().filter(|(_, cell)| self.column(cell).is_some()).count()
    }

    fn body(&self, mut sheet: Sheet) -> Result<Body, InputError> {
        sheet.fill_merges_down();
        let fits = sheet.rows.iter().take(ROWS_TO_HEADER).map(|row| self.fit(row)).enumerate().rev();
        let Some((index, 1..)) = fits.max_by_key(|(_, fit)| *fit) else {
            let message = format!("has no header of the plan's `{}`", self.decisions.table);
            return Err(sheet.place.error(None, None, message, "keep the header that `--plan-tables` wrote"));
        };
        let header = sheet.take_header(index);
        sheet.fill_merges_across(&header);
        let columns: Vec<_> =
            header.cells.iter().filter_map(|(position, cell)| Some((self.column(cell)?, *position))).collect();
        if let Some((_, (name, position))) = columns
            .iter()
            .enumerate()
            .find(|(index, (name, _))| columns[..*index].iter().any(|(earlier, _)| earlier == name))
        {
            let message = format!("a second column for `{name}`");
            return Err(sheet.place.error(Some(header.number), Some(*position), message, "keep one of the two"));
        }
        let is_key = |position: usize| {
            columns.iter().any(|(name, known)| *known == position && self.decisions.keys.contains(name))
        };
        let cells = sheet.rows.iter().flat_map(|row| &row.cells).filter(|(position, _)| !is_key(*position));
        let convention = Convention::new(None, cells.filter_map(|(_, cell)| cell.as_text()));
        Ok(Body { sheet, header, columns, convention })
    }

    pub fn long(&self, sheet: Sheet) -> Result<Records, InputError> {
        let body = self.body(sheet)?;
        let mut records = Vec::new();
        for row in &body.sheet.rows {
            body.require_headings(row)?;
            records.push(self.fields(&body, row)?);
        }
        records.retain(|fields| !fields.is_empty());
        Ok(Records { place: body.sheet.place, records })
    }

    pub fn grid(&self, sheet: Sheet, pivot: &Pivot) -> Result<Records, InputError> {
        let body = self.body(sheet)?;
        let is_period = |cell: &Cell| {
            self.column(cell).is_none() && !heads_notes(&cell.text()) && beside_total(&cell.text()).is_none()
        };
        let headings = body.header.cells.iter().filter(|(_, cell)| is_period(cell));
        let periods =
            headings.map(|(position, cell)| self.field(&body, pivot.period, cell, (body.header.number, *position)));
        let periods = periods.collect::<Result<Vec<_>, _>>()?;
        let mut records = Vec::new();
        for row in &body.sheet.rows {
            body.require_headings(row)?;
            let names = self.fields(&body, row)?;
            for period @ (_, _, (_, position)) in &periods {
                let Some(cell) = row.cell(*position) else { continue };
                let amount = self.field(&body, pivot.value, cell, (row.number, *position))?;
                if amount.1 != 0 {
                    records.push([&[amount, period.clone()], &names[..]].concat());
                }
            }
        }
        Ok(Records { place: body.sheet.place, records })
    }

    fn fields(&self, body: &Body, row: &Row) -> Result<Vec<Field>, InputError> {
        let given = body.columns.iter().filter_map(|(name, position)| Some((*name, row.cell(*position)?, *position)));
        given.map(|(name, cell, position)| self.field(body, name, cell, (row.number, position))).collect()
    }

    fn field(&self, body: &Body, name: &'static str, cell: &Cell, at: (usize, usize)) -> Result<Field, InputError> {
        let error = |(message, mend): (String, String)| body.sheet.place.error(Some(at.0), Some(at.1), message, mend);
        let text = cell.text();
        // An apostrophe keeps a CSV file's text from being run as a formula.
        let text = text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(&text);
        let value = match (cell, self.calendar) {
            (Cell::Unusable(unusable), _) => {
                return Err(error((format!("holds {}", unusable.0), unusable.1.to_owned())));
            }
            (_, Some(calendar)) if self.periods.contains(&name) => calendar.number(text).map_err(error)?,
            _ if self.decisions.keys.contains(&name) => text.into(),
            (Cell::Number(amount), _) => number(*amount),
            _ if is_dash(text) => 0.into(),
            _ => match body.convention.read(text) {
                Ok(amount) => number(amount),
                // lotlab writes a decimal point, and no thousands separator.
                Err(Refusal::Ambiguous(point, _)) if text.contains('.') && body.sheet.delimiter != Some(b';') => {
                    number(point)
                }
                Err(Refusal::Ambiguous(point, comma)) => {
                    let mend = "write it without a thousands separator, or with a fourth decimal".to_owned();
                    return Err(error((format!("`{text}` may be {point} or {comma}"), mend)));
                }
                Err(Refusal::NoNumber) => text.into(),
            },
        };
        Ok((name, value, at))
    }
}

impl Body {
    fn require_headings(&self, row: &Row) -> Result<(), InputError> {
        row.cells.iter().find(|(position, _)| self.header.cell(*position).is_none()).map_or(Ok(()), |(position, _)| {
            let (message, mend) = ("holds a value, but has no heading", "head the column `notes`, or clear it");
            Err(self.sheet.place.error(Some(row.number), Some(*position), message, mend))
        })
    }
}

impl Records {
    /// The cell of a value that `other` does not have.
    pub fn first_difference(&self, other: &Self, value: &str) -> Option<(usize, usize)> {
        let others = other.amounts(value);
        let differs = |key: &Vec<(&str, String)>, amount: f64| {
            (amount - others.get(key).map_or(0.0, |(other, _)| *other)).abs() > 1e-12 * amount.abs()
        };
        self.amounts(value).into_iter().find(|(key, (amount, _))| differs(key, *amount)).map(|(_, (_, at))| at)
    }

    /// A grid leaves out a name such as `machine` for the only machine.
    fn amounts(&self, value: &str) -> Amounts {
        let entry = |fields: &Vec<Field>| {
            let (_, amount, at) = fields.iter().find(|(name, ..)| *name == value)?;
            let keys = fields.iter().filter(|(name, key, _)| *name != value && key != name);
            let mut key: Vec<_> = keys.map(|(name, key, _)| (*name, key.to_string())).collect();
            key.sort();
            Some((key, (amount.as_f64().unwrap_or(f64::MAX), *at)))
        };
        self.records.iter().filter_map(entry).collect()
    }

    /// As a list of maps. `table` is the position of this one's place among all.
    pub fn into_value(self, table: usize) -> (Value, OriginTree, Place) {
        let origin = |row, column| OriginTree {
            origin: Some(Origin { table, row, column, ..Origin::default() }),
            ..OriginTree::default()
        };
        let (mut list, mut tree) = (Vec::new(), origin(None, None));
        for fields in self.records {
            let (mut record, mut branch) = (Map::new(), origin(fields.first().map(|(.., (row, _))| *row), None));
            for (name, value, (row, column)) in fields {
                record.insert(name.to_owned(), value);
                branch.children.insert(Step::Key(name.to_owned()), origin(Some(row), Some(column)));
            }
            tree.children.insert(Step::Index(list.len()), branch);
            list.push(Value::Object(record));
        }
        (list.into(), tree, self.place)
    }
}

/// Each amount and its cell, by the record's other fields.
type Amounts = BTreeMap<Vec<(&'static str, String)>, (f64, (usize, usize))>;
