//! POSIX locks on a file's bytes. They work over NFS, and end with their process however it dies.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::AsRawFd;

#[derive(Clone, Copy)]
pub enum Mode {
    Shared,
    Exclusive,
    Unlocked,
}

fn control(file: &File, command: libc::c_int, bytes: &Range<u32>, mode: Mode) -> io::Result<libc::flock> {
    // Safety: all zeros is a valid `flock`.
    let mut lock: libc::flock = unsafe { std::mem::zeroed() };
    lock.l_type = match mode {
        Mode::Shared => libc::F_RDLCK,
        Mode::Exclusive => libc::F_WRLCK,
        Mode::Unlocked => libc::F_UNLCK,
    } as _;
    (lock.l_whence, lock.l_start, lock.l_len) = (libc::SEEK_SET as _, bytes.start as _, bytes.len() as _);
    // Safety: the descriptor is open, and the pointer is to a live `flock`.
    if unsafe { libc::fcntl(file.as_raw_fd(), command, &mut lock) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(lock)
}

/// False if another process is in the way, and an error where the file system has no locks.
pub fn try_lock(file: &File, bytes: &Range<u32>, mode: Mode) -> io::Result<bool> {
    match control(file, libc::F_SETLK, bytes, mode) {
        Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => Ok(false),
        outcome => outcome.map(|_| true),
    }
}

pub fn is_held_by_another(file: &File, bytes: &Range<u32>) -> bool {
    control(file, libc::F_GETLK, bytes, Mode::Exclusive).is_ok_and(|lock| lock.l_type != libc::F_UNLCK as libc::c_short)
}
