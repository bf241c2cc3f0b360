//! The problems. Each joins through the `Problem` trait and one line in `registry`.

mod digest;
mod distribution;
mod erased;
mod flexibility;
mod freight;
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
mod values;
mod verdict;
mod wagner_whitin;

pub use digest::digest;
pub use erased::{AnyInstance, AnyProblem, Task};
pub use method::{Method, MethodError, MethodInfo, MethodOption, Options};
pub use problem::{Family, Generated, PlanTable, Problem, Recipe};
pub use registry::{PROBLEMS, find_problem, load_instance, read_instance};
pub use search::{Event, Limits, Search, Settle, relative_gap};
pub use size::{ModelSizes, Size};
pub use verdict::{Verdict, Violation};
