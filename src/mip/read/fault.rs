//! What a reader finds wrong.

use crate::input::InputError;
use std::path::Path;

/// What is wrong with a file, before its place is known.
#[derive(Debug)]
pub struct Fault {
    pub message: String,
    pub mend: String,
}

impl Fault {
    pub fn new(message: impl Into<String>, mend: impl Into<String>) -> Self {
        Self { message: message.into(), mend: mend.into() }
    }

    pub fn unsupported(what: &str) -> Self {
        Self::new(
            format!("{what} is not supported"),
            "state the model with linear constraints over continuous and integer variables",
        )
    }

    pub fn cut_short(last_word: &str) -> Self {
        Self::new(
            format!("the file ends without `{last_word}`, so it may be cut short"),
            format!("copy the whole file, or end it with a line `{last_word}`"),
        )
    }
}

/// A fault and its line, counted from 1.
pub type Located = (usize, Fault);

pub fn placed(path: &Path, (line, fault): Located) -> InputError {
    InputError::new(path, fault.message, fault.mend).at_line(line)
}
