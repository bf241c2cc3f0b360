//! One comparison of solvers or methods.

use super::files;
use crate::report::compare::{Comparison, NODE_SHIFT, Part, Standing, TIME_SHIFT};
use crate::report::format::{Block, Section, TextTable, Tone, counted, fixed, fixed_or_dash};
use crate::report::statistics::CONFIDENCE;

/// With fewer, the signed-rank test cannot reach significance whatever the runs show.
const FEWEST_DRAWS: usize = 6;

pub fn section(comparison: &Comparison<'_>) -> Section<'static> {
    let mut blocks = Vec::new();
    if comparison.unfinished > 0 {
        let text =
            format!("Left out until every {} has run: {}.", comparison.column, counted(comparison.unfinished, "case"));
        blocks.push(Block::Alert(Tone::Open, text));
    }
    if !comparison.cases.is_empty() {
        let (whole, first) = (&comparison.parts[0], &comparison.contenders[0]);
        blocks.push(Block::Text(conclusion(whole)));
        blocks.push(Block::Tables(vec![table(comparison)]));
        blocks.push(Block::Note(format!(
            "Seconds and nodes are geometric means shifted by {TIME_SHIFT} s and {NODE_SHIFT} nodes. An unsolved run counts \
             at its time limit, while spent is the plain mean of the seconds taken. Nodes are over the cases that all \
             solved, and gaps over those in which all have one. Excess is a plan's mean distance from the best found."
        )));
        blocks.push(Block::Note(format!(
            "The ratio and Wilcoxon's signed-rank tests (Holm-adjusted) are against {first}, over draws. {}",
            comparison.independence
        )));
        blocks.push(files("comparisons", &["csv", "parquet"]));
    }
    Section { anchor: format!("comparison-{}", comparison.id), title: comparison.title.clone(), blocks }
}

fn conclusion(whole: &Part) -> String {
    let (first, reference) = (&whole.standings[0], &whole.standings[0].contender);
    let evidence = |p: Option<f64>| match p {
        Some(p) if p < 1.0 - CONFIDENCE => "a significant difference",
        _ if whole.draws < FEWEST_DRAWS => "too few draws to tell",
        _ => "no significant difference",
    };
    let sentence = |standing: &Standing| {
        let mut text = format!(" {} solved {}", standing.contender, standing.solved);
        // A heuristic proves nothing and has no gap, so its plans and its real time are what there is to compare.
        if standing.solved.min(first.solved) == 0
            && standing.mean_gap.is_none()
            && let Some((own, theirs)) = standing.mean_excess.zip(first.mean_excess)
        {
            let [own, theirs] = [own, theirs].map(|excess| fixed(100.0 * excess, 2));
            let [spent, their_time] = [standing, first].map(|side| fixed_or_dash(side.mean_seconds, 3));
            return Some(format!(
                "{text}; its plans are on average {own}% from the best found against {theirs}%, after {spent} s against {their_time} s."
            ));
        }
        // Times say little where most runs count at the limit.
        if 2 * standing.solved.max(first.solved) >= whole.cases
            && let Some(ratio) = standing.time_ratio
        {
            text +=
                &format!(" and took {} times as long as {reference}: {}", fixed(ratio, 2), evidence(standing.time_p));
        } else if let Some((own, theirs)) = standing.mean_gap.zip(first.mean_gap) {
            let [own, theirs] = [own, theirs].map(|gap| fixed(100.0 * gap, 2));
            text += &format!(" and left a mean gap of {own}% against {theirs}%: {}", evidence(standing.gap_p));
        }
        (standing.solved > 0 || standing.time_ratio.is_some() || standing.mean_gap.is_some()).then_some(text + ".")
    };
    let others: String = whole.standings[1..].iter().filter_map(sentence).collect();
    if others.is_empty() && first.solved == 0 {
        return format!("None of {} was solved.", counted(whole.cases, "case"));
    }
    format!("Of {}, {reference} solved {}.{others}", counted(whole.cases, "case"), first.solved)
}

fn table(comparison: &Comparison<'_>) -> TextTable {
    let has_parts = comparison.parts.len() > 1;
    let header = [
        "study",
        comparison.column,
        "solved",
        "failed",
        "no plan",
        "seconds",
        "spent",
        "nodes",
        "mean gap %",
        "max gap %",
        "excess %",
        "time ratio",
        "time p",
        "gap p",
        "draws",
    ];
    let percent = |gap: Option<f64>| fixed_or_dash(gap.map(|gap| 100.0 * gap), 2);
    let p_value = |p: Option<f64>| if p.is_some_and(|p| p < 0.001) { "<0.001".to_owned() } else { fixed_or_dash(p, 3) };
    let line = |part: &Part, standing: &Standing| {
        let cells = [
            part.study.clone().unwrap_or_else(|| "all".to_owned()),
            standing.contender.clone(),
            format!("{} of {}", standing.solved, part.cases),
            standing.failed.to_string(),
            standing.without_plan.to_string(),
            fixed_or_dash(standing.seconds, 3),
            fixed_or_dash(standing.mean_seconds, 3),
            fixed_or_dash(standing.nodes, 0),
            percent(standing.mean_gap),
            percent(standing.max_gap),
            percent(standing.mean_excess),
            fixed_or_dash(standing.time_ratio, 2),
            p_value(standing.time_p),
            p_value(standing.gap_p),
            part.draws.to_string(),
        ];
        let tone = if has_parts && part.study.is_none() { Tone::Total } else { Tone::Plain };
        (tone, cells[usize::from(!has_parts)..].to_vec())
    };
    let rows = comparison.parts.iter().flat_map(|part| part.standings.iter().map(|standing| line(part, standing)));
    TextTable::new("", 1 + usize::from(has_parts), &header[usize::from(!has_parts)..], rows)
}
