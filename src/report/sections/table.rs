//! A declared table, beside the published one and their difference.

use super::{answer, files};
use crate::report::format::{Block, Section, TextTable, Tone, counted, fixed, fixed_or_dash};
use crate::report::table::{Table, TableCell, texts};

pub fn section(table: &Table<'_>) -> Section<'static> {
    let spec = table.spec;
    let mut blocks: Vec<Block<'_>> =
        table.warnings.iter().map(|warning| Block::Alert(Tone::Open, warning.clone())).collect();
    if table.rows.is_empty() {
        blocks.push(Block::Note("No runs belong to this table in this profile.".to_owned()));
    } else {
        blocks.extend(body(table));
        blocks.extend(Some(answer::findings(table)).filter(|findings| !findings.is_empty()).map(Block::Findings));
        if table.cells().any(|(.., cell)| cell.verdict.is_some()) {
            blocks.push(Block::Folded(view(table, "Allowances: the largest difference that agrees", allowance)));
        }
    }
    blocks.extend(spec.note.clone().map(Block::Note));
    blocks.push(files(&format!("tables/{}", spec.id), &["csv", "parquet", "md", "tex"]));
    Section { anchor: format!("table-{}", spec.id), title: format!("{}: {}", spec.id, spec.title), blocks }
}

fn body(table: &Table<'_>) -> Vec<Block<'static>> {
    let spec = table.spec;
    let source = spec.published.as_ref().filter(|_| table.cells().any(|(.., cell)| !cell.published.is_empty()));
    let mut views = vec![view(table, if source.is_some() { "lotlab" } else { "" }, |cell, decimals| {
        value(cell, decimals, spec.range)
    })];
    if let Some(published) = source {
        for (row, line) in table.rows.iter().enumerate() {
            let verdicts = (table.row_factors.len()..)
                .zip(&line.cells)
                .filter_map(|(column, cell)| Some((column, cell.agreement()?)));
            views[0].marks.extend(verdicts.map(|(column, verdict)| ((row, column), answer::mark(verdict))));
        }
        let mut theirs = view(table, &published.source, |cell, decimals| {
            cell.published.iter().map(|value| fixed(*value, decimals)).collect::<Vec<_>>().join(", ")
        });
        let mut differences = view(table, "lotlab minus published", difference);
        let is_published = |column: usize| table.rows.iter().any(|row| !row.cells[column].published.is_empty());
        [&mut theirs, &mut differences].into_iter().for_each(|view| keep_columns(view, is_published));
        views.extend([theirs, differences]);
    }
    let counts =
        view(
            table,
            "Runs behind each cell",
            |cell, _| if cell.planned > 0 { cell.describe_counts() } else { String::new() },
        );
    let cells = || table.cells().filter(|(row, _, cell)| !row.is_mean && cell.planned > 0).map(|(.., cell)| cell);
    let mut legend = Vec::new();
    if !spec.columns.is_empty() {
        legend.push(format!("Columns: {}.", spec.columns.join(", ")));
    }
    if cells().any(|cell| cell.runs < cell.planned) {
        legend.push("* Some of the cell's runs gave no value.".to_owned());
        views.push(counts);
        return vec![Block::Tables(views), Block::Note(legend.join(" "))];
    }
    let unit = if spec.plan_table.is_some() { "plan line" } else { "run" };
    let sizes = || cells().map(|cell| cell.runs);
    let (fewest, most) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
    let from = if fewest < most { format!("{fewest} to ") } else { String::new() };
    legend.push(format!("Each cell has {from}{}.", counted(most, unit)));
    [Block::Tables(views), Block::Note(legend.join(" "))]
        .into_iter()
        .chain((fewest < most).then_some(Block::Folded(counts)))
        .collect()
}

fn view(table: &Table<'_>, caption: &str, describe: impl Fn(&TableCell, usize) -> String) -> TextTable {
    let rows = table.rows.iter().map(|row| {
        let cells = row.cells.iter().zip(&table.columns).map(|(cell, column)| describe(cell, column.metric.decimals));
        (if row.is_mean { Tone::Total } else { Tone::Plain }, texts(&row.levels).into_iter().chain(cells).collect())
    });
    let header = table.row_factors.iter().chain(table.columns.iter().map(|column| &column.heading));
    TextTable::new(caption, table.row_factors.len(), &header.map(String::as_str).collect::<Vec<_>>(), rows)
}

/// `is_kept` counts from the first column of figures.
fn keep_columns(view: &mut TextTable, is_kept: impl Fn(usize) -> bool) {
    let kept: Vec<bool> =
        (0..view.header.len()).map(|column| column.checked_sub(view.labels).is_none_or(&is_kept)).collect();
    for line in view.rows.iter_mut().map(|(_, cells)| cells).chain([&mut view.header]) {
        let mut kept = kept.iter();
        line.retain(|_| kept.next() == Some(&true));
    }
}

fn value(cell: &TableCell, decimals: usize, with_range: bool) -> String {
    let mut text = fixed_or_dash(cell.value, decimals);
    if let Some((least, most)) = cell.range.filter(|_| with_range && cell.runs > 1) {
        text += &format!(" ({} to {})", fixed(least, decimals), fixed(most, decimals));
    }
    if cell.runs < cell.planned { text + "*" } else { text }
}

/// With one more decimal than the cell, to show half of its last place.
fn allowance(cell: &TableCell, decimals: usize) -> String {
    cell.verdict.map(|verdict| fixed(verdict.allowance, decimals + 1)).unwrap_or_default()
}

fn difference(cell: &TableCell, decimals: usize) -> String {
    let Some(difference) = cell.difference() else { return String::new() };
    let text = fixed(difference, decimals);
    if difference > 0.0 && text != fixed(0.0, decimals) { format!("+{text}") } else { text }
}
