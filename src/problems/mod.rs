//! The list of problems, and the loading of any instance file.

mod distribution;
mod flexibility;
mod freight;
mod lotsizing;
mod model_file;
mod multistage;
mod network;

use crate::input::{Document, InputError, Node, is_named_as_workbook, read_instance_book, read_text, suggest};
use crate::planning::{AnyInstance, AnyProblem, Entry};
use std::path::Path;

pub use multistage::is_companion;

#[rustfmt::skip]
pub static PROBLEMS: &[&dyn AnyProblem] = &[
    &Entry::<flexibility::Flexibility>::NEW,
    &Entry::<multistage::Multistage>::NEW,
    &Entry::<distribution::Distribution>::NEW,
    &Entry::<freight::Freight>::NEW,
    &Entry::<model_file::ModelFile>::NEW,
    &Entry::<lotsizing::LotSizing>::NEW,
    &Entry::<network::Network>::NEW,
];

/// The problem that `name` gives.
pub fn find_problem(name: Node<'_>) -> Result<&'static dyn AnyProblem, InputError> {
    name.choice(&PROBLEMS.iter().map(|problem| (problem.name(), *problem)).collect::<Vec<_>>())
}

/// Reads lotlab's YAML or workbook, or any format that a problem recognises by its content.
pub fn load_instance(path: &Path) -> Result<Box<dyn AnyInstance>, InputError> {
    if is_named_as_workbook(path) {
        return read_instance(read_instance_book(path, |root| Ok(problem_of(root)?.tables()))?.root());
    }
    let text = read_text(path)?;
    match PROBLEMS.iter().find_map(|problem| problem.recognise(path, &text)) {
        Some(instance) => instance,
        None => read_instance(Document::parse(path, text)?.root()),
    }
}

pub fn read_instance(root: Node<'_>) -> Result<Box<dyn AnyInstance>, InputError> {
    problem_of(root)?.read(root)
}

fn problem_of(root: Node<'_>) -> Result<&'static dyn AnyProblem, InputError> {
    let names = PROBLEMS.iter().map(|problem| problem.name());
    let missing = || {
        root.error(
            "`problem` is missing, so this is no instance file",
            format!("start it with `problem:` and {}", suggest("", names)),
        )
    };
    find_problem(root.require("problem", missing)?)
}
