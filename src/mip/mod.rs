//! The solver-neutral model and the back ends that solve it.

mod back_ends;
mod certificates;
mod confirm;
#[cfg(test)]
mod conformance;
mod export;
mod formulation;
mod interface;
mod leaks;
mod live;
mod log;
mod model;
mod penalties;
mod read;
mod solve;
mod solver;
mod switches;

pub use export::{write_lp, write_mps};
pub use formulation::{Formulation, column, quantity};
pub use interface::{LpOutcome, LpSolution, Observer, Outcome, SolveOptions, SolverError, Termination};
pub use live::LiveLp;
pub use log::log_solver_output;
pub use model::{Column, Model, Name, Row, Sense};
#[cfg(test)]
pub use read::lp_model;
pub use read::{read_model, read_solution};
pub use solver::Solver;
pub use switches::{tighten_switches, with_modest_switches};
