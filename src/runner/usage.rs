//! A worker's limit on memory, and its accounts.

use crate::support::system::limit_data;
use rustix::time::{ClockId, clock_gettime};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

pub const MIB: f64 = (1 << 20) as f64;

/// Allows this much beyond what the loaded program holds, which differs from one machine's libraries to the next.
/// Returns whether the system took the limit: macOS does not, nor does Linux above a scheduler's own.
pub fn limit_memory(mebibytes: u64) -> bool {
    let held = own_status_mib("VmData:").unwrap_or(0.0);
    limit_data(((held + mebibytes as f64) * MIB) as u64).is_ok()
}

pub fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// From /proc, because `getrusage` starts a child at its parent's peak.
pub fn peak_memory_mib() -> Option<f64> {
    own_status_mib("VmHWM:")
}

/// What is resident now. Unlike the peak, every system tells it.
pub fn memory_mib() -> Option<f64> {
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
