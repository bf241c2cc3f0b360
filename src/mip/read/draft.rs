//! A model while it is being read: rows and columns by name.

use super::fault::{Fault, Located};
use crate::mip::{Column, Model, Name, Row};
use indexmap::{IndexMap, IndexSet};
use std::collections::HashMap;

/// Files write "no bound" as 1e20, 1e30 or more.
const INFINITE_FROM: f64 = 1e20;
/// As in every other instance file: HiGHS refuses a coefficient of 1e15.
const LARGEST_COEFFICIENT: f64 = 1e14;

/// Where the file can be read another way too. They count only if the whole file is read.
#[derive(Default)]
pub struct Warnings {
    /// The line being read.
    pub line: usize,
    /// By their mend: the line of the first, and the different messages.
    kinds: IndexMap<&'static str, (usize, IndexSet<String>)>,
}

impl Warnings {
    pub fn add(&mut self, message: String, mend: &'static str) {
        self.kinds.entry(mend).or_insert((self.line, IndexSet::new())).1.insert(message);
    }

    pub fn one_of_each_kind(self) -> impl Iterator<Item = Located> {
        self.kinds.into_iter().map(|(mend, (line, messages))| match messages.len() {
            1 => (line, Fault::new(&messages[0], mend)),
            count => (line, Fault::new(format!("{} (and {} more like it)", messages[0], count - 1), mend)),
        })
    }
}

#[derive(Default)]
pub struct Draft {
    pub warnings: Warnings,
    pub model: Model,
    pub columns: HashMap<String, usize>,
    pub rows: HashMap<String, usize>,
}

impl Draft {
    /// The column of this name; a new one is continuous and not negative.
    pub fn column(&mut self, name: &str) -> usize {
        if let Some(index) = self.columns.get(name) {
            return *index;
        }
        let index = self.model.columns.len();
        self.columns.insert(name.to_owned(), index);
        let name = Name::Text(name.into());
        self.model.columns.push(Column { name, lower: 0.0, upper: f64::INFINITY, cost: 0.0, integer: false });
        index
    }

    /// Adds a row with no terms and no sides.
    pub fn add_row(&mut self, name: &str) -> Result<usize, Fault> {
        let index = self.model.rows.len();
        if self.rows.insert(name.to_owned(), index).is_some() {
            return Err(Fault::new(format!("the row `{name}` appears twice"), "give each row its own name"));
        }
        let name = Name::Text(name.into());
        self.model.rows.push(Row { name, lower: f64::NEG_INFINITY, upper: f64::INFINITY, terms: Vec::new() });
        Ok(index)
    }

    /// Drops the rows that restrict nothing and the terms of 0, and puts the rest in column order.
    pub fn finish(mut self) -> Result<(Model, Warnings), Fault> {
        if self.model.columns.is_empty() {
            return Err(Fault::new("the model has no variables", "give a file that holds a whole model"));
        }
        self.model.rows.retain(|row| row.lower.is_finite() || row.upper.is_finite());
        for row in &mut self.model.rows {
            row.terms.retain(|(_, coefficient)| *coefficient != 0.0);
            row.terms.sort_unstable_by_key(|(column, _)| *column);
        }
        Ok((self.model, self.warnings))
    }
}

/// Any number, infinite from `INFINITE_FROM` on. Fortran writes its exponent with a D.
pub fn number(text: &str) -> Result<f64, Fault> {
    let value: Option<f64> = text.parse().or_else(|_| text.replace(['D', 'd'], "e").parse()).ok();
    let value = value.filter(|value| !value.is_nan()).ok_or_else(|| {
        Fault::new(
            format!("expected a number, found `{text}`"),
            "write digits with a decimal point, and no thousands separator",
        )
    })?;
    Ok(if value.abs() >= INFINITE_FROM { value * f64::INFINITY } else { value })
}

pub fn coefficient(value: f64) -> Result<f64, Fault> {
    if value.abs() <= LARGEST_COEFFICIENT {
        return Ok(value);
    }
    Err(Fault::new("a coefficient is too large to solve with", "rescale, so that every coefficient is below 1e14"))
}

/// Refuses a lower limit of plus infinity, and an upper one of minus infinity.
pub fn ensure_reachable(lower: f64, upper: f64) -> Result<(), Fault> {
    if lower < f64::INFINITY && upper > f64::NEG_INFINITY {
        return Ok(());
    }
    Err(Fault::new("no value meets this infinite limit", "correct its sign, or write a number below 1e20"))
}
