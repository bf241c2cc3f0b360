//! Runs jobs in worker processes, and stores what they find.

pub mod admission;
mod child;
pub mod interrupt;
mod link;
mod merge;
mod pool;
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

pub use link::own_command;
pub use merge::{Merged, merge};
pub use pool::{Tally, execute};
pub use progress::tell;
pub use record::{RunRecord, Status, TracePoint, lies_beyond};
pub use records::Records;
pub use shard::Shard;
pub use share::propagate;
pub use store::{Locks, Store, StoreError};
pub use supervise::{Run, run_alone, run_here};
pub use worker::serve;
