//! The loops that the problems' methods share. None of them knows a problem.

pub mod annealing;
pub mod assignment;
pub mod branch_and_cut;
pub mod branching;
pub mod cut_loop;
pub mod first_order;
pub mod flow;
pub mod inverse;
pub mod knapsack;
pub mod labelled;
pub mod neighbourhoods;
pub mod open_nodes;
pub mod periods;
pub mod portfolio;
pub mod setup_search;
pub mod sharing;
mod simplex;
mod sparse;
#[cfg(test)]
pub mod tests;
pub mod volume;
pub mod wagner_whitin;
