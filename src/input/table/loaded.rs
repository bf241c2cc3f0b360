//! One table, read and tidied, before its cells go into the instance.

use super::header::Header;
use super::layout::{Kind, Table};
use super::numbers::{Convention, Mark};
use super::periods::Positions;
use super::sheet::{Cell, Sheet};
use super::vocabulary::Vocabulary;
use super::{source, tidy, totals};
use crate::input::{Calendar, InputError, Node};
use std::collections::HashSet;

const OPTIONS: [&str; 9] = ["table", "sheet", "decimal", "dates", "columns", "ignore", "values", "repeats", "totals"];

pub struct Loaded<'a> {
    pub table: &'a Table,
    pub header: Header,
    pub sheet: Sheet,
    pub convention: Convention,
    pub month_first: Option<bool>,
    pub sums_repeats: bool,
    /// Known once all tables are read, since they share a calendar.
    pub positions: Positions,
    /// In a wide table, the position of each column of `header.across`.
    pub across: Vec<usize>,
}

impl<'a> Loaded<'a> {
    /// `names` has those that the instance uses, and gains those that this table defines.
    pub fn read(
        table: &'a Table,
        reference: Node<'_>,
        foreign: &[&str],
        calendar: Option<&Calendar>,
        names: &mut HashSet<String>,
    ) -> Result<Self, InputError> {
        let options = reference.fields(&OPTIONS)?;
        let mark = options.read("decimal", |node| node.choice(&Mark::NAMES))?;
        let month_first = options.read("dates", |node| node.choice(&[("day_first", false), ("month_first", true)]))?;
        let has_totals = options.read("totals", |node| node.choice(&[("detect", true), ("none", false)]))?;
        let sums_repeats =
            options.read("repeats", |node| match node.choice(&[("refuse", false), ("sum", true)])? {
                true if !table.can_sum() => Err(node.error("only quantities can be summed", "remove `repeats`")),
                sums => Ok(sums),
            })?;
        let vocabulary = Vocabulary::new(table, &options, foreign, calendar)?;
        let mut sheet = source::read(&options, &vocabulary)?;
        let header = Header::take_from(&mut sheet, &vocabulary)?;
        tidy::pass_over_headers(&header, &mut sheet);
        tidy::refuse_unsplit_rows(table, &header, &sheet)?;
        let numbers = header.values(table, &[Kind::Number]);
        let cells = sheet.rows.iter().flat_map(|row| numbers.iter().filter_map(|column| row.cell(*column)));
        let convention = Convention::new(mark, cells.filter_map(Cell::as_text));
        if has_totals.unwrap_or(table.may_have_totals) {
            totals::pass_over(table, &header, &mut sheet, convention, names)?;
        }
        tidy::require_values(table, &header, &mut sheet)?;
        tidy::remark_on_merged_values(table, &header, &mut sheet);
        tidy::fill_names_down(table, &header, &mut sheet);
        if let Some(column) =
            table.identity.first().filter(|_| table.defines_names()).and_then(|key| header.position(key))
        {
            names.extend(sheet.rows.iter().filter_map(|row| row.cell(column)).map(Cell::text));
        }
        let (sums_repeats, positions, across) = (sums_repeats.unwrap_or(false), Positions::new(), Vec::new());
        Ok(Self { table, header, sheet, convention, month_first, sums_repeats, positions, across })
    }

    pub fn place_periods(&mut self, positions: Positions, periods: usize) -> Result<(), InputError> {
        let (header, place) = (&self.header, &mut self.sheet.place);
        for column in &header.across {
            let position = positions[&header.row.cell(*column).map(Cell::text).unwrap_or_default()];
            place.period_columns.resize(place.period_columns.len().max(position + 1), None);
            if let Some(earlier) = place.period_columns[position].replace(*column).filter(|_| !self.sums_repeats) {
                let message = format!("is in the same period as {}", place.column(earlier));
                let mend = "keep one of the two, or add them up with `repeats: sum` beside `table:`";
                return Err(place.error(Some(header.row.number), Some(*column), message, mend));
            }
            self.across.push(position);
        }
        if header.spread.is_some() && self.table.holds_quantities() {
            let is_absent = |position: &usize| place.period_columns.get(*position).is_none_or(Option::is_none);
            let absent: Vec<usize> = (0..periods).filter(is_absent).collect();
            if let Some(first) = absent.first() {
                let more = if absent.len() > 1 { format!(" and for {} more", absent.len() - 1) } else { String::new() };
                self.sheet.remarks.push(format!("took 0 for period {}{more}, which the table lacks", first + 1));
            }
        }
        self.positions = positions;
        Ok(())
    }
}
