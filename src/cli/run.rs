//! `lotlab run`

use super::arguments::{self, ExperimentArguments};
use super::outcome::{CliError, Outcome, Verdict, tell};
use super::report::publish;
use super::slurm::SlurmArguments;
use crate::experiment::{Experiment, Job, Overrides, Source, expand, interleave, revisit};
use crate::files::safe_file_name;
use crate::input::InputError;
use crate::mip::Solver;
use crate::runner::{Shard, Status, Store, Tally, execute, propagate, slurm};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    experiment: ExperimentArguments,
    /// The folder for the store, the tables and the report [default: out/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Solve only what this table needs; may be repeated
    #[arg(long = "table", value_name = "ID", value_delimiter = ',')]
    tables: Vec<String>,
    /// highs or cbc, instead of the experiment's solvers; may be repeated
    #[arg(long = "solver", value_name = "SOLVER", value_delimiter = ',', value_parser = arguments::solver)]
    solvers: Vec<Solver>,
    /// A method instead of the experiment's; may be repeated
    #[arg(long = "method", value_name = "METHOD", value_delimiter = ',')]
    methods: Vec<String>,
    /// Runs at a time [default: one a core; in a Slurm task, 1]
    #[arg(long, value_name = "N", value_parser = arguments::jobs)]
    jobs: Option<usize>,
    /// Seconds a run, instead of the experiment's limits
    #[arg(long, value_name = "SECONDS", value_parser = arguments::seconds)]
    time_limit: Option<f64>,
    /// The relative gap at which a run stops, instead of the experiment's
    #[arg(long, value_name = "FRACTION", value_parser = arguments::fraction)]
    gap: Option<f64>,
    /// Solve only part I of N; `lotlab merge` joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Where the runs are solved
    #[arg(long, value_enum, default_value_t = Executor::Local)]
    executor: Executor,
    #[command(flatten)]
    slurm: SlurmArguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Executor {
    Local,
    Slurm,
}

pub fn run(arguments: &Arguments) -> Outcome {
    if arguments.executor == Executor::Local && arguments.slurm != SlurmArguments::default() {
        let message = "is `local`, so the Slurm options would have no effect";
        return Err(InputError::new("--executor", message, "add `--executor slurm`").into());
    }
    let overrides = Overrides {
        solvers: arguments.solvers.clone(),
        methods: arguments.methods.clone(),
        seconds: arguments.time_limit,
        gap: arguments.gap,
        ..arguments.experiment.overrides()
    };
    let source = Source::open(&arguments.experiment.experiment, &overrides)?;
    let experiment = Experiment::read(&source)?;
    let campaign = expand(&experiment, &arguments.tables)?;
    let out = arguments.out.clone().unwrap_or_else(|| Path::new("out").join(safe_file_name(&campaign.name)));
    let store = Store::new(&out);

    let mut whole = campaign.clone();
    store.campaign()?.into_iter().for_each(|earlier| whole.absorb(earlier));
    let studies = campaign.jobs.iter().map(|job| job.study.as_str()).collect();
    revisit(&experiment, &studies, |prepared| store.save_instance(&prepared).map_err(CliError::from))?;
    store.save_campaign(&whole)?;

    let jobs = interleave(&campaign);
    let jobs = arguments.shard.map(|shard| shard.select(&jobs)).unwrap_or(jobs);
    let (Tally { solved, reused }, complete) = match arguments.executor {
        Executor::Local => {
            let cores = || std::thread::available_parallelism().map_or(1, usize::from);
            (execute(&store, &jobs, arguments.jobs.unwrap_or_else(cores))?, true)
        }
        Executor::Slurm => {
            let settings = arguments.slurm.settings(arguments.jobs.unwrap_or(1));
            let submission = slurm::submit(&out, &campaign.name, &jobs, &settings, tell)?;
            if arguments.slurm.no_wait && !submission.is_done() {
                tell(format!("results will be in {}; without --no-wait this command follows the tasks", out.display()));
                return Ok(Verdict::Done);
            }
            slurm::watch(&store, submission)?
        }
    };
    // Shards may share a folder, so each leaves the others' records alone.
    propagate(&store, if arguments.shard.is_some() { jobs.clone() } else { whole.jobs.iter().collect() })?;
    tell(format!("solved {solved} runs, reused {reused}"));

    let contradicted = publish(&whole, &store, &out, &arguments.tables)?;
    Ok(Verdict::failed_if(!complete || contradicted || any_failed(&store, jobs)?))
}

pub fn any_failed<'a>(store: &Store, jobs: impl IntoIterator<Item = &'a Job>) -> Result<bool, InputError> {
    let mut failed = false;
    for job in jobs {
        failed |= store.record(&job.key)?.is_some_and(|record| record.status == Status::Failed);
    }
    Ok(failed)
}
