//! Reads the cells of one row as names, periods and values.

use super::layout::{Column, Gaps, Kind, PERIOD, is_optional, own_name};
use super::loaded::Loaded;
use super::numbers::Refusal;
use super::origins::Origin;
use super::periods::label;
use super::sheet::{Cell, Row};
use super::words::{is_dash, is_spreadsheet_error};
use crate::input::locate::Step;
use crate::input::{InputError, number};
use serde_json::Value;

/// One row of the table in hand.
pub struct Reading<'r> {
    pub loaded: &'r Loaded<'r>,
    pub row: &'r Row,
    pub origin: Origin,
}

/// Each step down from the root, with the origin that a value made there gets.
pub type Path = Vec<(Step, Origin)>;

impl Reading<'_> {
    pub fn position(&self, column: &str) -> Option<usize> {
        self.loaded.header.position(column)
    }

    pub fn is_blank(&self, column: &str) -> bool {
        self.position(column).is_none_or(|position| self.row.cell(position).is_none())
    }

    pub fn error(&self, column: &str, message: impl Into<String>, mend: impl Into<String>) -> InputError {
        self.error_at(self.position(column), message, mend)
    }

    fn error_at(&self, position: Option<usize>, message: impl Into<String>, mend: impl Into<String>) -> InputError {
        self.loaded.sheet.place.error(Some(self.row.number), position, message, mend)
    }

    fn cell(&self, position: Option<usize>) -> Result<Option<&Cell>, InputError> {
        let refuse = |found: &str, mend: &str| Err(self.error_at(position, format!("holds {found}"), mend));
        match position.and_then(|position| self.row.cell(position)) {
            Some(Cell::Unusable(unusable)) => refuse(&unusable.0, unusable.1),
            Some(Cell::Date(_)) => refuse("a date", "format the cell as a number or as text, and type it again"),
            Some(Cell::Text(text)) if is_spreadsheet_error(text) => {
                refuse(&format!("the error {text}"), "correct its formula")
            }
            Some(Cell::Text(text)) if text.contains('\n') => {
                refuse("a line break", "remove it, or close the quotes that open here")
            }
            cell => Ok(cell),
        }
    }

    /// The cell of a column that tells rows apart.
    pub fn key(&self, column: &str) -> Result<Option<String>, InputError> {
        if column == PERIOD {
            return Ok(self.period().map(|position| position.to_string()));
        }
        let is_needed = !is_optional(column) || self.loaded.table.holds_quantities() && self.is_named_elsewhere(column);
        match self.cell(self.position(column))? {
            None if is_needed => Err(self.error(column, "is blank", "fill in the name")),
            cell => Ok(cell.map(Cell::text)),
        }
    }

    /// Whether the first or the last row has a name in this column.
    fn is_named_elsewhere(&self, column: &str) -> bool {
        let (rows, position) = (&self.loaded.sheet.rows, self.position(column));
        rows.first()
            .into_iter()
            .chain(rows.last())
            .any(|row| position.is_some_and(|position| row.cell(position).is_some()))
    }

    fn period(&self) -> Option<usize> {
        self.loaded.positions.get(&label(&self.loaded.header, self.row)?).copied()
    }

    pub fn is_spread(&self, column: &Column) -> bool {
        self.loaded.header.spread.is_some_and(|spread| spread.heading == column.heading)
    }

    pub fn value(&self, column: &Column) -> Result<Option<Value>, InputError> {
        if !self.is_spread(column) {
            return self.value_at(column, self.position(column.heading));
        }
        let mut series = Vec::with_capacity(self.loaded.across.len());
        for (position, period) in self.loaded.header.across.iter().zip(&self.loaded.across) {
            let Some(value) = self.value_at(column, Some(*position))? else { continue };
            series.resize(series.len().max(period + 1), Value::Null);
            add(&mut series[*period], value);
        }
        Ok((!series.is_empty()).then_some(Value::Array(series)))
    }

    fn value_at(&self, column: &Column, position: Option<usize>) -> Result<Option<Value>, InputError> {
        let Some(cell) = self.cell(position)? else { return Ok(None) };
        Ok(Some(match (column.kind, cell) {
            (Kind::Number, Cell::Number(found)) => number(*found),
            (Kind::Number, Cell::Text(text)) if is_dash(text) => self.nothing(column, position)?,
            // The problem's reader knows which words stand for numbers, and refuses the rest.
            (Kind::Number, Cell::Text(text)) if text.contains(|letter: char| letter.is_ascii_digit()) => {
                number(self.number(position, text)?)
            }
            (Kind::List, _) => {
                let text = cell.text();
                let separator = ['>', ';'].into_iter().find(|separator| text.contains(*separator)).unwrap_or(',');
                text.replace("->", ">").split(separator).map(str::trim).collect()
            }
            _ => cell.text().into(),
        }))
    }

    /// A dash is 0, except for a limit, where it may as well mean that there is none.
    fn nothing(&self, column: &Column, position: Option<usize>) -> Result<Value, InputError> {
        let name = own_name(column.heading);
        let is_by_period = self.is_spread(column) || self.period().is_some();
        let is_zero = match column.gaps {
            Some(Gaps::Zero) => true,
            Some(Gaps::Unlimited) => false,
            Some(Gaps::Refused) if name == "capacity" => is_by_period,
            Some(Gaps::Refused) => !["max", "limit", "capacity"].iter().any(|word| name.contains(word)),
            None => ["time", "stock", "quantity", "toll", "initial"].iter().any(|word| name.ends_with(word)),
        };
        let unclear = || self.error_at(position, "a dash may mean 0 or none here", "write 0, or leave the cell blank");
        is_zero.then(|| 0.into()).ok_or_else(unclear)
    }

    fn number(&self, position: Option<usize>, text: &str) -> Result<f64, InputError> {
        self.loaded.convention.read(text).map_err(|refusal| {
            let shown: String = text.chars().take(60).collect();
            match refusal {
                Refusal::NoNumber => self.error_at(
                    position,
                    format!("expected a number, found `{shown}`"),
                    "write digits with the table's decimal mark, and no unit, currency or percent sign",
                ),
                Refusal::Ambiguous(point, comma) => self.error_at(
                    position,
                    format!("`{shown}` is ambiguous"),
                    format!(
                        "beside `table:`, add `decimal: point` if it is {point}, or `decimal: comma` if it is {comma}"
                    ),
                ),
            }
        })
    }

    /// A blank name or period ends the way there, so that the value holds for all.
    pub fn path(&self, owner: &Path, column: &Column) -> Result<Path, InputError> {
        let origin = Origin { column: self.position(column.heading), ..self.origin };
        let named = |key: &str| Origin { key_column: self.position(key), ..origin };
        let mut path = owner.clone();
        path.push((Step::Key(self.loaded.table.field(column).to_owned()), origin));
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
        let last = &mut path.last_mut().expect("the field is on the path").1;
        if self.is_spread(column) {
            (last.gaps, last.is_across) = (column.gaps, true);
        } else if let Some(period) = self.period().filter(|_| column.gaps.is_some()) {
            last.gaps = column.gaps;
            path.push((Step::Index(period), named(PERIOD)));
        }
        Ok(path)
    }
}

/// Adds numbers, or lists of them. What is no amount stays in place of the sum, for the problem's reader to refuse.
pub fn add(sum: &mut Value, value: Value) {
    match (sum, value) {
        (_, Value::Null) => {}
        (sum @ Value::Null, value) => *sum = value,
        (Value::Array(sums), Value::Array(values)) => {
            sums.resize(sums.len().max(values.len()), Value::Null);
            sums.iter_mut().zip(values).for_each(|(sum, value)| add(sum, value));
        }
        (sum, value) => match (sum.as_f64(), value.as_f64()) {
            (Some(one), Some(other)) => *sum = number((one + other).clamp(f64::MIN, f64::MAX)),
            (Some(_), None) => *sum = value,
            (None, _) => {}
        },
    }
}
