//! Writes files so that a reader, or a crash, never sees half of one.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

#[derive(Debug, thiserror::Error)]
#[error("{}: cannot be written: {cause}\n  to mend: choose a place that you may write to and that has room", path.display())]
pub struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Every reader of a user's file calls this, so that no output of this command replaces the file.
pub fn protect_input(path: &Path) {
    let found = path.canonicalize();
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner).extend(found);
}

fn is_input(path: &Path) -> bool {
    path.is_file()
        && path.canonicalize().is_ok_and(|path| INPUTS.lock().unwrap_or_else(PoisonError::into_inner).contains(&path))
}

pub fn write_bytes(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), WriteError> {
    write_with(path, |out| out.write_all(bytes.as_ref()))
}

/// Creates the folder, fills a temporary file in it, and renames that to `path`.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), WriteError> {
    let write = || {
        if is_input(path) {
            return Err(io::Error::other("it is an input of this command"));
        }
        // Renaming would replace a device, a pipe or a link instead of writing to it.
        if path.symlink_metadata().is_ok_and(|existing| !existing.is_file()) {
            return fill(&mut std::fs::File::create(path)?);
        }
        let mut out = BufWriter::new(temporary_beside(path)?);
        fill(&mut out)?;
        out.into_inner()?.persist(path)?;
        Ok(())
    };
    write().map_err(|cause| WriteError { path: path.to_owned(), cause })
}

/// Fails now if writing `path` would fail after a long solve.
pub fn ensure_writable(path: &Path) -> Result<(), WriteError> {
    let probe = match path.symlink_metadata() {
        _ if path.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(existing) if !existing.is_file() => Ok(()),
        _ => temporary_beside(path).map(drop),
    };
    probe.map_err(|cause| WriteError { path: path.to_owned(), cause })
}

fn temporary_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    // The umask narrows this, as for any new file.
    tempfile::Builder::new().permissions(std::fs::Permissions::from_mode(0o666)).tempfile_in(folder)
}

/// `name` with only the characters that every file system takes.
pub fn safe_file_name(name: &str) -> String {
    let safe: String = name
        .chars()
        .map(|letter| if letter.is_alphanumeric() || "-_.".contains(letter) { letter } else { '_' })
        .collect();
    if safe.starts_with('.') { format!("_{safe}") } else { safe }
}
