//! A run's record and plan, which are read and written as one.

use super::seal::{checksum, parse, seal};
use super::{Damage, Found, Store, open, read};
use crate::experiment::Job;
use crate::input::{Document, InputError};
use crate::planning::{AnyInstance, MethodError};
use crate::runner::{RunRecord, Status, lies_beyond};
use crate::support::files::{Staged, WriteError};
use serde_json::Value;
use std::collections::HashSet;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

/// A shorter run is solved again sooner than the disk would confirm it, should a power cut damage it.
const SYNCED_SECONDS: f64 = 1.0;

impl Store {
    /// The job's record, if it and its plan are as they were written.
    pub fn find_run(&self, job: &Job) -> Result<Found<RunRecord>, InputError> {
        self.record_file(&job.key).and_then(|bytes| self.open_run(job, &bytes))
    }

    /// Tells whether a key has a record, without asking for a name that is not there: NFS would go on answering "not
    /// found" for up to a minute after another machine has written it.
    pub(in crate::runner) fn list_runs(&self) -> impl Fn(&str) -> bool + Sync + use<> {
        let names = std::fs::read_dir(self.root.join("runs"))
            .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect::<io::Result<HashSet<_>>>());
        move |key| match &names {
            Ok(names) => names.contains(OsStr::new(&format!("{key}.json"))),
            Err(error) => error.kind() != io::ErrorKind::NotFound,
        }
    }

    /// When the stored attempt at a run began, which tells one attempt from the next.
    pub(in crate::runner) fn started(&self, key: &str) -> Result<Option<f64>, InputError> {
        let opened = self.record_file(key).and_then(|bytes| open::<RunRecord>(&self.path("runs", key), &bytes))?;
        Ok(opened.whole().map(|(record, _)| record.started))
    }

    pub(in crate::runner) fn record_file(&self, key: &str) -> Found<Vec<u8>> {
        read(&self.path("runs", key))
    }

    /// `bytes` are from `record_file`.
    pub(in crate::runner) fn open_run(&self, job: &Job, bytes: &[u8]) -> Result<Found<RunRecord>, InputError> {
        let path = self.path("runs", &job.key);
        open(&path, bytes)?.and_then(|(record, is_sealed): (RunRecord, bool)| {
            // A program's jobs under several solvers share one run.
            let is_same_task =
                record.task == job.task || (job.program.is_some() && record.task.limits == job.task.limits);
            let damage = if (&record.key, &record.instance_hash) != (&job.key, &job.instance_hash) || !is_same_task {
                Some(Damage::new(&path, "it is the record of another run"))
            } else if !is_sealed && !is_consistent(job, &record) {
                Some(Damage::new(&path, "its status, objective and bound disagree"))
            } else {
                self.plan_damage(job, &record, is_sealed)
            };
            let Some(damage) = damage else { return Ok(Found::Whole(record)) };
            // Another process may have replaced the run between the reading of its two files.
            match self.record_file(&job.key).whole().filter(|now| now != bytes) {
                Some(now) => self.open_run(job, &now),
                None => Ok(Found::Damaged(damage)),
            }
        })
    }

    fn plan_damage(&self, job: &Job, record: &RunRecord, is_sealed: bool) -> Option<Damage> {
        let (path, expected) = (self.path("plans", &job.key), record.plan_checksum.as_ref());
        record.objective?;
        let is_expected =
            |found: &Found<Vec<u8>>| matches!(found, Found::Whole(bytes) if Some(&checksum(bytes)) == expected);
        let mut found = read(&path);
        if let Some(expected) = expected.filter(|_| !is_expected(&found)) {
            // Completes a `save` that is under way, or was killed.
            let _ = std::fs::rename(self.next_plan_path(&job.key, expected), &path);
            found = read(&path);
        }
        match found {
            _ if is_sealed && is_expected(&found) => None,
            // The first release did not mind plans that were deleted to save room.
            Found::Missing => expected.map(|_| Damage::new(&path, "it is missing")),
            Found::Damaged(damage) => Some(damage),
            Found::Whole(bytes) => match parse(&bytes) {
                Err(reason) => Some(Damage::new(&path, reason)),
                Ok(plan) if expected.is_some_and(|expected| checksum(plan.to_string().as_bytes()) != *expected) => {
                    Some(Damage::new(&path, "it has changed since it was written"))
                }
                Ok(plan) => (self.confirms(record, &Document::from_value(&path, plan)) == Some(false))
                    .then(|| Damage::new(&path, "it fails the checker, or does not cost what its record says")),
            },
        }
    }

    /// Whether the checker passes the plan at the record's objective. Unknown without the instance.
    pub(in crate::runner) fn confirms(&self, record: &RunRecord, plan: &Document) -> Option<bool> {
        let instance = record.objective.and_then(|_| self.instance(&record.instance_hash).ok())?;
        Some(plan_fault(instance.as_ref(), record, plan).is_none())
    }

    pub fn plan(&self, key: &str) -> Option<Document> {
        let path = self.path("plans", key);
        Some(Document::from_value(&path, parse(&read(&path).whole()?).ok()?))
    }

    fn next_plan_path(&self, key: &str, checksum: &str) -> PathBuf {
        self.root.join("plans").join(format!("{key}.{}.next", checksum.replace('/', "")))
    }

    /// Wherever this stops, the store holds the earlier run or this one. Without `plan`, the stored
    /// plan stays if the record has an objective.
    pub fn save(&self, record: &mut RunRecord, plan: Option<&Value>) -> Result<(), WriteError> {
        let (record_path, plan_path) = (self.path("runs", &record.key), self.path("plans", &record.key));
        let replaces = record_path.exists();
        let is_precious = replaces || record.seconds >= SYNCED_SECONDS;
        let stage = |path: &Path, bytes: &[u8]| Staged::synced_if(is_precious, path, |out| out.write_all(bytes));
        let mut staged_plan = None;
        if let Some(plan) = plan.map(Value::to_string) {
            let checksum = record.plan_checksum.insert(checksum(plan.as_bytes()));
            // An earlier record needs its own plan until the new record has replaced it.
            let path = if replaces { self.next_plan_path(&record.key, checksum) } else { plan_path.clone() };
            staged_plan = Some((stage(&path, plan.as_bytes())?, path));
        }
        let staged_record = stage(&record_path, &seal(record))?;
        let written = staged_plan.map(|(staged, path)| staged.commit().map(|()| path)).transpose()?;
        staged_record.commit()?;
        // Neither matters if it fails: the next reader renames, and no reader wants the other plan.
        let _ = match written {
            Some(path) if path != plan_path => std::fs::rename(path, plan_path),
            None if record.objective.is_none() => std::fs::remove_file(plan_path),
            _ => Ok(()),
        };
        Ok(())
    }

    /// The record goes first, so that it is never left without its plan.
    pub(in crate::runner) fn set_run_aside(&self, key: &str) -> Result<(), WriteError> {
        ["runs", "plans"].iter().try_for_each(|kind| self.move_aside(&self.path(kind, key)))
    }
}

/// Why the checker does not pass the plan at its record's figures.
pub fn plan_fault(instance: &dyn AnyInstance, record: &RunRecord, plan: &Document) -> Option<String> {
    let verdict = match instance.check(plan.root()) {
        Ok(verdict) => verdict,
        Err(error) => return Some(format!("its plan cannot be read: {error}")),
    };
    if !verdict.is_feasible() {
        return Some(MethodError::Rejected(verdict.violations).to_string());
    }
    let costs = verdict.costs.iter().filter_map(|(name, cost)| Some((*name, *cost, *record.costs.get(*name)?)));
    let mut figures = record.objective.map(|stated| ("objective", verdict.objective, stated)).into_iter().chain(costs);
    let wrong = figures.find(|(_, found, stated)| (found - stated).abs() > 1e-6 * stated.abs().max(1.0));
    wrong.map(|(name, found, stated)| format!("its plan's {name} is {found}, and its record says {stated}"))
}

/// Whether the record's status, objective and bound can all be right.
pub fn is_consistent(job: &Job, record: &RunRecord) -> bool {
    let is_refuted = |(bound, objective)| lies_beyond(bound, objective, job.sense.sign());
    !record.bound.zip(record.objective).is_some_and(is_refuted)
        && match record.status {
            Status::Optimal => record.gap().is_some_and(|gap| job.task.limits.closes(gap)),
            Status::Feasible => record.objective.is_some(),
            Status::NoSolution | Status::Infeasible => record.objective.is_none(),
            Status::Unbounded | Status::Failed => true,
        }
}
