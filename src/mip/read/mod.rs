//! Reads MPS and LP files into a `Model`.
//!
//! The solvers' own readers are not used: they disagree with each other, name no line in their
//! errors, and skip what they do not understand.

mod draft;
mod fault;
mod lp;
mod lp_tokens;
mod lp_words;
mod lp_writers;
mod mps;
mod mps_lines;
mod solution;
#[cfg(test)]
mod tests;

pub use solution::read_solution;

use super::Model;
use crate::input::InputError;
use fault::placed;
use std::path::Path;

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
    Some(read.map_err(|fault| placed(path, fault)).map(|(model, warnings)| {
        warnings.one_of_each_kind().for_each(|warning| placed(path, warning).warn());
        model
    }))
}

#[cfg(test)]
pub fn lp_model(text: &str) -> Model {
    read_model(Path::new("test.lp"), text).unwrap().unwrap()
}
