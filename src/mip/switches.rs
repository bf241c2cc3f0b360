//! Shrinks huge big-M constants to what the rest of the model allows.

use super::{Model, Name, Row};

/// A whole variable's coefficient from this size on lets the solvers' tolerance through as a real amount.
const HUGE: f64 = 1e6;
/// From this size on the solvers also prove false bounds.
const TREACHEROUS: f64 = 1e8;
const PASSES: usize = 20;
/// Keeps an implied bound valid despite rounding.
const MARGIN: f64 = 1e-9;

/// The model keeps exactly its solutions, or with a `cutoff` at least those that are no worse. Returns
/// whether it changed.
pub fn tighten_switches(model: &mut Model, cutoff: Option<f64>) -> bool {
    let rows = switched_rows(model, HUGE);
    if rows.is_empty() {
        return false;
    }
    // Bounds that follow from a row that changes would not hold afterwards.
    let others = model.rows.iter().enumerate().filter(|(index, _)| rows.binary_search(index).is_err());
    let objective = cutoff.map(|cutoff| objective_row(model, cutoff));
    let bounds = implied_bounds(model, others.map(|(_, row)| row).chain(&objective));
    shrink(model, &rows, &bounds, f64::INFINITY)
}

/// A model that the solvers can be trusted with, if they cannot with this one. It may leave solutions out.
pub fn with_modest_switches(model: &Model) -> Option<Model> {
    let rows = Some(switched_rows(model, TREACHEROUS)).filter(|rows| !rows.is_empty())?;
    let (mut modest, bounds) = (model.clone(), implied_bounds(model, [].iter()));
    shrink(&mut modest, &rows, &bounds, HUGE).then_some(modest)
}

fn switched_rows(model: &Model, least: f64) -> Vec<usize> {
    let is_huge = |(column, size): &(usize, f64)| model.columns[*column].integer && size.abs() >= least;
    (0..model.rows.len()).filter(|row| model.rows[*row].terms.iter().any(is_huge)).collect()
}

fn objective_row(model: &Model, cutoff: f64) -> Row {
    let sign = model.sense.sign();
    let costs = model.columns.iter().map(|column| sign * column.cost).enumerate();
    let (terms, upper) = (costs.filter(|(_, cost)| *cost != 0.0).collect(), sign * (cutoff - model.offset));
    Row { name: Name::indexed("cutoff", &[]), lower: f64::NEG_INFINITY, upper: upper + 1e-6 * cutoff.abs(), terms }
}

/// Lets each switch free its row by just as much as `bounds` can use, and by at most `most`.
fn shrink(model: &mut Model, rows: &[usize], bounds: &[(f64, f64)], most: f64) -> bool {
    let mut changed = false;
    for index in rows {
        let row = &mut model.rows[*index];
        let (sign, side) = match (row.lower.is_finite(), row.upper.is_finite()) {
            (false, true) => (1.0, &mut row.upper),
            (true, false) => (-1.0, &mut row.lower),
            _ => continue,
        };
        for position in 0..row.terms.len() {
            let (column, size) = (row.terms[position].0, sign * row.terms[position].1);
            let own = &model.columns[column];
            // A negative coefficient frees the row from 1 on, and a binary's positive one at 0.
            if !own.integer || size.abs() < HUGE || own.lower != 0.0 || (size > 0.0 && own.upper != 1.0) {
                continue;
            }
            let others = row.terms.iter().filter(|(other, _)| *other != column);
            let reach: f64 = others.map(|(other, size)| -least_term(-sign * size, bounds[*other])).sum();
            let binding = sign * *side - size.max(0.0);
            let needed = (reach + MARGIN * reach.abs() - binding).clamp(0.0, most);
            if needed < size.abs() / 2.0 {
                (row.terms[position].1, changed) = (sign * size.signum() * needed, true);
                *side = sign * if size > 0.0 { binding + needed } else { binding };
            }
        }
        row.terms.retain(|(_, size)| *size != 0.0);
    }
    changed
}

fn least_term(coefficient: f64, (lower, upper): (f64, f64)) -> f64 {
    coefficient * if coefficient > 0.0 { lower } else { upper }
}

/// Each column's range, as far as single rows narrow it.
fn implied_bounds<'r>(model: &Model, rows: impl DoubleEndedIterator<Item = &'r Row> + Clone) -> Vec<(f64, f64)> {
    let mut bounds: Vec<(f64, f64)> = model.columns.iter().map(|column| (column.lower, column.upper)).collect();
    for _ in 0..PASSES {
        let before = bounds.clone();
        for row in rows.clone().chain(rows.clone().rev()) {
            narrow(row, 1.0, row.upper, &mut bounds);
            narrow(row, -1.0, -row.lower, &mut bounds);
        }
        if bounds == before {
            break;
        }
    }
    bounds
}

/// By `sign * terms <= limit`.
fn narrow(row: &Row, sign: f64, limit: f64, bounds: &mut [(f64, f64)]) {
    let least: Vec<f64> = row.terms.iter().map(|(column, size)| least_term(sign * size, bounds[*column])).collect();
    let finite = || least.iter().filter(|term| term.is_finite());
    let (sum, unbounded) = (finite().sum::<f64>(), least.len() - finite().count());
    let margin = MARGIN * (finite().map(|term| term.abs()).sum::<f64>() + limit.abs());
    for (&(column, size), own) in row.terms.iter().zip(&least) {
        if limit.is_finite() && unbounded == usize::from(!own.is_finite()) {
            let bound = (limit - sum + if own.is_finite() { *own } else { 0.0 } + margin) / (sign * size);
            let (lower, upper) = &mut bounds[column];
            if sign * size > 0.0 { *upper = upper.min(bound) } else { *lower = lower.max(bound) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mip::read_model;
    use std::path::Path;

    #[test]
    fn either_kind_of_switch_shrinks_to_what_bounds_or_a_cutoff_allow() {
        let text = "min\n 2 z\nst\n x + w <= 40\n x - 1e9 a <= 0\n -x - 1e9 b >= -1000000010\n z - 1e9 c <= 0\nbin\n a b c\nend";
        let mut model = read_model(Path::new("switches.lp"), text).unwrap().unwrap();
        let constants = |model: &Model| [1, 2, 3].map(|row| model.rows[row].terms[1].1.round());
        assert!(tighten_switches(&mut model, None));
        assert_eq!((constants(&model), model.rows[2].lower.round()), ([-40.0, -30.0, -1e9], -40.0));
        assert_eq!(constants(&with_modest_switches(&model).unwrap())[2], -HUGE);
        assert!(tighten_switches(&mut model, Some(100.0)));
        assert_eq!(constants(&model)[2], -50.0);
    }
}
