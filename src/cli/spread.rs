//! `lotlab spread`

use super::outcome::{Outcome, Verdict, tell};
use super::report::Stored;
use crate::experiment::Campaign;
use crate::input::InputError;
use crate::report::{Results, measure_spread, printable};
use crate::support::files::write_bytes;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Folders that `lotlab run` wrote for one experiment, each with another `--seed`
    #[arg(value_name = "DIR", required = true, num_args = 2..)]
    folders: Vec<PathBuf>,
    /// The file to write, which the experiment then names under `spread`
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

pub fn run(Arguments { folders, out }: &Arguments) -> Outcome {
    let stored: Vec<Stored> = folders.iter().map(|folder| Stored::open(folder)).collect::<Result<_, _>>()?;
    let campaigns: Vec<Results<'_>> = stored.iter().map(Stored::results).collect();
    let first = campaigns[0].campaign;
    for (place, (results, folder)) in campaigns.iter().zip(folders).enumerate() {
        let refuse = |message: String, mend: &str| Err(InputError::new(folder, message, mend).into());
        let seed = results.campaign.seed;
        if !is_alike(results.campaign, first) {
            let message = format!("holds other runs or tables than {}", folders[0].display());
            return refuse(message, "run all the folders with one command that differs only in `--seed`");
        } else if campaigns[..place].iter().any(|earlier| earlier.campaign.seed == seed) {
            return refuse(format!("has the seed {seed}, as an earlier folder does"), "give each its own `--seed`");
        } else if results.count(None) > 0 {
            return refuse("is unfinished".to_owned(), "run the experiment again into this folder");
        }
    }
    let spread = measure_spread(&campaigns)?;
    if spread.0.is_empty() {
        let message = "has no table of generated instances with `published` values, so there is nothing to measure";
        return Err(InputError::new(&folders[0], message, "add `published` to a table, and run again").into());
    }
    let seeds: Vec<String> = campaigns.iter().map(|results| results.campaign.seed.to_string()).collect();
    let longest = first.jobs.iter().map(|job| job.task.limits.seconds).fold(0.0, f64::max);
    let origin = format!("{} runs of up to {longest} s under each of the seeds {}", first.jobs.len(), seeds.join(", "));
    write_bytes(out, spread.to_yaml(&printable(&origin)))?;
    let cells: usize = spread.0.values().map(|table| table.cells.len()).sum();
    tell(format!("wrote the spread of {cells} cells over {} seeds to {}", seeds.len(), out.display()));
    tell("name that file under `spread:` in the experiment, and run it again; stored runs are reused");
    Ok(Verdict::Done)
}

fn is_alike(one: &Campaign, other: &Campaign) -> bool {
    let runs = |campaign: &Campaign| -> Vec<_> {
        campaign.jobs.iter().map(|job| (job.study.clone(), job.instance.clone(), job.method.clone())).collect()
    };
    let tables = |campaign: &Campaign| -> Vec<_> {
        campaign.tables.iter().map(|table| (table.id.clone(), table.figures())).collect()
    };
    runs(one) == runs(other) && tables(one) == tables(other)
}
