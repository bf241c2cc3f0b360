//! The solver-neutral model and the back ends that solve it.

#[cfg(feature = "cbc")]
mod cbc;
#[cfg(test)]
mod conformance;
mod export;
mod formulation;
mod highs;
mod leaks;
mod live;
mod model;
mod penalties;
mod read;
mod solver;
mod switches;

pub use export::{write_lp, write_mps};
pub use formulation::{Formulation, column, quantity};
pub use live::{LiveLp, LpOutcome, LpSolution};
pub use model::{Column, Model, Name, Row, Sense};
pub use read::read_model;
pub use solver::{Observer, Outcome, SolveOptions, Solver, SolverError, Termination};
pub use switches::{tighten_switches, with_modest_switches};
