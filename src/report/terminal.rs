//! Tables as aligned text.

use super::table::{Table, TableCell};
use crate::cell::Cell;
use crate::problems::PlanTable;

/// A number to `decimals` places, never as `-0.00`.
pub fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    if text.trim_matches(['-', '0', '.']).is_empty() { text.trim_start_matches('-').to_owned() } else { text }
}

pub fn describe_table(table: &Table<'_>) -> String {
    let spec = table.spec;
    let mut text = format!("{}: {}\n", spec.id, spec.title);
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
        text += &format!(" ({})", published.source);
    }
    text += " [runs behind it]\n";
    spec.note.iter().chain(&table.warnings).fold(text, |text, line| text + line + "\n")
}

fn describe_cell(cell: &TableCell, decimals: usize, with_range: bool) -> String {
    let mut text = cell.value.map_or("-".to_owned(), |value| fixed(value, decimals));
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
        text += &format!(" [{}]", describe_counts(cell));
    }
    text
}

/// Such as `20`, or `17 of 20, 1 failed, 2 not run`.
pub fn describe_counts(cell: &TableCell) -> String {
    let mut text =
        if cell.runs == cell.planned { cell.runs.to_string() } else { format!("{} of {}", cell.runs, cell.planned) };
    for (count, what) in [(cell.failed, "failed"), (cell.unfinished, "not run")] {
        if count > 0 {
            text += &format!(", {count} {what}");
        }
    }
    text
}

/// The first `most` rows of a plan table.
pub fn describe_plan_table(table: &PlanTable, most: usize) -> String {
    if table.rows.is_empty() {
        return format!("{}: none\n", table.name);
    }
    let short = |cell: &Cell| match cell {
        Cell::Number(number) => fixed(*number, 2).trim_end_matches('0').trim_end_matches('.').to_owned(),
        other => other.to_string(),
    };
    let header = table.columns.iter().map(|name| (*name).to_owned()).collect();
    let lines: Vec<Vec<String>> = std::iter::once(header)
        .chain(table.rows.iter().take(most).map(|row| row.iter().map(short).collect()))
        .collect();
    let rest = if table.rows.len() > most {
        format!("  ... and {} more rows\n", table.rows.len() - most)
    } else {
        String::new()
    };
    format!("{}\n{}{rest}", table.name, align(&lines))
}

/// Right-aligns columns under a header line.
pub fn align(lines: &[Vec<String>]) -> String {
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    let pad = |line: &Vec<String>| {
        line.iter().zip(&widths).map(|(text, width)| format!("  {text:>width$}")).collect::<String>() + "\n"
    };
    lines.iter().map(pad).collect()
}
