//! All the processes that a worker has started, however far down, and wherever they have gone since.

use super::interrupt::TICK;
use rustix::process::{self, Signal, WaitOptions};
use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

/// A process that is waiting for a disk does not die at once, and is not waited for beyond this.
const MOST_ROUNDS: usize = 80;

pub struct Descendants {
    root: Pid,
    system: System,
}

impl Descendants {
    pub fn of(root: u32) -> Self {
        let mut system = System::new();
        let figures = ProcessRefreshKind::nothing().without_tasks().with_memory().with_cpu();
        system.refresh_processes_specifics(ProcessesToUpdate::All, true, figures);
        Self { root: Pid::from_u32(root), system }
    }

    /// One that has left the root's session is still below it, and one whose root has died is still in its session.
    fn all(&self) -> impl Iterator<Item = &Process> {
        let processes = self.system.processes();
        processes.values().filter(move |process| {
            let line = std::iter::successors(Some(*process), |process| processes.get(&process.parent()?));
            let mut line = line.take(processes.len());
            process.pid() != self.root
                && line.any(|above| above.pid() == self.root || above.session_id() == Some(self.root))
        })
    }

    pub fn cpu_seconds(&self) -> f64 {
        self.all().map(|process| process.accumulated_cpu_time() as f64 / 1000.0).sum()
    }

    /// Resident, so pages that they share count once for each.
    pub fn memory_bytes(&self) -> u64 {
        self.all().map(Process::memory).sum()
    }

    fn numbers(&self) -> impl Iterator<Item = process::Pid> {
        self.all().filter_map(|process| process::Pid::from_raw(process.pid().as_u32() as i32))
    }

    pub fn signal(&self, signal: Signal) {
        self.numbers().for_each(|number| _ = process::kill_process(number, signal));
    }

    /// Looks again until none lives, since they may be starting more.
    pub fn end(root: u32) {
        for _ in 0..MOST_ROUNDS {
            let found = Self::of(root);
            found.signal(Signal::KILL);
            if found.all().all(|process| process.status() == ProcessStatus::Zombie) {
                return found.numbers().for_each(|number| _ = process::waitpid(Some(number), WaitOptions::NOHANG));
            }
            std::thread::sleep(TICK);
        }
    }
}
