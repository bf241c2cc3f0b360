//! The run store: a folder with the campaign, and an instance, record and plan per content key.

use super::RunRecord;
use crate::experiment::{Campaign, Prepared};
use crate::files::{WriteError, write_with};
use crate::input::{Document, InputError};
use crate::problems::{AnyInstance, read_instance};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// Of `campaign.json` and the records. Instances and plans carry their problem's version.
const FORMAT_VERSION: u64 = 1;

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error(transparent)]
    Read(#[from] InputError),
    #[error(transparent)]
    Write(#[from] WriteError),
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u64,
    #[serde(flatten)]
    content: T,
}

pub struct Store {
    root: PathBuf,
}

impl Store {
    /// The store of the results folder `out`.
    pub fn new(out: &Path) -> Self {
        Self { root: out.join("store") }
    }

    fn path(&self, kind: &str, key: &str) -> PathBuf {
        self.root.join(kind).join(format!("{key}.json"))
    }

    pub fn campaign(&self) -> Result<Option<Campaign>, InputError> {
        read_versioned(&self.root.join("campaign.json"))
    }

    pub fn save_campaign(&self, campaign: &Campaign) -> Result<(), WriteError> {
        write_json(&self.root.join("campaign.json"), &Versioned { version: FORMAT_VERSION, content: campaign })
    }

    pub fn instance(&self, hash: &str) -> Result<Box<dyn AnyInstance>, InputError> {
        let path = self.path("instances", hash);
        let value = read_json(&path)
            .ok_or_else(|| InputError::new(&path, "is missing or damaged", "run the experiment again to restore it"))?;
        read_instance(Document::from_value(path, value).root())
    }

    pub fn save_instance(&self, prepared: &Prepared) -> Result<(), WriteError> {
        write_json(&self.path("instances", &prepared.hash), &prepared.instance.to_value())
    }

    /// A damaged record counts as missing, so that the next run replaces it.
    pub fn record(&self, key: &str) -> Result<Option<RunRecord>, InputError> {
        read_versioned(&self.path("runs", key))
    }

    pub fn plan(&self, key: &str) -> Option<Document> {
        let path = self.path("plans", key);
        read_json(&path).map(|plan| Document::from_value(path, plan))
    }

    /// The plan goes first, so that no record is ever without its plan.
    pub fn save(&self, record: &RunRecord, plan: Option<&Value>) -> Result<(), WriteError> {
        if let Some(plan) = plan {
            write_json(&self.path("plans", &record.key), plan)?;
        }
        write_json(&self.path("runs", &record.key), &Versioned { version: FORMAT_VERSION, content: record })
    }
}

fn write_json(path: &Path, content: &impl Serialize) -> Result<(), WriteError> {
    write_with(path, |out| Ok(serde_json::to_writer(out, content)?))
}

fn read_json(path: &Path) -> Option<Value> {
    serde_json::from_slice(&std::fs::read(path).ok()?).ok()
}

fn read_versioned<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, InputError> {
    let Some(value) = read_json(path) else { return Ok(None) };
    if value["version"].as_u64().is_some_and(|version| version > FORMAT_VERSION) {
        return Err(InputError::new(path, "was written by a newer lotlab", "upgrade lotlab, or use another folder"));
    }
    Ok(serde_json::from_value(value).ok())
}
