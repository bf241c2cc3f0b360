//! CBC, through its C interface.
//!
//! Safety throughout: a handle is live from its creation to `drop`, and every array passed has the
//! length that the call's counts state.
#![allow(unsafe_code)]

use super::cbc_options;
use super::clp::{Clp, failure, finite};
use crate::mip::interface::{BackEnd, LpBackEnd, Setup, Tuning};
use crate::mip::log::is_logging;
use crate::mip::{LpOutcome, Model, Observer, Outcome, SolveOptions, SolverError, Termination};
use coin_cbc_sys::*;
use std::ffi::{CStr, CString, c_int};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

/// How far a solution may miss a row and still count as one.
const ADMITTED_ERROR: f64 = 1e-5;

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
            Cbc_setLogLevel(cbc.0, is_logging().into());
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

pub struct CbcBackEnd;

impl BackEnd for CbcBackEnd {
    fn version(&self) -> Result<String, SolverError> {
        Ok(unsafe { CStr::from_ptr(Cbc_getVersion()) }.to_string_lossy().into_owned())
    }

    fn reserved_options(&self) -> &'static [&'static str] {
        &["seconds", "sec", "timeMode", "ratioGap", "ratio", "allowableGap", "maxNodes", "cutoff"]
    }

    fn check(&self, tuning: Tuning) -> Result<(), SolverError> {
        tuning.iter().try_for_each(|(option, value)| cbc_options::check(option, value))
    }

    /// The C interface has no hook for an observer.
    fn search(
        &self,
        model: &Model,
        options: &SolveOptions<'_>,
        setup: Setup,
        tuning: Tuning,
        _: &mut dyn Observer,
    ) -> Result<Outcome, SolverError> {
        let began = Instant::now();
        let left = || options.seconds - began.elapsed().as_secs_f64();
        // CBC ignores its limit in the first LP and calls an unbounded one infeasible. Clp does neither.
        let relaxation = match Clp::load(model, setup).solve(left())? {
            LpOutcome::Optimal(solution) => model.sense.sign() * solution.objective + model.offset,
            LpOutcome::Infeasible => return Ok(Outcome::empty(Termination::Infeasible)),
            LpOutcome::Unbounded => return Ok(Outcome::empty(Termination::Unbounded)),
            LpOutcome::Stopped => return Ok(Outcome::empty(Termination::Stopped)),
        };
        // CBC will solve that LP again, so it needs at least as long.
        let lp_seconds = began.elapsed().as_secs_f64();
        let mut outcome = match take_turn(|| left() > lp_seconds) {
            Some(_turn) => search(model, options, setup, tuning, left())?,
            None => Outcome::empty(Termination::Stopped),
        };
        if outcome.termination == Termination::Stopped {
            outcome.bound = outcome.bound.or(Some(relaxation));
        }
        Ok(outcome)
    }

    fn load_lp(&self, model: &Model, setup: Setup, _: Tuning) -> Result<Box<dyn LpBackEnd>, SolverError> {
        Ok(Box::new(Clp::load(model, setup)))
    }
}

/// Waits for other threads' solves, while there is time.
fn take_turn(has_time: impl Fn() -> bool) -> Option<MutexGuard<'static, ()>> {
    while has_time() {
        match ONE_SOLVE_AT_A_TIME.try_lock() {
            Ok(turn) => return Some(turn),
            Err(TryLockError::Poisoned(turn)) => return Some(turn.into_inner()),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(1)),
        }
    }
    None
}

/// CBC drops a whole branch whose solution leaks, so with large constants nothing may pass for whole
/// that lets more through than a row's tolerance.
fn integer_tolerance(model: &Model, setup: Setup) -> f64 {
    let terms = model.rows.iter().flat_map(|row| &row.terms).filter(|(column, _)| model.columns[*column].integer);
    let largest = terms.map(|(_, size)| size.abs()).fold(0.0, f64::max);
    if largest < 1e5 && !setup.strict_integers { 1e-7 } else { (1e-6 / largest).clamp(1e-20, 1e-10) }
}

fn search(
    model: &Model,
    options: &SolveOptions<'_>,
    setup: Setup,
    tuning: Tuning,
    seconds: f64,
) -> Result<Outcome, SolverError> {
    let mut outcome = Outcome::empty(Termination::Stopped);
    let began = Instant::now();
    let cbc = Cbc::load(model);
    cbc.set(c"log", u8::from(is_logging()));
    cbc.set(c"slog", 0);
    cbc.set(c"timeMode", "elapsed");
    cbc.set(c"seconds", seconds.min(1e9));
    // CBC divides by the larger of |objective| and |bound|, lotlab by |objective|.
    let gap = options.gap / (1.0 + options.gap);
    cbc.set(c"ratioGap", gap);
    cbc.set(c"allowableGap", 1e-7);
    cbc.set(c"increment", 1e-7);
    cbc.set(c"integerTolerance", integer_tolerance(model, setup));
    cbc.set(c"primalTolerance", setup.row_tolerance());
    cbc.set(c"dualTolerance", setup.row_tolerance());
    // `cuts` and `heuristics` go first, or they would undo the options for single ones.
    let is_general = |option: &str| ["cuts", "heuristics"].iter().any(|own| option.to_lowercase().starts_with(own));
    let (general, single): (Vec<_>, Vec<_>) = tuning.iter().partition(|(option, _)| is_general(option));
    for (option, value) in general.into_iter().chain(single) {
        cbc.set(&CString::new(option.as_str()).unwrap_or_default(), value);
    }
    // Each of these can cut the optimum off, and a worse plan is then called optimal. Preprocessing also aborts
    // on some starts.
    let is_asked = |name: &str| tuning.iter().any(|(option, _)| option.eq_ignore_ascii_case(name));
    if !is_asked("preprocess") || options.start.is_some() || setup.bare {
        cbc.set(c"preprocess", "off");
    }
    if !is_asked("flowCoverCuts") {
        cbc.set(c"flowCoverCuts", "off");
    }
    if let Some(nodes) = options.nodes {
        cbc.set(c"maxNodes", nodes.min(i32::MAX as u64));
    }
    if setup.bare {
        cbc.set(c"presolve", "off");
        cbc.set(c"cutsOnOff", "off");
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
    // A limit that expires inside an LP looks like a finished proof.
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
