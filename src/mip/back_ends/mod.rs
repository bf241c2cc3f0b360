//! A file for each solver, behind `BackEnd`.

#[cfg(feature = "cbc")]
mod cbc;
#[cfg(feature = "cbc")]
mod clp;
mod highs;

#[cfg(feature = "cbc")]
pub(super) use cbc::CbcBackEnd;
pub(super) use highs::HighsBackEnd;
