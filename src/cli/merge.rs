//! `lotlab merge`

use super::outcome::{Outcome, Verdict, tell};
use super::report::publish;
use super::run::any_failed;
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
    let Merged { campaign, copied, refused } = merge(&arguments.folders, &arguments.out)?;
    refused.iter().for_each(|reason| tell(format!("left out: {reason}")));
    tell(format!("copied {copied} runs"));
    let store = Store::new(&arguments.out);
    let contradicted = publish(&campaign, &store, &arguments.out, &[])?;
    Ok(Verdict::failed_if(contradicted || !refused.is_empty() || any_failed(&store, &campaign.jobs)?))
}
