//! Approaches a linear relaxation by restarted primal-dual hybrid gradient steps with Halpern's anchor.
//!
//! The simplex method stalls on the many equal paths of a time-space network. These steps cost two
//! matrix products each, and since every variable is bounded, any multipliers give a proven bound.

use super::sparse::Sparse;
use crate::mip::{Column, Model, Row};

/// Steps between tests for a restart, and tests between looks at the bound.
const STRIDE: usize = 50;
const LOOK_EVERY: usize = 4;

/// Primal values and row multipliers, in the model's own units. It carries over when rows are added.
#[derive(Clone)]
pub struct Point {
    pub values: Vec<f64>,
    pub multipliers: Vec<f64>,
    /// The ratio of the dual step to the primal one, or 0 before the first step.
    balance: f64,
}

impl Point {
    pub fn origin(model: &Model) -> Self {
        Self { values: vec![0.0; model.columns.len()], multipliers: vec![0.0; model.rows.len()], balance: 0.0 }
    }

    /// The Lagrangian bound, from the model's own numbers, so that it owes nothing to convergence.
    pub fn bound(&self, model: &Model) -> f64 {
        let priced = model.rows.iter().zip(self.multipliers.iter().copied()).filter(|(_, price)| *price != 0.0);
        let sides: f64 = priced.map(|(row, price)| price * if price > 0.0 { row.upper } else { row.lower }).sum();
        let gains = model.reduced_costs(&self.multipliers);
        let best = |(column, gain): (&Column, f64)| (gain * column.lower).max(gain * column.upper);
        model.offset + sides + model.columns.iter().zip(gains).map(best).sum::<f64>()
    }
}

/// A model to maximise, scaled so that its matrix has a norm of at most 1.
pub struct Scaled {
    by_row: Sparse,
    by_column: Sparse,
    row_scale: Vec<f64>,
    column_scale: Vec<f64>,
    /// Gain, lower and upper bound.
    columns: Vec<[f64; 3]>,
    rows: Vec<[f64; 2]>,
}

impl Scaled {
    pub fn new(model: &Model) -> Self {
        // Each variable is measured by its range and each row by its largest term, so that the units of
        // the data do not matter. Then Pock and Chambolle's scaling bounds the norm.
        let range = |column: &Column| (column.upper - column.lower).max(1e-6);
        let mut column_scale: Vec<f64> = model.columns.iter().map(range).collect();
        let largest = |row: &Row| {
            row.terms.iter().map(|(column, entry)| (entry * column_scale[*column]).abs()).fold(0.0, f64::max)
        };
        let mut row_scale: Vec<f64> = model.rows.iter().map(|row| root_or_one(largest(row)).powi(-2)).collect();
        let mut column_size = vec![0.0; column_scale.len()];
        for (row, scale) in model.rows.iter().zip(&mut row_scale) {
            let mut row_size = 0.0;
            for (column, coefficient) in &row.terms {
                let size = (coefficient * *scale * column_scale[*column]).abs();
                row_size += size;
                column_size[*column] += size;
            }
            *scale /= root_or_one(row_size);
        }
        column_scale.iter_mut().zip(column_size).for_each(|(scale, size)| *scale /= root_or_one(size));
        let mut by_row = Sparse::default();
        for (row, scale) in model.rows.iter().zip(&row_scale) {
            by_row.push_line(row.terms.iter().map(|(column, entry)| (*column, entry * scale * column_scale[*column])));
        }
        let column =
            |(column, scale): (&Column, &f64)| [column.cost * scale, column.lower / scale, column.upper / scale];
        let row = |(row, scale): (&Row, &f64)| [row.lower * scale, row.upper * scale];
        Self {
            by_column: by_row.transposed(column_scale.len()),
            by_row,
            columns: model.columns.iter().zip(&column_scale).map(column).collect(),
            rows: model.rows.iter().zip(&row_scale).map(row).collect(),
            row_scale,
            column_scale,
        }
    }

    /// Takes up to `steps` steps from `point`. `go_on` sees it now and then.
    pub fn improve(&self, point: &mut Point, steps: usize, mut go_on: impl FnMut(&Point) -> bool) {
        let divide =
            |values: &[f64], scales: &[f64]| values.iter().zip(scales).map(|(value, scale)| value / scale).collect();
        let mut now: [Vec<f64>; 2] =
            [divide(&point.values, &self.column_scale), divide(&point.multipliers, &self.row_scale)];
        if point.balance == 0.0 {
            let norm =
                |size: fn(&[f64; 3]) -> f64| self.columns.iter().map(|column| size(column).powi(2)).sum::<f64>().sqrt();
            point.balance = norm(|[gain, ..]| *gain).max(1e-6) / norm(|[_, lower, upper]| upper - lower).max(1e-6);
        }
        let (mut anchor, mut next, mut mirrored) = (now.clone(), now.clone(), now[0].clone());
        let (mut age, mut first_residual, mut last_residual) = (0, 0.0, 0.0);
        for step in 1..=steps {
            self.step(&now, point.balance, &mut next, &mut mirrored);
            let residual = |now: &[Vec<f64>; 2]| {
                (point.balance * distance(&now[0], &next[0]).powi(2)
                    + distance(&now[1], &next[1]).powi(2) / point.balance)
                    .sqrt()
            };
            if age == 0 {
                first_residual = residual(&now);
                last_residual = first_residual;
            }
            age += 1;
            if step % STRIDE == 0 {
                let residual = residual(&now);
                if step % (LOOK_EVERY * STRIDE) == 0 {
                    self.unscale(&next, point);
                    if !go_on(point) {
                        return;
                    }
                }
                let stalled = residual <= 0.8 * first_residual && residual > last_residual;
                last_residual = residual;
                if residual <= 0.2 * first_residual || stalled || age as f64 >= 0.36 * step as f64 {
                    let ratio = distance(&anchor[1], &next[1]) / distance(&anchor[0], &next[0]);
                    if ratio.is_normal() {
                        point.balance = (point.balance * ratio).sqrt();
                    }
                    (anchor, now, age) = (next.clone(), next.clone(), 0);
                    continue;
                }
            }
            let pull = 1.0 / (age + 1) as f64;
            for ((now, next), anchor) in now.iter_mut().zip(&next).zip(&anchor) {
                for ((now, next), anchor) in now.iter_mut().zip(next).zip(anchor) {
                    *now = (1.0 - pull) * (2.0 * next - *now) + pull * anchor;
                }
            }
        }
    }

    fn step(&self, now: &[Vec<f64>; 2], balance: f64, [values, multipliers]: &mut [Vec<f64>; 2], mirrored: &mut [f64]) {
        let (primal_step, dual_step) = (0.99 / balance, 0.99 * balance);
        let columns = self.by_column.products(&now[1]).zip(&self.columns).zip(&now[0]);
        for (((price, [gain, lower, upper]), now), (value, mirrored)) in
            columns.zip(values.iter_mut().zip(mirrored.iter_mut()))
        {
            *value = (now + primal_step * (gain - price)).clamp(*lower, *upper);
            *mirrored = 2.0 * *value - now;
        }
        let rows = self.by_row.products(mirrored).zip(&self.rows).zip(&now[1]);
        for (((activity, [lower, upper]), now), multiplier) in rows.zip(multipliers) {
            let moved = now + dual_step * activity;
            *multiplier = moved - moved.clamp(dual_step * lower, dual_step * upper);
        }
    }

    fn unscale(&self, [values, multipliers]: &[Vec<f64>; 2], point: &mut Point) {
        let times =
            |values: &[f64], scales: &[f64]| values.iter().zip(scales).map(|(value, scale)| value * scale).collect();
        (point.values, point.multipliers) = (times(values, &self.column_scale), times(multipliers, &self.row_scale));
    }
}

fn root_or_one(size: f64) -> f64 {
    if size > 0.0 { size.sqrt() } else { 1.0 }
}

fn distance(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| (one - other) * (one - other)).sum::<f64>().sqrt()
}
