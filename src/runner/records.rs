//! A campaign's records in memory, without their instances and plans.

use super::progress::describe_job;
use super::store::{Damage, Found, checksum};
use super::{RunRecord, Status, Store};
use crate::experiment::Job;
use crate::input::InputError;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::fmt;

/// With the checksum of the file that it came from.
type Entry = (String, Box<RunRecord>);

/// By key.
#[derive(Default)]
pub struct Records(HashMap<String, Entry>);

pub struct DamagedRun<'a> {
    pub job: &'a Job,
    pub damage: Damage,
}

impl fmt::Display for DamagedRun<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", describe_job(self.job), self.damage)
    }
}

impl Records {
    pub fn get(&self, key: &str) -> Option<&RunRecord> {
        self.0.get(key).map(|(_, record)| record.as_ref())
    }

    /// Whether the job has no record, a failed one, or one whose verdict was never confirmed.
    pub fn lacks(&self, job: &Job) -> bool {
        self.get(&job.key).is_none_or(RunRecord::is_to_repeat)
    }

    pub fn has_failed(&self, job: &Job) -> bool {
        self.get(&job.key).is_some_and(|record| record.status == Status::Failed)
    }

    /// Catches up with the store, and opens only the runs that have changed. Damaged runs count as missing.
    pub fn refresh<'a>(
        &mut self,
        store: &Store,
        jobs: impl IntoIterator<Item = &'a Job>,
    ) -> Result<Vec<DamagedRun<'a>>, InputError> {
        let mut keys = HashSet::new();
        let jobs: Vec<&Job> = jobs.into_iter().filter(|job| keys.insert(&job.key)).collect();
        let is_listed = store.list_runs();
        let change = |job: &&Job| if is_listed(&job.key) { self.change(store, job) } else { Ok(Some(Found::Missing)) };
        let changes: Vec<_> = jobs.par_iter().map(change).collect();
        let mut damaged = Vec::new();
        for (job, change) in jobs.into_iter().zip(changes) {
            let Some(found) = change? else { continue };
            self.0.remove(&job.key);
            match found {
                Found::Whole(entry) => drop(self.0.insert(job.key.clone(), entry)),
                Found::Damaged(damage) => damaged.push(DamagedRun { job, damage }),
                Found::Missing => {}
            }
        }
        Ok(damaged)
    }

    fn change(&self, store: &Store, job: &Job) -> Result<Option<Found<Entry>>, InputError> {
        let file = store.record_file(&job.key);
        let sum = if let Found::Whole(bytes) = &file { checksum(bytes) } else { String::new() };
        if self.0.get(&job.key).is_some_and(|(known, _)| *known == sum) {
            return Ok(None);
        }
        let record = file.and_then(|bytes| store.open_run(job, &bytes))?;
        record.and_then(|record| Ok(Found::Whole((sum, Box::new(record))))).map(Some)
    }
}
