//! The system calls that the standard library lacks: a worker's limits and accounts here, and
//! signals, children and locks below.
#![allow(unsafe_code)]

pub mod children;
pub mod locks;
pub mod signals;

use std::io;
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::net::UnixStream;

/// Moves a socket off a standard stream, which CBC may read or print on, and puts nothing there.
pub fn take_socket(stream: impl AsFd) -> io::Result<UnixStream> {
    let socket = stream.as_fd().try_clone_to_owned()?;
    let null = std::fs::File::options().read(true).write(true).open("/dev/null")?;
    // Safety: both descriptors are open, and nothing else in this process uses the stream.
    if unsafe { libc::dup2(null.as_raw_fd(), stream.as_fd().as_raw_fd()) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(socket.into())
}

/// Caps the heap, which unlike the address space leaves out the binary and reserved stacks.
pub fn limit_memory(mebibytes: u64) -> io::Result<()> {
    let bytes = mebibytes.saturating_mul(1 << 20) as libc::rlim_t;
    let limit = libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
    // Safety: the pointer is to a live `rlimit`.
    if unsafe { libc::setrlimit(libc::RLIMIT_DATA, &limit) } < 0 {
        let error = io::Error::last_os_error();
        // A scheduler may already have set a lower cap, which then stands.
        if error.kind() != io::ErrorKind::PermissionDenied {
            return Err(error);
        }
    }
    Ok(())
}

pub fn cpu_seconds() -> Option<f64> {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // Safety: the pointer is to a live `timespec`.
    let read = unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) } == 0;
    read.then_some(time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9)
}

/// From /proc, because `getrusage` starts a child at its parent's peak.
pub fn peak_memory_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? / 1024.0)
}
