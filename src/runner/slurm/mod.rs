//! Runs a campaign's missing jobs as a Slurm job array.
//!
//! The store and the queue hold all the state: a run is done if it has a record, and under way if a
//! task that lists it is in the queue. So the submitter and any task may die at any moment.

mod batch;
mod pack;
mod scheduler;
mod settings;
mod submit;
mod task;
mod watch;

pub use settings::{Settings, WallTime};
pub use submit::submit;
pub use task::run_task;
pub use watch::watch;
