//! The system calls that have no safe form in the standard library, rustix or signal-hook.
#![allow(unsafe_code)]

use libc::c_int;
use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::{AsRawFd, IntoRawFd};

fn checked(answer: c_int) -> io::Result<c_int> {
    if answer < 0 { Err(io::Error::last_os_error()) } else { Ok(answer) }
}

/// Dropping a file hides the error, and NFS reports a full quota only here.
pub fn close(file: File) -> io::Result<()> {
    // Safety: the descriptor is owned, and is never used again.
    checked(unsafe { libc::close(file.into_raw_fd()) }).map(drop)
}

/// The copy's number in the original, and none in the copy. Only for a process that has started no thread.
pub fn fork() -> io::Result<Option<i32>> {
    // Safety: with one thread no lock is held, so the copy may do all that the original may.
    checked(unsafe { libc::fork() }).map(|copy| Some(copy).filter(|copy| *copy != 0))
}

/// Caps the heap, which unlike the address space leaves out the binary and reserved stacks.
pub fn limit_data(bytes: u64) -> io::Result<()> {
    let limit = libc::rlimit { rlim_cur: bytes as libc::rlim_t, rlim_max: bytes as libc::rlim_t };
    // Safety: the pointer is to a live `rlimit`.
    checked(unsafe { libc::setrlimit(libc::RLIMIT_DATA, &limit) }).map(drop)
}

/// The processor time of the children that have been waited for, with their own.
pub fn children_cpu_seconds() -> f64 {
    // Safety: all zeros is a valid `rusage`, and the pointer is to a live one.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime].iter().map(|time| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6).sum()
}

pub fn is_ignored(signal: c_int) -> bool {
    // Safety: all zeros is a valid `sigaction`, and without a new action the call only reads the present one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// For this thread, and the threads and processes that it starts later.
pub fn block(signal: c_int) {
    // Safety: the set is initialised before it is read, and outlives the calls.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigemptyset(&mut set);
        libc::sigaddset(&mut set, signal);
        libc::pthread_sigmask(libc::SIG_BLOCK, &set, std::ptr::null_mut());
    }
}

/// Of a POSIX lock on a file's bytes. These work over NFS, and end with their process however it dies.
#[derive(Clone, Copy)]
pub enum Mode {
    Shared,
    Exclusive,
    Unlocked,
}

fn control_lock(file: &File, command: c_int, bytes: &Range<u32>, mode: Mode) -> io::Result<libc::flock> {
    let kind = match mode {
        Mode::Shared => libc::F_RDLCK,
        Mode::Exclusive => libc::F_WRLCK,
        Mode::Unlocked => libc::F_UNLCK,
    };
    // Safety: all zeros is a valid `flock`, the descriptor is open, and the pointer is to a live value.
    unsafe {
        let mut lock: libc::flock = std::mem::zeroed();
        (lock.l_type, lock.l_whence) = (kind as _, libc::SEEK_SET as _);
        (lock.l_start, lock.l_len) = (bytes.start as _, bytes.len() as _);
        checked(libc::fcntl(file.as_raw_fd(), command, &mut lock)).map(|_| lock)
    }
}

/// False if another process is in the way, and an error where the file system has no locks.
pub fn try_lock(file: &File, bytes: &Range<u32>, mode: Mode) -> io::Result<bool> {
    match control_lock(file, libc::F_SETLK, bytes, mode) {
        Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => Ok(false),
        outcome => outcome.map(|_| true),
    }
}

pub fn is_held_by_another(file: &File, bytes: &Range<u32>) -> bool {
    let found = control_lock(file, libc::F_GETLK, bytes, Mode::Exclusive);
    found.is_ok_and(|lock| lock.l_type != libc::F_UNLCK as libc::c_short)
}

/// Makes C's standard output pass on each line at once, as it would to a terminal.
pub fn flush_c_output_by_line() {
    unsafe extern "C" {
        #[cfg_attr(not(target_os = "linux"), link_name = "__stdoutp")]
        static stdout: *mut libc::FILE;
    }
    // Safety: the C library keeps the stream open, and allocates the buffer itself.
    unsafe { libc::setvbuf(stdout, std::ptr::null_mut(), libc::_IOLBF, 0) };
}
