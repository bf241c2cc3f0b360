//! Writes files so that a reader, or a crash, never sees half of one.

mod guard;
mod names;

pub use guard::{ensure_replaceable, is_input, keep_aside, opens_with, protect_input};
pub use names::{FileNames, safe_file_name};

use super::system::close;
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use tempfile::{NamedTempFile, TempPath};

const TEMPORARY_PREFIX: &str = ".lotlab-unfinished-";

#[derive(Debug, thiserror::Error)]
#[error("{}: cannot be written: {cause}\n  to mend: {}", path.display(), mend(cause))]
pub struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

impl WriteError {
    pub fn new(path: &Path, cause: io::Error) -> Self {
        Self { path: path.to_owned(), cause }
    }
}

fn mend(cause: &io::Error) -> &'static str {
    match cause.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
            "make room on that disk, and run the same command again; the files written before are whole"
        }
        ErrorKind::FileTooLarge => {
            "raise the limit on file size (`ulimit -f`), and run the same command again; the files written before are whole"
        }
        ErrorKind::InvalidFilename => "choose a shorter name",
        ErrorKind::InvalidInput => "write to another place",
        _ => "choose a place that you may write to and that has room",
    }
}

pub fn write_bytes(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), WriteError> {
    write_with(path, |out| out.write_all(bytes.as_ref()))
}

pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), WriteError> {
    Staged::new(path, fill)?.commit()
}

/// A whole file that waits beside its place. Dropping it leaves the place as it was.
pub struct Staged {
    path: PathBuf,
    /// With the file that it replaces. Absent for a device or a pipe, which already has the content.
    waiting: Option<(TempPath, PathBuf)>,
}

impl Staged {
    /// Creates the folder if it is missing. A file that would replace another is synced, since some disks tell of a
    /// failed write only then.
    pub fn new(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self, WriteError> {
        Self::synced_if(path.exists(), path, fill)
    }

    /// Syncing waits until the content would outlast a power cut. That can take longer than a small run.
    pub fn synced_if(
        sync: bool,
        path: &Path,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self, WriteError> {
        Self::stage(sync, path, Box::new(fill))
    }

    fn stage(sync: bool, path: &Path, fill: Fill<'_>) -> Result<Self, WriteError> {
        ensure_replaceable(path)?;
        let write = || {
            let Some(target) = replaced_file(path) else {
                return match fill_and_close(File::options().append(true).create(true).open(path)?, false, fill) {
                    // A reader that has seen enough, like `head`, is no error.
                    Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error),
                    _ => Ok(None),
                };
            };
            let (file, temporary) = temporary_beside(&target)?.into_parts();
            fill_and_close(file, sync, fill)?;
            Ok(Some((temporary, target)))
        };
        Ok(Self { path: path.to_owned(), waiting: write().map_err(|cause| WriteError::new(path, cause))? })
    }

    pub fn commit(self) -> Result<(), WriteError> {
        let Some((temporary, target)) = self.waiting else { return Ok(()) };
        temporary.persist(target).map_err(|failure| WriteError::new(&self.path, failure.error))
    }
}

type Fill<'f> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'f>;

fn fill_and_close(file: File, sync: bool, fill: Fill<'_>) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    fill(&mut out)?;
    let file = out.into_inner()?;
    if let Some(Err(cause)) = sync.then(|| file.sync_data())
        && !matches!(cause.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
    {
        return Err(cause);
    }
    close(file)
}

/// Renames an earlier output that would pass for this command's, and returns its new name. A link, a device and a
/// pipe stay, as they would for a write.
pub fn retire(path: &Path) -> Result<Option<PathBuf>, WriteError> {
    replaced_file(path).filter(|file| file.is_file()).map(|file| guard::rename_aside(&file)).transpose()
}

/// The ordinary file that `path` is, links to or will be. Renaming would replace a device, a pipe or
/// a link itself instead of writing to it.
fn replaced_file(path: &Path) -> Option<PathBuf> {
    match path.symlink_metadata() {
        // These link to what the shell opened, which others may be writing to as well.
        Ok(link) if link.is_symlink() && (path.starts_with("/dev") || path.starts_with("/proc")) => None,
        Ok(other) if !other.is_file() => path.canonicalize().ok().filter(|target| target.is_file()),
        _ => Some(path.to_owned()),
    }
}

/// Fails now if writing `path` would fail after a long solve.
pub fn ensure_writable(path: &Path) -> Result<(), WriteError> {
    ensure_replaceable(path)?;
    let probe = match replaced_file(path) {
        _ if path.is_dir() => Err(ErrorKind::IsADirectory.into()),
        Some(target) => temporary_beside(&target).and_then(|probe| {
            let (file, _removed) = probe.into_parts();
            fill_and_close(file, false, Box::new(|out| out.write_all(b"\n")))
        }),
        None => Ok(()),
    };
    probe.map_err(|cause| WriteError::new(path, cause))
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // The umask narrows this, as for any new file.
    let permissions = || std::fs::Permissions::from_mode(0o666);
    let create = || tempfile::Builder::new().prefix(TEMPORARY_PREFIX).permissions(permissions()).tempfile_in(folder);
    create().or_else(|_| std::fs::create_dir_all(folder).and_then(|()| create()))
}

/// Removes what killed writers left in `folder`. Nobody may be writing there.
pub fn remove_unfinished(folder: &Path) {
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(TEMPORARY_PREFIX.as_bytes()) {
            // One that stays only takes room.
            let _ = std::fs::remove_file(entry.path());
        }
    }
}
