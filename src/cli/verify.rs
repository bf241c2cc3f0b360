//! `lotlab verify`

use super::diff::can_open_parquet;
use super::outcome::{Outcome, Verdict, show};
use super::report::no_store;
use crate::report::{Compared, Report, Results, compare_report};
use crate::runner::{Audit, Store, audit};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder that `lotlab run` wrote
    #[arg(value_name = "DIR")]
    out: PathBuf,
}

pub fn run(Arguments { out }: &Arguments) -> Outcome {
    let store = Store::new(out);
    let Audit { campaign, records, plans, mut mismatches } = audit(&store)?.ok_or_else(|| no_store(out))?;
    // With a damaged run nearly every file would differ, and bury the cause.
    if let Some(campaign) = campaign.filter(|_| mismatches.is_empty()) {
        let results = Results::new(&campaign, &store, &records);
        let report = Report::build(&results)?;
        let Compared { files, skipped, mismatches: differences } = compare_report(&report, out, can_open_parquet)?;
        mismatches.extend(differences.into_iter().chain(report.describe_contradictions()));
        show(results.summary())?;
        report.cautions().iter().try_for_each(show)?;
        show(format!(
            "checked {plans} plans against their instances, and {files} files of the report against the runs"
        ))?;
        if skipped > 0 {
            show(format!("{skipped} pages and plots are by another version of lotlab, and are not compared"))?;
        }
    }
    mismatches.iter().try_for_each(|mismatch| show(format!("MISMATCH {mismatch}")))?;
    show(match mismatches.len() {
        0 => "no mismatch".to_owned(),
        1 => "1 mismatch".to_owned(),
        count => format!("{count} mismatches"),
    })?;
    Ok(Verdict::failed_if(!mismatches.is_empty()))
}
