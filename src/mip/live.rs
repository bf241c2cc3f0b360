//! A linear programme that keeps its basis between solves, for cut loops and branch-and-bound.

use super::interface::{LpBackEnd, Setup};
use super::{Column, LpOutcome, LpSolution, Model, Outcome, Row, Solver, SolverError, Termination};
use std::collections::HashSet;

const TOLERANCE: f64 = 1e-7;

pub struct LiveLp {
    back_end: Box<dyn LpBackEnd>,
    columns: usize,
    sign: f64,
    offset: f64,
    /// A row without terms that 0 does not meet. Back ends disagree on such rows.
    contradicted: bool,
    /// The columns whose bounds leave no value. SCIP would take one of the bounds.
    crossed: HashSet<usize>,
}

impl LiveLp {
    /// Loads the linear relaxation of `model`. For CBC this is Clp, its own LP solver.
    pub fn new(solver: Solver, model: &Model) -> Result<Self, SolverError> {
        Self::with_setup(solver, model, Setup::USUAL)
    }

    pub(super) fn with_setup(solver: Solver, model: &Model, setup: Setup) -> Result<Self, SolverError> {
        let back_end = solver.back_end()?.load_lp(model, setup, solver.tuning())?;
        let contradicted = model.rows.iter().any(is_contradiction);
        Ok(Self {
            back_end,
            columns: model.columns.len(),
            sign: model.sense.sign(),
            offset: model.offset,
            contradicted,
            crossed: (0..model.columns.len()).filter(|at| is_crossed(&model.columns[*at])).collect(),
        })
    }

    pub fn add_rows(&mut self, rows: &[Row]) -> Result<(), SolverError> {
        assert!(
            rows.iter().flat_map(|row| &row.terms).all(|(column, _)| *column < self.columns),
            "a row names an unknown column"
        );
        self.contradicted |= rows.iter().any(is_contradiction);
        self.back_end.add_rows(rows)
    }

    pub fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), SolverError> {
        assert!(column < self.columns, "unknown column");
        if lower > upper + TOLERANCE {
            self.crossed.insert(column);
            return Ok(());
        }
        self.crossed.remove(&column);
        self.back_end.set_bounds(column, lower, upper)
    }

    /// For one solve of a large, degenerate programme. HiGHS then uses its interior-point method and
    /// crosses over to a vertex; Clp keeps its own choice.
    pub fn prefer_interior_point(&mut self) -> Result<(), SolverError> {
        self.back_end.prefer_interior_point()
    }

    /// After an optimal solve: how the minimised objective changes per unit of each row's bound.
    pub fn duals(&self) -> Vec<f64> {
        self.back_end.duals()
    }

    pub fn solve(&mut self, seconds: f64) -> Result<LpOutcome, SolverError> {
        let mut outcome = if self.contradicted || !self.crossed.is_empty() {
            LpOutcome::Infeasible
        } else if self.columns == 0 {
            LpOutcome::Optimal(LpSolution { objective: 0.0, values: Vec::new(), iterations: 0 })
        } else if seconds <= 0.0 {
            LpOutcome::Stopped
        } else {
            self.back_end.solve(seconds)?
        };
        if let LpOutcome::Optimal(solution) = &mut outcome {
            solution.objective = self.sign * solution.objective + self.offset;
        }
        Ok(outcome)
    }
}

impl Solver {
    pub(super) fn solve_linear(self, model: &Model, seconds: f64, setup: Setup) -> Result<Outcome, SolverError> {
        Ok(match LiveLp::with_setup(self, model, setup)?.solve(seconds)? {
            LpOutcome::Optimal(solution) => Outcome {
                termination: Termination::Optimal,
                objective: Some(solution.objective),
                bound: Some(solution.objective),
                values: Some(solution.values),
                nodes: 0,
            },
            LpOutcome::Infeasible => Outcome::empty(Termination::Infeasible),
            LpOutcome::Unbounded => Outcome::empty(Termination::Unbounded),
            LpOutcome::Stopped => Outcome::empty(Termination::Stopped),
        })
    }
}

/// Whether one row or one column alone has no solution.
pub(super) fn is_plainly_infeasible(model: &Model) -> bool {
    model.rows.iter().any(is_contradiction) || model.columns.iter().any(is_crossed)
}

fn is_crossed(column: &Column) -> bool {
    column.lower > column.upper + TOLERANCE
}

fn is_contradiction(row: &Row) -> bool {
    row.terms.is_empty() && (row.lower > TOLERANCE || row.upper < -TOLERANCE)
}
