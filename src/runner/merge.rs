//! Joins the stores of one campaign's shards.

use super::{RunRecord, Status, Store, StoreError, propagate};
use crate::experiment::{Campaign, Job, Prepared};
use crate::input::{Document, InputError};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

pub struct Merged {
    pub campaign: Campaign,
    /// Runs that were new to the target, or better than its own.
    pub copied: usize,
    /// Why each run that was left behind was.
    pub refused: Vec<String>,
}

/// Adds the runs of `folders` to the store in `out`, which may be one of them. Nothing is written
/// unless all belong to one campaign.
pub fn merge(folders: &[PathBuf], out: &Path) -> Result<Merged, StoreError> {
    let target = Store::new(out);
    let mut parts = Vec::from_iter(target.campaign()?.map(|campaign| (out, campaign)));
    for folder in folders {
        let missing = || InputError::new(folder, "holds no run store", "give a folder that `lotlab run --out` wrote");
        parts.push((folder, Store::new(folder).campaign()?.ok_or_else(missing)?));
    }
    ensure_one_campaign(&parts)?;
    let mut merged = Merged { campaign: parts[0].1.clone(), copied: 0, refused: Vec::new() };
    let mut instances = HashSet::new();
    for (folder, campaign) in &parts {
        let source = Store::new(folder);
        for job in &campaign.jobs {
            if instances.insert(&job.instance_hash) {
                target.save_instance(&Prepared::new(job.instance.clone(), source.instance(&job.instance_hash)?))?;
            }
            merged.copy_run(job, (folder, &source), &target)?;
        }
        merged.campaign.absorb(campaign.clone());
    }
    // Machines with other solver versions give one job other keys: the key that has run stands for it.
    let mut done = Vec::new();
    for job in parts.iter().flat_map(|(_, campaign)| &campaign.jobs) {
        done.extend(target.record(&job.key)?.map(|record| (record.status != Status::Failed, job.clone())));
    }
    done.sort_by_key(|(succeeded, _)| *succeeded);
    let mut whole = Campaign { jobs: done.into_iter().map(|(_, job)| job).collect(), ..merged.campaign.clone() };
    whole.absorb(merged.campaign);
    target.save_campaign(&whole)?;
    propagate(&target, &whole.jobs)?;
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
            // Both name files of the target.
            if !job.key.chars().chain(job.instance_hash.chars()).all(|letter| letter.is_ascii_hexdigit()) {
                return Err(InputError::new(folder, "has a damaged store/campaign.json", "run that shard again"));
            }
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
        let Some(record) = source.record(&job.key)?.filter(|record| record.key == job.key) else { return Ok(()) };
        if target.record(&job.key)?.is_some_and(|held| shortfall(&held) <= shortfall(&record)) {
            return Ok(());
        }
        let plan = source.plan(&job.key);
        if let Some(objective) = record.objective {
            let instance = source.instance(&job.instance_hash)?;
            let confirms = |plan: &Document| {
                instance.check(plan.root()).is_ok_and(|verdict| {
                    verdict.is_feasible() && (verdict.objective - objective).abs() <= 1e-6 * objective.abs().max(1.0)
                })
            };
            if !plan.as_ref().is_some_and(confirms) {
                let run = format!("{} ({}, {})", job.instance, job.method, job.task.solver.name());
                self.refused.push(format!("{}: the plan of {run} is missing or fails the checker", folder.display()));
                return Ok(());
            }
        }
        target.save(&record, plan.as_ref().map(|plan| plan.root().value()))?;
        self.copied += 1;
        Ok(())
    }
}

/// Orders two records of one key: the smaller says more.
fn shortfall(record: &RunRecord) -> (u8, f64) {
    (record.status.shortfall(), record.gap().unwrap_or(f64::INFINITY))
}
