//! The order of jobs, chosen so that an interrupted campaign has some runs in every cell.

use super::{Campaign, Job};
use std::collections::HashMap;

/// The campaign's jobs in rounds: the first of each cell of each table, then the second, and so on.
pub fn interleave(campaign: &Campaign) -> Vec<&Job> {
    let mut seen: HashMap<(usize, Vec<String>), usize> = HashMap::new();
    let mut round = |job: &Job| {
        let tables = campaign.tables.iter().enumerate().filter(|(_, table)| table.includes(job));
        let places = tables.map(|(index, table)| {
            let dimensions = table.rows.iter().chain(&table.columns).map(String::as_str).chain(["method", "solver"]);
            let count =
                seen.entry((index, dimensions.map(|column| job.label(column).to_string()).collect())).or_default();
            *count += 1;
            *count
        });
        places.min().unwrap_or(usize::MAX)
    };
    let mut rounds: Vec<(usize, &Job)> = campaign.jobs.iter().map(|job| (round(job), job)).collect();
    rounds.sort_by_key(|(round, _)| *round);
    rounds.into_iter().map(|(_, job)| job).collect()
}
