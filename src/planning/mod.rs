//! What a problem is: its methods, their search, the verdict on a plan, limits, units and sizes.

mod change;
mod decodable;
mod diagnosis;
mod digest;
mod elastic;
mod erased;
mod error;
mod extremes;
mod limits;
mod method;
mod options;
mod problem;
mod rooms;
mod search;
pub mod size;
#[cfg(test)]
pub mod testing;
pub mod units;
pub mod unused;
pub mod values;
mod verdict;

pub use change::{Change, overrun};
pub use decodable::{Decodable, Decode};
pub use digest::digest;
pub use elastic::{Elastic, Stretch};
pub use erased::{AnyInstance, AnyProblem, Entry, Task};
pub use error::{MethodError, OUT_OF_RANGE};
pub use limits::{Limits, Settle, relative_gap};
pub use method::{Method, MethodInfo, MethodOption, Solvable};
pub use options::Options;
pub use problem::{Family, Generated, PlanTable, Problem, Recipe};
pub(crate) use rooms::wire_rooms;
pub use search::{Event, Search, Team};
pub use size::{ModelSizes, Size};
pub use units::Rescaled;
pub use verdict::{Tolerance, Verdict, Violation};
