//! Runs jobs in worker processes, and stores what they find.

pub mod admission;
mod audit;
mod child;
mod descendants;
pub mod interrupt;
mod link;
mod log;
mod merge;
mod pool;
mod program;
mod progress;
mod protocol;
mod record;
mod records;
mod shard;
mod share;
pub mod slurm;
mod store;
mod supervise;
mod usage;
mod worker;

pub use audit::{Audit, audit};
pub use link::own_command;
pub use merge::{Merged, merge};
pub use pool::{Tally, execute, longest_seconds};
pub use progress::{describe_job, tell};
pub use record::{RunRecord, Status, TracePoint, lies_beyond};
pub use records::Records;
pub use shard::Shard;
pub use share::propagate;
pub use store::{Locks, Store, StoreError};
pub use supervise::{Run, run_alone, run_here};
pub use worker::serve;
