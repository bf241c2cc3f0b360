//! `lotlab run`

use super::arguments::{self, ExperimentArguments};
use super::outcome::{Outcome, Verdict, tell};
use super::report::publish;
use crate::experiment::{Experiment, Overrides, Source, expand, interleave};
use crate::files::safe_file_name;
use crate::mip::Solver;
use crate::runner::{Status, Store, Tally, execute, propagate};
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
    /// Runs at a time [default: one a core]
    #[arg(long, value_name = "N", value_parser = arguments::count)]
    jobs: Option<usize>,
    /// Seconds a run, instead of the experiment's limits
    #[arg(long, value_name = "SECONDS", value_parser = arguments::seconds)]
    time_limit: Option<f64>,
    /// The relative gap at which a run stops, instead of the experiment's
    #[arg(long, value_name = "FRACTION", value_parser = arguments::fraction)]
    gap: Option<f64>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let overrides = Overrides {
        solvers: arguments.solvers.clone(),
        methods: arguments.methods.clone(),
        seconds: arguments.time_limit,
        gap: arguments.gap,
        ..arguments.experiment.overrides()
    };
    let source = Source::open(&arguments.experiment.experiment, &overrides)?;
    let (campaign, instances) = expand(&Experiment::read(&source)?, &arguments.tables)?;
    let out = arguments.out.clone().unwrap_or_else(|| Path::new("out").join(safe_file_name(&campaign.name)));
    let store = Store::new(&out);

    let mut whole = campaign.clone();
    store.campaign()?.into_iter().for_each(|earlier| whole.absorb(earlier));
    instances.into_iter().try_for_each(|prepared| store.save_instance(&prepared))?;
    store.save_campaign(&whole)?;

    let workers = arguments.jobs.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    let Tally { solved, reused } = execute(&store, &interleave(&campaign), workers)?;
    propagate(&store, &whole.jobs)?;
    tell(format!("solved {solved} runs, reused {reused}"));

    let mut failed = publish(&whole, &store, &out, &arguments.tables)?;
    for job in &campaign.jobs {
        failed |= store.record(&job.key)?.is_some_and(|record| record.status == Status::Failed);
    }
    Ok(Verdict::failed_if(failed))
}
