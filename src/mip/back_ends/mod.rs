//! A file for each solver, behind `BackEnd`.

#[cfg(feature = "cbc")]
mod cbc;
#[cfg(feature = "cbc")]
mod cbc_options;
#[cfg(feature = "cbc")]
mod clp;
mod highs;
mod python;

#[cfg(feature = "cbc")]
pub(super) use cbc::CbcBackEnd;
pub(super) use highs::HighsBackEnd;
use python::PythonBackEnd;

pub(super) static SCIP: PythonBackEnd = PythonBackEnd(&python::SCIP);
pub(super) static GUROBI: PythonBackEnd = PythonBackEnd(&python::GUROBI);
pub(super) static CPLEX: PythonBackEnd = PythonBackEnd(&python::CPLEX);
