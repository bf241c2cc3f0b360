//! What a worker and its supervisor say to each other: one JSON line a message.

use crate::experiment::Program;
use crate::planning::{Event, Task};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::path::PathBuf;

/// The byte that starts a waiting worker, on a socket of its own, so that a spare never reads a request.
pub const SOLVE: u8 = b's';
pub const LEAVE_SPARE_AND_SOLVE: u8 = b'l';

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub instance: Value,
    pub task: Task,
    pub plans: Vec<Value>,
    pub bound: Option<f64>,
    /// Whether the solver is to write its own output to standard error.
    pub log: bool,
    /// A user's program to run in place of a method, and an empty folder for its files.
    pub program: Option<(Program, PathBuf)>,
}

impl Request {
    /// Whether the run has processes besides its worker.
    pub fn has_helpers(&self) -> bool {
        self.program.is_some() || self.task.solver.has_adapter()
    }
}

#[derive(Serialize, Deserialize)]
pub enum Message {
    Spare { process: Option<i32> },
    Event { seconds: f64, event: Event },
    Usage { cpu_seconds: Option<f64>, peak_memory_mib: Option<f64> },
    Finished { seconds: f64, error: Option<String> },
}
