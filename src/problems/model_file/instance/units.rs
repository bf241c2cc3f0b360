//! A user's model in other units, where its numbers are extreme.
//!
//! Whole variables keep their units. Each other variable and each row may get its own.

use crate::mip::{Column, Model, Row, tighten_switches};
use crate::planning::units::{self, Rescaled, Rescaling, typical};
use crate::problems::model_file::ModelFile;
use crate::problems::model_file::plan::Plan;

/// A model whose continuous variables have coefficients in this range needs no balancing.
const ORDINARY: std::ops::RangeInclusive<f64> = 1e-5..=1e6;
const PASSES: usize = 8;
/// A coefficient or cost that matters is raised to the start of this, as far as the end leaves room.
const RESOLVED: std::ops::RangeInclusive<f64> = 1e-5..=1e9;
/// What an integer without bounds is taken to reach.
const FURTHEST: f64 = 1e10;
/// Solvers drop a coefficient this small.
const DROPPED: f64 = 1e-12;

/// What each row's sides, and each column's value, is multiplied by.
pub struct Factors {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

/// The power of two that centres these sizes on 1.
fn centring(sizes: impl Iterator<Item = f64>) -> f64 {
    let logs = sizes.filter(|size| *size != 0.0).map(|size| size.abs().log2());
    let (least, most) = logs.fold((f64::MAX, f64::MIN), |(least, most), log| (least.min(log), most.max(log)));
    (-((least + most) / 2.0).round().clamp(-1000.0, 1000.0)).exp2()
}

impl Factors {
    pub fn of(model: &Model) -> Self {
        let mut factors = Self { rows: vec![1.0; model.rows.len()], columns: vec![1.0; model.columns.len()] };
        let coefficients = model.rows.iter().flat_map(|row| continuous(model, row));
        if coefficients.into_iter().any(|(_, coefficient)| !ORDINARY.contains(&coefficient.abs())) {
            factors.balance(model);
        }
        let quantity = factors.quantity(model);
        for (row, factor) in model.rows.iter().zip(&mut factors.rows) {
            let is_whole = continuous(model, row).next().is_none();
            let usual = || typical(row.terms.iter().map(|(_, coefficient)| *coefficient));
            *factor *= if is_whole { units::usage_factor(usual()) } else { quantity };
        }
        let columns = model.columns.iter().zip(&mut factors.columns);
        columns.filter(|(column, _)| !column.integer).for_each(|(_, factor)| *factor *= quantity);
        factors
    }

    /// Brings the coefficients of the continuous variables near to 1.
    fn balance(&mut self, model: &Model) {
        let mut by_column = vec![Vec::new(); model.columns.len()];
        for (index, row) in model.rows.iter().enumerate() {
            continuous(model, row).for_each(|(column, coefficient)| by_column[column].push((index, coefficient)));
        }
        for _ in 0..PASSES {
            for (row, factor) in model.rows.iter().zip(&mut self.rows) {
                *factor = centring(continuous(model, row).map(|(column, size)| size / self.columns[column]));
            }
            for (entries, factor) in by_column.iter().zip(&mut self.columns) {
                *factor = centring(entries.iter().map(|(row, size)| size * self.rows[*row])).recip();
            }
        }
    }

    /// One more factor for all continuous variables and their rows. What 0 does not meet tells their
    /// size best, since any other limit may stand for none.
    fn quantity(&self, model: &Model) -> f64 {
        let rows = || model.rows.iter().zip(&self.rows).filter(|(row, _)| continuous(model, row).next().is_some());
        let columns = model.columns.iter().zip(&self.columns).filter(|(column, _)| !column.integer);
        let ranges = rows().map(|(row, factor)| [row.lower * factor, row.upper * factor]);
        let ranges: Vec<_> =
            ranges.chain(columns.map(|(own, factor)| [own.lower * factor, own.upper * factor])).collect();
        let required = || ranges.iter().map(|[lower, upper]| lower.max(-upper).max(0.0));
        if typical(required()) > 0.0 {
            return units::quantity_factor(required());
        }
        let switches = rows().flat_map(|(row, factor)| {
            row.terms.iter().filter(|(column, _)| model.columns[*column].integer).map(move |(_, size)| size * factor)
        });
        let limits = ranges.iter().flatten().copied().chain(switches).map(f64::abs).filter(|limit| *limit > 0.0);
        let limits: Vec<f64> = limits.collect();
        let least = limits.iter().copied().fold(f64::INFINITY, f64::min);
        units::quantity_factor(limits.into_iter().filter(|limit| *limit <= 1e6 * least))
    }
}

fn continuous<'m>(model: &'m Model, row: &'m Row) -> impl Iterator<Item = (usize, f64)> + 'm {
    row.terms.iter().copied().filter(|(column, _)| !model.columns[*column].integer)
}

/// Whether a term can come to more than the checker's tolerance.
fn matters(size: f64, column: &Column) -> bool {
    let reach = column.lower.abs().max(column.upper.abs());
    size.abs() * if reach.is_finite() { reach } else { FURTHEST } > 1e-6
}

/// The power of two that keeps a tiny factor of a large integer, as in `5e-10 n`, from passing for 0.
fn lift(model: &Model, terms: impl Iterator<Item = (usize, f64)> + Clone) -> f64 {
    let whole = terms.clone().filter(|(at, size)| model.columns[*at].integer && matters(*size, &model.columns[*at]));
    let least = whole.map(|(_, size)| size.abs()).fold(f64::INFINITY, f64::min);
    let most = terms.map(|(_, size)| size.abs()).fold(0.0, f64::max);
    (RESOLVED.start() / least).min(RESOLVED.end() / most).max(1.0).log2().ceil().exp2()
}

/// A row with a term that matters, and that no units save from being dropped.
pub fn unresolved_row(model: &Model) -> Option<&Row> {
    let is_lost = |(column, size): &(usize, f64)| {
        let column = &model.columns[*column];
        size.abs() <= DROPPED && column.lower.is_finite() && column.upper.is_finite() && matters(*size, column)
    };
    model.rows.iter().find(|row| row.terms.iter().any(is_lost))
}

pub fn rescaled(given: &Model) -> Option<Rescaled<ModelFile>> {
    let (Factors { rows, columns }, mut model, mut edit) = (Factors::of(given), given.clone(), Rescaling::default());
    for (row, factor) in model.rows.iter_mut().zip(rows) {
        edit.multiply(factor, [&mut row.lower, &mut row.upper]);
        row.terms.iter_mut().for_each(|(column, coefficient)| edit.multiply(factor / columns[*column], [coefficient]));
    }
    for (column, factor) in model.columns.iter_mut().zip(&columns) {
        edit.multiply(*factor, [&mut column.lower, &mut column.upper]);
        column.cost /= factor;
    }
    let lifts: Vec<f64> = model.rows.iter().map(|row| lift(&model, row.terms.iter().copied())).collect();
    for (row, factor) in model.rows.iter_mut().zip(lifts) {
        edit.multiply(factor, row.terms.iter_mut().map(|(_, size)| size).chain([&mut row.lower, &mut row.upper]));
    }
    edit.note_change(tighten_switches(&mut model, None));
    let amount = typical(model.rows.iter().map(|row| row.lower.max(-row.upper).max(0.0))).max(1.0);
    let costs = |integer| model.columns.iter().filter(move |own| own.integer == integer).map(|own| own.cost);
    let mut cost = units::cost_factor([typical(costs(true)), amount * typical(costs(false))], amount);
    // Larger quantities make each unit cheaper, until reduced costs drown in the solvers' tolerance.
    let dearest = |model: &Model| model.columns.iter().map(|column| column.cost.abs()).fold(0.0, f64::max);
    if cost * dearest(&model) < dearest(given).min(1.0) {
        cost = (dearest(given) / dearest(&model)).log2().ceil().exp2();
    }
    cost *= lift(&model, model.columns.iter().map(|column| cost * column.cost).enumerate());
    edit.multiply(cost, model.columns.iter_mut().map(|column| &mut column.cost));
    model.offset *= cost;
    edit.finish(model, cost, move |plan: &mut Plan, direction| {
        plan.values.iter_mut().zip(&columns).for_each(|(value, factor)| units::convert(*factor, direction, [value]));
    })
}
