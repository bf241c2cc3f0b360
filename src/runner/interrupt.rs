//! Ctrl-C, SIGTERM and SIGHUP: each asks the command to put its work in order and stop.

use super::process::signals;
use super::tell;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

pub use signals::{catch, survive_file_size_limit};

/// How often anything that waits looks for a signal.
pub(super) const TICK: Duration = Duration::from_millis(25);
/// Leaves the report most of the two seconds in which a command stops.
const PATIENCE: Duration = Duration::from_millis(500);

pub fn is_requested() -> bool {
    signals::caught().is_some()
}

/// Ends the process by the signal that it caught, if it caught one.
pub fn obey() {
    if let Some(signal) = signals::caught() {
        signals::die_by(signal);
    }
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
