//! Runs jobs in worker processes, and stores what they find.

mod merge;
mod pool;
mod process;
mod progress;
mod protocol;
mod record;
mod shard;
mod share;
pub mod slurm;
mod store;
mod supervise;
mod worker;

pub use merge::{Merged, merge};
pub use pool::{Tally, execute};
pub use record::{RunRecord, Status, TracePoint, lies_beyond};
pub use shard::Shard;
pub use share::{Hints, propagate};
pub use store::{Store, StoreError};
pub use supervise::{Run, run_job};
pub use worker::serve;
