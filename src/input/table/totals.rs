//! Tells rows of totals from rows of data. A customer may well be called Total, so the numbers have a say too.

use super::header::Header;
use super::layout::{Kind, Table};
use super::numbers::{Convention, Refusal};
use super::sheet::{Cell, Row, Sheet};
use super::words::{beside_total, words};
use crate::input::InputError;
use serde_json::Value;
use std::collections::HashSet;

const KEEP: &str = "remove the row; or if it is no total, add `totals: none` beside `table:`";
/// A total may be saved as it is shown, rounded.
const ROUNDING: f64 = 1e-3;

/// Why a row may be a total.
enum Sign {
    /// In this column it has a word for totals, and perhaps other words.
    Word(usize, Vec<String>),
    Nameless,
}

/// The sum of each column of numbers over some rows.
#[derive(Clone)]
struct Sums {
    by_column: Vec<f64>,
    rows: usize,
}

impl Sums {
    fn add(&mut self, numbers: &[Option<f64>]) {
        self.by_column.iter_mut().zip(numbers).for_each(|(sum, number)| *sum += number.unwrap_or(0.0));
        self.rows += 1;
    }

    /// How many of the numbers that are not 0 equal their sums, and how many there are.
    fn agreement(&self, numbers: &[Option<f64>]) -> (usize, usize) {
        let given = || {
            numbers
                .iter()
                .zip(&self.by_column)
                .filter_map(|(number, sum)| Some((number.filter(|number| *number != 0.0)?, sum)))
        };
        (given().filter(|(number, sum)| (number - *sum).abs() <= ROUNDING * number.abs()).count(), given().count())
    }

    fn give_all(&self, numbers: &[Option<f64>], fewest_rows: usize) -> bool {
        let (agreeing, given) = self.agreement(numbers);
        self.rows >= fewest_rows && given > 0 && agreeing == given
    }
}

/// Every name that the instance uses so far, outside its references to tables.
pub fn names_in(instance: &Value) -> HashSet<String> {
    let parts = instance.as_object().into_iter().flat_map(|parts| parts.values());
    let mut open: Vec<&Value> = parts.filter(|part| !part.is_string() && !part["table"].is_string()).collect();
    let mut names = HashSet::new();
    while let Some(value) = open.pop() {
        match value {
            Value::Object(map) => {
                names.extend(map.keys().cloned());
                open.extend(map.values());
            }
            Value::Array(list) => open.extend(list),
            Value::String(name) => drop(names.insert(name.clone())),
            _ => {}
        }
    }
    names
}

/// Removes the totals. What is in `names` is none.
pub fn pass_over(
    table: &Table,
    header: &Header,
    sheet: &mut Sheet,
    convention: Convention,
    names: &HashSet<String>,
) -> Result<(), InputError> {
    let (keys, columns) = (header.keys(table), header.values(table, &[Kind::Number]));
    let sign = |row: &Row| {
        let mut given = keys.iter().filter_map(|(column, _)| Some((*column, row.cell(*column)?))).peekable();
        if given.peek().is_none() {
            return (!keys.is_empty()).then_some(Sign::Nameless);
        }
        let word = |(column, cell): (usize, &Cell)| {
            Some(Sign::Word(column, beside_total(cell.as_text().filter(|name| !names.contains(*name))?)?))
        };
        given.find_map(word)
    };
    let signs: Vec<Option<Sign>> = sheet.rows.iter().map(sign).collect();
    if !table.defines_names() && signs.iter().all(Option::is_none) {
        return Ok(());
    }
    let numbers =
        |row: &Row| -> Vec<_> { columns.iter().map(|column| number(row.cell(*column)?, convention)).collect() };
    let nothing = Sums { by_column: vec![0.0; columns.len()], rows: 0 };
    let (mut whole, mut above, mut since_total) = (nothing.clone(), nothing.clone(), nothing.clone());
    sheet.rows.iter().zip(&signs).filter(|(_, sign)| sign.is_none()).for_each(|(row, _)| whole.add(&numbers(row)));

    let (mut totals, mut stale, mut doubtful) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (row, sign)) in sheet.rows.iter().zip(&signs).enumerate() {
        let (numbers, sums, is_last) = (numbers(row), [&since_total, &above, &whole], index + 1 == sheet.rows.len());
        let adds_up = |fewest_rows| sums.iter().any(|sums| sums.give_all(&numbers, fewest_rows));
        let is_total = match sign {
            Some(Sign::Word(column, others)) if others.is_empty() => {
                let agrees = sums.iter().any(|sums| sums.agreement(&numbers).0 > 0);
                let has_numbers = numbers.iter().any(Option::is_some);
                let has_formulas = row.cells.iter().any(|(_, cell)| matches!(cell, Cell::Unusable(_)));
                if table.defines_names() && !agrees && has_numbers && is_last {
                    let message = "looks like a total, but is not the sum of the rows above";
                    return Err(sheet.place.error(Some(row.number), Some(*column), message, KEEP));
                }
                let is_total = agrees || has_formulas || !table.defines_names();
                let has_other_keys =
                    keys.iter().any(|(key, _)| row.cell(*key).is_some_and(|cell| beside_total(&cell.text()).is_none()));
                stale.extend((is_total && has_numbers && !has_other_keys && !adds_up(1)).then_some(row.number));
                is_total
            }
            Some(Sign::Word(column, others)) => {
                let earlier = sheet.rows[..index].iter().rev().find_map(|row| row.cell(*column));
                adds_up(2)
                    || earlier.is_some_and(|name| words(&name.text()) == *others)
                        && (adds_up(1) || !table.defines_names())
            }
            Some(Sign::Nameless) => adds_up(2),
            None => false,
        };
        if is_total {
            totals.push(row.number);
            since_total = nothing.clone();
            continue;
        }
        // In a language that is not listed, only the numbers of the last row show a total.
        let name = keys.first().and_then(|(column, _)| row.cell(*column)).map(Cell::text).unwrap_or_default();
        let is_sum =
            is_last && above.give_all(&numbers, 2) && !names.contains(&name) && !name.contains(char::is_numeric);
        doubtful
            .extend((table.defines_names() && (is_sum || matches!(sign, Some(Sign::Word(..))))).then_some(row.number));
        above.add(&numbers);
        since_total.add(&numbers);
    }
    let place = &sheet.place;
    sheet.passed_over.extend((!totals.is_empty()).then(|| format!("the totals in {}", place.rows(&totals))));
    sheet
        .remarks
        .extend((!stale.is_empty()).then(|| format!("the other rows do not add up to {}", place.rows(&stale))));
    if !doubtful.is_empty() {
        place.error(None, None, format!("read as data what may be a total, in {}", place.rows(&doubtful)), KEEP).warn();
    }
    sheet.rows.retain(|row| totals.binary_search(&row.number).is_err());
    Ok(())
}

fn number(cell: &Cell, convention: Convention) -> Option<f64> {
    match cell {
        Cell::Number(number) => Some(*number),
        _ => match convention.read(cell.as_text()?) {
            Ok(number) => Some(number),
            // A sum is often the only number large enough to group its thousands.
            Err(Refusal::Ambiguous(point, comma)) => Some(point.max(comma)),
            Err(Refusal::NoNumber) => None,
        },
    }
}
