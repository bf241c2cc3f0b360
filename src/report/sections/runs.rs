//! The runs by status, those that failed, and what they ran on.

use super::files;
use super::summary::distinct_records;
use crate::report::format::{Block, Finding, Section, TextTable, Tone, fixed, fixed_or_dash};
use crate::report::results::{Entry, Results};
use crate::runner::{RunRecord, Status, Store};
use indexmap::{IndexMap, IndexSet};
use std::path::Path;

/// runs.csv has the rest.
const MOST_FAILURES: usize = 50;
const MOST_LISTED: usize = 2000;
/// Enough of a key for `lotlab show`.
const KEY_SHOWN: usize = 10;

pub fn section(results: &Results<'_>) -> Section<'static> {
    let mut blocks = vec![Block::Tables(vec![by_status(results)])];
    for (entry, finding) in
        results.entries.iter().filter_map(|entry| Some((entry, failure(entry)?))).take(MOST_FAILURES)
    {
        blocks.push(Block::Findings(vec![finding]));
        blocks.extend(log(entry).map(|path| Block::Files(vec![path])));
    }
    let records = distinct_records(results);
    let distinct = |describe: fn(&RunRecord) -> String| {
        Vec::from_iter(records.iter().map(|record| describe(record)).collect::<IndexSet<_>>()).join("; ")
    };
    if !records.is_empty() {
        blocks.push(Block::Note(format!(
            "Run by lotlab {} with {}, on {}.",
            distinct(|record| record.lotlab_version.clone()),
            distinct(|record| if record.is_by_program() {
                "the experiment's programs".to_owned()
            } else {
                format!("{} {}", record.task.solver.name(), record.solver_version)
            }),
            distinct(|record| record.machine.clone()),
        )));
    }
    if results.entries.len() <= MOST_LISTED {
        blocks.push(Block::Folded(every_run(results)));
        blocks.push(Block::Note(
            "`lotlab show DIR KEY` gives one run. In the list, a key links to its log if that was kept.".to_owned(),
        ));
    }
    blocks.push(files("runs", &["csv", "parquet"]));
    Section::untitled(blocks)
}

/// From the results folder.
fn log(entry: &Entry<'_>) -> Option<String> {
    let record = entry.record.filter(|record| record.has_log)?;
    Some(Store::new(Path::new("")).log_path(&record.key).display().to_string())
}

fn status_name(status: Option<Status>) -> &'static str {
    status.map_or("not run", Status::name)
}

fn by_status(results: &Results<'_>) -> TextTable {
    let labels = ["study", "method", "solver"];
    let statuses: Vec<Option<Status>> =
        Status::ALL.into_iter().map(Some).chain([None]).filter(|status| results.count(*status) > 0).collect();
    let mut groups: IndexMap<[String; 3], Vec<&Entry<'_>>> = IndexMap::new();
    for entry in &results.entries {
        groups.entry(labels.map(|column| entry.job.label(column).to_string())).or_default().push(entry);
    }
    let rows = groups.into_iter().map(|(levels, entries)| {
        let counts =
            statuses.iter().map(|status| entries.iter().filter(|entry| entry.status() == *status).count().to_string());
        let seconds = entries.iter().filter_map(|entry| Some(entry.record?.seconds)).sum();
        let limit = entries[0].job.task.limits.seconds.to_string();
        (Tone::Plain, levels.into_iter().chain(counts).chain([limit, fixed(seconds, 1)]).collect())
    });
    let header = labels.into_iter().chain(statuses.iter().copied().map(status_name)).chain(["limit (s)", "total (s)"]);
    TextTable::new("", labels.len(), &header.collect::<Vec<_>>(), rows)
}

fn failure(entry: &Entry<'_>) -> Option<Finding> {
    let record = entry.record.filter(|record| record.status == Status::Failed)?;
    Some(Finding {
        tone: Tone::Bad,
        mark: "failed".to_owned(),
        text: format!("{}: {}", entry.job.instance, entry.contender()),
        details: record.messages.clone(),
    })
}

fn every_run(results: &Results<'_>) -> TextTable {
    let line = |entry: &Entry<'_>| {
        let record = entry.record;
        let figures = [
            entry.objective(),
            entry.bound(),
            record.and_then(RunRecord::gap).map(|gap| 100.0 * gap),
            record.map(|record| record.seconds),
        ];
        let labels = ["instance", "method", "solver"].map(|column| entry.job.label(column).to_string());
        let cells = labels.into_iter().chain([status_name(entry.status()).to_owned()]);
        let tone = if entry.status() == Some(Status::Failed) { Tone::Bad } else { Tone::Plain };
        let marks = [("bound_claimed", "bound claimed"), ("starved", "starved")];
        let marks = marks.into_iter().filter(|(column, _)| entry.row.cell(column).number() == Some(1.0));
        let marks = marks.map(|(_, mark)| mark).collect::<Vec<_>>().join(", ");
        let key = entry.job.key.chars().take(KEY_SHOWN).collect();
        (tone, cells.chain(figures.map(|figure| fixed_or_dash(figure, 2))).chain([marks, key]).collect())
    };
    let header = ["instance", "method", "solver", "status", "objective", "bound", "gap %", "seconds", "remarks", "key"];
    let link = |(row, entry)| Some(((row, header.len() - 1), log(entry)?));
    let links = results.entries.iter().enumerate().filter_map(link).collect();
    TextTable { links, ..TextTable::new("Every run", 4, &header, results.entries.iter().map(line)) }
}
