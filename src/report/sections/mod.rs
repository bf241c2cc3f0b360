//! What the report says, in blocks that any format can write.

pub mod answer;
pub mod best_known;
pub mod claims;
pub mod comparison;
pub mod runs;
pub mod summary;
pub mod table;

use super::Report;
use super::format::{Block, Chapter, Section};
use super::plot::Plot;

/// Only those with something to say.
pub fn chapters<'r>(report: &'r Report<'_>) -> Vec<Chapter<'r>> {
    let comparisons = report.comparisons.iter().map(|(comparison, profile)| {
        let mut section = comparison::section(comparison);
        if !profile.panels.is_empty() {
            section.blocks.extend(figure(profile));
        }
        section
    });
    let plots = report.plots.iter().filter(|plot| !plot.panels.is_empty()).map(|plot| Section {
        anchor: format!("plot-{}", plot.id),
        title: plot.title.clone(),
        blocks: figure(plot),
    });
    let chapters: [(_, _, Vec<Section<'r>>); 7] = [
        ("summary", "Summary", vec![summary::section(report)]),
        ("claims", "Claims", claims::section(&report.claims).into_iter().collect()),
        ("plots", "Plots", plots.collect()),
        ("comparisons", "Comparisons", comparisons.collect()),
        ("best-known", "Best-known values", best_known::section(report).into_iter().collect()),
        ("tables", "Tables", report.tables.iter().map(table::section).collect()),
        ("runs", "Runs", vec![runs::section(report.results)]),
    ];
    let filled = chapters.into_iter().filter(|(.., sections)| !sections.is_empty());
    filled.map(|(anchor, title, sections)| Chapter { anchor, title, sections }).collect()
}

fn figure(plot: &Plot) -> Vec<Block<'_>> {
    let notes = (!plot.notes.is_empty()).then(|| Block::Note(plot.notes.join(" ")));
    [Block::Figure(plot)]
        .into_iter()
        .chain(notes)
        .chain([files(&format!("plots/{}", plot.id), &["svg", "pdf", "tex", "csv"])])
        .collect()
}

fn files(stem: &str, extensions: &[&str]) -> Block<'static> {
    Block::Files(extensions.iter().map(|extension| format!("{stem}.{extension}")).collect())
}
