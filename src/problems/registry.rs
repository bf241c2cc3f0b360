//! The list of problems, and the loading of any instance file.

use super::erased::Entry;
use super::{AnyInstance, AnyProblem};
use crate::input::{Document, InputError, Node, read_text, suggest};
use std::path::Path;

#[rustfmt::skip]
pub static PROBLEMS: &[&dyn AnyProblem] = &[
    &Entry::<super::flexibility::Flexibility>::NEW,
    &Entry::<super::multistage::Multistage>::NEW,
    &Entry::<super::distribution::Distribution>::NEW,
    &Entry::<super::freight::Freight>::NEW,
    &Entry::<super::mip::Mip>::NEW,
    &Entry::<super::lotsizing::LotSizing>::NEW,
    &Entry::<super::network::Network>::NEW,
];

/// The problem that `name` gives.
pub fn find_problem(name: Node<'_>) -> Result<&'static dyn AnyProblem, InputError> {
    name.choice(&PROBLEMS.iter().map(|problem| (problem.name(), *problem)).collect::<Vec<_>>())
}

/// Reads lotlab's YAML, or any format that a problem recognises by its content.
pub fn load_instance(path: &Path) -> Result<Box<dyn AnyInstance>, InputError> {
    let text = read_text(path)?;
    match PROBLEMS.iter().find_map(|problem| problem.recognise(path, &text)) {
        Some(instance) => instance,
        None => read_instance(Document::parse(path, text)?.root()),
    }
}

pub fn read_instance(root: Node<'_>) -> Result<Box<dyn AnyInstance>, InputError> {
    let names = PROBLEMS.iter().map(|problem| problem.name());
    let missing = || {
        root.error(
            "`problem` is missing, so this is no instance file",
            format!("start it with `problem:` and {}", suggest("", names)),
        )
    };
    find_problem(root.require("problem", missing)?)?.read(root)
}
