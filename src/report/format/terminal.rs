//! Tables as aligned text.

use super::{Block, Section, fixed, fixed_or_dash, printable};
use crate::report::table::{Table, TableCell};
use crate::support::cell::Cell;
use console::{Alignment, measure_text_width, pad_str};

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
                align(&[table.header.clone()].into_iter().chain(rows).collect::<Vec<_>>())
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
    text += &align(&lines);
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

/// Right-aligns columns under a header line, by the width that a terminal gives each letter.
pub fn align(lines: &[Vec<String>]) -> String {
    let width =
        |column: usize| lines.iter().map(|line| measure_text_width(&printable(&line[column]))).max().unwrap_or(0);
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    let pad =
        |(text, width): (&String, &usize)| format!("  {}", pad_str(&printable(text), *width, Alignment::Right, None));
    lines.iter().map(|line| line.iter().zip(&widths).map(pad).collect::<String>() + "\n").collect()
}
