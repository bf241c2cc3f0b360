//! Keeps outputs off the user's own files.

use super::WriteError;
use std::collections::BTreeSet;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// What common file systems allow a name, in bytes.
pub(super) const LONGEST_NAME: usize = 255;

static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Every reader of a user's file calls this, so that no output of this command replaces the file.
pub fn protect_input(path: &Path) {
    let found = path.canonicalize();
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner).extend(found);
}

pub fn is_input(path: &Path) -> bool {
    path.is_file()
        && path.canonicalize().is_ok_and(|path| INPUTS.lock().unwrap_or_else(PoisonError::into_inner).contains(&path))
}

/// Refuses a file that this command has read, and a name that no file can have. Creates nothing.
pub fn ensure_replaceable(path: &Path) -> Result<(), WriteError> {
    let cause = if path.file_name().is_some_and(|name| name.len() > LONGEST_NAME) {
        io::Error::new(ErrorKind::InvalidFilename, "the name is too long")
    } else if is_input(path) {
        io::Error::new(ErrorKind::InvalidInput, "it is part of the instance or of another input, and would be replaced")
    } else {
        return Ok(());
    };
    Err(WriteError::new(path, cause))
}

/// Whether the file starts with these bytes, as an earlier output of the same kind would.
pub fn opens_with(path: &Path, opening: &[u8]) -> bool {
    let mut found = vec![0; opening.len()];
    path.is_file()
        && std::fs::File::open(path).is_ok_and(|mut file| file.read_exact(&mut found).is_ok())
        && found == opening
}

/// Renames a file that is in the way of an output whose name lotlab chose. Returns what to tell the user.
pub fn keep_aside(path: &Path) -> Result<Option<String>, WriteError> {
    ensure_replaceable(path)?;
    let is_broken_link = path.is_symlink() && !path.exists();
    if !path.is_file() && !is_broken_link {
        return Ok(None);
    }
    let kept = rename_aside(path)?;
    Ok(Some(format!("{} was in the way, and is kept as {}", path.display(), kept.display())))
}

/// To the first free name of `NAME.bak`, `NAME.2.bak` and so on.
pub(super) fn rename_aside(path: &Path) -> Result<PathBuf, WriteError> {
    let mut kept = path.with_added_extension("bak");
    for count in 2.. {
        if kept.symlink_metadata().is_err() {
            break;
        }
        kept = path.with_added_extension(format!("{count}.bak"));
    }
    std::fs::rename(path, &kept).map_err(|cause| WriteError::new(path, cause))?;
    Ok(kept)
}
