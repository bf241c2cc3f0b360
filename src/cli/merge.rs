//! `lotlab merge`

use super::outcome::{Outcome, Verdict, tell};
use super::report::publish;
use crate::runner::{Merged, Store, merge};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folders that `lotlab run --shard` wrote
    #[arg(value_name = "SHARD_DIR", required = true)]
    folders: Vec<PathBuf>,
    /// The folder for all their runs, the tables and the report; it may hold some runs already
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (out, store) = (&arguments.out, Store::new(&arguments.out));
    let Merged { campaign, mut records, copied, refused } = merge(&arguments.folders, out)?;
    refused.iter().for_each(|reason| tell(format!("left out: {reason}")));
    tell(format!("copied {copied} runs"));
    let locks = store.locks()?;
    let folder = locks.folder();
    let summary = publish(&campaign, &store, &mut records, out, &[])?;
    drop(folder);
    summary.show(out)?;
    let any_failed = campaign.jobs.iter().any(|job| records.has_failed(job));
    Ok(Verdict::failed_if(summary.contradictions.is_some() || !refused.is_empty() || any_failed))
}
