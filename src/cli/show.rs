//! `lotlab show`

use super::outcome::{CliError, Outcome, Verdict, show, show_verbatim};
use super::report::no_store;
use crate::experiment::Job;
use crate::input::{InputError, suggest};
use crate::report::{Results, align, printable};
use crate::runner::{Records, RunRecord, Store, describe_job, tell};
use crate::support::cell::Cell;
use indexmap::IndexSet;
use std::path::PathBuf;

/// A shorter word is taken for a mistyped name.
const SHORTEST_KEY: usize = 6;
/// Of a long list, at its start and again at its end.
const POINTS_SHOWN: usize = 15;
const LINES_SHOWN: usize = 60;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder that `lotlab run` wrote
    #[arg(value_name = "DIR")]
    out: PathBuf,
    /// A run's key or its start, or an instance's name for each of its runs
    run: String,
    /// Only the instance's runs by this method
    #[arg(long)]
    method: Option<String>,
    /// Only its runs on this solver
    #[arg(long)]
    solver: Option<String>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let store = Store::new(&arguments.out);
    let mut campaign = store.campaign()?.ok_or_else(|| no_store(&arguments.out))?;
    let chosen = choose(arguments, &campaign.jobs)?;
    // A row sets its run against the others on its instance.
    campaign.jobs.retain(|job| chosen.iter().any(|other| other.instance_hash == job.instance_hash));
    let mut records = Records::default();
    records.refresh(&store, &campaign.jobs)?.iter().for_each(|damaged| tell(damaged.to_string()));
    let results = Results::new(&campaign, &store, &records);
    for entry in results.entries.iter().filter(|entry| chosen.iter().any(|job| job.position == entry.job.position)) {
        let status = entry.status().map_or("not run yet", |status| status.name());
        show(printable(&format!("{}: {status}", describe_job(entry.job))))?;
        for (column, cell) in entry.row.cells().filter(|(_, cell)| **cell != Cell::Missing) {
            show(printable(&format!("  {column:<26}{cell}")))?;
        }
        if let Some(program) = &entry.job.program {
            show_verbatim(printable(&format!("  {:<26}{}", "command", program.quoted())))?;
        }
        show(format!("\nFiles\n  instance  {}", store.path("instances", &entry.job.instance_hash).display()))?;
        entry.record.map_or(Ok(()), |record| show_run(&store, record))?;
        show("")?;
    }
    Ok(Verdict::Done)
}

fn choose(Arguments { run, method, solver, .. }: &Arguments, jobs: &[Job]) -> Result<Vec<Job>, InputError> {
    let mut chosen: Vec<&Job> = jobs.iter().filter(|job| job.instance == *run).collect();
    if chosen.is_empty() && run.len() >= SHORTEST_KEY {
        chosen = jobs.iter().filter(|job| job.key.starts_with(run)).collect();
    }
    let levels =
        |jobs: &[&Job], column: &str| jobs.iter().map(|job| job.label(column).to_string()).collect::<IndexSet<_>>();
    if chosen.is_empty() {
        let mend = format!("give a key from runs.csv, or {}", suggest(run, levels(&Vec::from_iter(jobs), "instance")));
        return Err(InputError::new("RUN", format!("no run has the key or the instance `{run}`"), mend));
    }
    for (column, wanted) in [("method", method), ("solver", solver)] {
        let (Some(wanted), known) = (wanted, levels(&chosen, column)) else { continue };
        if !known.contains(wanted) {
            return Err(InputError::new(
                format!("--{column}"),
                format!("`{run}` has no run with `{wanted}`"),
                suggest(wanted, known),
            ));
        }
        chosen.retain(|job| job.label(column).to_string() == *wanted);
    }
    Ok(chosen.into_iter().cloned().collect())
}

fn show_run(store: &Store, record: &RunRecord) -> Result<(), CliError> {
    show(format!("  record    {}", store.path("runs", &record.key).display()))?;
    if record.objective.is_some() {
        show(format!("  plan      {}", store.path("plans", &record.key).display()))?;
    }
    let log = std::fs::read(store.log_path(&record.key)).ok().filter(|_| record.has_log);
    if log.is_some() {
        show(format!("  log       {}", store.log_path(&record.key).display()))?;
    }
    if !record.trace.is_empty() {
        let figure = |value: Option<f64>| value.map_or("-".to_owned(), |value| Cell::rounded(value).to_string());
        let mut lines = vec![["seconds", "objective", "bound"].map(str::to_owned).to_vec()];
        lines.extend(
            record
                .trace
                .iter()
                .map(|point| vec![format!("{:.3}", point.seconds), figure(point.objective), figure(point.bound)]),
        );
        show(format!("\nProgress\n{}", shortened(&align(&lines), POINTS_SHOWN)))?;
    }
    match log {
        Some(log) => show_verbatim(format!("\nLog\n{}", shortened(&String::from_utf8_lossy(&log), LINES_SHOWN))),
        None => show("\nNo log was kept: `lotlab run --log` keeps those of the runs that it solves."),
    }
}

fn shortened(text: &str, shown: usize) -> String {
    /// Of one line.
    const MOST_LETTERS: usize = 2000;
    let mut lines: Vec<&str> = text.lines().collect();
    let gap = format!("  ... {} more lines are in the file ...", lines.len().saturating_sub(2 * shown));
    if lines.len() > 2 * shown {
        lines.splice(shown..lines.len() - shown, [gap.as_str()]);
    }
    lines.iter().map(|line| printable(&line[..line.floor_char_boundary(MOST_LETTERS)])).collect::<Vec<_>>().join("\n")
}
