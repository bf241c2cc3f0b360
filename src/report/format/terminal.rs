//! Tables as aligned text.

use super::columns::{parts, pick};
use super::{Block, Section, fixed, fixed_or_dash, printable};
use crate::report::table::{Table, TableCell};
use crate::support::cell::Cell;
use crate::support::screen::{self, fold_cell};
use console::{Alignment, measure_text_width, pad_str};
use std::ops::Range;

/// The spaces before each column.
const GAP: usize = 2;
/// Of a column with its gap. Some letters are two spaces wide.
const NARROWEST: usize = GAP + 2;

pub fn describe_section(section: &Section<'_>) -> String {
    let line = |text: &str| printable(text) + "\n";
    let describe = |block: &Block<'_>| match block {
        Block::Text(text) | Block::Note(text) | Block::Alert(_, text) => line(text),
        Block::Findings(findings) => findings
            .iter()
            .flat_map(|finding| {
                let details = finding.details.iter().map(|detail| format!("  {:<9}  {detail}", ""));
                [format!("  {:<9}  {}", finding.mark, finding.text)].into_iter().chain(details)
            })
            .map(|text| line(&text))
            .collect(),
        Block::Tables(tables) => tables
            .iter()
            .map(|table| {
                let rows = table.rows.iter().map(|(_, cells)| cells.clone());
                let lines: Vec<Vec<String>> = [table.header.clone()].into_iter().chain(rows).collect();
                align_within(&lines, table.labels, screen::columns())
            })
            .collect(),
        Block::Folded(_) | Block::Figure(_) | Block::Files(_) => String::new(),
    };
    let title = Some(line(&section.title)).filter(|_| !section.title.is_empty());
    title.into_iter().chain(section.blocks.iter().map(describe)).collect()
}

pub fn describe_table(table: &Table<'_>) -> String {
    let spec = table.spec;
    let mut text = format!("{}: {}\n", spec.id, printable(&spec.title));
    if table.rows.is_empty() {
        return text + "No runs belong to this table in this profile.\n";
    }
    let mut lines = vec![
        table.row_factors.iter().cloned().chain(table.columns.iter().map(|column| column.heading.clone())).collect(),
    ];
    for row in &table.rows {
        let cells = row
            .cells
            .iter()
            .zip(&table.columns)
            .map(|(cell, column)| describe_cell(cell, column.metric.decimals, spec.range));
        lines.push(row.levels.iter().map(Cell::to_string).chain(cells).collect());
    }
    text += &align_within(&lines, table.row_factors.len(), screen::columns());
    text += "Each cell: value";
    if spec.range {
        text += " <least..greatest>";
    }
    if let Some(published) = &spec.published {
        text += &format!(" ({})", printable(&published.source));
    }
    text += " [runs behind it]\n";
    spec.note.iter().chain(&table.warnings).fold(text, |text, line| text + &printable(line) + "\n")
}

fn describe_cell(cell: &TableCell, decimals: usize, with_range: bool) -> String {
    let mut text = fixed_or_dash(cell.value, decimals);
    if let Some((least, most)) = cell.range.filter(|_| with_range && cell.runs > 1) {
        text += &format!(" <{}..{}>", fixed(least, decimals), fixed(most, decimals));
    }
    if !cell.published.is_empty() {
        text += &format!(
            " ({})",
            cell.published.iter().map(|value| fixed(*value, decimals)).collect::<Vec<_>>().join(", ")
        );
    }
    if cell.planned > 0 {
        text += &format!(" [{}]", cell.describe_counts());
    }
    text
}

/// Right-aligns columns under a header line, within the terminal's width. The first column names a row.
pub fn align(lines: &[Vec<String>]) -> String {
    align_within(lines, 1, screen::columns())
}

/// A table wider than `room` continues below, with its first `labels` columns repeated. No text is left out.
pub fn align_within(lines: &[Vec<String>], labels: usize, room: Option<usize>) -> String {
    let lines: Vec<Vec<String>> = lines.iter().map(|line| line.iter().map(|cell| printable(cell)).collect()).collect();
    let width = |column: usize| lines.iter().map(|line| GAP + measure_text_width(&line[column])).max().unwrap_or(0);
    let mut widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    let Some(room) = room else { return lines.iter().map(|line| row(line, &widths)).collect() };
    let labels = labels.min(widths.len());
    narrow(&mut widths, labels, room);
    let part = |part: &Range<usize>| -> String {
        let widths = pick(&widths, labels, part);
        lines.iter().map(|line| folded_row(&pick(line, labels, part), &widths)).collect()
    };
    parts(&widths, labels, room).iter().map(part).collect::<Vec<_>>().join("\n")
}

/// Narrows the widest columns until any one of them fits beside the labels.
fn narrow(widths: &mut [usize], labels: usize, room: usize) {
    let needed = |most: usize| {
        let capped = widths.iter().map(|width| most.min(*width));
        capped.clone().take(labels).sum::<usize>() + capped.skip(labels).max().unwrap_or(0)
    };
    let most = (NARROWEST..=room).rev().find(|most| needed(*most) <= room).unwrap_or(NARROWEST);
    widths.iter_mut().for_each(|width| *width = most.min(*width));
}

fn row(cells: &[String], widths: &[usize]) -> String {
    let pad = |(text, width): (&String, &usize)| pad_str(text, *width, Alignment::Right, None).into_owned();
    cells.iter().zip(widths).map(pad).collect::<String>() + "\n"
}

/// As many lines as its longest cell takes.
fn folded_row(cells: &[String], widths: &[usize]) -> String {
    let folded: Vec<Vec<String>> = cells.iter().zip(widths).map(|(cell, width)| fold_cell(cell, width - GAP)).collect();
    let height = folded.iter().map(Vec::len).max().unwrap_or(0);
    let line = |line: usize| {
        let pieces: Vec<String> = folded.iter().map(|cell| cell.get(line).cloned().unwrap_or_default()).collect();
        row(&pieces, widths).trim_end().to_owned() + "\n"
    };
    (0..height).map(line).collect()
}
