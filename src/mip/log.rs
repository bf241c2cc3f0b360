//! The switch for the solvers' own output.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_LOGGING: AtomicBool = AtomicBool::new(false);

/// From now on every back end writes its own output to this process's standard error. The solvers print on
/// standard output, so that goes there too: this is for a worker, which has no other use for it.
pub fn log_solver_output() -> std::io::Result<()> {
    rustix::stdio::dup2_stdout(std::io::stderr())?;
    crate::support::system::flush_c_output_by_line();
    IS_LOGGING.store(true, Relaxed);
    Ok(())
}

pub(super) fn is_logging() -> bool {
    IS_LOGGING.load(Relaxed)
}
