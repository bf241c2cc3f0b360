//! Models of the problem and of its relaxations.

pub mod compact;
pub mod flow;
mod links;
pub mod printed;
