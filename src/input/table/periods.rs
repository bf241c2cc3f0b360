//! Finds the periods that a table names, down a column or across its header.

use super::header::Header;
use super::layout::PERIOD;
use super::numbers::Convention;
use super::sheet::{Cell, Row, Sheet};
use crate::input::calendar::{Labels, MOST_PERIODS, Unit};
use crate::input::{Calendar, InputError};
use chrono::{Days, NaiveDate};
use indexmap::IndexMap;
use std::collections::HashMap;

/// The position of each label, from 0.
pub type Positions = HashMap<String, usize>;

/// Each different label, with the row and the column where it first stands.
pub struct Named(IndexMap<String, (usize, usize)>);

/// A long table's label, joined with its year where that has a column.
pub fn label(header: &Header, row: &Row) -> Option<String> {
    let label = row.cell(header.position(PERIOD)?)?.text();
    let prefix = header.unit.filter(|_| label.parse::<u8>().is_ok()).map_or("", Unit::prefix);
    Some(match header.years.and_then(|years| row.cell(years)).map(Cell::text) {
        Some(year) if !label.contains(&year) => format!("{year}-{prefix}{label}"),
        _ => label,
    })
}

/// A spreadsheet's count of days, for a date of this century that has lost its format.
fn unformatted_date(label: &str) -> Option<String> {
    let days = label.parse().ok().filter(|days| (36_526..73_051).contains(days))?;
    Some((NaiveDate::from_ymd_opt(1899, 12, 30)? + Days::new(days)).to_string())
}

impl Named {
    pub fn find(header: &Header, sheet: &Sheet) -> Result<Self, InputError> {
        let mut labels = IndexMap::new();
        for column in &header.across {
            let label = header.row.cell(*column).map(Cell::text).unwrap_or_default();
            if let Some((_, earlier)) = labels.insert(label.clone(), (header.row.number, *column)) {
                let message = format!("`{label}` is in {} too", sheet.place.column(earlier));
                let mend = "keep one of the two; if they are in different years, write the years";
                return Err(sheet.place.error(Some(header.row.number), Some(*column), message, mend));
            }
        }
        for (row, column) in sheet.rows.iter().filter_map(|row| Some((row, header.position(PERIOD)?))) {
            if let Some(Cell::Unusable(unusable)) = row.cell(column) {
                return Err(sheet.place.error(
                    Some(row.number),
                    Some(column),
                    format!("holds {}", unusable.0),
                    unusable.1,
                ));
            }
            if let Some(label) = label(header, row) {
                labels.entry(label).or_insert((row.number, column));
            }
        }
        Ok(Self(labels))
    }

    /// The positions, if the labels are just the periods' numbers. `Week` 14 to 19 of six periods are names instead.
    pub fn numbered(
        &self,
        header: &Header,
        sheet: &Sheet,
        convention: Convention,
        (calendar, periods): (Option<&Calendar>, usize),
    ) -> Result<Option<Positions>, InputError> {
        let whole = |label: &String| convention.read(label).ok().filter(|number| number.fract() == 0.0);
        let Some(numbers) = self.0.keys().map(whole).collect::<Option<Vec<f64>>>() else { return Ok(None) };
        let Some(&first) = numbers.first() else { return Ok(Some(Positions::new())) };
        let is_beyond = |number: &f64| *number > periods as f64;
        let are_names = match (calendar, header.unit) {
            (Some(calendar), _) if self.0.keys().all(|label| calendar.has(label)) => true,
            _ if header.spread.is_some() => {
                first > 1.0 && numbers.iter().any(is_beyond) && (is_beyond(&first) || numbers.len() == periods)
            }
            (_, None | Some(Unit::Period)) => false,
            (Some(_), Some(_)) => true,
            (None, Some(_)) => numbers.iter().any(is_beyond),
        };
        if are_names {
            return Ok(None);
        }
        let mut positions = Positions::new();
        for (index, ((label, (row, column)), number)) in self.0.iter().zip(&numbers).enumerate() {
            let error = |message: String, mend: &str| Err(sheet.place.error(Some(*row), Some(*column), message, mend));
            if !(1.0..=MOST_PERIODS as f64).contains(number) {
                return error(format!("`{label}` is no period"), "number the periods 1, 2, 3 and so on");
            }
            if header.spread.is_some() && index > 0 && *number > first && !numbers.contains(&(number - 1.0)) {
                let message = format!("the period before `{label}` is missing");
                return error(message, "add its column, blank if nothing falls in it");
            }
            positions.insert(label.clone(), *number as usize - 1);
        }
        Ok(Some(positions))
    }

    /// For the calendar to place.
    pub fn labels(&self, header: &Header, sheet: &Sheet, month_first: Option<bool>) -> Labels {
        let label = |(label, (row, column)): (&String, &(usize, usize))| {
            let prefix = header.unit.filter(|_| label.parse::<u8>().is_ok()).map_or("", Unit::prefix);
            (
                unformatted_date(label).unwrap_or_else(|| format!("{prefix}{label}")),
                sheet.place.error(Some(*row), Some(*column), "", ""),
            )
        };
        let (source, labels) = (sheet.place.source.clone(), self.0.iter().map(label).collect());
        Labels { source, labels, are_across: header.spread.is_some(), month_first }
    }

    pub fn at(&self, positions: Vec<usize>) -> Positions {
        self.0.keys().cloned().zip(positions).collect()
    }
}
