//! Joins the stores of one campaign's shards.

use super::admission::survey;
use super::progress::describe_job;
use super::store::Found;
use super::{Records, RunRecord, Store, StoreError, propagate};
use crate::experiment::{Campaign, Job};
use crate::input::InputError;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

pub struct Merged {
    pub campaign: Campaign,
    pub records: Records,
    /// Runs that were new to the target, or better than its own.
    pub copied: usize,
    /// Why each run that was left behind was.
    pub refused: Vec<String>,
}

/// Adds the runs of `folders` to the store in `out`, which may be one of them. Nothing is written
/// unless all belong to one campaign.
pub fn merge(folders: &[PathBuf], out: &Path) -> Result<Merged, StoreError> {
    let target = Store::new(out);
    let mut parts = Vec::new();
    for folder in folders {
        let missing = || InputError::new(folder, "holds no run store", "give a folder that `lotlab run --out` wrote");
        parts.push((folder.as_path(), Store::new(folder).campaign()?.ok_or_else(missing)?));
    }
    ensure_one_campaign(&parts)?;
    let locks = target.locks()?;
    let _folder = locks.folder();
    parts.splice(0..0, target.campaign()?.map(|campaign| (out, campaign)));
    ensure_one_campaign(&parts)?;
    let records = survey(&target, &parts[0].1.jobs)?;
    let mut merged = Merged { campaign: parts[0].1.clone(), records, copied: 0, refused: Vec::new() };
    for (folder, campaign) in &parts {
        let (source, mut keys) = (Store::new(folder), HashSet::new());
        for job in campaign.jobs.iter().filter(|job| keys.insert(&job.key)) {
            target.copy_instance(&job.instance_hash, &source)?;
            merged.copy_run(job, (folder, &source), &target)?;
        }
        merged.campaign.absorb(campaign.clone());
    }
    // Machines with other solver versions give one job other keys: the key that has run stands for it.
    let all = || parts.iter().flat_map(|(_, campaign)| &campaign.jobs);
    merged.records.refresh(&target, all())?;
    let mut done: Vec<Job> = all().filter(|job| merged.records.get(&job.key).is_some()).cloned().collect();
    done.sort_by_key(|job| !merged.records.has_failed(job));
    let mut whole = Campaign { jobs: done, ..merged.campaign.clone() };
    whole.absorb(merged.campaign);
    target.save_campaign(&whole)?;
    propagate(&target, &locks, &whole.jobs, &merged.records)?;
    Ok(Merged { campaign: whole, ..merged })
}

fn ensure_one_campaign(parts: &[(&Path, Campaign)]) -> Result<(), InputError> {
    let mut hashes = HashMap::new();
    for (folder, campaign) in parts {
        if campaign.fingerprint != parts[0].1.fingerprint {
            return Err(InputError::new(
                folder,
                format!("holds another campaign than {}", parts[0].0.display()),
                "run every shard with the same experiment file, profile and options",
            ));
        }
        for job in &campaign.jobs {
            let (hash, first) = hashes.entry((&job.study, &job.instance)).or_insert((&job.instance_hash, folder));
            if **hash != job.instance_hash {
                return Err(InputError::new(
                    folder,
                    format!("has other data for the instance `{}` than {}", job.instance, first.display()),
                    "give every machine the same instance files and the same lotlab",
                ));
            }
        }
    }
    Ok(())
}

impl Merged {
    /// The plan passes the checker again, so that a half-copied folder cannot pass for a result.
    fn copy_run(&mut self, job: &Job, (folder, source): (&Path, &Store), target: &Store) -> Result<(), StoreError> {
        let mut record = match source.find_run(job)? {
            Found::Whole(record) => record,
            Found::Missing => return Ok(()),
            Found::Damaged(damage) => {
                self.refused.push(format!("{}: {}: {damage}", folder.display(), describe_job(job)));
                return Ok(());
            }
        };
        if target.find_run(job)?.whole().is_some_and(|held| shortfall(&held) <= shortfall(&record)) {
            return Ok(());
        }
        let plan = record.objective.and_then(|_| source.plan(&job.key));
        if record.objective.is_some() && plan.as_ref().and_then(|plan| target.confirms(&record, plan)) != Some(true) {
            let reason = "its plan is missing or fails the checker, or its instance is missing or damaged";
            self.refused.push(format!("{}: {}: {reason}", folder.display(), describe_job(job)));
            return Ok(());
        }
        let log = std::fs::read(source.log_path(&job.key)).ok().filter(|_| record.has_log);
        record.has_log = log.is_some();
        target.set_log(&job.key, log)?;
        target.save(&mut record, plan.as_ref().map(|plan| plan.root().value()))?;
        self.copied += 1;
        Ok(())
    }
}

/// Orders two records of one key: the smaller says more.
fn shortfall(record: &RunRecord) -> (u8, f64) {
    (record.status.shortfall(), record.gap().unwrap_or(f64::INFINITY))
}
