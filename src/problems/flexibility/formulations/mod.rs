//! Models of the problem and of its relaxations.

pub mod assignment;
pub mod average_period;
pub mod compact;
pub mod credits;
pub mod flow;
mod links;
pub mod pattern;
pub mod printed;
pub mod transport;
