//! Whether it reproduced: in sentences, and as a scorecard.

use crate::report::Report;
use crate::report::claims::Verdict;
use crate::report::format::{Block, Finding, Mark, TextTable, Tone, counted};
use crate::report::scorecard::{Counts, scorecard};
use crate::report::table::{Agreement, Basis, COVERAGE, Table};
use indexmap::IndexMap;

/// Of the cells that are no errata, the shares that must agree or be better for "mostly" and for "partly".
const MOSTLY: f64 = 0.9;
const PARTLY: f64 = 0.5;
/// A sentence counts the rest.
const MOST_NAMED: usize = 4;

pub fn mark(verdict: Agreement) -> Mark {
    let tone = match verdict {
        Agreement::Agrees => Tone::Good,
        Agreement::Better => Tone::Better,
        Agreement::Erratum => Tone::Open,
        Agreement::Differs => Tone::Bad,
    };
    Mark { tone, word: verdict.name() }
}

pub fn smoke_warning(report: &Report<'_>) -> Option<String> {
    let text = "This is only a smoke run. It shows that everything works, and is too small to say what reproduces.";
    (report.results.campaign.profile == "smoke").then(|| text.to_owned())
}

pub fn total(report: &Report<'_>) -> Counts {
    Counts::sum(report.tables.iter().map(Counts::of))
}

/// The answer in a word or two. A smoke run and an unfinished one have none.
pub fn headline(report: &Report<'_>) -> Option<(Tone, &'static str)> {
    let counts = total(report);
    let (differing, compared) = (counts.with(Agreement::Differs), counts.judged() - counts.with(Agreement::Erratum));
    if compared == 0 || smoke_warning(report).is_some() || report.results.count(None) > 0 {
        return None;
    }
    Some(match (compared - differing) as f64 / compared as f64 {
        _ if differing == 0 && counts.not_run > 0 => (Tone::Good, "Reproduced, as far as it was run"),
        _ if differing == 0 => (Tone::Good, "Reproduced"),
        MOSTLY.. => (Tone::Good, "Mostly reproduced"),
        PARTLY.. => (Tone::Open, "Partly reproduced"),
        _ => (Tone::Bad, "Not reproduced"),
    })
}

/// Such as `Of 60 published cells, 57 agree, 1 is an erratum and 2 differ.` None if nothing is published.
pub fn describe_counts(counts: Counts) -> Option<String> {
    let phrases = Agreement::ALL.map(|verdict| match verdict {
        Agreement::Agrees => (counts.with(verdict), "agrees", "agree"),
        Agreement::Better => (counts.with(verdict), "is better here", "are better here"),
        Agreement::Erratum => (counts.with(verdict), "is an erratum", "are errata"),
        Agreement::Differs => (counts.with(verdict), "differs", "differ"),
    });
    let phrases = [&phrases[..], &[(counts.not_run, "was not run", "were not run")]].concat();
    tally("published cell", &phrases)
}

pub fn describe_claims(report: &Report<'_>) -> Option<String> {
    let count = |verdict| report.claims.iter().filter(|claim| claim.verdict == verdict).count();
    let phrases = [
        (count(Verdict::Holds), "holds", "hold"),
        (count(Verdict::Fails), "fails", "fail"),
        (count(Verdict::Undecided), "is undecided", "are undecided"),
    ];
    tally("claim", &phrases)
}

/// Each phrase is a count, and what is said of one and of several.
fn tally(noun: &str, phrases: &[(usize, &str, &str)]) -> Option<String> {
    let all = phrases.iter().map(|(count, ..)| count).sum();
    let present = phrases.iter().filter(|(count, ..)| *count > 0);
    let said = present.map(|(count, one, several)| format!("{count} {}", if *count == 1 { one } else { several }));
    (all > 0).then(|| format!("Of {}, {}.", counted(all, noun), listed(said.collect())))
}

fn listed(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// Those with the most differing cells first.
pub fn differing<'t, 'a>(report: &'t Report<'a>) -> Vec<(&'t Table<'a>, Counts)> {
    let mut tables = scorecard(&report.tables);
    tables.retain(|(_, counts)| counts.with(Agreement::Differs) > 0);
    tables.sort_by_key(|(_, counts)| std::cmp::Reverse(counts.with(Agreement::Differs)));
    tables
}

fn name_tables<'t>(tables: impl ExactSizeIterator<Item = &'t Table<'t>>) -> String {
    let others = tables.len().saturating_sub(MOST_NAMED);
    let named = tables.take(MOST_NAMED).map(|table| table.spec.id.clone());
    listed(named.chain((others > 0).then(|| counted(others, "more table"))).collect())
}

/// The sentences, the picture and the scorecard. `link` gives the address of a table, by its id.
pub fn blocks<'r>(report: &'r Report<'_>, link: impl Fn(&str) -> String) -> Vec<Block<'r>> {
    let mut blocks = Vec::from_iter(headline(report).map(|(tone, words)| Block::Alert(tone, format!("{words}."))));
    let differing = differing(report);
    let places = (!differing.is_empty())
        .then(|| format!("The cells that differ are in {}.", name_tables(differing.iter().map(|(table, _)| *table))));
    let sentences = [describe_counts(total(report)), places, describe_claims(report)];
    let sentences: Vec<String> = sentences.into_iter().flatten().collect();
    blocks.extend((!sentences.is_empty()).then(|| Block::Text(sentences.join(" "))));
    if let Some(picture) = &report.picture {
        let scores = scorecard(&report.tables);
        let labelled =
            |(table, counts): &(&Table<'_>, Counts)| ([table.spec.id.clone(), table.spec.title.clone()], *counts);
        let mut card = count_table("Scorecard", ["table", "title"], scores.iter().map(labelled).collect());
        card.links = scores.iter().enumerate().map(|(row, (table, _))| ((row, 0), link(&table.spec.id))).collect();
        blocks.extend([Block::Figure(picture), Block::Tables(vec![card]), Block::Note(rule())]);
        blocks.extend(limits(report).into_iter().map(Block::Note));
    }
    blocks
}

/// A row of counts for each pair of labels, and their sum if there are several.
pub fn count_table(caption: &str, labels: [&str; 2], mut lines: Vec<([String; 2], Counts)>) -> TextTable {
    let parts = lines.len();
    if parts > 1 {
        lines.push((["all".to_owned(), String::new()], Counts::sum(lines.iter().map(|(_, counts)| *counts))));
    }
    let header = [&labels[..], &["cells"], &Agreement::ALL.map(Agreement::name)].concat();
    let mut table = TextTable::new(caption, labels.len(), &header, []);
    for (row, (labels, counts)) in lines.into_iter().enumerate() {
        let mut cells = [&labels[..], &[counts.judged().to_string()]].concat();
        for verdict in Agreement::ALL {
            if counts.with(verdict) > 0 {
                table.marks.insert((row, cells.len()), Mark { word: "", ..mark(verdict) });
            }
            cells.push(counts.with(verdict).to_string());
        }
        table.rows.push((if row < parts { Tone::Plain } else { Tone::Total }, cells));
    }
    table
}

fn rule() -> String {
    format!(
        "A cell agrees if it lies within its allowance: the published rounding, plus the difference that redrawing both \
         sides' instances stays within {} times in 100. Beyond that it is an erratum if the source is shown to be wrong \
         there, is better if it is a figure such as a gap or a time that beats the published one, and \
         otherwise differs.",
        100.0 * COVERAGE
    )
}

/// Where the allowances rest on less than they could.
fn limits(report: &Report<'_>) -> Vec<String> {
    let describe = |basis: Basis, text: &str| {
        let rests_on =
            |table: &&Table<'_>| table.cells().any(|(.., cell)| cell.verdict.is_some_and(|it| it.basis == basis));
        let tables: Vec<&Table<'_>> = report.tables.iter().filter(rests_on).collect();
        (!tables.is_empty()).then(|| format!("In {}, {text}", name_tables(tables.into_iter())))
    };
    let draws = "allowances come from the draws of one seed. They are too narrow if those draws share data: \
                 `lotlab spread` measures that.";
    let one_draw = "cells have one draw and no measured spread, so they are allowed only the published rounding.";
    describe(Basis::Draws, draws).into_iter().chain(describe(Basis::OneDraw, one_draw)).collect()
}

/// A table's verdicts, which also serve as the key to its colours.
pub fn findings(table: &Table<'_>) -> Vec<Finding> {
    let finding = |verdict: Agreement| {
        let cells: Vec<_> = table.cells().filter(|(.., cell)| cell.agreement() == Some(verdict)).collect();
        let errata = table.spec.published.as_ref().map_or(&[][..], |published| &published.errata);
        let mut by_reason: IndexMap<&str, Vec<String>> = IndexMap::new();
        for (row, column, cell) in &cells {
            if let Some(place) = cell.verdict.and_then(|verdict| verdict.erratum) {
                by_reason.entry(&errata[place].reason).or_default().push(table.cell_name(row, column));
            }
        }
        let mut details: Vec<String> =
            by_reason.iter().map(|(reason, names)| format!("{reason} Cells: {}.", names.join("; "))).collect();
        let unproven = cells.iter().filter(|(.., cell)| cell.solved < cell.planned).count();
        if verdict == Agreement::Differs && unproven > 0 {
            details.push(format!("In {unproven} of them, some of lotlab's runs ended without a proven answer."));
        }
        let Mark { tone, word } = mark(verdict);
        (!cells.is_empty()).then(|| Finding {
            tone,
            mark: word.to_owned(),
            text: counted(cells.len(), "cell"),
            details,
        })
    };
    Agreement::ALL.into_iter().filter_map(finding).collect()
}
