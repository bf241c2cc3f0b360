//! CBC for integer models and its own LP solver, Clp, for linear ones, through their C interfaces.
//!
//! Safety throughout: a handle is live from its creation to `drop`, and every array passed has the
//! length that the call's counts state.
#![allow(unsafe_code)]

use super::live::LpBackEnd;
use super::solver::{ADMITTED_ERROR, Integrality};
use super::{LiveLp, LpOutcome, LpSolution, Model, Outcome, Row, SolveOptions, Solver, SolverError, Termination};
use coin_cbc_sys::*;
use std::ffi::{CStr, CString, c_int, c_void};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// libCbc keeps global state. Runs are parallel because each has its own process.
static ONE_SOLVE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// CBC writes "no value" as 1e50 or as the largest double.
const NO_VALUE: f64 = 1e30;

#[link(name = "CbcSolver")]
unsafe extern "C" {
    /// `Cbc_setInitialSolution`, the only start that coin_cbc_sys declares, can return a wrong
    /// vector marked optimal.
    fn Cbc_setMIPStartI(model: *mut Cbc_Model, count: c_int, columns: *const c_int, values: *const f64);
    fn Cbc_bestSolution(model: *mut Cbc_Model) -> *const f64;
}

#[link(name = "Clp")]
unsafe extern "C" {
    fn Clp_newModel() -> *mut c_void;
    fn Clp_deleteModel(model: *mut c_void);
    fn Clp_setLogLevel(model: *mut c_void, level: c_int);
    fn Clp_loadProblem(
        model: *mut c_void,
        columns: c_int,
        rows: c_int,
        starts: *const c_int,
        indices: *const c_int,
        coefficients: *const f64,
        lower: *const f64,
        upper: *const f64,
        costs: *const f64,
        row_lower: *const f64,
        row_upper: *const f64,
    );
    fn Clp_addRows(
        model: *mut c_void,
        count: c_int,
        lower: *const f64,
        upper: *const f64,
        starts: *const c_int,
        columns: *const c_int,
        coefficients: *const f64,
    );
    fn Clp_deleteRows(model: *mut c_void, count: c_int, rows: *const c_int);
    fn Clp_chgColumnLower(model: *mut c_void, lower: *const f64);
    fn Clp_chgColumnUpper(model: *mut c_void, upper: *const f64);
    fn Clp_chgObjCoefficients(model: *mut c_void, costs: *const f64);
    fn Clp_setMaximumSeconds(model: *mut c_void, seconds: f64);
    fn Clp_initialSolve(model: *mut c_void) -> c_int;
    fn Clp_dual(model: *mut c_void, values_pass: c_int) -> c_int;
    fn Clp_primal(model: *mut c_void, values_pass: c_int) -> c_int;
    fn Clp_scaling(model: *mut c_void, mode: c_int);
    fn Clp_status(model: *mut c_void) -> c_int;
    fn Clp_secondaryStatus(model: *mut c_void) -> c_int;
    fn Clp_numberIterations(model: *mut c_void) -> c_int;
    fn Clp_numberRows(model: *mut c_void) -> c_int;
    fn Clp_getRowPrice(model: *mut c_void) -> *const f64;
    fn Clp_getColSolution(model: *mut c_void) -> *const f64;
}

pub fn version() -> String {
    unsafe { CStr::from_ptr(Cbc_getVersion()) }.to_string_lossy().into_owned()
}

fn failure(detail: impl Into<String>) -> SolverError {
    SolverError::Failed { solver: "CBC", detail: detail.into() }
}

/// COIN-OR's infinity is the largest double.
fn finite(values: Vec<f64>) -> Vec<f64> {
    values.into_iter().map(|value| value.clamp(f64::MIN, f64::MAX)).collect()
}

struct Cbc(*mut Cbc_Model);

impl Drop for Cbc {
    fn drop(&mut self) {
        unsafe { Cbc_deleteModel(self.0) }
    }
}

impl Cbc {
    /// Always a minimisation: maximising with a start gives wrong answers. The constant is the cost
    /// of one more column, fixed at 1, so that CBC's gap includes it.
    fn load(model: &Model) -> Self {
        let mut matrix = model.by_columns();
        let [mut costs, mut lower, mut upper, row_lower, row_upper] = model.arrays().map(finite);
        matrix.starts.push(matrix.rows.len() as c_int);
        costs.push(model.sense.sign() * model.offset);
        lower.push(1.0);
        upper.push(1.0);
        unsafe {
            let cbc = Self(Cbc_newModel());
            Cbc_loadProblem(
                cbc.0,
                costs.len() as c_int,
                row_lower.len() as c_int,
                matrix.starts.as_ptr(),
                matrix.rows.as_ptr(),
                matrix.coefficients.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                costs.as_ptr(),
                row_lower.as_ptr(),
                row_upper.as_ptr(),
            );
            for (index, _) in model.columns.iter().enumerate().filter(|(_, column)| column.integer) {
                Cbc_setInteger(cbc.0, index as c_int);
            }
            Cbc_setLogLevel(cbc.0, 0);
            cbc
        }
    }

    fn set(&self, parameter: &CStr, value: impl ToString) {
        let value = CString::new(value.to_string()).unwrap_or_default();
        unsafe { Cbc_setParameter(self.0, parameter.as_ptr(), value.as_ptr()) }
    }

    fn start_from(&self, model: &Model, start: &[f64]) {
        let integers = model.columns.iter().zip(start).enumerate().filter(|(_, (column, _))| column.integer);
        let (columns, values): (Vec<c_int>, Vec<f64>) =
            integers.map(|(index, (_, value))| (index as c_int, value.round())).unzip();
        unsafe { Cbc_setMIPStartI(self.0, columns.len() as c_int, columns.as_ptr(), values.as_ptr()) }
    }
}

pub fn solve(model: &Model, options: &SolveOptions<'_>, integrality: Integrality) -> Result<Outcome, SolverError> {
    let _turn = ONE_SOLVE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    let began = Instant::now();
    let left = || options.seconds - began.elapsed().as_secs_f64();
    // CBC ignores its limit in the first LP and calls an unbounded one infeasible. Clp does neither.
    let relaxation = match LiveLp::new(Solver::Cbc, model)?.solve(left())? {
        LpOutcome::Optimal(solution) => solution.objective,
        LpOutcome::Infeasible => return Ok(Outcome::empty(Termination::Infeasible)),
        LpOutcome::Unbounded => return Ok(Outcome::empty(Termination::Unbounded)),
        LpOutcome::Stopped => return Ok(Outcome::empty(Termination::Stopped)),
    };
    // Preprocessing aborts on some starts, and sometimes restores a solution wrongly or declares a
    // feasible model infeasible. Such answers are sought again without it.
    let mut outcome = search(model, options, integrality, left(), options.start.is_none());
    if options.start.is_none() && !outcome.as_ref().is_ok_and(|outcome| outcome.termination != Termination::Infeasible)
    {
        outcome = search(model, options, integrality, left(), false);
    }
    let mut outcome = outcome?;
    if outcome.termination == Termination::Stopped {
        outcome.bound = outcome.bound.or(Some(relaxation));
    }
    Ok(outcome)
}

/// CBC drops a whole branch whose solution leaks, so with large constants nothing may pass for whole
/// that lets more through than a row's tolerance.
fn integer_tolerance(model: &Model, integrality: Integrality) -> f64 {
    let terms = model.rows.iter().flat_map(|row| &row.terms).filter(|(column, _)| model.columns[*column].integer);
    let largest = terms.map(|(_, size)| size.abs()).fold(0.0, f64::max);
    if largest < 1e5 && integrality == Integrality::Usual { 1e-7 } else { (1e-6 / largest).clamp(1e-20, 1e-10) }
}

fn search(
    model: &Model,
    options: &SolveOptions<'_>,
    integrality: Integrality,
    seconds: f64,
    preprocess: bool,
) -> Result<Outcome, SolverError> {
    let mut outcome = Outcome::empty(Termination::Stopped);
    if seconds <= 0.0 {
        return Ok(outcome);
    }
    let began = Instant::now();
    let cbc = Cbc::load(model);
    cbc.set(c"log", 0);
    cbc.set(c"slog", 0);
    cbc.set(c"timeMode", "elapsed");
    cbc.set(c"seconds", seconds.min(1e9));
    // CBC divides by the larger of |objective| and |bound|, lotlab by |objective|.
    let gap = options.gap / (1.0 + options.gap);
    cbc.set(c"ratioGap", gap);
    cbc.set(c"allowableGap", 1e-7);
    cbc.set(c"increment", 1e-7);
    cbc.set(c"integerTolerance", integer_tolerance(model, integrality));
    cbc.set(c"primalTolerance", 1e-7);
    // These cuts can cut the optimum off, and a worse plan is then called optimal.
    cbc.set(c"flowCoverCuts", "off");
    if let Some(nodes) = options.nodes {
        cbc.set(c"maxNodes", nodes.min(i32::MAX as u64));
    }
    if !preprocess {
        cbc.set(c"preprocess", "off");
    }
    if let Some(start) = options.start {
        cbc.start_from(model, start);
    }
    let (proven, infeasible, bound, stopped_on_gap) = unsafe {
        Cbc_solve(cbc.0);
        if Cbc_isAbandoned(cbc.0) != 0 {
            return Err(failure("it gave up on numerical difficulties"));
        }
        let best = Cbc_bestSolution(cbc.0);
        outcome.values = (!best.is_null()).then(|| std::slice::from_raw_parts(best, model.columns.len()).to_vec());
        outcome.nodes = Cbc_getNodeCount(cbc.0).try_into().unwrap_or(0);
        (
            Cbc_isProvenOptimal(cbc.0) != 0,
            Cbc_isProvenInfeasible(cbc.0) != 0,
            Cbc_getBestPossibleObjValue(cbc.0),
            Cbc_secondaryStatus(cbc.0) == 2,
        )
    };
    if outcome.values.as_deref().is_some_and(|values| !model.admits(values, ADMITTED_ERROR)) {
        return Err(failure("its solution breaks the model's constraints"));
    }
    // A limit that expires inside an LP or the preprocessing looks like a finished proof.
    let in_time = began.elapsed().as_secs_f64() < 0.95 * seconds;
    let sign = model.sense.sign();
    let objective = outcome.values.as_deref().map(|values| sign * model.objective(values));
    let open_bound = (bound.abs() < NO_VALUE
        && objective.is_none_or(|objective| bound < objective - 1e-9 * objective.abs()))
    .then_some(bound);
    let bound = match objective {
        Some(objective) if proven && in_time => {
            outcome.termination = Termination::Optimal;
            // CBC leaves a stale bound behind a finished tree, and none when the gap ends the search.
            let within_gap = objective - gap * objective.abs();
            Some(if stopped_on_gap { open_bound.map_or(within_gap, |open| open.max(within_gap)) } else { objective })
        }
        None if infeasible && in_time => {
            outcome.termination = Termination::Infeasible;
            None
        }
        _ if infeasible => None,
        _ => open_bound,
    };
    outcome.bound = bound.map(|bound| sign * bound);
    Ok(outcome)
}

pub struct Clp {
    handle: *mut c_void,
    costs: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    has_basis: bool,
}

impl Drop for Clp {
    fn drop(&mut self) {
        unsafe { Clp_deleteModel(self.handle) }
    }
}

impl Clp {
    const OPTIMAL: c_int = 0;
    const INFEASIBLE: c_int = 1;
    const UNBOUNDED: c_int = 2;
    const STOPPED: c_int = 3;

    pub fn load(model: &Model) -> Self {
        let matrix = model.by_columns();
        let [costs, lower, upper, row_lower, row_upper] = model.arrays().map(finite);
        unsafe {
            let handle = Clp_newModel();
            Clp_setLogLevel(handle, 0);
            Clp_loadProblem(
                handle,
                costs.len() as c_int,
                row_lower.len() as c_int,
                matrix.starts.as_ptr(),
                matrix.rows.as_ptr(),
                matrix.coefficients.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                costs.as_ptr(),
                row_lower.as_ptr(),
                row_upper.as_ptr(),
            );
            Self { handle, costs, lower, upper, has_basis: false }
        }
    }

    /// Presolve and the dual method confuse "infeasible" with "unbounded". Without costs only the
    /// first is possible, and from a feasible basis only the second.
    fn settle_doubt(&self) -> c_int {
        unsafe {
            Clp_chgObjCoefficients(self.handle, vec![0.0; self.costs.len()].as_ptr());
            Clp_dual(self.handle, 0);
            let costless = Clp_status(self.handle);
            Clp_chgObjCoefficients(self.handle, self.costs.as_ptr());
            if costless != Self::OPTIMAL {
                return costless;
            }
            Clp_primal(self.handle, 0);
            Clp_status(self.handle)
        }
    }
}

impl LpBackEnd for Clp {
    fn add_rows(&mut self, rows: &[Row]) -> Result<(), SolverError> {
        let lower = finite(rows.iter().map(|row| row.lower).collect());
        let upper = finite(rows.iter().map(|row| row.upper).collect());
        let (mut starts, mut columns, mut coefficients) = (vec![0], Vec::new(), Vec::new());
        for row in rows {
            columns.extend(row.terms.iter().map(|(column, _)| *column as c_int));
            coefficients.extend(row.terms.iter().map(|(_, coefficient)| *coefficient));
            starts.push(columns.len() as c_int);
        }
        unsafe {
            Clp_addRows(
                self.handle,
                rows.len() as c_int,
                lower.as_ptr(),
                upper.as_ptr(),
                starts.as_ptr(),
                columns.as_ptr(),
                coefficients.as_ptr(),
            )
        };
        Ok(())
    }

    fn remove_rows(&mut self, rows: &[i32]) -> Result<(), SolverError> {
        unsafe { Clp_deleteRows(self.handle, rows.len() as c_int, rows.as_ptr()) };
        Ok(())
    }

    fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), SolverError> {
        (self.lower[column], self.upper[column]) = (lower.max(f64::MIN), upper.min(f64::MAX));
        Ok(())
    }

    fn duals(&self) -> Vec<f64> {
        let (rows, prices) = unsafe { (Clp_numberRows(self.handle) as usize, Clp_getRowPrice(self.handle)) };
        if prices.is_null() { vec![0.0; rows] } else { unsafe { std::slice::from_raw_parts(prices, rows) }.to_vec() }
    }

    fn solve(&mut self, seconds: f64) -> Result<LpOutcome, SolverError> {
        unsafe {
            Clp_chgColumnLower(self.handle, self.lower.as_ptr());
            Clp_chgColumnUpper(self.handle, self.upper.as_ptr());
            Clp_setMaximumSeconds(self.handle, seconds.min(1e9));
            if self.has_basis {
                Clp_dual(self.handle, 0)
            } else {
                Clp_initialSolve(self.handle)
            };
            self.has_basis = true;
            let iterations = Clp_numberIterations(self.handle).try_into().unwrap_or(0);
            if Clp_status(self.handle) == Self::OPTIMAL && (2..=4).contains(&Clp_secondaryStatus(self.handle)) {
                // Optimal only as scaled: finish on the true numbers.
                Clp_scaling(self.handle, 0);
                Clp_primal(self.handle, 0);
            }
            let status = match Clp_status(self.handle) {
                status @ (Self::OPTIMAL | Self::STOPPED) => status,
                _ => self.settle_doubt(),
            };
            match status {
                Self::OPTIMAL => {
                    let values = std::slice::from_raw_parts(Clp_getColSolution(self.handle), self.costs.len()).to_vec();
                    let objective = self.costs.iter().zip(&values).map(|(cost, value)| cost * value).sum();
                    Ok(LpOutcome::Optimal(LpSolution { objective, values, iterations }))
                }
                Self::INFEASIBLE => Ok(LpOutcome::Infeasible),
                Self::UNBOUNDED => Ok(LpOutcome::Unbounded),
                Self::STOPPED => Ok(LpOutcome::Stopped),
                other => Err(failure(format!("Clp ended with status {other}"))),
            }
        }
    }
}
