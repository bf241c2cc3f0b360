//! Child processes, including those that this process did not start itself.

use libc::{c_int, pid_t};
use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};

/// Dropping it ends the process.
pub struct Child {
    process: pid_t,
    ended: bool,
    status: Option<ExitStatus>,
}

impl Child {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        // Safety: no handler is installed. Where a parent left this ignored, no exit status is kept.
        unsafe { libc::signal(libc::SIGCHLD, libc::SIG_DFL) };
        command.spawn().map(|child| Self::adopted(child.id() as pid_t))
    }

    /// A copy that `fork` made, or an orphan that `adopt_orphans` brings to this process.
    pub fn adopted(process: pid_t) -> Self {
        Self { process, ended: process <= 0, status: None }
    }

    /// A number that is not a living child's counts as ended, so no other process is ever signalled.
    pub fn has_ended(&mut self) -> bool {
        self.wait(libc::WNOHANG);
        self.ended
    }

    pub fn signal(&mut self, signal: c_int) {
        if !self.has_ended() {
            // Safety: the number is a child's, and stays so until it has been waited for.
            unsafe { libc::kill(self.process, signal) };
        }
    }

    /// One that has already ended keeps its own exit status.
    pub fn end(&mut self) -> Option<ExitStatus> {
        self.signal(libc::SIGKILL);
        self.wait(0);
        self.status
    }

    fn wait(&mut self, options: c_int) {
        while !self.ended {
            let mut status = 0;
            // Safety: the pointer is to a live integer.
            match unsafe { libc::waitpid(self.process, &mut status, options) } {
                0 => return,
                -1 => self.ended = io::Error::last_os_error().kind() != io::ErrorKind::Interrupted,
                _ => (self.ended, self.status) = (true, Some(ExitStatus::from_raw(status))),
            }
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.end();
    }
}

pub enum Fork {
    Original { copy: pid_t },
    Copy,
}

/// Only for a process that has started no thread.
pub fn fork() -> io::Result<Fork> {
    // Safety: with one thread no lock is held, so the copy may do all that the original may.
    match unsafe { libc::fork() } {
        -1 => Err(io::Error::last_os_error()),
        0 => Ok(Fork::Copy),
        copy => Ok(Fork::Original { copy }),
    }
}

/// Makes a child's children this process's own when it ends. Returns whether the system can.
pub fn adopt_orphans() -> bool {
    cfg_select! {
        // Safety: the call takes no pointers.
        target_os = "linux" => { unsafe { libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong) == 0 } }
        _ => { false }
    }
}

/// Unlike a closed socket, this also reaches a process that is stopped. Only Linux has it.
pub fn signal_when_orphaned(_signal: c_int) {
    #[cfg(target_os = "linux")]
    // Safety: the call takes no pointers.
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, _signal as libc::c_ulong);
    }
}
