//! The Slurm options of `lotlab run`, and the hidden command that an array's task runs.

use super::arguments;
use super::outcome::{Outcome, Verdict, tell};
use crate::runner::slurm::{Settings, WallTime, run_task};
use crate::runner::{Tally, interrupt};
use std::path::PathBuf;

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "With --executor slurm")]
pub struct SlurmArguments {
    /// The partition [default: the cluster's]
    #[arg(long, value_name = "NAME")]
    slurm_partition: Option<String>,
    /// The account to charge [default: yours]
    #[arg(long, value_name = "NAME")]
    slurm_account: Option<String>,
    /// A task's time limit, such as 90, 4:00:00 or 2-0 [default: what its runs can take]
    #[arg(long, value_name = "TIME")]
    slurm_time: Option<WallTime>,
    /// A task's memory, such as 4G [default: the cluster's]
    #[arg(long, value_name = "SIZE")]
    slurm_memory: Option<String>,
    /// Deal the runs into this many tasks [default: enough for each to fit its time, or an hour]
    #[arg(long, value_name = "N", value_parser = arguments::count)]
    slurm_tasks: Option<usize>,
    /// Run at most this many tasks at once
    #[arg(long, value_name = "N", value_parser = arguments::count)]
    slurm_parallel: Option<usize>,
    /// Another option for sbatch, such as --qos=long; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true, value_parser = sbatch_option)]
    slurm_option: Vec<String>,
    /// Submit and return at once
    #[arg(long)]
    pub no_wait: bool,
}

impl SlurmArguments {
    pub fn settings(&self, workers: usize, keep_logs: bool) -> Settings {
        Settings {
            partition: self.slurm_partition.clone(),
            account: self.slurm_account.clone(),
            time: self.slurm_time,
            memory: self.slurm_memory.clone(),
            tasks: self.slurm_tasks,
            parallel: self.slurm_parallel,
            workers,
            keep_logs,
            options: self.slurm_option.clone(),
        }
    }
}

fn sbatch_option(text: &str) -> Result<String, &'static str> {
    match text.strip_prefix("--").and_then(|option| option.split('=').next()) {
        Some("array" | "job-name" | "output" | "chdir" | "wrap" | "wait") => {
            Err("lotlab needs that option for itself, to find its tasks again")
        }
        Some("clusters" | "cluster") => Err("set SLURM_CLUSTERS instead, so that squeue looks there too"),
        Some("") | None => Err("write a long option as one word: --qos=long"),
        Some(_) => Ok(text.to_owned()),
    }
}

#[derive(clap::Args)]
pub struct TaskArguments {
    out: PathBuf,
    batch: String,
    workers: usize,
    #[arg(long)]
    log: bool,
}

pub fn task(arguments: &TaskArguments) -> Outcome {
    // Slurm signals the workers too, whose runs must not be stored as failed.
    interrupt::catch();
    let Tally { solved, reused } = run_task(&arguments.out, &arguments.batch, arguments.workers, arguments.log)?;
    tell(format!("solved {solved} runs, reused {reused}"));
    Ok(Verdict::Done)
}
