//! Why a method ends without its answer.

use super::Violation;
use crate::input::InputError;
use crate::mip::SolverError;

/// How the message of `MethodError::OutOfRange` begins.
pub const OUT_OF_RANGE: &str = "the numbers lie too far apart to solve with";

#[derive(Debug, thiserror::Error)]
pub enum MethodError {
    #[error(transparent)]
    Solver(#[from] SolverError),
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("the checker rejected the method's plan: {}", .0.first().map_or("its cost is not a number".to_owned(), Violation::to_string))]
    Rejected(Vec<Violation>),
    #[error("a verified plan is better than the solver's bound")]
    Refuted,
    /// A numerical failure that the instance's numbers explain.
    #[error("{OUT_OF_RANGE}: {extremes}, and {cause}")]
    OutOfRange { extremes: String, cause: Box<Self> },
    /// The method is not for this kind of instance. The text says which method is.
    #[error("{0}")]
    NotApplicable(String),
}
