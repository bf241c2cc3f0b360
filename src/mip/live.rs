//! A linear programme that keeps its basis between solves, for cut loops and branch-and-bound.

use super::{Model, Row, Solver, SolverError, highs};

#[derive(Clone, Debug)]
pub struct LpSolution {
    /// In the model's own sense, constant included.
    pub objective: f64,
    pub values: Vec<f64>,
    /// Simplex iterations of this solve, by which the conformance suite sees that the basis is kept.
    #[cfg_attr(not(test), expect(dead_code))]
    pub iterations: u64,
}

#[derive(Clone, Debug)]
pub enum LpOutcome {
    Optimal(LpSolution),
    Infeasible,
    Unbounded,
    Stopped,
}

/// A back end always minimises and knows no constant.
pub(super) trait LpBackEnd {
    fn add_rows(&mut self, rows: &[Row]) -> Result<(), SolverError>;
    fn remove_rows(&mut self, rows: &[i32]) -> Result<(), SolverError>;
    fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), SolverError>;
    fn solve(&mut self, seconds: f64) -> Result<LpOutcome, SolverError>;
    fn duals(&self) -> Vec<f64>;
    fn prefer_interior_point(&mut self) -> Result<(), SolverError> {
        Ok(())
    }
}

pub struct LiveLp {
    back_end: Box<dyn LpBackEnd>,
    columns: usize,
    rows: usize,
    sign: f64,
    offset: f64,
    /// A row without terms that 0 does not meet. Back ends disagree on such rows.
    contradicted: bool,
}

impl LiveLp {
    /// Loads the linear relaxation of `model`. For CBC this is Clp, its own LP solver.
    pub fn new(solver: Solver, model: &Model) -> Result<Self, SolverError> {
        let back_end: Box<dyn LpBackEnd> = match solver {
            Solver::Highs => Box::new(highs::Highs::load(model, false)?),
            #[cfg(feature = "cbc")]
            Solver::Cbc => Box::new(super::cbc::Clp::load(model)),
            #[cfg(not(feature = "cbc"))]
            Solver::Cbc => return Err(SolverError::CbcNotBuilt),
        };
        let contradicted = model.rows.iter().any(is_contradiction);
        Ok(Self {
            back_end,
            columns: model.columns.len(),
            rows: model.rows.len(),
            sign: model.sense.sign(),
            offset: model.offset,
            contradicted,
        })
    }

    pub fn add_rows(&mut self, rows: &[Row]) -> Result<(), SolverError> {
        assert!(
            rows.iter().flat_map(|row| &row.terms).all(|(column, _)| *column < self.columns),
            "a row names an unknown column"
        );
        self.contradicted |= rows.iter().any(is_contradiction);
        self.rows += rows.len();
        self.back_end.add_rows(rows)
    }

    /// `rows` rise; later rows move up. Removing rows that are slack keeps the basis.
    pub fn remove_rows(&mut self, rows: &[usize]) -> Result<(), SolverError> {
        assert!(
            rows.is_sorted_by(|first, second| first < second) && rows.iter().all(|row| *row < self.rows),
            "unknown row"
        );
        self.rows -= rows.len();
        self.back_end.remove_rows(&rows.iter().map(|row| *row as i32).collect::<Vec<_>>())
    }

    pub fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), SolverError> {
        assert!(column < self.columns, "unknown column");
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
        let mut outcome = if self.contradicted {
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

fn is_contradiction(row: &Row) -> bool {
    row.terms.is_empty() && (row.lower > 1e-7 || row.upper < -1e-7)
}
