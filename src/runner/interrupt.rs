//! Ctrl-C, SIGTERM and SIGHUP: each asks the command to put its work in order and stop.

use super::tell;
use crate::support::system;
use libc::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ, c_int};
use signal_hook::iterator::Signals;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

pub(super) const STOP_SIGNALS: [c_int; 3] = [SIGINT, SIGTERM, SIGHUP];
/// A scheduler signals a job's processes one by one, and may come to a worker first.
pub(super) const SIGNAL_SPREAD: Duration = Duration::from_secs(1);
/// How often anything that waits looks for a signal.
pub(super) const TICK: Duration = Duration::from_millis(25);
/// Leaves the report most of the two seconds in which a command stops.
const PATIENCE: Duration = Duration::from_millis(500);
/// `timeout` and a closing terminal send their signal twice at once, which is not a user who insists.
const ECHO: Duration = Duration::from_millis(500);

/// The signal's number, or 0.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on the first stop signal is only noted, and a later one ends the process.
pub fn catch() {
    // SIGHUP is ignored under `nohup`, and stays so.
    let wanted: Vec<c_int> =
        STOP_SIGNALS.into_iter().filter(|signal| *signal != SIGHUP || !system::is_ignored(SIGHUP)).collect();
    for signal in &wanted {
        // One that cannot be caught ends the process, which loses no finished run.
        let _ = signal_hook::flag::register_usize(*signal, Arc::clone(&CAUGHT), *signal as usize);
    }
    let Ok(mut signals) = Signals::new(wanted) else { return };
    let _ = std::thread::Builder::new().spawn(move || {
        let mut first = None;
        for signal in signals.forever() {
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                die_by(signal);
            }
        }
    });
}

/// Makes a write past `ulimit -f` an error, which can be explained, instead of a silent death.
pub fn survive_file_size_limit() {
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}

pub fn is_requested() -> bool {
    CAUGHT.load(SeqCst) != 0
}

/// Ends the process by the signal that it caught, if it caught one.
pub fn obey() {
    if is_requested() {
        die_by(CAUGHT.load(SeqCst) as c_int);
    }
}

/// Ends the process as the signal would have, which tells a shell or `make` to stop too.
fn die_by(signal: c_int) -> ! {
    // A container's first process cannot die by its own signal.
    if std::process::id() != 1 {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    signal_hook::low_level::exit(128 + signal)
}

/// For work that cannot look for a signal and has nothing to lose: if it goes on for long after
/// one, the process ends.
pub fn abandonable<T>(work: impl FnOnce() -> T) -> T {
    let (working, watched) = channel::<()>();
    let goes_on = move |time| watched.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    // Without the thread, a second signal still ends the process.
    let _ = std::thread::Builder::new().spawn(move || {
        while goes_on(TICK) {
            if is_requested() && goes_on(PATIENCE) {
                tell(describe());
                obey();
            }
        }
    });
    let outcome = work();
    drop(working);
    outcome
}

/// Says how to resume.
pub fn describe() -> String {
    let words = std::env::args_os().map(|word| quoted(&word.to_string_lossy())).collect::<Vec<_>>();
    format!("interrupted; finished runs are kept. To resume, run the same command again:\n  {}", words.join(" "))
}

fn quoted(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|letter| letter.is_alphanumeric() || "-_./=,:+".contains(letter)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
