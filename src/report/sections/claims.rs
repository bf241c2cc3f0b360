//! Each claim with its verdict and its evidence.

use super::files;
use crate::report::claims::{Judgement, Verdict};
use crate::report::format::{Block, Finding, Section, Tone, counted, fixed};
use crate::report::statistics::CONFIDENCE;
use indexmap::IndexSet;

pub fn section<'j>(claims: impl IntoIterator<Item = &'j Judgement<'j>>) -> Option<Section<'static>> {
    let claims: Vec<&Judgement<'_>> = claims.into_iter().collect();
    let rule = format!(
        "A claim holds if its {}% confidence interval lies wholly on the claimed side, fails if wholly off it, and is \
         otherwise undecided.",
        100.0 * CONFIDENCE
    );
    let independence: IndexSet<&String> = claims.iter().map(|claim| &claim.independence).collect();
    let notes = [&rule].into_iter().chain(independence).filter(|note| !note.is_empty());
    let mut blocks = vec![Block::Findings(claims.iter().map(|claim| finding(claim)).collect())];
    blocks.extend(notes.cloned().map(Block::Note).chain([files("claims", &["csv", "parquet"])]));
    (!claims.is_empty()).then(|| Section::untitled(blocks))
}

fn tone(verdict: Verdict) -> Tone {
    match verdict {
        Verdict::Holds => Tone::Good,
        Verdict::Fails => Tone::Bad,
        Verdict::Undecided => Tone::Open,
    }
}

fn statement(claim: &Judgement<'_>) -> String {
    if claim.part.is_empty() { claim.spec.text.clone() } else { format!("{} [{}]", claim.spec.text, claim.part) }
}

fn finding(claim: &Judgement<'_>) -> Finding {
    let spec = claim.spec;
    let sides = [spec.above.map(|above| format!("above {above}")), spec.below.map(|below| format!("below {below}"))];
    let mut evidence =
        format!("Claimed: {} is {}.", spec.value.text(), sides.into_iter().flatten().collect::<Vec<_>>().join(" and "));
    if let Some(value) = claim.value {
        let show = |number: f64| fixed(number, decimals(value, claim.interval));
        let interval = claim.interval.map(|(low, high)| format!(" ({} to {})", show(low), show(high)));
        let (draws, runs) = (counted(claim.draws, "draw"), counted(claim.runs, "run"));
        evidence += &format!(" Found: {}{}, from {draws} and {runs}.", show(value), interval.unwrap_or_default());
    }
    let origin = spec.source.iter().cloned().chain([format!("table {}", spec.table)]).chain(claim.remarks.clone());
    Finding {
        tone: tone(claim.verdict),
        mark: claim.verdict.name().to_owned(),
        text: statement(claim),
        details: vec![evidence, origin.collect::<Vec<_>>().join("; ") + "."],
    }
}

/// Enough for three digits of the value, and two of the interval's width.
fn decimals(value: f64, interval: Option<(f64, f64)>) -> usize {
    let needed =
        |number: f64, digits: f64| if number.abs() < 1e-9 { 0.0 } else { digits - 1.0 - number.abs().log10().floor() };
    needed(value, 3.0).max(interval.map_or(0.0, |(low, high)| needed(high - low, 2.0))).clamp(0.0, 8.0) as usize
}
