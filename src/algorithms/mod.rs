//! The loops that the problems' methods share. None of them knows a problem.

pub mod first_order;
pub mod flow;
pub mod open_nodes;
pub mod wagner_whitin;
