//! The sound files that the mutations start from.

use crate::input::{Document, InputError};
use crate::planning::AnyInstance;
use crate::problems::read_instance;
use serde_json::Value;
use std::path::{Path, PathBuf};

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

pub fn text(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap()
}

pub fn value(text: &str) -> Value {
    Document::parse("sample.yaml", text).unwrap().root().value().clone()
}

pub fn read(text: &str) -> Result<Box<dyn AnyInstance>, InputError> {
    read_instance(Document::parse("a.yaml", text)?.root())
}

pub struct Example {
    pub name: String,
    pub file: Value,
    pub instance: Box<dyn AnyInstance>,
    pub plan: Value,
}

/// Each file of `examples/`, with its optimal plan.
pub fn examples() -> Vec<Example> {
    let files =
        std::fs::read_dir(path("examples")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = files.filter(|name| name.ends_with(".yaml")).collect();
    names.sort();
    let example = |name: String| {
        let (file, plan) = (text(&format!("examples/{name}")), text(&format!("tests/fixtures/plans/{name}")));
        Example { name, file: value(&file), instance: read(&file).unwrap(), plan: value(&plan) }
    };
    names.into_iter().map(example).collect()
}

pub const TRIGEIRO: &str = "    2    3\n    1\n  90\n 1.00 2.00  10. 100.\n 1.50 3.00  20. 200.\n   11   21\n   12   22\n   13   23\n Bi hi su\n";

pub const MULTI_PLANT: &str =
    "2 2\n2\n100\n120\n1 10 50 2\n1.5 12 60 3\n1 11 55 2\n2 9 40 4\n0.2 0.3 0.2 0.4\n5 6 7 8\n9 10 11 12\n0.35\n";
