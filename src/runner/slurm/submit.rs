//! Submits the runs that are neither stored nor queued.

use super::Settings;
use super::batch::Batch;
use super::pack::pack;
use super::scheduler::{Queue, sbatch};
use crate::experiment::Job;
use crate::input::InputError;
use crate::runner::share::families;
use crate::runner::supervise::hard_deadline_seconds;
use crate::runner::{Records, Store, StoreError};
use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::path::Path;

/// For the job that writes the report.
const REPORT_MINUTES: u64 = 15;

/// A task in the queue, and the awaited runs that it holds.
pub(super) struct Queued {
    pub batch: Batch,
    pub task: usize,
    pub keys: Vec<String>,
}

pub struct Submission {
    pub(super) tasks: Vec<Queued>,
    /// The runs without a result, and when the failed attempt that each may have had started.
    pub(super) awaited: HashMap<String, Option<f64>>,
    pub(super) reused: usize,
}

impl Submission {
    /// Whether the store already had every run.
    pub fn is_done(&self) -> bool {
        self.awaited.is_empty()
    }
}

/// The store in `out` must hold the campaign and the jobs' instances. Messages go to `say`.
pub fn submit(
    out: &Path,
    campaign: &str,
    jobs: &[&Job],
    records: &mut Records,
    settings: &Settings,
    say: impl Fn(String),
) -> Result<Submission, StoreError> {
    let unusable = |error: io::Error| InputError::new(out, format!("cannot be used: {error}"), "check its permissions");
    let out = &out.canonicalize().map_err(unusable)?;
    if out.to_str().is_none_or(|path| path.contains('\\')) {
        let message = "holds a backslash or bytes that are not text, so Slurm cannot name logs in it";
        return Err(InputError::new(out, message, "choose another `--out`").into());
    }
    let (store, lock) = (Store::new(out), lock(out).map_err(unusable)?);
    // The queue comes first: a task that ends in between has then left its records.
    let (queue, mut tasks) = queued_tasks(out)?;
    records.refresh(&store, jobs.iter().copied())?;
    let missing: HashSet<&str> = jobs.iter().filter(|job| records.lacks(job)).map(|job| job.key.as_str()).collect();
    let awaited =
        missing.iter().map(|key| ((*key).to_owned(), records.get(key).map(|failed| failed.started))).collect();
    tasks.iter_mut().for_each(|task| task.keys.retain(|key| missing.contains(key.as_str())));
    tasks.retain(|task| !task.keys.is_empty());
    let queued: HashSet<String> = tasks.iter().flat_map(|task| task.keys.clone()).collect();
    if !queued.is_empty() {
        say(format!("{} runs are already queued or running, in {} tasks", queued.len(), tasks.len()));
        queue.describe(tasks.iter().map(|task| (&task.batch, task.task))).into_iter().for_each(&say);
    }
    // A task also gets a family's finished members, whose plans and bounds it starts from.
    let mut families = families(jobs.iter().copied().filter(|job| !queued.contains(&job.key)));
    families.retain(|family| family.iter().any(|job| missing.contains(job.key.as_str())));
    if !families.is_empty() {
        tasks.extend(Array { out, campaign, settings, missing: &missing, lock: &lock }.submit(&families, say)?);
    }
    let distinct: HashSet<&str> = jobs.iter().map(|job| job.key.as_str()).collect();
    Ok(Submission { tasks, awaited, reused: distinct.len() - missing.len() })
}

/// Makes a second submitter wait until the first one's tasks show in the queue.
fn lock(out: &Path) -> io::Result<File> {
    std::fs::create_dir_all(Batch::root(out))?;
    let file = File::options().read(true).append(true).create(true).open(Batch::root(out).join("lock"))?;
    // Some cluster file systems have no locks. Two submitters at one moment then repeat work, and no more.
    let _ = file.lock();
    Ok(file)
}

fn queued_tasks(out: &Path) -> Result<(Queue, Vec<Queued>), InputError> {
    let batches = Batch::all(out)?;
    let queue = Queue::read(batches.iter())?;
    let mut tasks = Vec::new();
    for batch in &batches {
        for task in batch.tasks().filter(|task| queue.holds(batch, *task)) {
            let keys = batch.jobs(task)?.into_iter().map(|job| job.key).collect();
            tasks.push(Queued { batch: batch.clone(), task, keys });
        }
    }
    Ok((queue, tasks))
}

struct Array<'a> {
    out: &'a Path,
    campaign: &'a str,
    settings: &'a Settings,
    missing: &'a HashSet<&'a str>,
    lock: &'a File,
}

impl Array<'_> {
    fn submit(&self, families: &[Vec<&Job>], say: impl Fn(String)) -> Result<Vec<Queued>, StoreError> {
        let (tasks, minutes) = self.plan(families, &say);
        let batch = Batch::create(self.out, self.campaign, &tasks)?;
        let program = std::env::current_exe().map_err(|error| {
            InputError::new("lotlab", format!("cannot find its own file: {error}"), "start it by its full path")
        })?;
        let (program, out) = (program.as_os_str(), self.out.as_os_str());

        let throttle = self.settings.parallel.map(|parallel| format!("%{parallel}")).unwrap_or_default();
        let mut options = self.settings.arguments(minutes, self.settings.workers);
        options.extend([format!("--job-name={}", batch.name), format!("--array=1-{}{throttle}", tasks.len())]);
        let workers = self.settings.workers.to_string();
        let mut command = vec![program, "task".as_ref(), out, batch.name.as_ref(), workers.as_ref()];
        command.extend(self.settings.keep_logs.then_some(OsStr::new("--log")));
        let number = sbatch(&batch, &options, "task-%a.log", &command, self.lock)?;
        let queued = |(jobs, task): (&Vec<&Job>, usize)| Queued {
            batch: batch.clone(),
            task,
            keys: self.unsolved(jobs).map(|job| job.key.clone()).collect(),
        };
        let tasks: Vec<Queued> = tasks.iter().zip(1..).map(queued).collect();
        let runs: usize = tasks.iter().map(|task| task.keys.len()).sum();
        say(format!("submitted {runs} runs as job {number}: {} tasks of at most {minutes} minutes", tasks.len()));

        // The report then appears even if nobody waits for it.
        let mut options = self.settings.arguments(minutes.min(REPORT_MINUTES), 1);
        options.extend([format!("--job-name={}-report", batch.name), format!("--dependency=afterany:{number}")]);
        if let Err(error) = sbatch(&batch, &options, "report.log", &[program, "report".as_ref(), out], self.lock) {
            say(format!("the job that writes the report was refused, so this command will write it: {error}"));
        }
        Ok(tasks)
    }

    /// Each task's jobs, and the minutes to ask for.
    fn plan<'j>(&self, families: &[Vec<&'j Job>], say: impl Fn(String)) -> (Vec<Vec<&'j Job>>, u64) {
        let worst = |family: &Vec<&Job>| self.unsolved(family).map(|job| hard_deadline_seconds(&job.task.limits)).sum();
        let tasks = pack(&families.iter().map(worst).collect::<Vec<f64>>(), self.settings);
        let longest = tasks.iter().map(|task| task.worst_seconds(self.settings.workers)).fold(0.0, f64::max);
        let needed = (longest / 60.0).ceil() as u64;
        let minutes = self.settings.time.map_or(needed, |time| time.minutes);
        if minutes < needed {
            say(format!(
                "a task may need {needed} minutes and gets {minutes}: a run that Slurm stops starts over next time"
            ));
        }
        let limits =
            families.iter().flat_map(|family| self.unsolved(family)).filter_map(|job| job.task.limits.memory_mib);
        let allowed = limits.max().unwrap_or(0) * self.settings.workers as u64;
        if let Some(given) = self.settings.memory_mib().filter(|given| *given < allowed as f64) {
            say(format!(
                "a task's runs may take {allowed} MiB and `--slurm-memory` gives {given}: Slurm ends a task that takes more"
            ));
        }
        let jobs = tasks.iter().map(|task| task.families.iter().flat_map(|family| families[*family].clone()).collect());
        (jobs.collect(), minutes)
    }

    fn unsolved<'j>(&self, jobs: &[&'j Job]) -> impl Iterator<Item = &'j Job> {
        jobs.iter().copied().filter(|job| self.missing.contains(job.key.as_str()))
    }
}
