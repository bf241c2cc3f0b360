//! HiGHS, through its C interface.
//!
//! Safety throughout: the handle is live from `load` to `drop`, and every array passed has the
//! length that the call's counts state.
#![allow(unsafe_code)]

use crate::mip::interface::{BackEnd, LpBackEnd, Setup, Tuning};
use crate::mip::log::is_logging;
use crate::mip::{LpOutcome, LpSolution, Model, Observer, Outcome, Row, SolveOptions, SolverError, Termination};
use highs_sys::*;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::null_mut;
use std::time::Instant;

const IMPROVING_SOLUTION_CALLBACK: c_int = 4;
const MIP_INTERRUPT_CALLBACK: c_int = 6;
const FLAG_OPTION: HighsInt = 0;
const WHOLE_OPTION: HighsInt = 1;
const NUMBER_OPTION: HighsInt = 2;
const DUAL_SIMPLEX: HighsInt = 1;
const PRIMAL_SIMPLEX: HighsInt = 4;

/// HiGHS drops coefficients up to the first size, unless it is told the second.
const DROPPED: f64 = 1e-9;
const ALWAYS_DROPPED: f64 = 1e-12;

pub struct HighsBackEnd;

impl BackEnd for HighsBackEnd {
    fn version(&self) -> Result<String, SolverError> {
        Ok(unsafe { CStr::from_ptr(Highs_version()) }.to_string_lossy().into_owned())
    }

    fn reserved_options(&self) -> &'static [&'static str] {
        &["time_limit", "mip_rel_gap", "mip_abs_gap", "mip_max_nodes", "objective_bound", "solve_relaxation"]
    }

    fn check(&self, tuning: Tuning) -> Result<(), SolverError> {
        Highs::load(&Model::default(), false)?.configured(Setup::USUAL, tuning).map(drop)
    }

    fn search(
        &self,
        model: &Model,
        options: &SolveOptions<'_>,
        setup: Setup,
        tuning: Tuning,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SolverError> {
        solve(model, options, setup, tuning, observer)
    }

    fn load_lp(&self, model: &Model, setup: Setup, tuning: Tuning) -> Result<Box<dyn LpBackEnd>, SolverError> {
        Ok(Box::new(Highs::load(model, false)?.configured(setup, tuning)?))
    }
}

struct Highs {
    handle: *mut c_void,
    columns: usize,
}

impl Drop for Highs {
    fn drop(&mut self) {
        unsafe { Highs_destroy(self.handle) }
    }
}

fn failure(detail: String) -> SolverError {
    SolverError::Failed { solver: "HiGHS", detail }
}

fn checked(status: HighsInt, action: &CStr) -> Result<(), SolverError> {
    if status == STATUS_ERROR { Err(failure(format!("it refused {action:?}"))) } else { Ok(()) }
}

impl Highs {
    /// Loads `model` as a minimisation. A MIP keeps its constant, because the gap depends on it.
    fn load(model: &Model, as_mip: bool) -> Result<Self, SolverError> {
        let highs = Self { handle: unsafe { Highs_create() }, columns: model.columns.len() };
        highs.set_flag(c"output_flag", is_logging())?;
        let matrix = model.by_columns();
        if matrix.coefficients.iter().any(|size| size.abs() <= DROPPED && size.abs() > ALWAYS_DROPPED) {
            highs.set_number(c"small_matrix_value", ALWAYS_DROPPED)?;
        }
        let [costs, lower, upper, row_lower, row_upper] = model.arrays();
        let integrality: Vec<HighsInt> =
            model.columns.iter().map(|column| HighsInt::from(as_mip && column.integer)).collect();
        let status = unsafe {
            Highs_passMip(
                highs.handle,
                costs.len() as HighsInt,
                row_lower.len() as HighsInt,
                matrix.rows.len() as HighsInt,
                MATRIX_FORMAT_COLUMN_WISE,
                OBJECTIVE_SENSE_MINIMIZE,
                if as_mip { model.sense.sign() * model.offset } else { 0.0 },
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                row_lower.as_ptr(),
                row_upper.as_ptr(),
                matrix.starts.as_ptr(),
                matrix.rows.as_ptr(),
                matrix.coefficients.as_ptr(),
                if as_mip { integrality.as_ptr() } else { std::ptr::null() },
            )
        };
        checked(status, c"the model (is a coefficient above 1e15?)")?;
        Ok(highs)
    }

    /// Sets what is usual, then the user's options, and then what `setup` needs.
    fn configured(self, setup: Setup, tuning: Tuning) -> Result<Self, SolverError> {
        if !tuning.iter().any(|(option, _)| option == "threads") {
            self.set_whole(c"threads", 1)?;
            self.set_text(c"parallel", c"off")?;
        }
        tuning.iter().try_for_each(|(option, value)| self.set_users_option(option, value))?;
        if setup.bare {
            self.set_text(c"presolve", c"off")?;
        }
        if setup.strict_integers {
            self.set_number(c"mip_feasibility_tolerance", 1e-9)?;
        }
        if setup.strict_rows {
            self.set_number(c"primal_feasibility_tolerance", setup.row_tolerance())?;
            self.set_number(c"dual_feasibility_tolerance", setup.row_tolerance())?;
        }
        Ok(self)
    }

    /// HiGHS's own reading of a text would take `fast` for the number 0.
    fn set_users_option(&self, option: &str, value: &str) -> Result<(), SolverError> {
        let (name, mut kind) = (CString::new(option).unwrap_or_default(), -1);
        if unsafe { Highs_getOptionType(self.handle, name.as_ptr(), &mut kind) } == STATUS_ERROR {
            return Err(SolverError::unknown_option("HiGHS", option, self.option_names()));
        }
        let (set, wanted) = match kind {
            FLAG_OPTION => {
                let flag = [("true", true), ("on", true), ("1", true), ("false", false), ("off", false), ("0", false)];
                let flag = flag.into_iter().find(|(word, _)| word.eq_ignore_ascii_case(value));
                (flag.map(|(_, flag)| self.set_flag(&name, flag)), "true or false")
            }
            WHOLE_OPTION => {
                (value.parse().ok().map(|whole| self.set_whole(&name, whole)), "a whole number within its range")
            }
            NUMBER_OPTION => {
                let number = value.parse().ok().filter(|number: &f64| !number.is_nan());
                (number.map(|number| self.set_number(&name, number)), "a number within its range")
            }
            _ => (CString::new(value).ok().map(|text| self.set_text(&name, &text)), "one of its words, such as `off`"),
        };
        set.and_then(Result::ok).ok_or_else(|| SolverError::bad_value("HiGHS", option, value, format!("give {wanted}")))
    }

    fn option_names(&self) -> Vec<String> {
        let name = |index| unsafe {
            let mut name = null_mut();
            (Highs_getOptionName(self.handle, index, &mut name) != STATUS_ERROR).then(|| {
                let text = CStr::from_ptr(name).to_string_lossy().into_owned();
                libc::free(name.cast());
                text
            })
        };
        (0..unsafe { Highs_getNumOptions(self.handle) }).filter_map(name).collect()
    }

    fn set_flag(&self, option: &CStr, value: bool) -> Result<(), SolverError> {
        checked(unsafe { Highs_setBoolOptionValue(self.handle, option.as_ptr(), value.into()) }, option)
    }

    fn set_whole(&self, option: &CStr, value: HighsInt) -> Result<(), SolverError> {
        checked(unsafe { Highs_setIntOptionValue(self.handle, option.as_ptr(), value) }, option)
    }

    fn set_number(&self, option: &CStr, value: f64) -> Result<(), SolverError> {
        checked(unsafe { Highs_setDoubleOptionValue(self.handle, option.as_ptr(), value) }, option)
    }

    fn set_text(&self, option: &CStr, value: &CStr) -> Result<(), SolverError> {
        checked(unsafe { Highs_setStringOptionValue(self.handle, option.as_ptr(), value.as_ptr()) }, option)
    }

    fn whole_info(&self, name: &CStr) -> HighsInt {
        let mut value = 0;
        unsafe { Highs_getIntInfoValue(self.handle, name.as_ptr(), &mut value) };
        value
    }

    /// Runs, and returns the model status.
    fn run(&self, seconds: f64) -> Result<HighsInt, SolverError> {
        self.set_number(c"time_limit", seconds)?;
        unsafe {
            // The clock would otherwise add up over re-solves and trip the limit early.
            Highs_zeroAllClocks(self.handle);
            Highs_run(self.handle);
            Ok(Highs_getModelStatus(self.handle))
        }
    }

    fn values(&self) -> Vec<f64> {
        let mut values = vec![0.0; self.columns];
        unsafe { Highs_getSolution(self.handle, values.as_mut_ptr(), null_mut(), null_mut(), null_mut()) };
        values
    }
}

fn termination(status: HighsInt) -> Result<Termination, SolverError> {
    match status {
        MODEL_STATUS_OPTIMAL => Ok(Termination::Optimal),
        MODEL_STATUS_INFEASIBLE => Ok(Termination::Infeasible),
        MODEL_STATUS_UNBOUNDED | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => Ok(Termination::Unbounded),
        MODEL_STATUS_REACHED_TIME_LIMIT
        | MODEL_STATUS_REACHED_ITERATION_LIMIT
        | MODEL_STATUS_OBJECTIVE_TARGET
        | MODEL_STATUS_REACHED_SOLUTION_LIMIT
        | MODEL_STATUS_REACHED_INTERRUPT => Ok(Termination::Stopped),
        MODEL_STATUS_REACHED_MEMORY_LIMIT => Err(failure("it ran out of memory".to_owned())),
        other => Err(failure(format!("it ended with model status {other}"))),
    }
}

struct Watch<'a> {
    observer: &'a mut dyn Observer,
    sign: f64,
    columns: usize,
}

unsafe extern "C" fn on_event(
    kind: c_int,
    _: *const c_char,
    report: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    watch: *mut c_void,
) {
    let (watch, report) = unsafe { (&mut *watch.cast::<Watch<'_>>(), &*report) };
    if kind == IMPROVING_SOLUTION_CALLBACK && report.mip_solution_size as usize == watch.columns {
        watch.observer.solution(unsafe { std::slice::from_raw_parts(report.mip_solution, watch.columns) });
    } else if kind == MIP_INTERRUPT_CALLBACK {
        if report.mip_dual_bound.is_finite() {
            watch.observer.bound(watch.sign * report.mip_dual_bound);
        }
        let count = |count: i64| count.try_into().unwrap_or(0);
        watch.observer.effort(count(report.mip_total_lp_iterations), count(report.mip_node_count));
        unsafe { (*reply).user_interrupt = watch.observer.should_stop().into() };
    }
}

fn solve(
    model: &Model,
    options: &SolveOptions<'_>,
    setup: Setup,
    tuning: Tuning,
    observer: &mut dyn Observer,
) -> Result<Outcome, SolverError> {
    let began = Instant::now();
    let left = || (options.seconds - began.elapsed().as_secs_f64()).max(0.0);
    // Undoing its presolve can leave a solution that HiGHS itself then rejects.
    let (first, claimed) = search(model, options, setup, tuning, observer).or_else(|_| {
        search(model, &SolveOptions { seconds: left(), ..*options }, Setup { bare: true, ..setup }, tuning, observer)
    })?;
    // Presolve may turn a start into a better solution. HiGHS then searches from that one's cost, but
    // hands the start back unless it finds a better one still.
    let sign = model.sense.sign();
    let is_worse = |values: &[f64]| sign * model.objective(values) - claimed > 1e-7 * claimed.abs().max(1.0);
    if options.start.is_none()
        || first.termination != Termination::Optimal
        || !first.values.as_deref().is_some_and(is_worse)
    {
        return Ok(first);
    }
    let (cold, _) = search(model, &SolveOptions { seconds: left(), start: None, ..*options }, setup, tuning, observer)?;
    let bound = first.bound.into_iter().chain(cold.bound).max_by(|one, other| (sign * one).total_cmp(&(sign * other)));
    Ok(Outcome { bound, nodes: first.nodes + cold.nodes, ..cold })
}

/// Also returns the minimised objective that HiGHS claims for its solution.
fn search(
    model: &Model,
    options: &SolveOptions<'_>,
    setup: Setup,
    tuning: Tuning,
    observer: &mut dyn Observer,
) -> Result<(Outcome, f64), SolverError> {
    let sign = model.sense.sign();
    let mut watch = Watch { observer, sign, columns: model.columns.len() };
    let highs = Highs::load(model, true)?;
    highs.set_number(c"mip_rel_gap", options.gap)?;
    highs.set_number(c"mip_abs_gap", 1e-7)?;
    if let Some(nodes) = options.nodes {
        highs.set_whole(c"mip_max_nodes", nodes.try_into().unwrap_or(HighsInt::MAX))?;
    }
    if !options.strong_branching {
        highs.set_whole(c"mip_pscost_minreliable", 0)?;
    }
    if options.lean {
        for option in [
            c"mip_allow_restart",
            c"mip_heuristic_run_feasibility_jump",
            c"mip_heuristic_run_rins",
            c"mip_heuristic_run_rens",
            c"mip_heuristic_run_root_reduced_cost",
        ] {
            highs.set_flag(option, false)?;
        }
    }
    let highs = highs.configured(setup, tuning)?;
    unsafe {
        if let Some(start) = options.start {
            assert_eq!(start.len(), model.columns.len());
            checked(Highs_setSolution(highs.handle, start.as_ptr(), null_mut(), null_mut(), null_mut()), c"the start")?;
        }
        checked(Highs_setCallback(highs.handle, Some(on_event), (&raw mut watch).cast()), c"the callback")?;
        Highs_startCallback(highs.handle, IMPROVING_SOLUTION_CALLBACK);
        Highs_startCallback(highs.handle, MIP_INTERRUPT_CALLBACK);
    }
    let mut outcome = Outcome::empty(termination(highs.run(options.seconds)?)?);
    let (mut bound, mut nodes) = (f64::NAN, 0);
    unsafe {
        Highs_getDoubleInfoValue(highs.handle, c"mip_dual_bound".as_ptr(), &mut bound);
        Highs_getInt64InfoValue(highs.handle, c"mip_node_count".as_ptr(), &mut nodes);
    }
    outcome.nodes = nodes.try_into().unwrap_or(0);
    if matches!(outcome.termination, Termination::Optimal | Termination::Stopped) {
        // A negative node count means that the search never began, and the bound is a placeholder.
        outcome.bound = (bound.is_finite() && nodes >= 0).then_some(sign * bound);
        outcome.values =
            (highs.whole_info(c"primal_solution_status") == SOLUTION_STATUS_FEASIBLE).then(|| highs.values());
    }
    Ok((outcome, unsafe { Highs_getObjectiveValue(highs.handle) }))
}

impl LpBackEnd for Highs {
    fn add_rows(&mut self, rows: &[Row]) -> Result<(), SolverError> {
        rows.iter().try_for_each(|row| {
            let (columns, coefficients): (Vec<HighsInt>, Vec<f64>) =
                row.terms.iter().map(|(column, coefficient)| (*column as HighsInt, *coefficient)).unzip();
            let status = unsafe {
                Highs_addRow(
                    self.handle,
                    row.lower,
                    row.upper,
                    columns.len() as HighsInt,
                    columns.as_ptr(),
                    coefficients.as_ptr(),
                )
            };
            checked(status, c"a row")
        })
    }

    fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), SolverError> {
        checked(unsafe { Highs_changeColBounds(self.handle, column as HighsInt, lower, upper) }, c"a bound")
    }

    fn prefer_interior_point(&mut self) -> Result<(), SolverError> {
        self.set_text(c"solver", c"ipm")
    }

    fn duals(&self) -> Vec<f64> {
        let mut duals = vec![0.0; unsafe { Highs_getNumRow(self.handle) } as usize];
        unsafe { Highs_getSolution(self.handle, null_mut(), null_mut(), null_mut(), duals.as_mut_ptr()) };
        duals
    }

    fn solve(&mut self, seconds: f64) -> Result<LpOutcome, SolverError> {
        let (began, mut status) = (Instant::now(), self.run(seconds)?);
        // A stale basis can defeat the simplex method where a cold start does not, and huge costs can
        // defeat the dual method where the primal one copes.
        for strategy in [DUAL_SIMPLEX, PRIMAL_SIMPLEX] {
            if termination(status).is_err() {
                unsafe { Highs_clearSolver(self.handle) };
                self.set_whole(c"simplex_strategy", strategy)?;
                status = self.run((seconds - began.elapsed().as_secs_f64()).max(0.0))?;
            }
        }
        Ok(match termination(status)? {
            Termination::Optimal => LpOutcome::Optimal(LpSolution {
                objective: unsafe { Highs_getObjectiveValue(self.handle) },
                values: self.values(),
                iterations: self.whole_info(c"simplex_iteration_count").try_into().unwrap_or(0),
            }),
            Termination::Infeasible => LpOutcome::Infeasible,
            Termination::Unbounded => LpOutcome::Unbounded,
            Termination::Stopped => LpOutcome::Stopped,
        })
    }
}
