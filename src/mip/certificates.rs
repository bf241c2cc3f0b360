//! Proofs about a linear programme that hold whatever the solver's tolerances were.
//!
//! A solver's tolerances are absolute, so with small coefficients they hide real errors. Each test
//! here is relative to the amounts that it adds up, and takes one pass over the matrix.

use super::{Column, Model, Name, Row, Sense};

/// Amounts below this are held to the tolerance of this size, so that noise around 0 passes.
const LEAST_SIZE: f64 = 1e-3;
/// An objective may lie this much further from its bound than a row from its side.
const GAP_PER_TOLERANCE: f64 = 100.0;

/// A sum, and the sum of its terms' sizes.
#[derive(Clone, Copy, Default)]
struct Total {
    value: f64,
    size: f64,
}

impl Total {
    fn of(terms: impl IntoIterator<Item = f64>) -> Self {
        let mut total = Self::default();
        terms.into_iter().for_each(|term| total.add(term));
        total
    }

    fn add(&mut self, term: f64) {
        self.value += term;
        self.size += term.abs();
    }

    fn rounding(self, tolerance: f64) -> f64 {
        tolerance * (self.size + LEAST_SIZE)
    }
}

/// `values` moved into their bounds, so that any error shows in the rows.
pub fn within_bounds(model: &Model, values: &[f64]) -> Vec<f64> {
    model.columns.iter().zip(values).map(|(column, value)| value.max(column.lower).min(column.upper)).collect()
}

pub fn meets_rows(model: &Model, values: &[f64], tolerance: f64) -> bool {
    let values = within_bounds(model, values);
    model.rows.iter().all(|row| {
        let activity = Total::of(row.terms.iter().map(|(column, coefficient)| coefficient * values[*column]));
        let slack = activity.rounding(tolerance);
        activity.value >= row.lower - slack && activity.value <= row.upper + slack
    })
}

/// The least that `costs` can come to, by weak duality with these multipliers of the rows. A reduced
/// cost that is only rounding is charged at `near`.
fn dual_bound(model: &Model, costs: &[f64], duals: &[f64], near: &[f64], tolerance: f64) -> Total {
    let mut bound = Total::default();
    let mut reduced_costs: Vec<Total> = costs.iter().map(|cost| Total::of([*cost])).collect();
    for (row, dual) in model.rows.iter().zip(duals) {
        let side = if *dual > 0.0 { row.lower } else { row.upper };
        if side.is_finite() {
            bound.add(dual * side);
            row.terms.iter().for_each(|(column, coefficient)| reduced_costs[*column].add(-dual * coefficient));
        }
    }
    for ((column, reduced), near) in model.columns.iter().zip(reduced_costs).zip(near) {
        let cheapest = if reduced.value > 0.0 { column.lower } else { column.upper };
        let is_rounding = reduced.value.abs() <= reduced.rounding(tolerance);
        bound.add(reduced.value * if is_rounding { *near } else { cheapest });
    }
    bound
}

pub fn proves_optimum(model: &Model, values: &[f64], duals: &[f64], tolerance: f64) -> bool {
    let costs: Vec<f64> = model.columns.iter().map(|column| model.sense.sign() * column.cost).collect();
    let objective = Total::of(costs.iter().zip(within_bounds(model, values)).map(|(cost, value)| cost * value));
    let bound = dual_bound(model, &costs, duals, values, tolerance);
    // Large terms of the bound may cancel.
    let allowed_gap = objective.rounding(GAP_PER_TOLERANCE * tolerance) + bound.rounding(16.0 * f64::EPSILON);
    let meets_bound = bound.value.is_finite() && (objective.value - bound.value).abs() <= allowed_gap;
    meets_bound && meets_rows(model, values, tolerance)
}

/// The programme that minimises by how much the rows are missed. Its duals suit `proves_infeasibility`.
pub fn elastic(model: &Model) -> Model {
    let mut elastic = Model { sense: Sense::Minimise, offset: 0.0, ..model.without_costs() };
    for row in &mut elastic.rows {
        for (side, direction) in [(row.lower, 1.0), (row.upper, -1.0)] {
            if side.is_finite() {
                row.terms.push((elastic.columns.len(), direction));
                let name = Name::indexed("missed", &[]);
                elastic.columns.push(Column { name, lower: 0.0, upper: f64::INFINITY, cost: 1.0, integer: false });
            }
        }
    }
    elastic
}

/// Farkas's lemma: the rows add up to `0 >= a positive number`.
pub fn proves_infeasibility(model: &Model, values: &[f64], duals: &[f64], tolerance: f64) -> bool {
    let bound = dual_bound(model, &vec![0.0; model.columns.len()], duals, values, tolerance);
    bound.value > bound.rounding(tolerance)
}

/// The programme over the directions in which a solution can go on for ever, if the columns' bounds
/// leave any that could improve it.
pub fn directions(model: &Model) -> Option<Model> {
    let is_open = |column: &Column| {
        let cost = model.sense.sign() * column.cost;
        (cost > 0.0 && column.lower.is_infinite()) || (cost < 0.0 && column.upper.is_infinite())
    };
    if !model.columns.iter().any(is_open) {
        return None;
    }
    let step = |bound: f64| if bound.is_finite() { 0.0 } else { bound.signum() };
    let side = |side: f64| if side.is_finite() { 0.0 } else { side };
    let column =
        |own: &Column| Column { lower: step(own.lower), upper: step(own.upper), integer: false, ..own.clone() };
    let row = |own: &Row| Row { lower: side(own.lower), upper: side(own.upper), ..own.clone() };
    let (columns, rows) = (model.columns.iter().map(column).collect(), model.rows.iter().map(row).collect());
    Some(Model { sense: model.sense, offset: 0.0, columns, rows })
}

/// Whether `step` is one of the `directions`, and improves the objective.
pub fn proves_ray(directions: &Model, step: &[f64], tolerance: f64) -> bool {
    let step = within_bounds(directions, step);
    let change = Total::of(directions.columns.iter().zip(&step).map(|(column, step)| column.cost * step));
    meets_rows(directions, &step, tolerance) && directions.sense.sign() * change.value < -change.rounding(tolerance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mip::read::lp_model;

    #[test]
    fn an_optimum_needs_a_point_that_meets_small_rows_and_duals_that_meet_it() {
        let model = lp_model("min\n x + 2 y\nst\n 0.001 x + 0.001 y >= 0.002\n x <= 1.5\nend");
        let proves = |values: [f64; 2], duals: [f64; 2]| proves_optimum(&model, &values, &duals, 1e-9);
        assert!(proves([1.5, 0.5], [2000.0, -1.0]));
        assert!(!proves([1.5, 0.49999], [2000.0, -1.0]), "within a solver's tolerance, but short");
        assert!(!proves([1.0, 1.0], [2000.0, -1.0]), "not the best");
        assert!(!proves([0.0, 2.0], [2000.0, 0.0]), "x would pay");
    }

    #[test]
    fn infeasibility_needs_multipliers_that_cancel_every_open_column() {
        let model = lp_model("min\n x\nst\n x + y >= 2\n x + y <= 1\nend");
        assert!(proves_infeasibility(&model, &[0.0; 2], &[1.0, -1.0], 1e-9));
        assert!(!proves_infeasibility(&model, &[0.0; 2], &[1.0, -0.9], 1e-9));
        assert!(!proves_infeasibility(&model, &[0.0; 2], &[0.0, 0.0], 1e-9));
    }

    #[test]
    fn a_ray_keeps_the_rows_and_gains() {
        let open = directions(&lp_model("max\n x\nst\n x - y <= 5\nend")).unwrap();
        assert!(proves_ray(&open, &[1.0, 1.0], 1e-9));
        assert!(!proves_ray(&open, &[1.0, 0.9], 1e-9) && !proves_ray(&open, &[0.0, 1.0], 1e-9));
        assert!(directions(&lp_model("min\n x\nst\n x - y <= 5\nend")).is_none());
    }
}
