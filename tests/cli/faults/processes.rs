//! Starts, finds and signals the processes of one test.

use crate::support::{Ran, Scratch};
use std::fs::File;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// Waits for two minutes at least, which is far less than an endless run's limit.
#[track_caller]
pub fn poll<T>(mut look: impl FnMut() -> Option<T>) -> T {
    for _ in 0..12_000 {
        if let Some(found) = look() {
            return found;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never happened");
}

/// A command in the background, in a process group of its own as under a shell. Dropping it kills it.
pub struct Started<'a> {
    child: Child,
    scratch: &'a Scratch,
    log: String,
}

impl<'a> Started<'a> {
    pub fn new(scratch: &'a Scratch, arguments: &str) -> Self {
        Self::command(scratch, scratch.command(arguments))
    }

    pub fn command(scratch: &'a Scratch, mut command: Command) -> Self {
        command.process_group(0);
        Self::spawn(scratch, command)
    }

    pub fn in_this_group(scratch: &'a Scratch, arguments: &str) -> Self {
        Self::spawn(scratch, scratch.command(arguments))
    }

    fn spawn(scratch: &'a Scratch, mut command: Command) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let log = format!("log-{}", COUNT.fetch_add(1, Ordering::Relaxed));
        let file = |stream: &str| File::create(scratch.path(&format!("{log}.{stream}"))).unwrap();
        let child = command.stdout(file("out")).stderr(file("err")).spawn().unwrap();
        Self { child, scratch, log }
    }

    pub fn id(&self) -> i64 {
        self.child.id().into()
    }

    pub fn has_ended(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }

    pub fn kill(&mut self) {
        self.child.kill().unwrap();
    }

    #[track_caller]
    pub fn await_message(&self, text: &str) {
        poll(|| self.scratch.read(&format!("{}.err", self.log)).contains(text).then_some(()));
    }

    /// Waits until the process catches SIGINT.
    pub fn await_handler(&self) {
        poll(|| {
            let status = std::fs::read_to_string(format!("/proc/{}/status", self.id())).ok()?;
            let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:"))?;
            (u64::from_str_radix(caught.trim(), 16).ok()? & 0b10 != 0).then_some(())
        });
    }

    /// Death by a signal gives the code that a shell would.
    #[track_caller]
    pub fn finish(mut self) -> Ran {
        let status = poll(|| self.child.try_wait().unwrap());
        let [stdout, stderr] = ["out", "err"].map(|stream| self.scratch.read(&format!("{}.{stream}", self.log)));
        Ran { code: status.code().unwrap_or_else(|| 128 + status.signal().unwrap()), stdout, stderr }
    }

    /// Leaves the runner stopped after a worker has ended and before its spare has been started, and
    /// returns the spare.
    #[track_caller]
    pub fn stop_between_runs(&self) -> i64 {
        let is_in = |state: &str, process: i64| stat::<String>(process, STATE).is_some_and(|own| own == state);
        poll(|| {
            children(self.id()).next()?;
            signal("STOP", self.id());
            std::thread::sleep(Duration::from_millis(100));
            let (ended, living): (Vec<i64>, Vec<i64>) = children(self.id()).partition(|child| is_in("Z", *child));
            if let (true, [_], [spare]) = (is_in("T", self.id()), &ended[..], &living[..]) {
                return Some(*spare);
            }
            signal("CONT", self.id());
            None
        })
    }

    /// Waits for `count` workers that have each used 0.4 s, and so are deep in a solve.
    #[track_caller]
    pub fn busy_workers(&self, count: usize) -> Vec<i64> {
        let is_busy = |process: &i64| stat::<u64>(*process, USER_TICKS).is_some_and(|ticks| ticks >= 40);
        poll(|| Some(children(self.id()).filter(is_busy).collect::<Vec<_>>()).filter(|busy| busy.len() == count))
    }
}

impl Drop for Started<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Fields of /proc/PID/stat, counted from the state.
const STATE: usize = 0;
const PARENT: usize = 1;
const USER_TICKS: usize = 11;

fn stat<T: std::str::FromStr>(process: i64, field: usize) -> Option<T> {
    let text = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    text.rsplit_once(')')?.1.split_whitespace().nth(field)?.parse().ok()
}

fn all() -> impl Iterator<Item = i64> {
    std::fs::read_dir("/proc").unwrap().flatten().filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

fn children(parent: i64) -> impl Iterator<Item = i64> {
    all().filter(move |process| stat(*process, PARENT) == Some(parent))
}

/// A negative number is a process group's.
#[track_caller]
pub fn signal(name: &str, process: i64) {
    assert!(Command::new("sh").args(["-c", &format!("kill -s {name} -- {process}")]).status().unwrap().success());
}

/// Waits until no living process has the test's folder as its own.
#[track_caller]
pub fn await_no_process(scratch: &Scratch) {
    let folder = scratch.path("").canonicalize().unwrap();
    let is_here = |process: i64| std::fs::read_link(format!("/proc/{process}/cwd")).is_ok_and(|own| own == folder);
    poll(|| (!all().any(is_here)).then_some(()));
}

/// `sh -c SCRIPT` in the test's folder, where `$0` is lotlab.
pub fn shell(scratch: &Scratch, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_lotlab")]).current_dir(scratch.path(""));
    command
}
