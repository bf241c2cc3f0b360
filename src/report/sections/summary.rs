//! The opening: what ran, what went wrong, and what reproduced.

use super::files;
use crate::report::Report;
use crate::report::aggregate::mean;
use crate::report::claims::{Judgement, Verdict};
use crate::report::contradictions::Contradiction;
use crate::report::format::{Block, Finding, Section, TextTable, Tone, counted, fixed, fixed_or_dash};
use crate::report::results::Results;
use crate::report::table::Table;
use crate::runner::{RunRecord, Status};
use indexmap::IndexMap;

/// contradictions.csv has the rest.
const MOST_CONTRADICTIONS: usize = 20;

pub fn section(report: &Report<'_>) -> Section<'static> {
    let (results, campaign) = (report.results, report.results.campaign);
    let mut blocks = contradictions(&report.contradictions);
    blocks.extend(unfinished(results).map(|text| Block::Alert(Tone::Open, text)));
    blocks.extend(cautions(results).into_iter().map(|text| Block::Alert(Tone::Open, text)));
    let failed = results.count(Some(Status::Failed));
    if failed > 0 {
        let text =
            format!("{} failed, and gave no value to any table. The reasons are under Runs.", counted(failed, "run"));
        blocks.push(Block::Alert(Tone::Bad, text));
    }
    blocks.extend(campaign.description.clone().map(Block::Text));
    blocks.push(Block::Text(format!(
        "Experiment {}, profile {}, seed {}. {}. Solving took {}, summed over the runs.",
        campaign.name,
        campaign.profile,
        campaign.seed,
        results.summary(),
        duration(distinct_records(results).iter().map(|record| record.seconds).sum()),
    )));
    let verdicts: Vec<Finding> = Verdict::ALL.into_iter().filter_map(|verdict| claims_with(verdict, report)).collect();
    if !verdicts.is_empty() {
        blocks.push(Block::Findings(verdicts));
    }
    let agreements: Vec<_> = report.tables.iter().filter_map(agreement).collect();
    if !agreements.is_empty() {
        let header =
            ["table", "title", "cells", "equal", "within the runs' range", "mean difference", "largest difference"];
        blocks.push(Block::Tables(vec![TextTable::new("Against the published tables", 2, &header, agreements)]));
        blocks.push(Block::Note(
            "Over the cells that have both values, without mean rows. Equal is to the decimals shown. Differences are \
             absolute, in each table's own units."
                .to_owned(),
        ));
    }
    Section::untitled(blocks)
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

/// A claim that is judged in parts stands once, with the parts that have this verdict.
fn claims_with(verdict: Verdict, report: &Report<'_>) -> Option<Finding> {
    let judged: Vec<&Judgement<'_>> = report.claims.iter().filter(|claim| claim.verdict == verdict).collect();
    let describe =
        |claim: &[&Judgement<'_>]| match claim.iter().map(|part| part.part.as_str()).collect::<Vec<_>>().join("; ") {
            parts if parts.is_empty() => claim[0].spec.text.clone(),
            parts => format!("{} [{parts}]", claim[0].spec.text),
        };
    (!judged.is_empty()).then(|| Finding {
        tone: super::claims::tone(verdict),
        mark: verdict.name().to_owned(),
        text: format!("{} of {}", judged.len(), counted(report.claims.len(), "claim")),
        details: judged.chunk_by(|first, second| first.spec.id == second.spec.id).map(describe).collect(),
    })
}

fn agreement(table: &Table<'_>) -> Option<(Tone, Vec<String>)> {
    let (mut differences, mut equal, mut within, mut ranged, mut decimals) = (Vec::new(), 0, 0, 0, 0);
    for (_, column, cell) in table.cells().filter(|(row, ..)| !row.is_mean) {
        let (Some(value), Some(published)) = (cell.value, mean(&cell.published)) else { continue };
        let shown = |value: f64| fixed(value, column.metric.decimals);
        let is_equal = shown(value) == shown(published);
        differences.push((value - published).abs());
        equal += usize::from(is_equal);
        decimals = decimals.max(column.metric.decimals);
        if let Some((least, most)) = cell.range.filter(|_| cell.runs > 1 && column.metric.aggregate.is_average()) {
            ranged += 1;
            within += usize::from(is_equal || (least..=most).contains(&published));
        }
    }
    let largest = differences.iter().copied().reduce(f64::max)?;
    let cells = vec![
        table.spec.id.clone(),
        table.spec.title.clone(),
        differences.len().to_string(),
        equal.to_string(),
        if ranged == 0 { "-".to_owned() } else { format!("{within} of {ranged}") },
        fixed_or_dash(mean(&differences), decimals.max(2)),
        fixed(largest, decimals.max(2)),
    ];
    Some((Tone::Plain, cells))
}
