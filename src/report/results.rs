//! A campaign joined with the records that the store holds for it.

use super::pairing::Replicate;
use super::row::{Columns, Row};
use super::rows::{best_known_columns, job_row, rival_columns, run_row};
use super::sheet::Sheet;
use crate::experiment::{Campaign, Job};
use crate::runner::{Records, RunRecord, Status, Store};
use indexmap::IndexSet;
use rayon::prelude::*;
use std::collections::HashMap;

pub struct Entry<'a> {
    pub job: &'a Job,
    /// Absent for a job that has not run.
    pub record: Option<&'a RunRecord>,
    pub row: Row,
    pub best_known: Option<f64>,
}

impl Entry<'_> {
    pub fn status(&self) -> Option<Status> {
        self.record.map(|record| record.status)
    }

    /// Whether its figures count. A failed run's time is that of a crash, and its other figures suspect.
    pub fn is_sound(&self) -> bool {
        self.status().is_some_and(|status| status != Status::Failed)
    }

    /// Whether it ended with a proven answer.
    pub fn is_solved(&self) -> bool {
        matches!(self.status(), Some(Status::Optimal | Status::Infeasible | Status::Unbounded))
    }

    pub fn objective(&self) -> Option<f64> {
        self.record?.objective
    }

    pub fn bound(&self) -> Option<f64> {
        self.record?.bound
    }

    pub fn has_plan(&self) -> bool {
        self.objective().is_some()
    }

    /// Such as `default on highs`.
    pub fn contender(&self) -> String {
        if self.job.program.is_some() {
            return self.job.method.clone();
        }
        format!("{} on {}", self.job.method, self.job.task.solver.label())
    }
}

pub struct Results<'a> {
    pub campaign: &'a Campaign,
    pub store: &'a Store,
    pub entries: Vec<Entry<'a>>,
}

impl<'a> Results<'a> {
    pub fn new(campaign: &'a Campaign, store: &'a Store, records: &'a Records) -> Self {
        let mut by_instance: HashMap<&str, Vec<&RunRecord>> = HashMap::new();
        for record in campaign.jobs.iter().filter_map(|job| records.get(&job.key)) {
            by_instance.entry(&record.instance_hash).or_default().push(record);
        }
        let known_values = &campaign.analysis.best_known;
        let entry = |columns: &mut Vec<Columns>, job: &'a Job| {
            let (record, best_known) = (records.get(&job.key), known_values.value(&job.instance));
            let with_record = |record: &RunRecord| {
                let mut cells = run_row(job, record);
                cells.extend(rival_columns(job, record, &by_instance[record.instance_hash.as_str()]));
                if !known_values.is_empty() {
                    cells.extend(best_known_columns(job, record, best_known));
                }
                cells
            };
            let row = Row::from_cells(record.map_or_else(|| job_row(job), with_record), columns);
            Entry { job, record, row, best_known }
        };
        Self { campaign, store, entries: campaign.jobs.par_iter().map_init(Vec::new, entry).collect() }
    }

    pub fn replicate(&self) -> Replicate<'a> {
        Replicate(&self.campaign.analysis.replicate)
    }

    /// A row for each job that has run.
    pub fn runs(&self) -> Sheet {
        let mut sheet = Sheet::new(
            self.entries.iter().filter(|entry| entry.record.is_some()).map(|entry| entry.row.clone()).collect(),
        );
        if let (true, Some(job)) = (sheet.rows.is_empty(), self.campaign.jobs.first()) {
            sheet.columns = run_row(job, &RunRecord::begin(job)).into_keys().collect::<IndexSet<_>>().into();
        }
        sheet
    }

    /// `None` counts the jobs that have not run.
    pub fn count(&self, status: Option<Status>) -> usize {
        self.entries.iter().filter(|entry| entry.status() == status).count()
    }

    /// Such as `1000 runs: 640 optimal, 360 feasible`.
    pub fn summary(&self) -> String {
        let statuses = Status::ALL.into_iter().map(Some).chain([None]).filter(|status| self.count(*status) > 0);
        let counts: Vec<String> = statuses
            .map(|status| format!("{} {}", self.count(status), status.map_or("not run yet", Status::name)))
            .collect();
        format!("{} runs: {}", self.entries.len(), counts.join(", "))
    }
}
