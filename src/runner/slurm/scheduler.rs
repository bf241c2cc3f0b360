//! Speaks to Slurm through `sbatch` and `squeue`.

use super::batch::{Batch, CLUSTER_VARIABLES};
use crate::input::InputError;
use indexmap::IndexMap;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs::File;
use std::process::Command;

/// Any other state, such as `REQUEUED` or `SUSPENDED`, may still lead to a run.
const ENDED: [&str; 9] =
    ["BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"];

/// A task in any other state that has not ended, such as `REQUEUE_HOLD` or `SUSPENDED`, is waiting.
const RUNNING: [&str; 5] = ["RUNNING", "COMPLETING", "RESIZING", "SIGNALING", "STAGE_OUT"];

struct Standing {
    state: String,
    reason: String,
}

impl Standing {
    /// With the mend, where waiting alone will not start the task.
    fn describe(&self) -> String {
        let Self { state, reason } = self;
        let mend = match reason.as_str() {
            _ if state.ends_with("_HOLD") || state == "SPECIAL_EXIT" || reason.to_lowercase().contains("held") => {
                "; `scontrol release` lets them go"
            }
            _ if reason == "PartitionTimeLimit" || reason.contains("MaxWallDuration") => {
                "; `scancel` them, and ask for less with `--slurm-time`"
            }
            _ => "",
        };
        if matches!(reason.as_str(), "" | "None") {
            format!("{state}{mend}")
        } else {
            format!("{state}: {reason}{mend}")
        }
    }
}

/// What Slurm remembers of some batches. It forgets a task some minutes after its end.
pub struct Queue {
    /// By batch and task. A line without a task's number speaks for the whole array.
    standings: HashMap<(String, Option<usize>), Standing>,
}

impl Queue {
    pub fn read<'a>(batches: impl Iterator<Item = &'a Batch>) -> Result<Self, InputError> {
        let mut by_cluster: IndexMap<String, Vec<&str>> = IndexMap::new();
        for (name, batch) in batches.map(|batch| (batch.name.as_str(), batch)).collect::<IndexMap<_, _>>() {
            by_cluster.entry(batch.cluster()).or_default().push(name);
        }
        let mut standings = HashMap::new();
        for (cluster, names) in by_cluster {
            for line in list(&cluster, &names)?.lines() {
                if let [name, task, state, reason @ ..] = &line.split_whitespace().collect::<Vec<_>>()[..] {
                    let standing = Standing { state: (*state).to_owned(), reason: reason.join(" ") };
                    standings.insert(((*name).to_owned(), task.parse().ok()), standing);
                }
            }
        }
        Ok(Self { standings })
    }

    fn standing(&self, batch: &Batch, task: usize) -> Option<&Standing> {
        [Some(task), None].into_iter().find_map(|task| self.standings.get(&(batch.name.clone(), task)))
    }

    pub fn state(&self, batch: &Batch, task: usize) -> Option<&str> {
        self.standing(batch, task).map(|standing| standing.state.as_str())
    }

    pub fn holds(&self, batch: &Batch, task: usize) -> bool {
        self.state(batch, task).is_some_and(|state| !ENDED.contains(&state))
    }

    /// Such as `tasks: 1 running, 2 waiting (PENDING: Priority)`. None if all have ended.
    pub fn describe<'a>(&self, tasks: impl Iterator<Item = (&'a Batch, usize)>) -> Option<String> {
        let held = tasks.filter(|(batch, task)| self.holds(batch, *task));
        let (mut running, mut waiting) = (0, IndexMap::<String, usize>::new());
        for standing in held.filter_map(|(batch, task)| self.standing(batch, task)) {
            if RUNNING.contains(&standing.state.as_str()) {
                running += 1;
            } else {
                *waiting.entry(standing.describe()).or_default() += 1;
            }
        }
        let waiting: String = waiting.iter().map(|(why, count)| format!(", {count} waiting ({why})")).collect();
        (running > 0 || !waiting.is_empty()).then(|| format!("tasks: {running} running{waiting}"))
    }
}

fn on_cluster(program: &str, cluster: &str) -> Command {
    let mut command = Command::new(program);
    for variable in CLUSTER_VARIABLES {
        if cluster.is_empty() {
            command.env_remove(variable)
        } else {
            command.env(variable, cluster)
        };
    }
    command
}

fn list(cluster: &str, names: &[&str]) -> Result<String, InputError> {
    let mut squeue = on_cluster("squeue", cluster);
    squeue.args(["--noheader", "--all", "--array", "--states=all", "--format=%j %K %T %r"]);
    squeue.arg(format!("--name={}", names.join(",")));
    // A user's default filters would hide tasks, which would then be submitted again.
    for (variable, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_")) {
        squeue.env_remove(variable);
    }
    output_of(&mut squeue, |_| "run the same command again once Slurm answers; the queued tasks go on meanwhile")
}

/// What to do about a refusal by `sbatch`.
fn mend_refusal(said: &str) -> &'static str {
    if ["MaxSubmit", "job submit limit", "Invalid job array"].iter().any(|words| said.contains(words)) {
        "ask for fewer tasks with `--slurm-tasks N`: each task of an array counts against the cluster's limits on jobs, \
         and so does the job that writes the report"
    } else {
        "correct the `--slurm-` options to suit the cluster, and run again"
    }
}

/// Submits the batch's script to run `command`, and returns the job's number. `sbatch` shares `lock`,
/// so that it stays held until the job is queued even if this process is killed.
pub fn sbatch(
    batch: &Batch,
    options: &[String],
    log: &str,
    command: &[&OsStr],
    lock: &File,
) -> Result<String, InputError> {
    let cluster = batch.cluster();
    let mut sbatch = on_cluster("sbatch", &cluster);
    sbatch.args(options).args(["--parsable", "--open-mode=append", "--chdir"]).arg(&batch.folder);
    // Slurm expands `%` in the whole path, even in the part that comes from `--chdir`.
    sbatch.arg(format!("--output={}/{log}", batch.folder.to_string_lossy().replace('%', "%%")));
    sbatch
        .arg(batch.script())
        .args(command)
        .env_remove("SBATCH_WAIT")
        .env_remove("SBATCH_ARRAY_INX")
        .env_remove("SBATCH_ERROR");
    if let Ok(lock) = lock.try_clone() {
        sbatch.stdin(lock);
    }
    let answer = output_of(&mut sbatch, mend_refusal)?;
    let mut parts = answer.lines().last().unwrap_or_default().trim().split(';');
    let number = parts.next().and_then(|number| number.parse::<u64>().ok());
    // Of several clusters Slurm picks one, and the report's job must follow. If that cannot be noted, all are asked.
    if let Some(picked) = parts.next().filter(|_| !cluster.is_empty()) {
        let _ = batch.set_cluster(picked);
    }
    let unclear = || InputError::new("sbatch", format!("gave no job number: {answer}"), "check `--slurm-option`");
    number.map(|number| number.to_string()).ok_or_else(unclear)
}

fn output_of(command: &mut Command, mend: fn(&str) -> &'static str) -> Result<String, InputError> {
    let program = command.get_program().to_owned();
    let output = command.output().map_err(|error| {
        let mend = "run this on the cluster's login node, or use `--shard` with another scheduler";
        InputError::new(&program, format!("cannot be started: {error}"), mend)
    })?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(InputError::new(&program, format!("failed ({}): {}", output.status, said.trim()), mend(&said)));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
