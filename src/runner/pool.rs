//! Solves what the store lacks, on a pool of threads that each drive a worker process.

use super::interrupt::{self, TICK};
use super::progress::Progress;
use super::share::{Relatives, families, family_name};
use super::supervise::{Supervisor, hard_deadline_seconds};
use super::{Locks, Records, Run, Status, Store, StoreError};
use crate::experiment::Job;
use crate::input::InputError;
use crate::planning::Limits;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// Counts of distinct runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tally {
    pub solved: usize,
    pub reused: usize,
}

/// Starts jobs in the order given, until an interrupt. One thread takes a whole family, so that each
/// member can use what the earlier ones found. The store must hold the jobs' instances.
pub fn execute(
    store: &Store,
    locks: &Locks,
    jobs: &[&Job],
    records: &Records,
    workers: usize,
    keep_logs: bool,
) -> Result<Tally, StoreError> {
    let mut families = families(jobs.iter().copied());
    let (missing, stored): (Vec<&Job>, Vec<&Job>) = families.iter().flatten().partition(|job| records.lacks(job));
    families.retain(|family| family.iter().any(|job| records.lacks(job)));
    if families.is_empty() || interrupt::is_requested() {
        return Ok(Tally { solved: 0, reused: stored.len() });
    }
    let workers = workers.clamp(1, families.len());
    let threads = rayon::ThreadPoolBuilder::new().num_threads(workers).build().map_err(|error| {
        InputError::new("--jobs", format!("the threads cannot be started: {error}"), "ask for fewer")
    })?;
    let pool = Pool {
        store,
        locks,
        records,
        keep_logs,
        queue: Mutex::new(families.iter().map(|family| (family.as_slice(), false)).collect()),
        progress: Progress::new(missing.len()),
        solved: AtomicUsize::new(0),
        reused: AtomicUsize::new(stored.len()),
        broken: AtomicBool::new(false),
        waiting: Once::new(),
    };
    pool.progress.say(&format!("{} runs to solve, {workers} at a time", missing.len()));
    let outcomes = threads.broadcast(|_| pool.drain().inspect_err(|_| pool.broken.store(true, Relaxed)));
    outcomes.into_iter().collect::<Result<(), _>>()?;
    Ok(Tally { solved: pool.solved.into_inner(), reused: pool.reused.into_inner() })
}

/// Each family, and whether another process was found solving it.
type Queue<'a> = VecDeque<(&'a [&'a Job], bool)>;

struct Pool<'a> {
    store: &'a Store,
    locks: &'a Locks,
    /// As they were at the start.
    records: &'a Records,
    keep_logs: bool,
    /// Shared, because rayon's own splitting would not keep the order.
    queue: Mutex<Queue<'a>>,
    progress: Progress,
    solved: AtomicUsize,
    reused: AtomicUsize,
    /// Once a run cannot be stored, the others would be solved for nothing.
    broken: AtomicBool,
    waiting: Once,
}

impl<'a> Pool<'a> {
    fn queue(&self) -> MutexGuard<'_, Queue<'a>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn should_stop(&self) -> bool {
        self.broken.load(Relaxed) || interrupt::is_requested()
    }

    fn drain(&self) -> Result<(), StoreError> {
        let mut supervisor = Supervisor::default();
        while !self.should_stop() {
            let Some((family, was_taken)) = self.queue().pop_front() else { break };
            if let Some(_held) = self.locks.family(&family_name(family[0])) {
                self.solve_family(family, &mut supervisor)?;
                continue;
            }
            // The other process may die, so the family is looked at again.
            self.queue().push_back((family, true));
            if was_taken {
                self.waiting.call_once(|| self.progress.say("waiting for the runs that another lotlab is solving"));
                std::thread::sleep(TICK);
            }
        }
        Ok(())
    }

    fn solve_family(&self, family: &[&Job], supervisor: &mut Supervisor) -> Result<(), StoreError> {
        let mut relatives = Relatives::load(self.store, family)?;
        for (member, job) in family.iter().enumerate().filter(|(_, job)| self.records.lacks(job)) {
            if relatives.records[member].as_ref().is_some_and(|record| !record.is_to_repeat()) {
                self.reused.fetch_add(1, Relaxed);
                self.progress.advance(1);
                continue;
            }
            let instance = self.store.instance(&job.instance_hash)?;
            // A solver's output costs time, so unasked it is written only where a run has failed before.
            let is_logged = self.keep_logs || self.records.has_failed(job);
            let run = supervisor.run(job, instance.as_ref(), relatives.hints(job), is_logged, &|| self.should_stop());
            // A family that shared before it was whole would give its last members other hints.
            let Some(Run { mut record, plan, log }) = run else { return Ok(()) };
            record.has_log = self.keep_logs || record.status == Status::Failed;
            self.store.set_log(&job.key, record.has_log.then(|| log.into_bytes()))?;
            self.store.save(&mut record, plan.as_ref())?;
            self.solved.fetch_add(1, Relaxed);
            self.progress.finish_run(job, &record);
            relatives.records[member] = Some(record);
        }
        relatives.share()
    }
}

/// The most that solving these can take: by their time limits, and with every run going on to its hard deadline.
pub fn longest_seconds(jobs: &[&Job], workers: usize) -> (f64, f64) {
    let longest = |seconds: fn(&Limits) -> f64| {
        // As in the pool, each family goes to the worker that is free first.
        let mut loads = vec![0.0_f64; workers];
        for family in families(jobs.iter().copied()) {
            let lightest = loads.iter_mut().min_by(|first, second| first.total_cmp(second));
            lightest
                .into_iter()
                .for_each(|load| *load += family.iter().map(|job| seconds(&job.task.limits)).sum::<f64>());
        }
        loads.into_iter().fold(0.0, f64::max)
    };
    (longest(|limits| limits.seconds), longest(hard_deadline_seconds))
}
