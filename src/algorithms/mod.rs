//! The loops that the problems' methods share. None of them knows a problem.

pub mod wagner_whitin;
