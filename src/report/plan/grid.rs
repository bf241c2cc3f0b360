//! Values with a row for each combination of names, and a column for each period.

use crate::planning::PlanTable;
use crate::support::cell::Cell;
use indexmap::{IndexMap, IndexSet};

pub struct Grid {
    /// The headings of the names.
    pub by: Vec<&'static str>,
    /// A period without a value has none.
    pub rows: IndexMap<Vec<String>, Vec<Option<f64>>>,
}

pub fn position(table: &PlanTable, column: &str) -> Option<usize> {
    table.columns.iter().position(|known| *known == column)
}

impl Grid {
    /// Adds up `value` over the table's rows. `periods` has each row's period, from 1, and `count` is their number.
    pub fn new(table: &PlanTable, by: &[&'static str], periods: &[usize], count: usize, value: &str) -> Option<Self> {
        let value = position(table, value)?;
        let mut columns: Vec<(&str, usize)> =
            by.iter().filter_map(|name| Some((*name, position(table, name)?))).collect();
        // The only machine of a model is called `machine`, which says nothing beside an item.
        let first = columns.first().copied();
        let says_nothing = |(name, column): (&str, usize)| table.rows.iter().all(|row| row[column].to_string() == name);
        columns.retain(|column| Some(*column) == first || table.rows.is_empty() || !says_nothing(*column));
        let (by, names): (Vec<&str>, Vec<usize>) = columns.into_iter().unzip();
        let mut rows: IndexMap<Vec<String>, _> = IndexMap::new();
        for (row, period) in table.rows.iter().zip(periods) {
            let key = names.iter().map(|name| row[*name].to_string()).collect();
            let values = rows.entry(key).or_insert_with(|| vec![None; count]);
            if let Some(number) = row[value].number() {
                *values[period - 1].get_or_insert(0.0) += number;
            }
        }
        // Tables in order of time would scatter an item's rows.
        let firsts: IndexSet<Option<String>> = rows.keys().map(|names| names.first().cloned()).collect();
        rows.sort_by_cached_key(|names, _| firsts.get_index_of(&names.first().cloned()));
        Some(Self { by, rows })
    }

    pub fn is_zero(&self) -> bool {
        self.rows.values().flatten().flatten().all(|value| *value == 0.0)
    }

    /// With a header, and blanks for 0.
    pub fn cells(&self, labels: &[Cell]) -> Vec<Vec<Cell>> {
        let header = self.by.iter().map(|name| Cell::from(*name)).chain(labels.iter().cloned()).collect();
        let row = |(names, values): (&Vec<String>, &Vec<Option<f64>>)| {
            let values = values.iter().map(|value| Cell::from(value.filter(|value| *value != 0.0)));
            names.iter().map(|name| Cell::from(name.as_str())).chain(values).collect()
        };
        [header].into_iter().chain(self.rows.iter().map(row)).collect()
    }
}

/// What is used of a limit.
pub struct LoadGrid {
    /// Such as `capacity use by period`.
    pub title: String,
    /// The table that it is made from.
    pub table: &'static str,
    /// Each part of the load, by its column.
    pub parts: Vec<(&'static str, Grid)>,
    pub limits: Grid,
}

impl LoadGrid {
    pub fn used(&self, names: &Vec<String>, period: usize) -> f64 {
        self.parts.iter().filter_map(|(_, part)| part.rows[names][period]).sum()
    }

    /// The share of each limit that is used, for the rows that have one.
    pub fn shares(&self) -> Grid {
        let limited = self.limits.rows.iter().filter(|(_, limits)| limits.iter().any(Option::is_some));
        let rows = limited.map(|(names, limits)| {
            let share = |(period, limit): (usize, &Option<f64>)| {
                Some(self.used(names, period) / limit.filter(|limit| *limit > 0.0)?)
            };
            (names.clone(), limits.iter().enumerate().map(share).collect())
        });
        Grid { by: self.limits.by.clone(), rows: rows.collect() }
    }
}
