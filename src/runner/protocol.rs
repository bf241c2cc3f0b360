//! What a worker and its supervisor say to each other: one JSON line a message.

use crate::problems::{Event, Task};
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub instance: Value,
    pub task: Task,
    pub plans: Vec<Value>,
    pub bound: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub enum Message {
    Event { seconds: f64, event: Event },
    Usage { cpu_seconds: Option<f64>, peak_memory_mib: Option<f64> },
    Finished { seconds: f64, error: Option<String> },
}
