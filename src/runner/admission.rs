//! Brings a campaign into a folder that may hold an earlier one, damaged files, or other runners.

use super::store::Found;
use super::{Locks, Records, Store, StoreError, interrupt, tell};
use crate::experiment::{Campaign, Experiment, Job, expand, revisit};
use crate::input::InputError;
use crate::mip::Solver;
use crate::support::files::remove_unfinished;
use indexmap::IndexSet;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

fn identity(job: &Job) -> (&str, &str, &str, Solver) {
    (&job.study, &job.instance, &job.method, job.task.solver)
}

/// The stored campaign, unless it is damaged.
pub fn earlier_campaign(store: &Store) -> Result<Option<Campaign>, StoreError> {
    let found = store.find_campaign()?;
    if let Found::Damaged(damage) = &found {
        store.set_aside(damage)?;
        tell(format!("{damage}; it is set aside in {}, and written anew", store.damaged_folder().display()));
    }
    Ok(found.whole())
}

/// The campaign of some tables together with what was run before it, so that one table after another
/// builds up one report. All is expanded anew: a file that the experiment names may have changed.
pub fn widen(experiment: &Experiment<'_>, campaign: &Campaign, earlier: &Campaign) -> Option<Campaign> {
    if earlier.fingerprint != campaign.fingerprint {
        return None;
    }
    let ids: IndexSet<String> = earlier.tables.iter().chain(&campaign.tables).map(|table| table.id.clone()).collect();
    // Only a run of everything has jobs that are in no table.
    let everything = (earlier.tables.len() == experiment.tables.len()).then(|| expand(experiment, &[]).ok()).flatten();
    let whole = everything.map_or_else(|| expand(experiment, &Vec::from_iter(ids)), Ok);
    let mut whole = whole.inspect_err(|error| tell(format!("the earlier tables leave the report: {error}"))).ok()?;
    let before: HashSet<_> = earlier.jobs.iter().map(identity).collect();
    whole.jobs.retain(|job| before.contains(&identity(job)) || whole.tables.iter().any(|table| table.includes(job)));
    Some(whole)
}

/// Shards and single tables of one campaign may run side by side. Two campaigns would each replace
/// the other's report.
pub fn ensure_no_rival(locks: &Locks, out: &Path, campaign: &Campaign, earlier: &Campaign) -> Result<(), InputError> {
    let continues = || {
        let hashes: HashMap<_, _> = campaign.jobs.iter().map(|job| (identity(job), &job.instance_hash)).collect();
        earlier.fingerprint == campaign.fingerprint
            && earlier.jobs.iter().all(|job| hashes.get(&identity(job)) == Some(&&job.instance_hash))
    };
    if locks.is_campaign_in_use() && !continues() {
        let message = "is in use: another lotlab is running a different experiment, profile, options or data in it";
        return Err(InputError::new(out, message, "wait for that one to finish, stop it, or choose another `--out`"));
    }
    Ok(())
}

/// Reads the jobs' records, and sets the damaged ones aside.
pub fn survey(store: &Store, jobs: &[Job]) -> Result<Records, StoreError> {
    let mut records = Records::default();
    for damaged in records.refresh(store, jobs)? {
        store.set_run_aside(&damaged.job.key)?;
        tell(format!("{damaged}; the run is set aside in {}, to be solved again", store.damaged_folder().display()));
    }
    Ok(records)
}

/// Writes those that the store lacks, until an interrupt.
pub fn store_instances(store: &Store, experiment: &Experiment<'_>, jobs: &[Job]) -> Result<(), StoreError> {
    /// Why the writing ended early.
    enum Halt {
        Interrupt,
        Error(StoreError),
    }
    impl From<InputError> for Halt {
        fn from(error: InputError) -> Self {
            Self::Error(error.into())
        }
    }

    let hashes: IndexSet<&str> = jobs.iter().map(|job| job.instance_hash.as_str()).collect();
    let look = |hash| match store.find_instance(hash) {
        Found::Whole(_) => None,
        Found::Missing => Some((hash, None)),
        Found::Damaged(damage) => Some((hash, Some(damage))),
    };
    let lacking: HashMap<&str, _> = Vec::from_iter(hashes).into_par_iter().filter_map(look).collect();
    for damage in lacking.values().flatten() {
        store.set_aside(damage)?;
        tell(format!("{damage}; it is set aside in {}, and written anew", store.damaged_folder().display()));
    }
    let needy = jobs.iter().filter(|job| lacking.contains_key(job.instance_hash.as_str()));
    let written = revisit(experiment, &needy.map(|job| job.study.as_str()).collect(), |prepared| {
        if interrupt::is_requested() {
            Err(Halt::Interrupt)
        } else if lacking.contains_key(prepared.hash.as_str()) {
            store.save_instance(&prepared).map_err(|error| Halt::Error(error.into()))
        } else {
            Ok(())
        }
    });
    if let Err(Halt::Error(error)) = written { Err(error) } else { Ok(()) }
}

/// Removes the temporary files of killed writers from the store and from `others`, if no writer is at
/// work. The caller holds the folder's lock.
pub fn tidy(store: &Store, locks: &Locks, others: impl Iterator<Item = PathBuf>) {
    if let Some(_held) = locks.all_families() {
        store.remove_unfinished_files();
        others.for_each(|folder| remove_unfinished(&folder));
    }
}
