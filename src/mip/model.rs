//! A mixed-integer programme as one sparse matrix, stored by rows.

use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Sense {
    #[default]
    Minimise,
    Maximise,
}

impl Sense {
    /// The factor that makes smaller better.
    pub fn sign(self) -> f64 {
        match self {
            Self::Minimise => 1.0,
            Self::Maximise => -1.0,
        }
    }
}

/// A row's or column's name. Formulations' names become text only in an exported file.
#[derive(Clone, Debug, PartialEq)]
pub enum Name {
    Indexed { family: &'static str, positions: [u32; 6], axes: u8 },
    Text(Box<str>),
}

impl Name {
    pub fn indexed(family: &'static str, key: &[usize]) -> Self {
        let positions = std::array::from_fn(|axis| key.get(axis).map_or(0, |position| *position as u32));
        Self::Indexed { family, positions, axes: key.len() as u8 }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => out.write_str(text),
            Self::Indexed { family, positions, axes } => {
                out.write_str(family)?;
                positions[..usize::from(*axes)].iter().try_for_each(|position| write!(out, "_{}", position + 1))
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: Name,
    pub lower: f64,
    pub upper: f64,
    pub cost: f64,
    pub integer: bool,
}

/// `lower <= sum of terms <= upper`; an absent side is infinite.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub name: Name,
    pub lower: f64,
    pub upper: f64,
    /// Column and coefficient, each column at most once.
    pub terms: Vec<(usize, f64)>,
}

impl Row {
    pub fn activity(&self, values: &[f64]) -> f64 {
        self.terms.iter().map(|(column, coefficient)| coefficient * values[*column]).sum()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    pub sense: Sense,
    /// The objective's constant term.
    pub offset: f64,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

/// Compressed sparse columns, as both solvers' C interfaces take them.
pub(super) struct ColumnMatrix {
    pub starts: Vec<i32>,
    pub rows: Vec<i32>,
    pub coefficients: Vec<f64>,
}

impl Model {
    pub fn objective(&self, values: &[f64]) -> f64 {
        self.offset + self.columns.iter().zip(values).map(|(column, value)| column.cost * value).sum::<f64>()
    }

    /// Each column's cost, less what it takes of the rows at these prices.
    pub fn reduced_costs(&self, prices: &[f64]) -> Vec<f64> {
        let mut costs: Vec<f64> = self.columns.iter().map(|column| column.cost).collect();
        for (row, price) in self.rows.iter().zip(prices).filter(|(_, price)| **price != 0.0) {
            row.terms.iter().for_each(|(column, coefficient)| costs[*column] -= price * coefficient);
        }
        costs
    }

    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len()).sum()
    }

    pub fn has_integers(&self) -> bool {
        self.columns.iter().any(|column| column.integer)
    }

    /// The linear relaxation.
    pub fn relaxed(&self) -> Self {
        let mut model = self.clone();
        model.columns.iter_mut().for_each(|column| column.integer = false);
        model
    }

    /// The model that asks only for a solution.
    pub(super) fn without_costs(&self) -> Self {
        let mut model = self.clone();
        model.columns.iter_mut().for_each(|column| column.cost = 0.0);
        model
    }

    /// The same model, with each variable standing for its distance from `origin`.
    pub(super) fn counted_from(&self, origin: &[f64]) -> Self {
        let mut model = Self { offset: self.objective(origin), ..self.clone() };
        for (column, origin) in model.columns.iter_mut().zip(origin) {
            (column.lower, column.upper) = (column.lower - origin, column.upper - origin);
        }
        for row in &mut model.rows {
            let activity = row.activity(origin);
            // The rounding of this sum must cut no solution off.
            let size: f64 = row.terms.iter().map(|(column, factor)| (factor * origin[*column]).abs()).sum();
            let rounding = 2.0 * f64::EPSILON * size;
            (row.lower, row.upper) = (row.lower - activity - rounding, row.upper - activity + rounding);
        }
        model
    }

    pub fn fix(&mut self, column: usize, value: f64) {
        self.columns[column].lower = value;
        self.columns[column].upper = value;
    }

    /// `values` with those of the integer columns whole.
    pub fn rounded(&self, values: &[f64]) -> Vec<f64> {
        let pairs = self.columns.iter().zip(values);
        pairs.map(|(column, value)| if column.integer { value.round() } else { *value }).collect()
    }

    /// The linear programme left when each integer column takes its rounded value.
    pub fn with_integers_fixed(&self, values: &[f64]) -> Self {
        let mut model = self.relaxed();
        for (index, _) in self.columns.iter().enumerate().filter(|(_, column)| column.integer) {
            model.fix(index, values[index].round());
        }
        model
    }

    /// Whether `values` meets every bound, row and integrality, to a tolerance that grows with the
    /// size of the terms.
    pub fn admits(&self, values: &[f64], tolerance: f64) -> bool {
        let within = |value: f64, lower: f64, upper: f64, size: f64| {
            let slack = tolerance * size.max(1.0);
            value >= lower - slack && value <= upper + slack
        };
        let column_holds = |(column, value): (&Column, &f64)| {
            within(*value, column.lower, column.upper, value.abs())
                && (!column.integer || (value - value.round()).abs() <= tolerance)
        };
        let row_holds = |row: &Row| {
            let size =
                row.terms.iter().map(|(column, coefficient)| (coefficient * values[*column]).abs()).fold(0.0, f64::max);
            within(row.activity(values), row.lower, row.upper, size)
        };
        values.len() == self.columns.len()
            && self.columns.iter().zip(values).all(column_holds)
            && self.rows.iter().all(row_holds)
    }

    pub(super) fn by_columns(&self) -> ColumnMatrix {
        let mut starts = vec![0; self.columns.len() + 1];
        for (column, _) in self.rows.iter().flat_map(|row| &row.terms) {
            starts[column + 1] += 1;
        }
        for column in 0..self.columns.len() {
            starts[column + 1] += starts[column];
        }
        let mut next = starts.clone();
        let (mut rows, mut coefficients) = (vec![0; self.nonzeros()], vec![0.0; self.nonzeros()]);
        for (index, row) in self.rows.iter().enumerate() {
            for (column, coefficient) in &row.terms {
                let slot = next[*column] as usize;
                (rows[slot], coefficients[slot]) = (index as i32, *coefficient);
                next[*column] += 1;
            }
        }
        ColumnMatrix { starts, rows, coefficients }
    }

    /// Costs (always to minimise), column bounds and row bounds, each as its own array.
    pub(super) fn arrays(&self) -> [Vec<f64>; 5] {
        let sign = self.sense.sign();
        [
            self.columns.iter().map(|column| sign * column.cost).collect(),
            self.columns.iter().map(|column| column.lower).collect(),
            self.columns.iter().map(|column| column.upper).collect(),
            self.rows.iter().map(|row| row.lower).collect(),
            self.rows.iter().map(|row| row.upper).collect(),
        ]
    }
}
