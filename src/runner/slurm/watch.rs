//! Follows submitted tasks until none is left in the queue.

use super::scheduler::Queue;
use super::submit::{Queued, Submission};
use crate::input::InputError;
use crate::runner::interrupt::{self, TICK};
use crate::runner::progress::Progress;
use crate::runner::{Store, Tally};
use std::collections::HashMap;
use std::time::{Duration, Instant};

/// Polls slow down as the wait grows, to spare the controller and the shared disk.
const PAUSES: (Duration, Duration) = (Duration::from_millis(500), Duration::from_secs(30));
/// A controller's restart is shorter than this.
const LONGEST_SILENCE: Duration = Duration::from_secs(600);
/// NFS may show a folder as it was up to a minute ago.
const DISK_DELAY: Duration = Duration::from_secs(65);
/// Of the tasks that ended early.
const MOST_LISTED: usize = 10;

/// Returns the runs solved and reused, and whether none is still without a result. A task that ends
/// early is not submitted again: someone may have cancelled it, or it may end the same way.
pub fn watch(store: &Store, mut submission: Submission) -> Result<(Tally, bool), InputError> {
    let all = submission.awaited.len();
    if all > 0 {
        let progress = Progress::new(all);
        progress.say("waiting for Slurm; Ctrl-C leaves the tasks running, and the same command picks them up");
        let ended_early = follow(store, &mut submission, &progress)?;
        ended_early.iter().take(MOST_LISTED).for_each(|line| progress.say(line));
        if interrupt::is_requested() {
            progress.say("the tasks go on; `scancel` stops them");
        } else if !submission.awaited.is_empty() {
            let left = submission.awaited.len();
            progress.say(&format!("{left} runs have no result: run the same command again to submit them"));
        }
    }
    Ok((Tally { solved: all - submission.awaited.len(), reused: submission.reused }, submission.awaited.is_empty()))
}

/// Returns a line for each task that left runs undone.
fn follow(store: &Store, submission: &mut Submission, progress: &Progress) -> Result<Vec<String>, InputError> {
    let (began, mut answered, mut silent) = (Instant::now(), Instant::now(), false);
    let (mut ended_early, mut shown, mut completed) = (Vec::new(), None, HashMap::new());
    while !submission.tasks.is_empty() {
        let next_look = Instant::now() + (began.elapsed() / 20).clamp(PAUSES.0, PAUSES.1);
        while Instant::now() < next_look {
            if interrupt::is_requested() {
                return Ok(ended_early);
            }
            std::thread::sleep(TICK);
        }
        let queue = match interrupt::abandonable(|| Queue::read(submission.tasks.iter().map(|task| &task.batch))) {
            Ok(queue) => queue,
            Err(error) if answered.elapsed() > LONGEST_SILENCE => return Err(error),
            Err(_) => {
                if !std::mem::replace(&mut silent, true) {
                    progress.say("Slurm does not answer; still trying");
                }
                continue;
            }
        };
        (answered, silent) = (Instant::now(), false);
        collect(store, submission, progress)?;
        let awaited = &submission.awaited;
        let left = |task: &Queued| task.keys.iter().filter(|key| awaited.contains_key(*key)).count();
        let mut is_over = |task: &mut Queued| match queue.state(&task.batch, task.task) {
            // It has stored every run, but a shared disk may not show them yet.
            Some("COMPLETED") if left(task) > 0 => {
                completed.entry((task.batch.name.clone(), task.task)).or_insert_with(Instant::now).elapsed()
                    > DISK_DELAY
            }
            _ => !queue.holds(&task.batch, task.task),
        };
        for ended in submission.tasks.extract_if(.., &mut is_over).filter(|ended| left(ended) > 0) {
            let Queued { batch, task, .. } = &ended;
            let (state, log) = (queue.state(batch, *task).unwrap_or("state unknown"), batch.file(*task, "log"));
            ended_early.push(format!(
                "task {task} ended ({state}) with {} runs left; its log is {}",
                left(&ended),
                log.display()
            ));
        }
        let standing = queue.describe(submission.tasks.iter().map(|task| (&task.batch, task.task)));
        if standing != shown {
            standing.iter().for_each(|line| progress.say(line));
            shown = standing;
        }
    }
    Ok(ended_early)
}

/// Strikes off the awaited runs that have a new record.
fn collect(store: &Store, submission: &mut Submission, progress: &Progress) -> Result<(), InputError> {
    let is_listed = store.list_runs();
    for key in submission.tasks.iter().flat_map(|task| &task.keys).filter(|key| is_listed(key)) {
        if let Some(failed_attempt) = submission.awaited.get(key)
            && store.started(key)?.is_some_and(|started| Some(started) != *failed_attempt)
        {
            submission.awaited.remove(key);
            progress.advance(1);
        }
    }
    Ok(())
}
