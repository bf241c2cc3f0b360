//! Models of the problem and of its relaxations.

pub mod average_period;
pub mod compact;
pub mod flow;
pub mod journeys;
mod links;
pub mod pooled;
pub mod printed;
