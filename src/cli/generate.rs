//! `lotlab generate`

use super::arguments::{self, ExperimentArguments};
use super::outcome::{Outcome, Verdict, tell};
use crate::experiment::prepare;
use crate::input::{InputError, to_yaml};
use crate::support::files::{FileNames, ensure_replaceable, keep_aside, opens_with, write_bytes};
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
    let source = arguments.experiment.open(&arguments.experiment.overrides())?;
    let experiment = arguments.experiment.read(&source)?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.jobs.unwrap_or(0)).build();
    let pool = pool.map_err(|error| {
        InputError::new("--jobs", format!("the threads cannot be started: {error}"), "ask for fewer")
    })?;
    let (mut names, instances) = (FileNames::default(), pool.install(|| prepare(&experiment))?);
    let generated = instances.iter().filter(|prepared| prepared.generated);
    let files: Vec<_> =
        generated.map(|prepared| (arguments.out.join(names.add(&prepared.name) + ".yaml"), prepared)).collect();
    files.iter().try_for_each(|(path, _)| ensure_replaceable(path))?;
    for (path, prepared) in &files {
        let text = to_yaml(&prepared.instance.to_value());
        // The problem and the version.
        let opening: String = text.split_inclusive('\n').take(2).collect();
        if !opens_with(path, opening.as_bytes()) {
            keep_aside(path)?.into_iter().for_each(tell);
        }
        write_bytes(path, text)?;
    }
    tell(format!("wrote {} instances to {}", files.len(), arguments.out.display()));
    Ok(Verdict::Done)
}
