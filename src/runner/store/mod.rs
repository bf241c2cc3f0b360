//! The run store: a folder with the campaign, and an instance, record and plan per content key.

mod locks;
mod runs;
mod seal;

pub use locks::Locks;
pub(super) use runs::{is_consistent, plan_fault};
pub(super) use seal::checksum;

use crate::experiment::{Campaign, Prepared};
use crate::input::{Document, InputError};
use crate::planning::AnyInstance;
use crate::problems::read_instance;
use crate::support::files::{Staged, WriteError, remove_unfinished, write_bytes};
use seal::{Flaw, seal, unseal};
use serde::de::DeserializeOwned;
use std::collections::HashSet;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

const RUN_AGAIN: &str = "run the experiment again into this folder to restore it";

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error(transparent)]
    Read(#[from] InputError),
    #[error(transparent)]
    Write(#[from] WriteError),
}

pub enum Found<T> {
    Whole(T),
    Missing,
    Damaged(Damage),
}

impl<T> Found<T> {
    pub fn whole(self) -> Option<T> {
        if let Self::Whole(content) = self { Some(content) } else { None }
    }

    pub(super) fn and_then<U>(
        self,
        next: impl FnOnce(T) -> Result<Found<U>, InputError>,
    ) -> Result<Found<U>, InputError> {
        match self {
            Self::Whole(content) => next(content),
            Self::Missing => Ok(Found::Missing),
            Self::Damaged(damage) => Ok(Found::Damaged(damage)),
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{} is damaged: {reason}", path.display())]
pub struct Damage {
    path: PathBuf,
    reason: String,
}

impl Damage {
    fn new(path: &Path, reason: impl Into<String>) -> Self {
        Self { path: path.to_owned(), reason: reason.into() }
    }

    fn into_error(self) -> InputError {
        InputError::new(self.path, format!("is damaged: {}", self.reason), RUN_AGAIN)
    }
}

pub struct Store {
    root: PathBuf,
}

impl Store {
    /// The store of the results folder `out`.
    pub fn new(out: &Path) -> Self {
        Self { root: out.join("store") }
    }

    /// `kind` is `instances`, `runs` or `plans`.
    pub fn path(&self, kind: &str, key: &str) -> PathBuf {
        self.root.join(kind).join(format!("{key}.json"))
    }

    fn campaign_path(&self) -> PathBuf {
        self.root.join("campaign.json")
    }

    pub fn find_campaign(&self) -> Result<Found<Campaign>, InputError> {
        let path = self.campaign_path();
        read(&path).and_then(|bytes| open(&path, &bytes))?.and_then(|(campaign, _)| {
            Ok(if has_plain_names(&campaign) {
                Found::Whole(campaign)
            } else {
                Found::Damaged(Damage::new(&path, "it has a key or an id that cannot name a file"))
            })
        })
    }

    /// For the commands that cannot restore a damaged one.
    pub fn campaign(&self) -> Result<Option<Campaign>, InputError> {
        match self.find_campaign()? {
            Found::Damaged(damage) => Err(damage.into_error()),
            found => Ok(found.whole()),
        }
    }

    pub fn has_campaign(&self) -> bool {
        self.campaign_path().exists()
    }

    /// Much quicker than reading the stored one.
    pub fn holds_campaign(&self, campaign: &Campaign) -> bool {
        let stored = read(&self.campaign_path()).whole().map(|bytes| checksum(&bytes));
        stored.is_some_and(|stored| stored == checksum(&seal(campaign)))
    }

    pub fn save_campaign(&self, campaign: &Campaign) -> Result<(), WriteError> {
        Staged::synced_if(true, &self.campaign_path(), |out| out.write_all(&seal(campaign)))?.commit()
    }

    /// The file's bytes, which its name vouches for.
    pub(super) fn find_instance(&self, hash: &str) -> Found<Vec<u8>> {
        let path = self.path("instances", hash);
        match read(&path) {
            Found::Whole(bytes) if checksum(&bytes) != hash => {
                let reason = seal::parse(&bytes).err().unwrap_or("it has changed since it was written");
                Found::Damaged(Damage::new(&path, reason))
            }
            found => found,
        }
    }

    pub fn instance(&self, hash: &str) -> Result<Box<dyn AnyInstance>, InputError> {
        let path = self.path("instances", hash);
        let value = match self.find_instance(hash) {
            Found::Whole(bytes) => seal::parse(&bytes).map_err(|reason| Damage::new(&path, reason).into_error())?,
            Found::Missing => return Err(InputError::new(&path, "is missing", RUN_AGAIN)),
            Found::Damaged(damage) => return Err(damage.into_error()),
        };
        read_instance(Document::from_value(path, value).root())
    }

    pub(super) fn save_instance(&self, prepared: &Prepared) -> Result<(), WriteError> {
        write_bytes(&self.path("instances", &prepared.hash), prepared.instance.to_value().to_string())
    }

    pub(super) fn copy_instance(&self, hash: &str, source: &Self) -> Result<(), WriteError> {
        let lacking = self.find_instance(hash).whole().is_none();
        let bytes = lacking.then(|| source.find_instance(hash).whole()).flatten();
        bytes.map_or(Ok(()), |bytes| write_bytes(&self.path("instances", hash), bytes))
    }

    pub fn log_path(&self, key: &str) -> PathBuf {
        self.root.join("logs").join(format!("{key}.log"))
    }

    /// Without a log, that of an earlier attempt goes.
    pub(super) fn set_log(&self, key: &str, log: Option<Vec<u8>>) -> Result<(), WriteError> {
        let Some(log) = log else {
            let _ = std::fs::remove_file(self.log_path(key));
            return Ok(());
        };
        write_bytes(&self.log_path(key), log)
    }

    pub(super) fn damaged_folder(&self) -> PathBuf {
        self.root.join("damaged")
    }

    /// Moves a file of the store to where nothing reads it.
    fn move_aside(&self, path: &Path) -> Result<(), WriteError> {
        let name = path.strip_prefix(&self.root).unwrap_or(path).to_string_lossy().replace('/', "-");
        let aside = self.damaged_folder().join(name);
        match std::fs::create_dir_all(self.damaged_folder()).and_then(|()| std::fs::rename(path, &aside)) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => Err(WriteError::new(&aside, cause)),
            _ => Ok(()),
        }
    }

    pub(super) fn set_aside(&self, damage: &Damage) -> Result<(), WriteError> {
        self.move_aside(&damage.path)
    }

    /// The states of families that have nothing left to share.
    pub(super) fn settled(&self) -> HashSet<String> {
        std::fs::read_to_string(self.root.join("settled.txt")).unwrap_or_default().lines().map(str::to_owned).collect()
    }

    /// A lost line only makes the family share again.
    pub(super) fn mark_settled(&self, state: &str) {
        let file = std::fs::File::options().append(true).create(true).open(self.root.join("settled.txt"));
        let _ = file.and_then(|mut file| file.write_all(format!("{state}\n").as_bytes()));
    }

    pub(super) fn remove_unfinished_files(&self) {
        ["", "instances", "runs", "plans", "logs"].iter().for_each(|folder| remove_unfinished(&self.root.join(folder)));
    }
}

/// A folder may come from someone else, and these name the files that are read and written in it.
fn has_plain_names(campaign: &Campaign) -> bool {
    let mut hashes = campaign.jobs.iter().flat_map(|job| [&job.key, &job.instance_hash]);
    let plots = campaign.analysis.plots.iter().flatten().map(|plot| &plot.id);
    let mut ids = campaign.tables.iter().map(|table| &table.id).chain(plots);
    hashes.all(|hash| hash.bytes().all(|letter| letter.is_ascii_hexdigit())) && ids.all(|id| !id.contains(['/', '\n']))
}

fn read(path: &Path) -> Found<Vec<u8>> {
    match std::fs::read(path) {
        Ok(bytes) => Found::Whole(bytes),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Found::Missing,
        Err(error) => Found::Damaged(Damage::new(path, format!("it cannot be read: {error}"))),
    }
}

/// The content, and whether a checksum vouches for it.
fn open<T: DeserializeOwned>(path: &Path, bytes: &[u8]) -> Result<Found<(T, bool)>, InputError> {
    match unseal(bytes) {
        Ok(opened) => Ok(Found::Whole(opened)),
        Err(Flaw::Damaged(reason)) => Ok(Found::Damaged(Damage::new(path, reason))),
        Err(Flaw::Newer) => {
            Err(InputError::new(path, "was written by a newer lotlab", "upgrade lotlab, or use another folder"))
        }
    }
}
