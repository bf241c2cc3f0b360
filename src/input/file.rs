//! Reads a file's bytes, or refuses what would fill the memory or never end.

use super::InputError;
use std::fs::{File, OpenOptions};
use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::time::{Duration, Instant};

pub(super) const MIB: u64 = 1 << 20;
/// For what people and spreadsheets write.
const MOST_BYTES: u64 = 128 * MIB;
/// For what programs write at length: model files, and tables of runs.
pub const MOST_LISTING_BYTES: u64 = 512 * MIB;
/// A named pipe's writer may start a moment after its reader.
const PATIENCE: Duration = Duration::from_millis(500);

/// The limit that a file's name suggests.
pub(super) fn most_bytes(path: &Path) -> u64 {
    let extension = unpacked_name(path).extension().unwrap_or_default().to_ascii_lowercase();
    if extension == "mps" || extension == "lp" { MOST_LISTING_BYTES } else { MOST_BYTES }
}

/// The file's name without a `.gz`.
pub fn unpacked_name(path: &Path) -> &Path {
    let is_packed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    Path::new(if is_packed { path.file_stem() } else { path.file_name() }.unwrap_or_default())
}

/// What gzip packed, or else the bytes as they are.
pub(super) fn unpacked(path: &Path, bytes: Vec<u8>, most: u64) -> Result<Vec<u8>, InputError> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes);
    }
    match read_past(flate2::read::MultiGzDecoder::new(&bytes[..]), most) {
        Ok(bytes) if bytes.len() as u64 <= most => Ok(bytes),
        Ok(_) => {
            let message = format!("unpacks to more than the limit of {} MiB", most / MIB);
            Err(InputError::new(path, message, "check that it is the right file"))
        }
        Err(error) => {
            let message = format!("is compressed, and cannot be unpacked: {error}");
            Err(InputError::new(path, message, "copy or download the whole file again"))
        }
    }
}

/// All of an ordinary file or of a pipe.
pub(super) fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>, InputError> {
    let refuse = |message: String| InputError::new(path, message, "give the path of a readable file");
    let unreadable = |error: io::Error| refuse(format!("cannot be read: {error}"));
    let too_large = || {
        let mend = "check that it is the right file; if so, split it into smaller parts";
        InputError::new(path, format!("is larger than the limit of {} MiB", most / MIB), mend)
    };
    crate::support::files::protect_input(path);
    let metadata = path.metadata().map_err(unreadable)?;
    let bytes = match metadata.file_type() {
        kind if kind.is_dir() => return Err(refuse("is a folder, not a file".to_owned())),
        kind if kind.is_fifo() => read_pipe(path, most),
        kind if !kind.is_file() => return Err(refuse("is a device, not a file".to_owned())),
        _ if metadata.len() > most => return Err(too_large()),
        _ => File::open(path).and_then(|file| read_past(&file, most)),
    };
    match bytes.map_err(unreadable)? {
        bytes if bytes.len() as u64 > most => Err(too_large()),
        bytes if bytes.is_empty() && !metadata.is_file() => Err(refuse("is a pipe that nothing writes to".to_owned())),
        bytes => Ok(bytes),
    }
}

/// Stops one byte past `most`.
fn read_past(file: impl Read, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(most + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A plain `open` would wait for ever for a writer. A writer that is there may take its time.
fn read_pipe(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let pipe = OpenOptions::new().read(true).custom_flags(libc::O_NONBLOCK).open(path)?;
    // The standard library offers this switch, which suits any descriptor, on sockets only.
    let pipe = UnixStream::from(OwnedFd::from(pipe));
    pipe.set_nonblocking(false)?;
    let (pipe, began) = (File::from(OwnedFd::from(pipe)), Instant::now());
    loop {
        let bytes = read_past(&pipe, most)?;
        if !bytes.is_empty() || began.elapsed() > PATIENCE {
            return Ok(bytes);
        }
        std::thread::sleep(PATIENCE / 50);
    }
}
