//! Sharing within a family of instances: plans go to whichever member they suit, and bounds go from
//! the members that allow more to those that allow less.

use super::{RunRecord, Status, Store, StoreError};
use crate::experiment::Job;
use crate::input::InputError;
use indexmap::IndexMap;
use serde_json::{Value, json};

/// What a run's finished relatives already know.
#[derive(Default)]
pub struct Hints {
    pub plans: Vec<Value>,
    /// The bound, and the instance that it was proven on.
    pub bound: Option<(f64, String)>,
}

/// Groups jobs that differ only within one family, each key once, in order of first appearance.
///
/// The members that lend no bound come first, being the most restricted and quickest. The rest go
/// from the loosest down, so that each starts with the bounds above it.
pub fn families<'a>(jobs: impl IntoIterator<Item = &'a Job>) -> Vec<Vec<&'a Job>> {
    let mut groups: IndexMap<String, Vec<&Job>> = IndexMap::new();
    for job in jobs {
        let name =
            job.family.as_ref().map_or_else(|| job.key.clone(), |family| json!([family.key, job.task]).to_string());
        let group = groups.entry(name).or_default();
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

fn finished_relatives<'a>(
    store: &Store,
    job: &Job,
    family: &[&'a Job],
) -> Result<Vec<(&'a Job, RunRecord)>, InputError> {
    let mut finished = Vec::new();
    for relative in family.iter().filter(|relative| relative.key != job.key) {
        finished.extend(
            store
                .record(&relative.key)?
                .filter(|record| record.status != Status::Failed)
                .map(|record| (*relative, record)),
        );
    }
    Ok(finished)
}

fn best_lent_bound(job: &Job, relatives: &[(&Job, RunRecord)]) -> Option<(f64, String)> {
    let (rank, sign) = (job.family.as_ref()?.rank, job.sense.sign());
    let lenders = relatives.iter().filter(|(relative, _)| {
        relative.family.as_ref().is_some_and(|family| family.relaxes_lower_ranks && family.rank >= rank)
    });
    let bounds = lenders.filter_map(|(relative, record)| {
        Some((record.bound?, record.bound_from.clone().unwrap_or_else(|| relative.instance.clone())))
    });
    bounds.max_by(|(first, _), (second, _)| (sign * first).total_cmp(&(sign * second)))
}

impl Hints {
    pub(super) fn gather(store: &Store, job: &Job, family: &[&Job]) -> Result<Self, InputError> {
        let relatives = finished_relatives(store, job, family)?;
        let plans = relatives
            .iter()
            .filter(|(_, record)| record.objective.is_some())
            .filter_map(|(relative, _)| store.plan(&relative.key));
        Ok(Self {
            plans: plans.map(|plan| plan.root().value().clone()).collect(),
            bound: best_lent_bound(job, &relatives),
        })
    }
}

/// Gives each finished run the best plan and bound of its family that hold for it, so that allowing
/// more never shows a worse plan. A borrowed plan passes the checker on the borrower's instance.
pub fn propagate<'a>(store: &Store, jobs: impl IntoIterator<Item = &'a Job>) -> Result<(), StoreError> {
    for family in families(jobs).iter().filter(|family| family.len() > 1) {
        for job in family {
            let Some(mut record) = store.record(&job.key)? else { continue };
            if !matches!(record.status, Status::Optimal | Status::Feasible | Status::NoSolution) {
                continue;
            }
            let (relatives, sign) = (finished_relatives(store, job, family)?, job.sense.sign());
            let plan = borrow_plan(store, job, &mut record, &relatives)?;
            let improves = |(bound, _): &(f64, String)| {
                record.gap() != Some(0.0) && record.bound.is_none_or(|own| sign * bound > sign * own)
            };
            let lent = best_lent_bound(job, &relatives).filter(improves);
            if plan.is_some() || lent.is_some() {
                if let Some((bound, lender)) = lent {
                    (record.bound, record.bound_from) = (Some(bound), Some(lender));
                }
                record.judge(sign);
                store.save(&record, plan.as_ref())?;
            }
        }
    }
    Ok(())
}

fn borrow_plan(
    store: &Store,
    job: &Job,
    record: &mut RunRecord,
    relatives: &[(&Job, RunRecord)],
) -> Result<Option<Value>, InputError> {
    let sign = job.sense.sign();
    let mut borrowed = None;
    for (relative, theirs) in relatives {
        let own = record.objective;
        let improves = |objective: f64| own.is_none_or(|own| sign * objective < sign * own);
        let Some(plan) =
            theirs.objective.filter(|objective| improves(*objective)).and_then(|_| store.plan(&relative.key))
        else {
            continue;
        };
        let verdict = store.instance(&job.instance_hash)?.check(plan.root())?;
        if verdict.is_feasible() && improves(verdict.objective) {
            record.accept(&verdict);
            record.plan_from = Some(theirs.plan_from.clone().unwrap_or_else(|| relative.instance.clone()));
            borrowed = Some(plan.root().value().clone());
        }
    }
    Ok(borrowed)
}
