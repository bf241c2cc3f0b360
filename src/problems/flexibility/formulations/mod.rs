//! Models of the problem and of its relaxations.

pub mod aggregate;
pub mod assignment;
pub mod compact;
pub mod credits;
pub mod flow;
mod links;
pub mod pattern;
pub mod printed;
pub mod transport;
