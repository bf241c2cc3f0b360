//! Clp, which is CBC's own LP solver, through its C interface.
//!
//! Safety throughout: a handle is live from its creation to `drop`, and every array passed has the
//! length that the call's counts state.
#![allow(unsafe_code)]

use crate::mip::interface::{LpBackEnd, Setup};
use crate::mip::log::is_logging;
use crate::mip::{LpOutcome, LpSolution, Model, Row, SolverError};
use std::ffi::{c_int, c_void};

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
    fn Clp_chgColumnLower(model: *mut c_void, lower: *const f64);
    fn Clp_chgColumnUpper(model: *mut c_void, upper: *const f64);
    fn Clp_chgObjCoefficients(model: *mut c_void, costs: *const f64);
    /// `ClpModel::setMaximumWallSeconds`. The C interface has only a limit on the whole process's processor
    /// time, which runs slow on a busy machine and fast beside other threads.
    #[link_name = "_ZN8ClpModel21setMaximumWallSecondsEd"]
    fn set_maximum_wall_seconds(simplex: *mut c_void, seconds: f64);
    fn Clp_setPrimalTolerance(model: *mut c_void, tolerance: f64);
    fn Clp_setDualTolerance(model: *mut c_void, tolerance: f64);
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

pub fn failure(detail: impl Into<String>) -> SolverError {
    SolverError::Failed { solver: "CBC", detail: detail.into() }
}

/// COIN-OR's infinity is the largest double.
pub fn finite(values: Vec<f64>) -> Vec<f64> {
    values.into_iter().map(|value| value.clamp(f64::MIN, f64::MAX)).collect()
}

pub struct Clp {
    handle: *mut c_void,
    costs: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// Only a first solve can gain from it.
    presolves: bool,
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

    pub fn load(model: &Model, setup: Setup) -> Self {
        let matrix = model.by_columns();
        let [costs, lower, upper, row_lower, row_upper] = model.arrays().map(finite);
        unsafe {
            let handle = Clp_newModel();
            Clp_setLogLevel(handle, is_logging().into());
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
            Clp_setPrimalTolerance(handle, setup.row_tolerance());
            Clp_setDualTolerance(handle, setup.row_tolerance());
            if setup.bare {
                // Its tolerances are for the scaled model, and can be far wider in the true one.
                Clp_scaling(handle, 0);
            }
            Self { handle, costs, lower, upper, presolves: !setup.bare }
        }
    }

    fn limit_time(&self, seconds: f64) {
        // Safety: a handle points to Coin_C_defines.h's `Clp_Simplex`, whose first field is the C++ model.
        unsafe { set_maximum_wall_seconds(*self.handle.cast::<*mut c_void>(), seconds.min(1e9)) }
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
            if Clp_status(self.handle) == Self::INFEASIBLE {
                // A column in no row is scaled so far that its cost outweighs feasibility.
                Clp_scaling(self.handle, 0);
                Clp_primal(self.handle, 0);
            }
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
            self.limit_time(seconds);
            if std::mem::take(&mut self.presolves) {
                Clp_initialSolve(self.handle)
            } else {
                Clp_dual(self.handle, 0)
            };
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
