//! How the processes that share a results folder keep out of each other's way.
//!
//! Each lock is a byte of one file. Where the file system has no locks, all are granted: runs may
//! then be solved twice, but every file is still whole.

use super::{Store, checksum};
use crate::input::InputError;
use crate::runner::interrupt::{self, TICK};
use crate::runner::tell;
use crate::support::system::{Mode, is_held_by_another, try_lock};
use std::fs::File;
use std::ops::Range;

/// Held to write the campaign, the instances or the report.
const FOLDER: Range<u32> = 0..1;
/// Shared by all that are working on the stored campaign.
const CAMPAIGN: Range<u32> = 1..2;
/// One is held to solve a family or to write its runs. Families that draw one byte only take turns.
const FAMILIES: Range<u32> = 2..2 + (1 << 28);

/// A process must have only one for a folder: closing the file gives up all its locks.
pub struct Locks(Option<File>);

pub struct Held<'a> {
    /// Absent where there are no locks.
    file: Option<&'a File>,
    bytes: Range<u32>,
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        let _ = self.file.map(|file| try_lock(file, &self.bytes, Mode::Unlocked));
    }
}

impl Store {
    /// Creates the store's folder, and that of its runs before anyone looks for it. One that cannot be written shows at the first file that matters.
    pub fn locks(&self) -> Result<Locks, InputError> {
        let path = self.root.join("lock");
        if !path.exists() {
            // A store of a newer format is refused before anything is added to it.
            self.find_campaign()?;
        }
        let open = |()| File::options().read(true).append(true).create(true).open(path);
        Ok(Locks(std::fs::create_dir_all(self.root.join("runs")).and_then(open).ok()))
    }
}

impl Locks {
    fn try_hold(&self, bytes: Range<u32>) -> Option<Held<'_>> {
        match self.0.as_ref().map(|file| try_lock(file, &bytes, Mode::Exclusive)) {
            Some(Ok(granted)) => granted.then(|| Held { file: self.0.as_ref(), bytes }),
            Some(Err(_)) | None => Some(Held { file: None, bytes }),
        }
    }

    /// Waits for it.
    pub fn folder(&self) -> Held<'_> {
        self.try_hold(FOLDER).unwrap_or_else(|| {
            tell("waiting for another lotlab that is writing to this folder");
            interrupt::abandonable(|| {
                loop {
                    std::thread::sleep(TICK);
                    if let Some(held) = self.try_hold(FOLDER) {
                        return held;
                    }
                }
            })
        })
    }

    /// Lasts as long as `self`.
    pub fn join_campaign(&self) {
        let _ = self.0.as_ref().map(|file| try_lock(file, &CAMPAIGN, Mode::Shared));
    }

    pub fn is_campaign_in_use(&self) -> bool {
        self.0.as_ref().is_some_and(|file| is_held_by_another(file, &CAMPAIGN))
    }

    pub(in crate::runner) fn family(&self, name: &str) -> Option<Held<'_>> {
        let byte = FAMILIES.start + u32::from_str_radix(&checksum(name.as_bytes())[..7], 16).unwrap_or_default();
        self.try_hold(byte..byte + 1)
    }

    /// Only where it is certain that no other process is writing a run.
    pub(in crate::runner) fn all_families(&self) -> Option<Held<'_>> {
        self.try_hold(FAMILIES).filter(|held| held.file.is_some())
    }
}
