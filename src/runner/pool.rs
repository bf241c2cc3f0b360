//! Solves what the store lacks, on a pool of threads that each drive a worker process.

use super::progress::Progress;
use super::share::families;
use super::{Hints, Status, Store, StoreError, run_job};
use crate::experiment::Job;
use crate::input::InputError;
use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Counts of distinct runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tally {
    pub solved: usize,
    pub reused: usize,
}

/// The keys with no record, or with a failed one.
pub fn missing_keys<'a>(store: &Store, jobs: &[&'a Job]) -> Result<HashSet<&'a str>, InputError> {
    let mut missing = HashSet::new();
    for job in jobs {
        if store.record(&job.key)?.is_none_or(|record| record.status == Status::Failed) {
            missing.insert(job.key.as_str());
        }
    }
    Ok(missing)
}

/// Starts jobs in the order given. One thread takes a whole family, so that each member can use
/// what the earlier ones found. The store must hold the jobs' instances.
pub fn execute(store: &Store, jobs: &[&Job], workers: usize) -> Result<Tally, StoreError> {
    let missing = missing_keys(store, jobs)?;
    let families = families(jobs.iter().copied());
    let tally = Tally { solved: missing.len(), reused: families.iter().map(Vec::len).sum::<usize>() - missing.len() };
    if missing.is_empty() {
        return Ok(tally);
    }
    let workers = workers.clamp(1, families.len());
    let progress = Progress::new(missing.len());
    progress.say(&format!("{} runs to solve, {workers} at a time", missing.len()));
    let solve_family = |family: &[&Job]| -> Result<(), StoreError> {
        for job in family.iter().filter(|job| missing.contains(job.key.as_str())) {
            let run = run_job(job, store.instance(&job.instance_hash)?.as_ref(), Hints::gather(store, job, family)?);
            store.save(&run.record, run.plan.as_ref())?;
            progress.finish_run(job, &run.record);
        }
        Ok(())
    };
    // A shared queue, because rayon's own splitting would not keep the order.
    let next = AtomicUsize::new(0);
    let drain = |_: rayon::BroadcastContext<'_>| -> Result<(), StoreError> {
        while let Some(family) = families.get(next.fetch_add(1, Ordering::Relaxed)) {
            solve_family(family).inspect_err(|_| next.store(families.len(), Ordering::Relaxed))?;
        }
        Ok(())
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(workers).build();
    let pool = pool.map_err(|error| {
        InputError::new("--jobs", format!("the threads cannot be started: {error}"), "ask for fewer")
    })?;
    pool.broadcast(drain).into_iter().collect::<Result<(), _>>()?;
    Ok(tally)
}
