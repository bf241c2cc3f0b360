//! Costs so far above the others that they stand for "never".
//!
//! Presolve spreads such a cost over other variables, where it drowns theirs, and the solver then calls
//! a worse solution optimal. A lower cost mostly forbids the same, and can only lower the bound.

use super::{Column, Model};

/// A penalty is this many times the median cost, and is lowered to `MILD` times it.
const PROHIBITIVE: f64 = 1e8;
const MILD: f64 = 1e6;

/// A relaxation of `model` with the same solutions, if it has such costs.
pub fn with_mild_penalties(model: &Model) -> Option<Model> {
    let mut sizes: Vec<f64> = model.columns.iter().map(|column| column.cost.abs()).filter(|size| *size > 0.0).collect();
    let middle = sizes.len().checked_sub(1)? / 2;
    let (median, sign) = (*sizes.select_nth_unstable_by(middle, f64::total_cmp).1, model.sense.sign());
    let is_penalty = |column: &Column| column.lower >= 0.0 && sign * column.cost > PROHIBITIVE * median;
    let mut mild = model.columns.iter().any(is_penalty).then(|| model.clone())?;
    mild.columns.iter_mut().filter(|column| is_penalty(column)).for_each(|column| column.cost = sign * MILD * median);
    Some(mild)
}
