//! The instance is a `mip::Model` itself.

pub mod diagnosis;
mod read;
pub mod tables;
pub mod units;
mod write;

pub use crate::mip::Model as Instance;
pub use diagnosis::why_infeasible;
pub use read::read;
pub use write::write;
