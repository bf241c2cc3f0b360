//! The problems. Each joins through the `Problem` trait and one line in `registry`.

mod digest;
mod distribution;
mod erased;
mod extremes;
mod flexibility;
mod freight;
mod limits;
mod lotsizing;
mod method;
mod mip;
mod multistage;
mod network;
mod number_lines;
mod problem;
mod registry;
mod search;
mod size;
#[cfg(test)]
pub mod testing;
pub mod trigeiro;
mod units;
mod values;
mod verdict;
mod wagner_whitin;

pub use digest::digest;
pub use erased::{AnyInstance, AnyProblem, Task};
pub use limits::{Limits, Settle, relative_gap};
pub use method::{Method, MethodError, MethodInfo, MethodOption, OUT_OF_RANGE, Options};
pub use problem::{Family, Generated, PlanTable, Problem, Recipe};
pub use registry::{PROBLEMS, find_problem, load_instance, read_instance};
pub use search::{Event, Search};
pub use size::{ModelSizes, Size};
pub use units::Rescaled;
pub use verdict::{Tolerance, Verdict, Violation};
