//! Speaks to Slurm through `sbatch` and `squeue`.

use super::batch::Batch;
use crate::input::InputError;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs::File;
use std::process::Command;

/// Any other state, such as `REQUEUED` or `SUSPENDED`, may still lead to a run.
const ENDED: [&str; 9] =
    ["BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"];

/// What Slurm remembers of some batches. It forgets a task some minutes after its end.
pub struct Queue {
    /// By batch and task. A line without a task's number speaks for the whole array.
    states: HashMap<(String, Option<usize>), String>,
}

impl Queue {
    pub fn read<'a>(batches: impl Iterator<Item = &'a Batch>) -> Result<Self, InputError> {
        let names = batches.map(|batch| batch.name.as_str()).collect::<indexmap::IndexSet<_>>();
        let mut squeue = Command::new("squeue");
        squeue.args(["--noheader", "--all", "--array", "--states=all", "--format=%j %K %T"]);
        squeue.arg(format!("--name={}", Vec::from_iter(names.iter().copied()).join(",")));
        // A user's default filters would hide tasks, which would then be submitted again.
        for (variable, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_")) {
            squeue.env_remove(variable);
        }
        let mend = "run the same command again once Slurm answers; the queued tasks go on meanwhile";
        let listing = if names.is_empty() { String::new() } else { output_of(&mut squeue, mend)? };
        let entry = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
            [name, task, state] => Some(((name.to_owned(), task.parse().ok()), state.to_owned())),
            _ => None,
        };
        Ok(Self { states: listing.lines().filter_map(entry).collect() })
    }

    pub fn state(&self, batch: &Batch, task: usize) -> Option<&str> {
        [Some(task), None].into_iter().find_map(|task| self.states.get(&(batch.name.clone(), task))).map(String::as_str)
    }

    pub fn holds(&self, batch: &Batch, task: usize) -> bool {
        self.state(batch, task).is_some_and(|state| !ENDED.contains(&state))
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
    let mut sbatch = Command::new("sbatch");
    sbatch.args(options).args(["--parsable", "--open-mode=append", "--chdir"]).arg(&batch.folder);
    // Slurm expands `%` in the whole path, even in the part that comes from `--chdir`.
    sbatch.arg(format!("--output={}/{log}", batch.folder.to_string_lossy().replace('%', "%%")));
    sbatch.arg(batch.script()).args(command).env_remove("SBATCH_WAIT").env_remove("SBATCH_ARRAY_INX");
    if let Ok(lock) = lock.try_clone() {
        sbatch.stdin(lock);
    }
    let answer = output_of(&mut sbatch, "correct the `--slurm-` options to suit the cluster, and run again")?;
    let number = answer.lines().last().and_then(|line| line.trim().split(';').next()?.parse::<u64>().ok());
    let unclear = || InputError::new("sbatch", format!("gave no job number: {answer}"), "check `--slurm-option`");
    number.map(|number| number.to_string()).ok_or_else(unclear)
}

fn output_of(command: &mut Command, mend: &str) -> Result<String, InputError> {
    let program = command.get_program().to_owned();
    let output = command.output().map_err(|error| {
        let mend = "run this on the cluster's login node, or use `--shard` with another scheduler";
        InputError::new(&program, format!("cannot be started: {error}"), mend)
    })?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(InputError::new(&program, format!("failed ({}): {}", output.status, said.trim()), mend));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
