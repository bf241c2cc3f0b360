//! `lotlab diff`

use super::arguments;
use super::outcome::{Outcome, Verdict, show, show_verbatim};
use crate::input::InputError;
use crate::report::{Difference, RunFile, Tolerances};
use crate::runner::own_command;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder with the runs.csv or runs.parquet to compare against, or that file
    #[arg(value_name = "BASELINE_DIR")]
    baseline: PathBuf,
    /// The same for the new runs
    #[arg(value_name = "DIR")]
    current: PathBuf,
    /// How far a run's plan, bound or gap may worsen: 0.005 is half a percent of the plan's value
    #[arg(long, value_name = "FRACTION", default_value_t = 0.005, value_parser = arguments::fraction)]
    gap_tolerance: f64,
    /// Also fail if a run takes more than this many times as long, with a second added to both times
    #[arg(long, value_name = "FACTOR", value_parser = factor)]
    max_slowdown: Option<f64>,
    /// The new runs are only some of the baseline's, so the others are not missed
    #[arg(long)]
    subset: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

fn factor(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|factor| (1.0..f64::INFINITY).contains(factor))
        .ok_or("give a factor of 1 or more: 1.5 allows 50% longer")
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (baseline, current) = (read(&arguments.baseline)?, read(&arguments.current)?);
    let tolerances = Tolerances { gap: arguments.gap_tolerance, slowdown: arguments.max_slowdown };
    let difference = Difference::between(&baseline, &current, tolerances, arguments.subset)?;
    if arguments.json {
        show_verbatim(difference.to_json().to_string())?;
    } else {
        show(difference.to_string())?;
    }
    Ok(Verdict::failed_if(difference.has_regressions()))
}

/// polars panics or aborts on some damaged files, so another process tries the file first.
pub fn can_open_parquet(path: &Path) -> bool {
    let trial = own_command().and_then(|mut command| command.args(["try-runs", "--"]).arg(path).output());
    trial.ok().is_none_or(|trial| trial.status.success())
}

fn read(place: &Path) -> Result<RunFile, InputError> {
    let path = RunFile::locate(place)?;
    if RunFile::is_parquet(&path) && !can_open_parquet(&path) {
        let mend = "give runs.csv instead, or write both again with `lotlab report`";
        return Err(InputError::new(&path, "cannot be read: it is damaged", mend));
    }
    RunFile::read(&path)
}

#[derive(clap::Args)]
pub struct TrialArguments {
    file: PathBuf,
}

/// Fails only by crashing. An orderly error is for the process that asked to find and to tell.
pub fn try_reading(arguments: &TrialArguments) -> Outcome {
    let _ = RunFile::read(&arguments.file);
    Ok(Verdict::Done)
}
