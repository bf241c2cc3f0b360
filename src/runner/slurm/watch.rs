//! Follows submitted tasks until none is left in the queue.

use super::scheduler::Queue;
use super::submit::{Queued, Submission};
use crate::input::InputError;
use crate::runner::interrupt::{self, TICK};
use crate::runner::progress::Progress;
use crate::runner::{Store, Tally};
use std::collections::HashSet;
use std::time::{Duration, Instant};

/// Polls slow down as the wait grows, to spare the controller and the shared disk.
const PAUSES: (Duration, Duration) = (Duration::from_millis(500), Duration::from_secs(30));
/// A controller's restart is shorter than this.
const LONGEST_SILENCE: Duration = Duration::from_secs(600);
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
    let (mut ended_early, mut shown) = (Vec::new(), None);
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
        collect(store, submission, &queue, progress)?;
        for Queued { batch, task, keys } in submission.tasks.extract_if(.., |task| !queue.holds(&task.batch, task.task))
        {
            let left = keys.iter().filter(|key| submission.awaited.contains_key(*key)).count();
            if left > 0 {
                let (state, log) = (queue.state(&batch, task).unwrap_or("state unknown"), batch.file(task, "log"));
                ended_early
                    .push(format!("task {task} ended ({state}) with {left} runs left; its log is {}", log.display()));
            }
        }
        let running = submission.tasks.iter().filter(|task| !is_pending(&queue, task)).count();
        let counts = (running, submission.tasks.len() - running);
        if !submission.tasks.is_empty() && shown.replace(counts) != Some(counts) {
            progress.say(&format!("tasks: {} running, {} waiting", counts.0, counts.1));
        }
    }
    Ok(ended_early)
}

fn is_pending(queue: &Queue, task: &Queued) -> bool {
    queue.state(&task.batch, task.task) == Some("PENDING")
}

/// Strikes off the awaited runs that have a new record.
fn collect(store: &Store, submission: &mut Submission, queue: &Queue, progress: &Progress) -> Result<(), InputError> {
    let started = submission.tasks.iter().filter(|task| !is_pending(queue, task));
    for key in started.flat_map(|task| &task.keys).collect::<HashSet<_>>() {
        if let Some(failed_attempt) = submission.awaited.get(key)
            && store.started(key)?.is_some_and(|started| Some(started) != *failed_attempt)
        {
            submission.awaited.remove(key);
            progress.advance(1);
        }
    }
    Ok(())
}
