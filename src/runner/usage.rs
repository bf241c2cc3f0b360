//! A worker's limit on memory, and its accounts.

use super::descendants::Descendants;
use crate::support::system::{children_cpu_seconds, limit_data};
use rustix::time::{ClockId, clock_gettime};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

const MIB: f64 = (1 << 20) as f64;

/// Allows this much beyond what the loaded program holds, which differs from one machine's libraries to the next.
/// Returns whether the system took the limit: macOS does not, nor does Linux above a scheduler's own.
pub fn limit_memory(mebibytes: u64) -> bool {
    let held = own_status_mib("VmData:").unwrap_or(0.0);
    limit_data(((held + mebibytes as f64) * MIB) as u64).is_ok()
}

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub cpu_seconds: f64,
    /// From /proc, because `getrusage` starts a child at its parent's peak.
    pub own_peak_mib: Option<f64>,
    /// What the worker's descendants hold now.
    pub helpers_mib: f64,
}

impl Usage {
    /// Finding the descendants takes longer than a small run, so it is done only for a run that has any.
    pub fn now(has_helpers: bool) -> Self {
        let time = clock_gettime(ClockId::ProcessCPUTime);
        let cpu_seconds = time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9;
        let mut usage = Self { cpu_seconds, own_peak_mib: own_status_mib("VmHWM:"), helpers_mib: 0.0 };
        if has_helpers {
            let (ended, living) = (children_cpu_seconds(), Descendants::of(std::process::id()));
            usage.cpu_seconds += ended + living.cpu_seconds();
            usage.helpers_mib = living.memory_bytes() as f64 / MIB;
        }
        usage
    }
}

/// What is resident now. Unlike the peak, every system tells it.
pub fn own_memory_mib() -> Option<f64> {
    let (own, mut system) = (sysinfo::get_current_pid().ok()?, System::new());
    let figures = ProcessRefreshKind::nothing().without_tasks().with_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own]), false, figures);
    Some(system.process(own)?.memory() as f64 / MIB)
}

fn own_status_mib(field: &str) -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? / 1024.0)
}
