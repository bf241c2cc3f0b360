//! `lotlab report`

use super::outcome::{CliError, Outcome, Verdict, show, tell};
use crate::experiment::Campaign;
use crate::input::InputError;
use crate::report::{Report, Results, write_report};
use crate::runner::Store;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder that `lotlab run` wrote
    #[arg(value_name = "DIR")]
    out: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let store = Store::new(&arguments.out);
    let missing =
        || InputError::new(&arguments.out, "holds no run store", "give the folder that `lotlab run --out` wrote");
    publish(&store.campaign()?.ok_or_else(missing)?, &store, &arguments.out, &[])?;
    Ok(Verdict::Done)
}

/// Writes the report, and shows the tables with these ids, or all for none. Returns whether any
/// results contradict each other.
pub fn publish(campaign: &Campaign, store: &Store, out: &Path, ids: &[String]) -> Result<bool, CliError> {
    let results = Results::load(campaign, store)?;
    let report = Report::build(&results)?;
    write_report(&report, out)?;
    show(report.describe(ids))?;
    tell(format!("results are in {}; open report.html there", out.display()));
    Ok(report.describe_contradictions().map(tell).is_some())
}
