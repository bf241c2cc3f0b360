//! Child processes, including those that this process did not start itself.

use super::interrupt::TICK;
use crate::support::system::is_ignored;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{self, Pid, Signal, WaitOptions};
use std::io::{self, PipeReader, PipeWriter, Read};
use std::os::fd::BorrowedFd;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};
use std::sync::Arc;

/// Dropping it ends the process.
pub struct Child {
    pub number: u32,
    /// Until it has been waited for.
    process: Option<Pid>,
    status: Option<ExitStatus>,
}

impl Child {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        // Where a parent left this ignored, no exit status is kept.
        if is_ignored(libc::SIGCHLD) {
            signal_hook::flag::register(libc::SIGCHLD, Arc::default())?;
        }
        command.spawn().map(|child| Self::adopted(child.id() as i32))
    }

    /// A copy that `fork` made, or an orphan that `adopt_orphans` brings to this process.
    pub fn adopted(process: i32) -> Self {
        Self { number: process as u32, process: Pid::from_raw(process.max(0)), status: None }
    }

    /// A number that is not a living child's counts as ended, so no other process is ever signalled.
    pub fn has_ended(&mut self) -> bool {
        self.wait(WaitOptions::NOHANG);
        self.process.is_none()
    }

    pub fn signal(&mut self, signal: Signal) {
        if let (false, Some(process)) = (self.has_ended(), self.process) {
            let _ = process::kill_process(process, signal);
        }
    }

    /// One that has already ended keeps its own exit status.
    pub fn end(&mut self) -> Option<ExitStatus> {
        self.signal(Signal::KILL);
        self.wait(WaitOptions::empty());
        self.status
    }

    fn wait(&mut self, options: WaitOptions) {
        while self.process.is_some() {
            match process::waitpid(self.process, options) {
                Ok(None) => return,
                Ok(Some((_, status))) => {
                    (self.process, self.status) = (None, Some(ExitStatus::from_raw(status.as_raw())))
                }
                Err(Errno::INTR) => {}
                Err(_) => self.process = None,
            }
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.end();
    }
}

/// Makes a child's children this process's own when it ends. Returns whether the system can.
pub fn adopt_orphans() -> bool {
    cfg_select! {
        target_os = "linux" => { process::set_child_subreaper(Some(process::getpid())).is_ok() }
        _ => { false }
    }
}

/// Waits until one of the streams can be read or has closed, for a tick at most.
pub fn await_output<const COUNT: usize>(streams: [BorrowedFd<'_>; COUNT]) {
    let mut awaited = streams.map(|stream| PollFd::from_borrowed_fd(stream, PollFlags::IN));
    let _ = poll(&mut awaited, Timespec::try_from(TICK).ok().as_ref());
}

/// A pipe whose reader never waits.
pub fn output_pipe() -> io::Result<(PipeReader, PipeWriter)> {
    let (reader, writer) = io::pipe()?;
    rustix::io::ioctl_fionbio(&reader, true)?;
    Ok((reader, writer))
}

/// What is in such a pipe now, and whether it is still open.
pub fn take_output(pipe: &PipeReader) -> (Vec<u8>, bool) {
    /// No less than a pipe holds, and an end to a flood.
    const MOST_BYTES: u64 = 1 << 20;
    let mut output = Vec::new();
    let is_open = pipe.take(MOST_BYTES).read_to_end(&mut output).is_err() || !output.is_empty();
    (output, is_open)
}

/// Unlike a closed socket, this also reaches a process that is stopped. Only Linux has it.
pub fn signal_when_orphaned(_signal: Signal) {
    #[cfg(target_os = "linux")]
    let _ = process::set_parent_process_death_signal(Some(_signal));
}
