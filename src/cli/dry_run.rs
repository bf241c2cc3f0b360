//! `lotlab run --dry-run`

use super::outcome::{Outcome, Verdict, show, show_verbatim};
use crate::experiment::Job;
use crate::report::{align, duration, printable};
use crate::runner::{Records, Store, longest_seconds};
use indexmap::{IndexMap, IndexSet};
use std::path::Path;

/// Reads the store, and writes and starts nothing.
pub fn run(jobs: &[&Job], out: &Path, workers: usize) -> Outcome {
    let (store, mut records) = (Store::new(out), Records::default());
    records.refresh(&store, jobs.iter().copied())?;
    let mut by_study: IndexMap<&str, Vec<&Job>> = IndexMap::new();
    let mut in_order = jobs.to_vec();
    in_order.sort_by_key(|job| job.position);
    in_order.into_iter().for_each(|job| by_study.entry(&job.study).or_default().push(job));

    // Jobs with one key share a run.
    let count = |jobs: &[&Job]| jobs.iter().map(|job| &job.key).collect::<IndexSet<_>>().len();
    let mut lines = vec![["study", "to solve", "stored", "at the time limits"].map(str::to_owned).to_vec()];
    for (study, jobs) in &by_study {
        let (missing, stored) = split(jobs, &records);
        let longest = duration(longest_seconds(&missing, workers).0);
        lines.push(vec![(*study).to_owned(), count(&missing).to_string(), count(&stored).to_string(), longest]);
    }
    show(align(&lines))?;

    let (missing, stored) = split(jobs, &records);
    show(format!("{} runs to solve, {} stored in {}", count(&missing), count(&stored), out.display()))?;
    if !missing.is_empty() {
        let (by_limits, by_deadlines) = longest_seconds(&missing, workers);
        show(format!(
            "{workers} at a time, that takes {} if every run uses its time limit, and at most {} if every run hangs",
            duration(by_limits),
            duration(by_deadlines)
        ))?;
    }
    let programs = jobs.iter().filter_map(|job| Some((&job.method, job.program.as_ref()?)));
    let commands: IndexSet<String> = programs
        .map(|(name, program)| format!("  {name}, in {}: {}", program.folder.display(), program.quoted()))
        .collect();
    if !commands.is_empty() {
        show("\nThis experiment runs these programs, with your rights:")?;
        commands.iter().try_for_each(|command| show_verbatim(printable(command)))?;
    }
    Ok(Verdict::Done)
}

/// Those to solve, and those that are stored.
fn split<'a>(jobs: &[&'a Job], records: &Records) -> (Vec<&'a Job>, Vec<&'a Job>) {
    jobs.iter().partition(|job| records.lacks(job))
}
