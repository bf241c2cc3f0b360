//! Reads the cells of one row as names, periods and values.

use super::header::Header;
use super::layout::{Column, Kind, PERIOD, Table, is_optional, own_name};
use super::numbers::{Convention, Mark, Refusal};
use super::origins::Origin;
use super::place::Place;
use super::sheet::{Cell, Row};
use crate::input::locate::Step;
use crate::input::{InputError, number};
use serde_json::Value;

/// No problem plans further. Each problem then holds the periods to its own horizon.
const MOST_PERIODS: usize = 10_000;

/// One row of the table in hand.
pub struct Reading<'r> {
    pub table: &'r Table,
    pub header: &'r Header,
    pub place: &'r Place,
    pub convention: Convention,
    pub row: &'r Row,
    pub origin: Origin,
}

/// Each step down from the root, with the origin that a value made there gets.
pub type Path = Vec<(Step, Origin)>;

pub fn convention(table: &Table, header: &Header, rows: &[Row], mark: Option<Mark>) -> Convention {
    let numeric = table.columns.iter().filter(|column| column.kind == Kind::Number);
    let positions = numeric.filter_map(|column| header.position(column.heading));
    let texts = positions.flat_map(|position| {
        rows.iter().filter_map(move |row| match row.cell(position)? {
            Cell::Text(text) => Some(text.as_str()),
            _ => None,
        })
    });
    Convention::new(mark, texts)
}

impl Reading<'_> {
    pub fn error(&self, column: &str, message: impl Into<String>, mend: impl Into<String>) -> InputError {
        self.place.error(Some(self.row.number), self.header.position(column), message, mend)
    }

    fn cell(&self, column: &str) -> Result<Option<&Cell>, InputError> {
        match self.header.position(column).and_then(|position| self.row.cell(position)) {
            Some(Cell::Unusable(found, mend)) => Err(self.error(column, format!("holds {found}"), *mend)),
            Some(Cell::Text(text)) if text.contains('\n') => {
                Err(self.error(column, "holds a line break", "remove it, or close the quotes that open here"))
            }
            cell => Ok(cell),
        }
    }

    /// The cell of a column that tells rows apart.
    pub fn key(&self, column: &str) -> Result<Option<String>, InputError> {
        match self.cell(column)? {
            _ if column == PERIOD => Ok(self.period()?.map(|period| period.to_string())),
            None if !is_optional(column) => {
                Err(self.error(column, "is blank", "fill it in on every row; unmerge merged cells"))
            }
            cell => Ok(cell.map(Cell::text)),
        }
    }

    fn period(&self) -> Result<Option<usize>, InputError> {
        let Some(text) = self.cell(PERIOD)?.map(Cell::text) else { return Ok(None) };
        let period = self.convention.read(&text).ok().filter(|period| period.fract() == 0.0);
        match period.filter(|period| (1.0..=MOST_PERIODS as f64).contains(period)) {
            Some(period) => Ok(Some(period as usize)),
            None => Err(self.error(PERIOD, format!("`{text}` is no period"), "number the periods 1, 2, 3 and so on")),
        }
    }

    pub fn value(&self, column: &Column) -> Result<Option<Value>, InputError> {
        let Some(cell) = self.cell(column.heading)? else { return Ok(None) };
        let text = cell.text();
        Ok(Some(match (column.kind, cell) {
            (Kind::Number, Cell::Number(found)) => number(*found),
            // The problem's reader knows which words stand for numbers, and refuses the rest.
            (Kind::Number, _) if text.contains(|letter: char| letter.is_ascii_digit()) => {
                number(self.number(column.heading, &text)?)
            }
            (Kind::List, _) => {
                let separator = ['>', ';'].into_iter().find(|separator| text.contains(*separator)).unwrap_or(',');
                text.replace("->", ">").split(separator).map(str::trim).collect()
            }
            _ => text.into(),
        }))
    }

    fn number(&self, column: &str, text: &str) -> Result<f64, InputError> {
        let shown: String = text.chars().take(60).collect();
        self.convention.read(text).map_err(|refusal| match refusal {
            Refusal::NoNumber => self.error(
                column,
                format!("expected a number, found `{shown}`"),
                "write digits with the table's decimal mark, and no unit, currency or percent sign",
            ),
            Refusal::Ambiguous(point, comma) => self.error(
                column,
                format!("`{shown}` is ambiguous"),
                format!("beside `table:`, add `decimal: point` if it is {point}, or `decimal: comma` if it is {comma}"),
            ),
        })
    }

    /// A blank name or period ends the way there, so that the value holds for all.
    pub fn path(&self, owner: &Path, column: &Column) -> Result<Path, InputError> {
        let origin = Origin { column: self.header.position(column.heading), ..self.origin };
        let named = |key: &str| Origin { key_column: self.header.position(key), ..origin };
        let mut path = owner.clone();
        path.push((Step::Key(self.table.field(column).to_owned()), origin));
        let mut blank = None;
        for key in column.by {
            match (self.key(key)?, blank) {
                (Some(name), None) => path.push((Step::Key(name), named(key))),
                (Some(_), Some(outer)) => {
                    let message =
                        format!("`{}` by `{}` needs the `{outer}` too", own_name(column.heading), own_name(key));
                    return Err(self.error(key, message, format!("give the row its `{outer}`")));
                }
                (None, _) => blank = blank.or(Some(own_name(key))),
            }
        }
        path.extend(column.leaf.map(|leaf| (Step::Key(leaf.to_owned()), origin)));
        if let Some(period) = self.period()?.filter(|_| column.gaps.is_some()) {
            path.last_mut().expect("the field is on the path").1.gaps = column.gaps;
            path.push((Step::Index(period - 1), named(PERIOD)));
        }
        Ok(path)
    }
}
