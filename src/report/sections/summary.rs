//! The opening: what ran, what went wrong, and what reproduced.

use super::{answer, files};
use crate::report::Report;
use crate::report::contradictions::Contradiction;
use crate::report::format::{Block, Finding, Section, Tone, counted, fixed};
use crate::report::results::Results;
use crate::runner::{RunRecord, Status};
use indexmap::IndexMap;

/// contradictions.csv has the rest.
const MOST_CONTRADICTIONS: usize = 20;

pub fn section<'r>(report: &'r Report<'_>) -> Section<'r> {
    Section::untitled(opening(report, |id| format!("#table-{id}")))
}

/// `link` gives the address of a table, by its id.
pub fn opening<'r>(report: &'r Report<'_>, link: impl Fn(&str) -> String) -> Vec<Block<'r>> {
    let (results, campaign) = (report.results, report.results.campaign);
    let mut blocks = Vec::from_iter(answer::smoke_warning(report).map(|text| Block::Alert(Tone::Open, text)));
    blocks.extend(contradictions(&report.contradictions));
    blocks.extend(unfinished(results).map(|text| Block::Alert(Tone::Open, text)));
    let failed = results.count(Some(Status::Failed));
    if failed > 0 {
        let text =
            format!("{} failed, and gave no value to any table. The reasons are under Runs.", counted(failed, "run"));
        blocks.push(Block::Alert(Tone::Bad, text));
    }
    blocks.extend(answer::blocks(report, link));
    blocks.extend(cautions(results).into_iter().map(|text| Block::Alert(Tone::Open, text)));
    blocks.extend(campaign.description.clone().map(Block::Text));
    blocks.push(Block::Text(format!(
        "Experiment {}, profile {}, seed {}. {}. Solving took {}, summed over the runs.",
        campaign.name,
        campaign.profile,
        campaign.seed,
        results.summary(),
        duration(distinct_records(results).iter().map(|record| record.seconds).sum()),
    )));
    blocks
}

pub fn unfinished(results: &Results<'_>) -> Option<String> {
    let (missing, all) = (results.count(None), results.entries.len());
    (missing > 0).then(|| {
        format!(
            "This campaign is unfinished: {missing} of {all} runs are not run yet, so its figures may still change. \
             Run the experiment again into this folder to finish it."
        )
    })
}

/// What makes some of the figures less than they seem.
pub fn cautions(results: &Results<'_>) -> Vec<String> {
    let records = distinct_records(results);
    let caution = |applies: fn(&RunRecord) -> bool, text: &str| {
        let count = records.iter().filter(|record| applies(record)).count();
        (count > 0).then(|| format!("{count} of {} {text}", counted(records.len(), "run")))
    };
    let starved = "got well under a whole processor, so their times mean little: see the column `starved`. Run fewer at \
                   a time, on an idle machine.";
    let claimed =
        "have a bound that a program claimed, and their gaps and statuses rest on it: see the column `bound_claimed`.";
    caution(RunRecord::is_starved, starved).into_iter().chain(caution(RunRecord::has_claimed_bound, claimed)).collect()
}

pub fn contradictions(found: &[Contradiction<'_>]) -> Vec<Block<'static>> {
    if found.is_empty() {
        return Vec::new();
    }
    let alert = format!(
        "CONTRADICTION: {} cannot be right. A solver, a model, the checker or a best-known value is wrong; \
         contradictions.csv lists every case.",
        counted(found.len(), "result")
    );
    let finding = |contradiction: &Contradiction<'_>| Finding {
        tone: Tone::Bad,
        mark: "conflict".to_owned(),
        text: contradiction.describe(),
        details: Vec::new(),
    };
    let findings = found.iter().take(MOST_CONTRADICTIONS).map(finding).collect();
    vec![Block::Alert(Tone::Bad, alert), Block::Findings(findings), files("contradictions", &["csv"])]
}

/// Jobs with one key share one run.
pub(super) fn distinct_records<'r>(results: &'r Results<'_>) -> Vec<&'r RunRecord> {
    let records = results.entries.iter().filter_map(|entry| entry.record);
    records.map(|record| (&record.key, record)).collect::<IndexMap<_, _>>().into_values().collect()
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{} s", fixed(seconds, 1)),
        ..7200.0 => format!("{} min", fixed(seconds / 60.0, 1)),
        _ => format!("{} h", fixed(seconds / 3600.0, 1)),
    }
}
