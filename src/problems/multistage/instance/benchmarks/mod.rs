//! Tempelmeier's two layouts of the capacitated multi-level problem, which is `multistage` without lead times.

mod one_file;
mod three_files;

pub use three_files::is_companion;

use super::Instance;
use crate::input::{Document, InputError};
use serde_json::Value;
use std::path::Path;

/// The literature has two models with lead times. Both plan all items over the same periods, and lotlab does not.
const LEAD_TIME_MEND: &str = "set it to 0, or write the instance in YAML, where a `lead_time` also shifts each \
                              component's planning window";

pub fn recognise(path: &Path, text: &str) -> Option<Result<Instance, InputError>> {
    let file = one_file::recognise(path, text).or_else(|| three_files::recognise(path, text))?;
    // As a YAML file's content, it meets the same checks of cycles, names and size.
    Some(file.and_then(|file: Value| super::read(Document::from_value(path, file).root())))
}

fn resource_name(resource: usize) -> String {
    format!("R{}", resource + 1)
}
