//! How a command ends, and where it speaks.

use crate::input::InputError;
use crate::mip::SolverError;
use crate::runner::StoreError;
use crate::support::files::WriteError;
use crate::support::screen;
use std::io::{self, Write};

pub use crate::runner::tell;

pub type Outcome = Result<Verdict, CliError>;

pub enum Verdict {
    Done,
    /// A run, a check or a comparison failed.
    Failed,
}

impl Verdict {
    pub fn failed_if(failed: bool) -> Self {
        if failed { Self::Failed } else { Self::Done }
    }
}

/// Bad usage or input.
#[derive(Debug, thiserror::Error)]
pub enum CliError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Solver(#[from] SolverError),
    #[error("standard output cannot be written: {0}")]
    Output(io::Error),
    #[error("the worker has no request from `lotlab run` or `lotlab solve`: {0}")]
    Worker(io::Error),
}

/// Results go to standard output, folded to the terminal's width.
pub fn show(text: impl AsRef<str>) -> Result<(), CliError> {
    match screen::columns() {
        Some(columns) => show_verbatim(screen::fold(text.as_ref(), columns)),
        None => show_verbatim(text),
    }
}

/// For JSON, commands and logs, which a line break would change. A reader that has seen enough, like `head`, is no error.
pub fn show_verbatim(text: impl AsRef<str>) -> Result<(), CliError> {
    match writeln!(io::stdout(), "{}", text.as_ref()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(CliError::Output(error)),
        _ => Ok(()),
    }
}
