//! Judges a claim: its value over matched runs, a confidence interval over draws, and a verdict.

use super::aggregate::{Sample, Totals, mean};
use super::format::significant;
use super::pairing::match_up;
use super::results::{Entry, Results};
use super::sheet::Sheet;
use super::statistics::jackknife_interval;
use crate::experiment::ClaimSpec;
use crate::runner::Status;
use indexmap::IndexMap;

/// A value this near a threshold is on it: the difference is rounding.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Holds,
    Fails,
    Undecided,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Undecided => "undecided",
        }
    }

    fn of(spec: &ClaimSpec, interval: Option<(f64, f64)>) -> Self {
        let is_above = |value: f64| spec.above.is_none_or(|above| value > above + ROUNDING);
        let is_below = |value: f64| spec.below.is_none_or(|below| value < below - ROUNDING);
        match interval {
            Some((low, high)) if is_above(low) && is_below(high) => Self::Holds,
            Some((low, high)) if !is_above(high) || !is_below(low) => Self::Fails,
            _ => Self::Undecided,
        }
    }
}

pub struct Judgement<'a> {
    pub spec: &'a ClaimSpec,
    /// Such as `items 4`, where the claim is judged in parts.
    pub part: String,
    pub verdict: Verdict,
    pub value: Option<f64>,
    pub interval: Option<(f64, f64)>,
    pub draws: usize,
    /// Those behind the value.
    pub runs: usize,
    /// Why there is no verdict, and what weakens one.
    pub remarks: Vec<String>,
    pub independence: String,
}

pub fn judge_claims<'a>(results: &Results<'a>) -> Vec<Judgement<'a>> {
    let mut judgements = Vec::new();
    for spec in &results.campaign.analysis.claims {
        let table = results.campaign.tables.iter().find(|table| table.id == spec.table);
        let concerns = |entry: &&Entry<'_>| {
            table.is_some_and(|table| table.includes(entry.job))
                && spec.filter.includes(entry.job)
                && spec.groups.iter().any(|group| group.filter.includes(entry.job))
        };
        let entries: Vec<&Entry<'_>> = results.entries.iter().filter(concerns).collect();
        judgements
            .extend(parts(spec, &entries).into_iter().map(|(part, entries)| judge(spec, part, &entries, results)));
    }
    judgements
}

fn varied(spec: &ClaimSpec) -> Vec<String> {
    spec.groups.iter().flat_map(|group| group.filter.0.keys().cloned()).collect()
}

/// Splits by `each`, and, as a table does, by method and solver where a group would mix them.
fn parts<'e, 'a>(spec: &ClaimSpec, entries: &[&'e Entry<'a>]) -> IndexMap<String, Vec<&'e Entry<'a>>> {
    let varied = varied(spec);
    let is_named = |column: &str| {
        let mut named = varied.iter().chain(&spec.each);
        named.any(|name| name == column || (column == "method" && name.starts_with("option_")))
    };
    let mixes = |column: &str| {
        spec.groups.iter().any(|group| {
            let members = entries.iter().filter(|entry| group.filter.includes(entry.job));
            let levels: Vec<_> = members.map(|entry| entry.job.label(column)).collect();
            levels.iter().any(|level| *level != levels[0])
        })
    };
    let added = ["method", "solver"].into_iter().filter(|column| !is_named(column) && mixes(column));
    let columns: Vec<&str> = added.chain(spec.each.iter().map(String::as_str)).collect();
    let mut parts: IndexMap<String, Vec<&Entry<'_>>> = IndexMap::new();
    for entry in entries {
        let levels: Vec<String> =
            columns.iter().map(|column| format!("{column} {}", entry.job.label(column))).collect();
        parts.entry(levels.join(", ")).or_default().push(entry);
    }
    if parts.is_empty() {
        parts.insert(String::new(), Vec::new());
    }
    parts
}

fn judge<'a>(spec: &'a ClaimSpec, part: String, entries: &[&Entry<'_>], results: &Results<'_>) -> Judgement<'a> {
    let groups: Vec<Vec<&Entry<'_>>> = spec
        .groups
        .iter()
        .map(|group| entries.iter().copied().filter(|entry| group.filter.includes(entry.job)).collect())
        .collect();
    let sets = match_up(&groups, |entry| entry.job, &varied(spec));
    let complete: Vec<_> = sets.iter().filter_map(|set| Some((set, totals(spec, set)?))).collect();
    let replicate = results.replicate();
    let draws: Vec<Vec<Totals>> = replicate
        .gather(complete.iter().map(|(set, totals)| (set[0][0].job, totals)))
        .into_iter()
        .map(|sets| add_up(spec, sets))
        .collect();
    let whole = add_up(spec, &draws);
    let value = evaluate(spec, &whole);
    let without = |draw: &Vec<Totals>| {
        evaluate(spec, &whole.iter().zip(draw).map(|(whole, draw)| whole.without(*draw)).collect::<Vec<_>>())
    };
    let left_out: Option<Vec<f64>> = draws.iter().map(without).collect();
    let interval = value.zip(left_out).and_then(|(value, left_out)| jackknife_interval(value, &left_out));

    let used = complete.iter().flat_map(|(set, _)| set.iter().flatten());
    let used: IndexMap<_, &Entry<'_>> = used.map(|entry| (entry.job.position, *entry)).collect();
    let used: Vec<&Entry<'_>> = used.into_values().collect();
    let empty_group = spec.groups.iter().zip(&groups).find(|(_, members)| members.is_empty());
    let obstacle = match (empty_group, draws.len()) {
        _ if interval.is_some() => None,
        (Some((group, _)), _) => Some(format!("this campaign has no runs for `{}` in {}", group.name, spec.table)),
        (None, 0) => Some("no matching runs all have a value".to_owned()),
        (None, 1) => Some("one draw gives no interval".to_owned()),
        (None, _) => Some("the value is undefined, or is so without one of the draws".to_owned()),
    };
    Judgement {
        spec,
        part,
        verdict: Verdict::of(spec, interval),
        value,
        interval,
        draws: draws.len(),
        runs: used.len(),
        remarks: obstacle.into_iter().chain(weaknesses(entries, &used)).collect(),
        independence: replicate.describe(used.iter().map(|entry| entry.job)),
    }
}

/// Each group's totals in a matched set, if all its runs have a value.
fn totals(spec: &ClaimSpec, set: &[Vec<&Entry<'_>>]) -> Option<Vec<Totals>> {
    let sides = spec.groups.iter().zip(set).map(|(group, members)| {
        let sample = |entry: &&Entry<'_>| {
            Sample::of(&group.metric, |column| entry.row.cell(column)).filter(|_| entry.is_sound())
        };
        Some(Totals::of(group.metric.aggregate, &members.iter().map(sample).collect::<Option<Vec<_>>>()?))
    });
    sides.collect()
}

fn add_up<'t>(spec: &ClaimSpec, parts: impl IntoIterator<Item = &'t Vec<Totals>>) -> Vec<Totals> {
    let add =
        |sums: Vec<Totals>, part: &Vec<Totals>| sums.iter().zip(part).map(|(sum, part)| sum.with(*part)).collect();
    parts.into_iter().fold(vec![Totals::default(); spec.groups.len()], add)
}

fn evaluate(spec: &ClaimSpec, totals: &[Totals]) -> Option<f64> {
    spec.value.evaluate(&|name| {
        let (group, totals) = spec.groups.iter().zip(totals).find(|(group, _)| group.name == name)?;
        Some(group.metric.scale() * totals.value(group.metric.aggregate)?)
    })
}

fn weaknesses(entries: &[&Entry<'_>], used: &[&Entry<'_>]) -> Vec<String> {
    let count = |entries: &[&Entry<'_>], status| entries.iter().filter(|entry| entry.status() == status).count();
    let (unfinished, failed) = (count(entries, None), count(entries, Some(Status::Failed)));
    let open: Vec<&Entry<'_>> = used.iter().copied().filter(|entry| entry.status() == Some(Status::Feasible)).collect();
    let gaps: Vec<f64> = open.iter().filter_map(|entry| entry.record?.gap()).collect();
    let gap = mean(&gaps).map(|gap| format!(", with a mean gap of {}%", significant(100.0 * gap, 2)));
    let unproven = format!("not proven optimal{}", gap.unwrap_or_default());
    let counts = [
        (unfinished, "not run yet"),
        (failed, "failed"),
        (entries.len() - used.len() - unfinished - failed, "left out for want of a value or a counterpart"),
        (open.len(), &unproven),
    ];
    let present = counts.into_iter().filter(|(count, _)| *count > 0);
    present.map(|(count, what)| format!("{count} of {} runs {what}", entries.len())).collect()
}

pub fn claims_sheet(judgements: &[Judgement<'_>]) -> Sheet {
    let columns = [
        "claim", "part", "verdict", "value", "low", "high", "above", "below", "draws", "runs", "formula", "table",
        "text", "source", "remarks",
    ];
    let line = |judgement: &Judgement<'_>| {
        let spec = judgement.spec;
        let remarks = judgement.remarks.iter().chain([&judgement.independence]).filter(|remark| !remark.is_empty());
        [
            spec.id.as_str().into(),
            Some(judgement.part.as_str()).filter(|part| !part.is_empty()).into(),
            judgement.verdict.name().into(),
            judgement.value.into(),
            judgement.interval.map(|(low, _)| low).into(),
            judgement.interval.map(|(_, high)| high).into(),
            spec.above.into(),
            spec.below.into(),
            judgement.draws.into(),
            judgement.runs.into(),
            spec.value.text().into(),
            spec.table.as_str().into(),
            spec.text.as_str().into(),
            spec.source.clone().into(),
            remarks.cloned().collect::<Vec<_>>().join("; ").into(),
        ]
    };
    Sheet::from_lines(columns, judgements.iter().map(line))
}
