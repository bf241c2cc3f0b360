//! Runs jobs in worker processes, and stores what they find.

mod pool;
mod process;
mod progress;
mod protocol;
mod record;
mod share;
mod store;
mod supervise;
mod worker;

pub use pool::{Tally, execute};
pub use record::{RunRecord, Status, TracePoint, lies_beyond};
pub use share::{Hints, propagate};
pub use store::{Store, StoreError};
pub use supervise::{Run, run_job};
pub use worker::serve;
