//! Sharing within a family of instances: plans go to whichever member they suit, and bounds go from
//! the members that allow more to those that allow less.

use super::store::checksum;
use super::{Locks, Records, RunRecord, Status, Store, StoreError, interrupt};
use crate::experiment::Job;
use crate::input::InputError;
use indexmap::IndexMap;
use serde_json::{Value, json};

/// What a run's finished relatives already know.
pub struct Hints {
    pub plans: Vec<Value>,
    /// The bound, and the instance that it was proven on.
    pub bound: Option<(f64, String)>,
}

/// Equal for jobs that differ only within one family. Any other job is a family of its own.
pub fn family_name(job: &Job) -> String {
    job.family.as_ref().map_or_else(|| job.key.clone(), |family| json!([family.key, job.task]).to_string())
}

/// Groups jobs by family, each key once, in order of first appearance.
///
/// The members that lend no bound come first, being the most restricted and quickest. The rest go
/// from the loosest down, so that each starts with the bounds above it.
pub fn families<'a>(jobs: impl IntoIterator<Item = &'a Job>) -> Vec<Vec<&'a Job>> {
    let mut groups: IndexMap<String, Vec<&Job>> = IndexMap::new();
    for job in jobs {
        let group = groups.entry(family_name(job)).or_default();
        if group.iter().all(|member| member.key != job.key) {
            group.push(job);
        }
    }
    let place =
        |job: &Job| job.family.as_ref().map_or((false, 0.0), |family| (family.relaxes_lower_ranks, -family.rank));
    for group in groups.values_mut() {
        group.sort_by(|first, second| place(first).partial_cmp(&place(second)).unwrap_or(std::cmp::Ordering::Equal));
    }
    groups.into_values().collect()
}

/// Shares within the families that have not yet, apart from those that another process is solving.
pub fn propagate<'a>(
    store: &Store,
    locks: &Locks,
    jobs: impl IntoIterator<Item = &'a Job>,
    records: &Records,
) -> Result<(), StoreError> {
    let settled = store.settled();
    for family in families(jobs).iter().take_while(|_| !interrupt::is_requested()) {
        if state(family.iter().filter_map(|job| records.get(&job.key))).is_some_and(|state| !settled.contains(&state))
            && let Some(_held) = locks.family(&family_name(family[0]))
        {
            Relatives::load(store, family)?.share()?;
        }
    }
    Ok(())
}

/// Changes whenever there may be something new to share. A lone record has nothing.
fn state<'r>(records: impl Iterator<Item = &'r RunRecord>) -> Option<String> {
    let results: Vec<_> = records.map(|record| (&record.key, record.status, record.objective, record.bound)).collect();
    (results.len() > 1).then(|| checksum(json!(results).to_string().as_bytes()))
}

/// A family with its stored runs, for the process that holds its lock.
pub struct Relatives<'a> {
    store: &'a Store,
    jobs: &'a [&'a Job],
    /// One for each job.
    pub records: Vec<Option<RunRecord>>,
}

impl<'a> Relatives<'a> {
    pub fn load(store: &'a Store, jobs: &'a [&'a Job]) -> Result<Self, InputError> {
        let records = jobs.iter().map(|job| Ok(store.find_run(job)?.whole())).collect::<Result<_, InputError>>()?;
        Ok(Self { store, jobs, records })
    }

    /// The runs that did not fail, apart from the job's own.
    fn others(&self, job: &Job) -> impl Iterator<Item = (&'a Job, &RunRecord)> {
        let finished = self.jobs.iter().zip(&self.records).filter_map(|(job, record)| Some((*job, record.as_ref()?)));
        finished.filter(|(relative, record)| relative.key != job.key && record.status != Status::Failed)
    }

    fn best_lent_bound(&self, job: &Job) -> Option<(f64, String)> {
        let (rank, sign) = (job.family.as_ref()?.rank, job.sense.sign());
        let lenders = self.others(job).filter(|(relative, _)| {
            relative.family.as_ref().is_some_and(|family| family.relaxes_lower_ranks && family.rank >= rank)
        });
        let bounds = lenders.filter_map(|(relative, record)| {
            Some((record.bound?, record.bound_from.clone().unwrap_or_else(|| relative.instance.clone())))
        });
        bounds.max_by(|(first, _), (second, _)| (sign * first).total_cmp(&(sign * second)))
    }

    pub fn hints(&self, job: &Job) -> Hints {
        let plans = self
            .others(job)
            .filter(|(_, record)| record.objective.is_some())
            .filter_map(|(relative, _)| self.store.plan(&relative.key));
        Hints { plans: plans.map(|plan| plan.root().value().clone()).collect(), bound: self.best_lent_bound(job) }
    }

    /// Gives each finished run the best plan and bound of its family that hold for it, so that allowing
    /// more never shows a worse plan. A borrowed plan passes the checker on the borrower's instance.
    pub fn share(&mut self) -> Result<(), StoreError> {
        for (member, job) in self.jobs.iter().enumerate() {
            let may_improve =
                |record: &&RunRecord| matches!(record.status, Status::Optimal | Status::Feasible | Status::NoSolution);
            let Some(mut record) = self.records[member].as_ref().filter(may_improve).cloned() else { continue };
            let (plan, sign) = (self.borrow_plan(job, &mut record)?, job.sense.sign());
            let improves = |(bound, _): &(f64, String)| {
                record.gap() != Some(0.0) && record.bound.is_none_or(|own| sign * bound > sign * own)
            };
            let lent = self.best_lent_bound(job).filter(improves);
            if plan.is_some() || lent.is_some() {
                if let Some((bound, lender)) = lent {
                    (record.bound, record.bound_from) = (Some(bound), Some(lender));
                }
                record.judge(sign);
                self.store.save(&mut record, plan.as_ref())?;
                self.records[member] = Some(record);
            }
        }
        if let Some(state) = state(self.records.iter().flatten()) {
            self.store.mark_settled(&state);
        }
        Ok(())
    }

    fn borrow_plan(&self, job: &Job, record: &mut RunRecord) -> Result<Option<Value>, InputError> {
        let (sign, mut borrowed, mut instance) = (job.sense.sign(), None, None);
        for (relative, theirs) in self.others(job) {
            let own = record.objective;
            let improves = |objective: f64| own.is_none_or(|own| sign * objective < sign * own);
            let Some(plan) =
                theirs.objective.filter(|objective| improves(*objective)).and_then(|_| self.store.plan(&relative.key))
            else {
                continue;
            };
            let loaded = instance.take().map_or_else(|| self.store.instance(&job.instance_hash), Ok)?;
            let verdict = instance.insert(loaded).check(plan.root())?;
            if verdict.is_feasible() && improves(verdict.objective) {
                record.accept(&verdict);
                record.plan_from = Some(theirs.plan_from.clone().unwrap_or_else(|| relative.instance.clone()));
                borrowed = Some(plan.root().value().clone());
            }
        }
        Ok(borrowed)
    }
}
