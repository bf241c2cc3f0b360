//! `lotlab generate`

use super::arguments::{self, ExperimentArguments};
use super::outcome::{Outcome, Verdict, tell};
use crate::experiment::{Experiment, Source, prepare};
use crate::files::{safe_file_name, write_bytes};
use crate::input::{InputError, to_yaml};
use std::collections::HashSet;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    experiment: ExperimentArguments,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Threads to generate with; the files are the same for any number [default: one a core]
    #[arg(long, value_name = "N", value_parser = arguments::jobs)]
    jobs: Option<usize>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let source = Source::open(&arguments.experiment.experiment, &arguments.experiment.overrides())?;
    let experiment = Experiment::read(&source)?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.jobs.unwrap_or(0)).build();
    let pool = pool.map_err(|error| {
        InputError::new("--jobs", format!("the threads cannot be started: {error}"), "ask for fewer")
    })?;
    let mut names = HashSet::new();
    for prepared in pool.install(|| prepare(&experiment))?.iter().filter(|prepared| prepared.generated) {
        let mut name = safe_file_name(&prepared.name);
        if !names.insert(name.clone()) {
            name = format!("{name}_{}", names.len());
            names.insert(name.clone());
        }
        write_bytes(&arguments.out.join(name + ".yaml"), to_yaml(&prepared.instance.to_value()))?;
    }
    tell(format!("wrote {} instances to {}", names.len(), arguments.out.display()));
    Ok(Verdict::Done)
}
