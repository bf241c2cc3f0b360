//! Reads MPS and LP files into a `Model`.
//!
//! The solvers' own readers are not used: they disagree with each other, name no line in their
//! errors, and skip what they do not understand.

mod draft;
mod lp;
mod lp_tokens;
mod lp_words;
mod lp_writers;
mod mps;
mod mps_lines;
#[cfg(test)]
mod tests;

use super::Model;
use crate::input::InputError;
use std::path::Path;

/// What is wrong with a file, before its place is known.
#[derive(Debug)]
struct Fault {
    message: String,
    mend: String,
}

impl Fault {
    fn new(message: impl Into<String>, mend: impl Into<String>) -> Self {
        Self { message: message.into(), mend: mend.into() }
    }

    fn unsupported(what: &str) -> Self {
        Self::new(
            format!("{what} is not supported"),
            "state the model with linear constraints over continuous and integer variables",
        )
    }

    fn cut_short(last_word: &str) -> Self {
        Self::new(
            format!("the file ends without `{last_word}`, so it may be cut short"),
            format!("copy the whole file, or end it with a line `{last_word}`"),
        )
    }
}

/// A fault and its line, counted from 1.
type Located = (usize, Fault);

/// The model in `text`, if the file's name or first words show an MPS or LP file.
pub fn read_model(path: &Path, text: &str) -> Option<Result<Model, InputError>> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let read = match name.trim_end_matches(".gz").rsplit('.').collect::<Vec<_>>()[..] {
        _ if mps_lines::looks_like_mps(text) => mps::read(text),
        _ if lp_tokens::looks_like_lp(text) => lp::read(text),
        ["mps", _, ..] => mps::read(text),
        ["lp", _, ..] => lp::read(text),
        _ => return None,
    };
    let placed = |(line, fault): Located| InputError::new(path, fault.message, fault.mend).at_line(line);
    Some(read.map_err(placed).map(|(model, warnings)| {
        warnings.one_of_each_kind().for_each(|warning| placed(warning).warn());
        model
    }))
}

#[cfg(test)]
pub fn lp_model(text: &str) -> Model {
    read_model(Path::new("test.lp"), text).unwrap().unwrap()
}
