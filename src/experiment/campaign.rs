//! An experiment spelled out: every job, with all that is needed to run it and to report on it.

use super::{Analysis, Job, TableSpec};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Campaign {
    pub name: String,
    pub title: String,
    pub description: Option<String>,
    pub profile: String,
    pub seed: u64,
    /// Equal for campaigns that differ only in the tables chosen.
    pub fingerprint: String,
    pub tables: Vec<TableSpec>,
    #[serde(default)]
    pub analysis: Analysis,
    pub jobs: Vec<Job>,
}

impl Campaign {
    /// Keeps the tables and jobs of an earlier part of the same campaign, so that running one table
    /// after another builds up one report.
    pub fn absorb(&mut self, earlier: Campaign) {
        if earlier.fingerprint != self.fingerprint {
            return;
        }
        let identity = |job: &Job| (job.study.clone(), job.instance.clone(), job.method.clone(), job.task.solver);
        let jobs: IndexMap<_, Job> =
            earlier.jobs.into_iter().chain(self.jobs.drain(..)).map(|job| (identity(&job), job)).collect();
        let tables: IndexMap<_, _> =
            earlier.tables.into_iter().chain(self.tables.drain(..)).map(|table| (table.id.clone(), table)).collect();
        self.jobs = jobs.into_values().collect();
        self.jobs.sort_by_key(|job| job.position);
        self.tables = tables.into_values().collect();
    }
}
