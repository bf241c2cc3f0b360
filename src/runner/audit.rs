//! Checks a store's runs again, without a solver and without changing anything.

use super::progress::describe_job;
use super::store::{Found, is_consistent, plan_fault};
use super::{Records, RunRecord, Store};
use crate::experiment::{Campaign, Job};
use crate::input::InputError;
use indexmap::IndexMap;
use rayon::prelude::*;

#[derive(Default)]
pub struct Audit {
    /// Absent if it is damaged.
    pub campaign: Option<Campaign>,
    /// Those that are whole.
    pub records: Records,
    /// How many went through the checker.
    pub plans: usize,
    pub mismatches: Vec<String>,
}

/// None for a folder without a store.
pub fn audit(store: &Store) -> Result<Option<Audit>, InputError> {
    let campaign = match store.find_campaign()? {
        Found::Whole(campaign) => campaign,
        Found::Missing => return Ok(None),
        Found::Damaged(damage) => return Ok(Some(Audit { mismatches: vec![damage.to_string()], ..Audit::default() })),
    };
    let mut records = Records::default();
    let mut mismatches: Vec<String> = records.refresh(store, &campaign.jobs)?.iter().map(ToString::to_string).collect();
    let mut by_instance: IndexMap<&str, IndexMap<&str, (&Job, &RunRecord)>> = IndexMap::new();
    for (job, record) in campaign.jobs.iter().filter_map(|job| Some((job, records.get(&job.key)?))) {
        by_instance.entry(&job.instance_hash).or_default().insert(&job.key, (job, record));
    }
    let groups: Vec<Vec<_>> = by_instance.into_values().map(|runs| runs.into_values().collect()).collect();
    mismatches.par_extend(groups.par_iter().flat_map(|runs| check_runs(store, runs)));
    let plans = groups.iter().flatten().filter(|(_, record)| record.objective.is_some()).count();
    Ok(Some(Audit { campaign: Some(campaign), records, plans, mismatches }))
}

/// All on one instance.
fn check_runs(store: &Store, runs: &[(&Job, &RunRecord)]) -> Vec<String> {
    let instance = match store.instance(&runs[0].0.instance_hash) {
        Ok(instance) => instance,
        Err(error) => return vec![format!("{}: {error}", runs[0].0.instance)],
    };
    let fault = |job: &Job, record: &RunRecord| {
        if !is_consistent(job, record) {
            return Some("its status, objective and bound disagree".to_owned());
        }
        record.objective?;
        let Some(plan) = store.plan(&job.key) else { return Some("its plan is missing".to_owned()) };
        plan_fault(instance.as_ref(), record, &plan)
    };
    runs.iter().filter_map(|(job, record)| Some(format!("{}: {}", describe_job(job), fault(job, record)?))).collect()
}
