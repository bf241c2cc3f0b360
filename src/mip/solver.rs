//! The solvers by name.

use super::back_ends;
use super::interface::{BackEnd, SolverError};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Solver {
    Highs,
    Cbc,
}

impl Solver {
    pub const NAMES: [(&'static str, Self); 2] = [("highs", Self::Highs), ("cbc", Self::Cbc)];

    /// The solvers in this build.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Highs, Self::Cbc].into_iter().filter(|solver| solver.version().is_ok())
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Highs => "highs",
            Self::Cbc => "cbc",
        }
    }

    /// Rises when a change in how lotlab drives the solver makes its stored answers suspect.
    pub fn settings_revision(self) -> Option<u32> {
        match self {
            Self::Highs => None,
            // Without flow cover cuts and preprocessing, which could each cut the optimum off.
            Self::Cbc => Some(2),
        }
    }

    pub fn version(self) -> Result<String, SolverError> {
        self.back_end()?.version()
    }

    pub(super) fn back_end(self) -> Result<&'static dyn BackEnd, SolverError> {
        match self {
            Self::Highs => Ok(&back_ends::HighsBackEnd),
            #[cfg(feature = "cbc")]
            Self::Cbc => Ok(&back_ends::CbcBackEnd),
            #[cfg(not(feature = "cbc"))]
            Self::Cbc => Err(SolverError::CbcNotBuilt),
        }
    }
}
