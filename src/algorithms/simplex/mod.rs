//! A simplex method for local search: change a few bounds, solve again, and keep or undo the change.
//!
//! A call of a solver costs time in step with the whole model, however small the change. This costs only what the
//! change touches, and the dual method gives up as soon as the cost is known to pass a limit, which ends most trials within a pivot or
//! two. Nothing is proven by it: its solutions only become plans, which are checked.

mod factor;
mod pivots;
mod vector;

use super::sparse::Sparse;
use crate::mip::Model;
use factor::Factor;
use vector::Vector;

const FEASIBLE: f64 = 1e-8;
const OPTIMAL: f64 = 1e-9;
const TEMPTING: f64 = 1e-7;
const NOT_BASIC: usize = usize::MAX;
/// The work of visiting one entry of a matrix.
const WORK_AN_ENTRY: f64 = 4.5e-9;

/// A column of the model, or the activity of one of its rows.
#[derive(Clone, Copy, Default)]
struct Variable {
    lower: f64,
    upper: f64,
    value: f64,
    reduced_cost: f64,
    position: usize,
    /// Devex's estimate of how hard a basic variable is to move.
    weight: f32,
    /// The latest trial that changed it.
    trial: u32,
}

impl Variable {
    /// How far it lies above its upper bound, or, as a negative number, below its lower one.
    fn excess(&self) -> f64 {
        self.value - self.value.max(self.lower).min(self.upper)
    }

    /// What the objective would gain for each unit that it moves from its bound.
    fn temptation(&self) -> f64 {
        let can_move = if self.reduced_cost < 0.0 { self.value < self.upper } else { self.value > self.lower };
        if can_move && self.position == NOT_BASIC { self.reduced_cost.abs() } else { 0.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Solved {
    Optimal,
    /// Infeasible, dearer than the limit, or beyond this method's precision.
    Refused,
    /// Solving again goes on from here.
    OutOfPivots,
}

#[derive(Default)]
pub struct Simplex {
    /// The model's matrix, with a column of -1 for each row's activity, so that every row sums to 0.
    by_column: Sparse,
    by_row: Sparse,
    costs: Vec<f64>,
    variables: Vec<Variable>,
    basic: Vec<usize>,
    factor: Factor,
    /// Of the present values. While some are out of bounds, it is a lower bound on the optimum.
    objective: f64,
    /// Changes of variables outside the basis, which those inside have yet to follow.
    shifts: Vec<(usize, f64)>,
    /// Basic variables that may be out of bounds.
    suspects: Vec<usize>,
    /// Variables outside the basis that may be worth moving.
    tempting: Vec<usize>,
    undo: Undo,
    vector: Vector,
    /// The leaving variable's row and the entering one's column, in the terms of the basis.
    row: Vec<(usize, f64)>,
    row_sums: Vec<f64>,
    column: Vec<(usize, f64)>,
}

/// The state at the last `keep`.
#[derive(Default)]
struct Undo {
    trial: u32,
    variables: Vec<(usize, Variable)>,
    objective: f64,
    /// None once the factors have been renewed since.
    pivots: Option<usize>,
}

impl Simplex {
    /// For the relaxation of a minimisation. None unless each column is bounded on its cheap side.
    pub fn new(model: &Model) -> Option<Self> {
        let (columns, rows) = (model.columns.len(), model.rows.len());
        let mut by_row = Sparse::default();
        for (place, row) in model.rows.iter().enumerate() {
            by_row.push_line(row.terms.iter().copied().chain([(columns + place, -1.0)]));
        }
        let ranges = model.columns.iter().map(|own| (own.lower, own.upper));
        let ranges = ranges.chain(model.rows.iter().map(|own| (own.lower, own.upper)));
        let variable =
            |(lower, upper)| Variable { lower, upper, position: NOT_BASIC, weight: 1.0, ..Variable::default() };
        let mut simplex = Self {
            by_column: by_row.transposed(columns + rows),
            by_row,
            costs: vec![0.0; columns + rows],
            variables: ranges.map(variable).collect(),
            basic: vec![0; rows],
            vector: Vector::zero(rows),
            row_sums: vec![0.0; columns + rows],
            ..Self::default()
        };
        model.columns.iter().enumerate().for_each(|(column, own)| simplex.set_cost(column, own.cost));
        simplex.restart().then_some(simplex)
    }

    /// Takes effect at the next `restart` or `refresh`.
    pub fn set_cost(&mut self, column: usize, cost: f64) {
        // Costs that differ a little spare the method the ties in which it could circle.
        let scatter = (column as f64 * std::f64::consts::SQRT_2).fract();
        self.costs[column] = cost * (1.0 + 1e-6 * scatter);
    }

    /// Forgets the basis. Nothing before can be undone.
    pub fn restart(&mut self) -> bool {
        let columns = self.costs.len() - self.basic.len();
        for (own, cost) in self.variables.iter_mut().zip(&self.costs).take(columns) {
            (own.value, own.position) = (if *cost < 0.0 { own.upper } else { own.lower }, NOT_BASIC);
        }
        self.basic = (columns..self.costs.len()).collect();
        let is_sound = self.variables[..columns].iter().all(|own| own.value.is_finite()) && self.renew();
        self.keep();
        is_sound
    }

    pub fn objective(&self) -> f64 {
        self.objective
    }

    pub fn value(&self, column: usize) -> f64 {
        self.variables[column].value
    }

    /// The work since this was last asked.
    pub fn take_work(&mut self) -> f64 {
        WORK_AN_ENTRY * std::mem::take(&mut self.factor.effort) as f64
    }

    /// Both bounds are finite.
    pub fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        let own = change(&mut self.variables, &mut self.undo, column);
        (own.lower, own.upper) = (lower, upper);
        self.factor.effort += 4;
        if own.position != NOT_BASIC {
            return self.suspects.push(column);
        }
        let value = if own.reduced_cost < -OPTIMAL { upper } else { lower };
        let shift = value - std::mem::replace(&mut own.value, value);
        if shift != 0.0 {
            self.objective += own.reduced_cost * shift;
            self.shifts.push((column, shift));
        }
    }

    /// The price of a row's bound.
    pub fn dual(&self, row: usize) -> f64 {
        self.variables[self.costs.len() - self.basic.len() + row].reduced_cost
    }

    pub fn reduced_cost(&self, column: usize) -> f64 {
        self.variables[column].reduced_cost
    }

    /// Raises the upper bound of a column that is at 0, in an optimal state. `improve` must follow.
    pub fn allow(&mut self, column: usize, upper: f64) {
        change(&mut self.variables, &mut self.undo, column).upper = upper;
        self.tempting.push(column);
    }

    /// The primal method, for values that are within their bounds.
    pub fn improve(&mut self, most_pivots: usize) -> Solved {
        for _ in 0..most_pivots {
            let Some(entering) = self.most_tempting() else { return Solved::Optimal };
            if !self.primal_pivot(entering) {
                return Solved::Refused;
            }
        }
        Solved::OutOfPivots
    }

    /// The dual method, after `set_bounds`.
    pub fn solve(&mut self, limit: f64, most_pivots: usize) -> Solved {
        if self.objective > limit {
            return Solved::Refused;
        }
        self.follow_shifts();
        for _ in 0..most_pivots {
            if self.factor.pivots() > self.undo.pivots.unwrap_or(0) + 50 && self.is_stale() && !self.renew() {
                return Solved::Refused;
            }
            let Some(leaving) = self.worst_suspect() else { return Solved::Optimal };
            if !self.dual_pivot(leaving, limit) {
                return Solved::Refused;
            }
        }
        Solved::OutOfPivots
    }

    /// Makes the present state the one that `undo` returns to.
    pub fn keep(&mut self) {
        self.undo.variables.clear();
        (self.undo.trial, self.undo.objective) = (self.undo.trial.wrapping_add(1), self.objective);
        self.undo.pivots = Some(self.factor.pivots());
    }

    /// Returns to the optimal state that was last kept.
    pub fn undo(&mut self) {
        self.factor.effort += self.undo.variables.len();
        self.shifts.clear();
        self.suspects.clear();
        self.tempting.clear();
        for &(column, before) in &self.undo.variables {
            self.variables[column] = before;
            if before.position != NOT_BASIC {
                self.basic[before.position] = column;
            }
        }
        self.objective = self.undo.objective;
        self.undo.pivots.inspect(|pivots| self.factor.take_back_to(*pivots));
        if self.undo.pivots.is_none() || self.is_stale() {
            self.refresh();
        }
        self.keep();
    }

    /// Renews the factors of a kept state, and follows new costs and what rounding has changed.
    pub fn refresh(&mut self) {
        let most_pivots = self.basic.len() + 1;
        let is_feasible = self.renew() && self.solve(f64::INFINITY, most_pivots) == Solved::Optimal;
        self.tempting =
            (0..self.costs.len()).filter(|column| self.variables[*column].temptation() > TEMPTING).collect();
        if !is_feasible
            || self.improve(most_pivots) != Solved::Optimal
            || self.solve(f64::INFINITY, most_pivots) != Solved::Optimal
        {
            self.tempting.clear();
            self.restart();
            self.solve(f64::INFINITY, 20 * self.basic.len() + 1);
        }
        self.keep();
    }

    /// Whether the updates have cost as much as new factors would.
    fn is_stale(&self) -> bool {
        self.factor.update_effort > 30 * self.basic.len() + 2 * self.by_row.nonzeros()
    }

    /// Factors the basis, and computes all values and reduced costs afresh.
    fn renew(&mut self) -> bool {
        self.undo.pivots = None;
        self.shifts.clear();
        if !self.factor.renew(&self.by_column, &mut self.basic) {
            return false;
        }
        for (position, &column) in self.basic.iter().enumerate() {
            let own = change(&mut self.variables, &mut self.undo, column);
            (own.position, own.value, own.weight) = (position, 0.0, 1.0);
            self.vector.add(position, self.costs[column]);
        }
        self.factor.solve_transposed(&mut self.vector);
        for (column, own) in self.variables.iter_mut().enumerate() {
            let prices = self.by_column.line(column);
            let price: f64 = prices.map(|(row, entry)| entry * self.vector.get(self.factor.rank_of_row[row])).sum();
            own.reduced_cost = if own.position == NOT_BASIC { self.costs[column] - price } else { 0.0 };
            self.shifts.extend((own.value != 0.0).then_some((column, own.value)));
        }
        self.vector.drain(|_, _| {});
        self.suspects.clone_from(&self.basic);
        self.follow_shifts();
        self.objective = self.variables.iter().zip(&self.costs).map(|(own, cost)| own.value * cost).sum();
        self.factor.effort += 2 * self.by_row.nonzeros();
        true
    }

    fn follow_shifts(&mut self) {
        for (column, shift) in self.shifts.drain(..) {
            let entries = self.by_column.line(column);
            entries.for_each(|(row, entry)| self.vector.add(self.factor.rank_of_row[row], entry * shift));
        }
        self.solve_column();
        self.move_basis(1.0);
    }

    fn solve_column(&mut self) {
        self.factor.solve(&mut self.vector);
        self.column.clear();
        self.vector.drain(|position, entry| self.column.push((position, entry)));
    }

    /// Lets the basic variables make up for `step` times the solved column.
    fn move_basis(&mut self, step: f64) {
        self.factor.effort += 3 * self.column.len();
        for &(position, entry) in &self.column {
            let own = change(&mut self.variables, &mut self.undo, self.basic[position]);
            let was_suspect = own.excess().abs() > FEASIBLE;
            own.value -= step * entry;
            if !was_suspect && own.excess().abs() > FEASIBLE {
                self.suspects.push(self.basic[position]);
            }
        }
    }
}

/// A variable that is about to change, remembered as it was when the trial began.
#[inline]
fn change<'v>(variables: &'v mut [Variable], undo: &mut Undo, column: usize) -> &'v mut Variable {
    let own = &mut variables[column];
    if own.trial != undo.trial {
        undo.variables.push((column, *own));
        own.trial = undo.trial;
    }
    own
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mip::{Column, Name, Row};
    use crate::planning::testing::optimum_of;
    use crate::support::random::Random;

    fn random_model(random: &mut Random) -> Model {
        let name = || Name::indexed("any", &[]);
        let column =
            |_| Column { name: name(), lower: 0.0, upper: 9.0, cost: random.uniform(-1.0, 5.0), integer: false };
        let columns = (0..160).map(column).collect();
        let row = |place: usize| {
            let columns: Vec<usize> = (0..160).filter(|_| random.chance(0.05)).collect();
            let terms: Vec<_> = columns.into_iter().map(|column| (column, random.uniform(-1.0, 3.0))).collect();
            let at_twos: f64 = terms.iter().map(|(_, entry)| 2.0 * entry).sum();
            let (lower, upper) =
                [(at_twos, at_twos), (f64::NEG_INFINITY, at_twos), (at_twos, at_twos + 4.0)][place % 3];
            Row { name: name(), lower, upper, terms }
        };
        Model { columns, rows: (0..70).map(row).collect(), ..Model::default() }
    }

    #[test]
    fn kept_and_undone_changes_of_bounds_give_the_solvers_optimum() {
        let (mut random, mut kept, mut refused) = (Random::new(1, "simplex"), 0, 0);
        for _ in 0..4 {
            let mut model = random_model(&mut random);
            let mut simplex = Simplex::new(&model).unwrap();
            assert_eq!(simplex.solve(f64::INFINITY, 10_000), Solved::Optimal);
            simplex.keep();
            for _ in 0..40 {
                let (mut changed, limit) = (model.clone(), simplex.objective() + 3.0);
                if let Some(closed) = (0..160).find(|column| model.columns[*column].upper == 0.0 && random.chance(0.3))
                {
                    changed.columns[closed].upper = 9.0;
                    simplex.allow(closed, 9.0);
                    assert_eq!(simplex.improve(10_000), Solved::Optimal);
                }
                for _ in 0..3 {
                    let (column, upper) = (random.below(160), [0.0, 9.0][random.below(2)]);
                    changed.columns[column].upper = upper;
                    simplex.set_bounds(column, 0.0, upper);
                }
                let optimum = optimum_of(&changed);
                if let Some(optimum) = optimum.filter(|optimum| *optimum <= limit) {
                    assert_eq!(simplex.solve(limit, 10_000), Solved::Optimal);
                    assert!((simplex.objective() - optimum).abs() < 1e-3, "{} for {optimum}", simplex.objective());
                    assert!(changed.admits(&(0..160).map(|column| simplex.value(column)).collect::<Vec<_>>(), 1e-7));
                    simplex.keep();
                    (model, kept) = (changed, kept + 1);
                } else {
                    assert_eq!(simplex.solve(limit, 10_000), Solved::Refused);
                    simplex.undo();
                    refused += 1;
                }
            }
        }
        assert!(kept > 20 && refused > 20, "{kept} kept and {refused} refused");
    }
}
