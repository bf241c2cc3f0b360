//! The files that an experiment names by paths and patterns.

use super::levels::distinct_levels;
use crate::input::{InputError, Node, unpacked_name};
use crate::problems::is_companion;
use indexmap::IndexSet;
use std::collections::HashSet;
use std::path::PathBuf;

pub fn named_files(patterns: Node<'_>) -> Result<Vec<(String, PathBuf)>, InputError> {
    let mut paths = IndexSet::new();
    for pattern in distinct_levels(patterns)? {
        paths.extend(matching_files(pattern)?);
    }
    let stem = |path: &PathBuf| unpacked_name(path).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let stems_differ = paths.iter().map(stem).collect::<HashSet<_>>().len() == paths.len();
    let name = |path: &PathBuf| if stems_differ { stem(path) } else { path.display().to_string() };
    Ok(paths.into_iter().map(|path| (name(&path), path)).collect())
}

fn matching_files(pattern: Node<'_>) -> Result<Vec<PathBuf>, InputError> {
    let path = pattern.path()?;
    if path.is_file() {
        return Ok(vec![path]);
    }
    // Brackets in the name of the experiment's own folder are no pattern.
    let (whole, written) = (path.to_string_lossy(), pattern.text()?);
    let folder = whole.strip_suffix(&written).unwrap_or_default();
    let matches = glob::glob(&(glob::Pattern::escape(folder) + &written))
        .map_err(|error| pattern.error(error.to_string(), "use `*`, `?` and `[0-9]` as in a shell"))?;
    let mut files: Vec<PathBuf> = matches.flatten().filter(|path| path.is_file()).collect();
    // An instance in several files is read from its main one. Without any, the others' error says so.
    if !files.iter().all(|path| is_companion(path)) {
        files.retain(|path| !is_companion(path));
    }
    if files.is_empty() {
        return Err(pattern.error(format!("no file matches `{whole}`"), "give paths from the experiment file's folder"));
    }
    Ok(files)
}
