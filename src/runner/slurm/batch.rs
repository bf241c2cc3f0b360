//! One submission's folder: `slurm/NAME/` with the script, and each task's jobs and log.

use crate::experiment::Job;
use crate::input::InputError;
use crate::planning::digest;
use crate::support::files::{WriteError, write_bytes, write_with};
use serde_json::json;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

const PREFIX: &str = "lotlab-";
/// Every path arrives as an argument, so no name is ever read as shell code or as a directive.
const SCRIPT: &str = "#!/bin/sh\n# Written by lotlab, which gives the command as arguments.\nexec \"$@\"\n";

/// `sbatch` obeys both, and `squeue` only the first.
pub const CLUSTER_VARIABLES: [&str; 2] = ["SLURM_CLUSTERS", "SBATCH_CLUSTERS"];

fn chosen_cluster() -> String {
    let mut values = CLUSTER_VARIABLES.iter().filter_map(|variable| std::env::var(variable).ok());
    values.find(|value| !value.is_empty()).unwrap_or_default()
}

#[derive(Clone, Debug)]
pub struct Batch {
    /// Also the Slurm job's name. It is on disk before `sbatch` starts, which a job's number could not be.
    pub name: String,
    pub folder: PathBuf,
}

impl Batch {
    pub fn root(out: &Path) -> PathBuf {
        out.join("slurm")
    }

    pub fn named(out: &Path, name: String) -> Self {
        Self { folder: Self::root(out).join(&name), name }
    }

    pub fn all(out: &Path) -> Result<Vec<Self>, InputError> {
        let root = Self::root(out);
        let entries = std::fs::read_dir(&root).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
        let entries = entries
            .map_err(|error| InputError::new(&root, format!("cannot be read: {error}"), "check its permissions"))?;
        let names = entries.into_iter().filter_map(|entry| entry.file_name().into_string().ok());
        Ok(names.filter(|name| name.starts_with(PREFIX)).map(|name| Self::named(out, name)).collect())
    }

    pub fn create(out: &Path, campaign: &str, tasks: &[Vec<&Job>]) -> Result<Self, WriteError> {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        let unique = digest(&json!([out.to_string_lossy(), now, std::process::id()]));
        let plain: String = campaign.chars().filter(char::is_ascii_alphanumeric).take(16).collect();
        let batch = Self::named(out, format!("{PREFIX}{plain}-{}", &unique[..10]));
        write_bytes(&batch.script(), SCRIPT)?;
        batch.set_cluster(&chosen_cluster())?;
        for (jobs, task) in tasks.iter().zip(1..) {
            write_with(&batch.file(task, "json"), |out| Ok(serde_json::to_writer(out, jobs)?))?;
        }
        Ok(batch)
    }

    /// Where the batch was submitted. Empty for the cluster that this machine belongs to.
    pub fn cluster(&self) -> String {
        std::fs::read_to_string(self.folder.join("cluster")).unwrap_or_else(|_| chosen_cluster())
    }

    pub fn set_cluster(&self, cluster: &str) -> Result<(), WriteError> {
        write_bytes(&self.folder.join("cluster"), cluster)
    }

    pub fn script(&self) -> PathBuf {
        self.folder.join("job.sh")
    }

    /// Tasks count from 1.
    pub fn file(&self, task: usize, extension: &str) -> PathBuf {
        self.folder.join(format!("task-{task}.{extension}"))
    }

    pub fn tasks(&self) -> impl Iterator<Item = usize> {
        (1..).take_while(|task| self.file(*task, "json").exists())
    }

    pub fn jobs(&self, task: usize) -> Result<Vec<Job>, InputError> {
        let path = self.file(task, "json");
        let jobs = std::fs::read(&path).and_then(|bytes| Ok(serde_json::from_slice(&bytes)?));
        jobs.map_err(|error| {
            let mend = format!(
                "keep the folder on a disk that the nodes share; `scancel --name {}`, and run again",
                self.name
            );
            InputError::new(&path, format!("cannot be read: {error}"), mend)
        })
    }
}
