//! Catches the signals that ask a program to stop.

use libc::c_int;
use std::sync::atomic::{AtomicI32, AtomicU64, Ordering::SeqCst};

pub const STOP_SIGNALS: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];
/// `timeout` and a closing terminal send their signal twice at once, which is not a user who insists.
const ECHO_MILLISECONDS: u64 = 500;

static CAUGHT: AtomicI32 = AtomicI32::new(0);
static CAUGHT_AT: AtomicU64 = AtomicU64::new(0);

extern "C" fn note(signal: c_int) {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // Safety: the pointer is to a live `timespec`, and a handler may make this call.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time) };
    let now = 1 + time.tv_sec as u64 * 1000 + time.tv_nsec as u64 / 1_000_000;
    match CAUGHT_AT.compare_exchange(0, now, SeqCst, SeqCst) {
        Ok(_) => CAUGHT.store(signal, SeqCst),
        Err(first) if now > first + ECHO_MILLISECONDS => die_by(signal),
        Err(_) => {}
    }
}

/// From now on the first stop signal is only noted, and a later one ends the process.
pub fn catch() {
    for signal in STOP_SIGNALS {
        // Safety: the handler touches only atomics and calls that are safe in a handler.
        unsafe {
            let before = libc::signal(signal, note as extern "C" fn(c_int) as libc::sighandler_t);
            // As under `nohup`.
            if signal == libc::SIGHUP && before == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

pub fn caught() -> Option<c_int> {
    Some(CAUGHT.load(SeqCst)).filter(|signal| *signal != 0)
}

/// Ends the process as the signal would have, which tells a shell or `make` to stop too.
pub fn die_by(signal: c_int) -> ! {
    // Safety: these calls take no pointers, and a handler may make them.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        set_blocked(signal, false);
        libc::raise(signal);
        // A container's first process survives that.
        libc::_exit(128 + signal)
    }
}

/// For this thread, and those that it starts later.
pub fn set_blocked(signal: c_int, blocked: bool) {
    // Safety: the set is initialised before it is read, and outlives the calls.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigemptyset(&mut set);
        libc::sigaddset(&mut set, signal);
        libc::pthread_sigmask(if blocked { libc::SIG_BLOCK } else { libc::SIG_UNBLOCK }, &set, std::ptr::null_mut());
    }
}

/// Makes a write past `ulimit -f` an error, which can be explained, instead of a silent death.
pub fn survive_file_size_limit() {
    // Safety: no handler is installed.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}
