//! Keeps an earlier solve's files from passing for this one's. They are renamed, and never removed.

use super::outcome::tell;
use crate::support::files::{WriteError, is_input, retire, write_bytes};
use std::path::{Path, PathBuf};

/// In a folder of plan tables: the names of those that the last solve wrote.
const TABLE_LIST: &str = ".lotlab-plan-tables";

/// For a solve that ended without a plan. `output` is a file, or a folder of tables.
pub fn set_aside(output: &Path) -> Result<(), WriteError> {
    if !output.is_dir() {
        return set_file_aside(output);
    }
    if !output.join(TABLE_LIST).exists() && output.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
        tell(format!("no file in {} is from this solve", output.display()));
    }
    earlier_tables(output).iter().try_for_each(|table| set_file_aside(table))
}

/// Lists the tables that are about to be written, and sets aside the earlier ones that they will not replace.
pub fn make_way(folder: &Path, names: &[String]) -> Result<(), WriteError> {
    let is_left = |table: &&PathBuf| !names.iter().any(|name| table.ends_with(name));
    earlier_tables(folder).iter().filter(is_left).try_for_each(|table| set_file_aside(table))?;
    write_bytes(&folder.join(TABLE_LIST), names.join("\n"))
}

/// The list may have come from someone else, so it names only files of its own folder.
fn earlier_tables(folder: &Path) -> Vec<PathBuf> {
    let list = std::fs::read_to_string(folder.join(TABLE_LIST)).unwrap_or_default();
    list.lines().filter_map(|name| Some(folder.join(Path::new(name).file_name()?))).collect()
}

fn set_file_aside(path: &Path) -> Result<(), WriteError> {
    if !is_input(path)
        && let Some(kept) = retire(path)?
    {
        tell(format!("{} is not from this solve, and is kept as {}", path.display(), kept.display()));
    }
    Ok(())
}
