//! A plan as one page that needs no other file, no network and no script.

use super::charts::{self, left_out, words};
use super::flows;
use super::view::PlanView;
use crate::mip::Sense;
use crate::planning::PlanTable;
use crate::report::format::html::{document, table as text_table};
use crate::report::format::{TextTable, Tone, counted, escape_markup as escape, fixed, grouped};
use crate::runner::Status;
use crate::support::cell::Cell;
use indexmap::IndexSet;

const STYLE: &str = include_str!("plan.css");
/// Of one long table.
const MOST_ROWS: usize = 1000;

pub fn plan_page(view: &PlanView<'_>) -> String {
    let (layout, labels) = (view.layout, &view.labels);
    let mut sections = vec![("summary".to_owned(), summary(view))];
    let filled = |name: &str| view.table(name).filter(|table| !table.rows.is_empty());
    sections
        .extend(layout.alerts.iter().filter_map(|name| filled(name)).map(|table| (table.name.to_owned(), rows(table))));
    if let Some(chart) = layout.itineraries.and_then(|name| charts::itineraries(view, filled(name)?)) {
        sections.push(("itineraries".to_owned(), chart));
    }
    for diagram in layout.flows.iter().filter_map(|(name, value)| flows::diagram(view.table(name)?, value)) {
        sections.push(("flows in all periods".to_owned(), diagram));
    }
    let mut palette = IndexSet::new();
    for (pivot, grid) in view.pivots().filter(|(_, grid)| !grid.is_zero()) {
        sections
            .push((pivot.sheet(), charts::totals(&grid, labels, &mut palette) + &charts::shaded(&grid, labels, false)));
    }
    for load in view.loads() {
        let charts = charts::loads(&load, labels) + &charts::shaded(&load.shares(), labels, true);
        sections.push((load.title, charts));
    }
    // A plan without charts shows its tables at once.
    let open = if sections.len() == 1 { " open" } else { "" };
    let folded = |table: &PlanTable| {
        let (name, count) = (words(table.name), counted(table.rows.len(), "row"));
        format!("<details{open}><summary>{name} ({count})</summary>\n{}</details>\n", rows(table))
    };
    sections.extend((!view.tables.is_empty()).then(|| ("tables".to_owned(), view.tables.iter().map(folded).collect())));

    let (mut links, mut body) = (String::new(), String::new());
    for (number, (title, content)) in sections.iter().enumerate() {
        let title = words(&(title[..1].to_uppercase() + &title[1..]));
        links += &format!("<a href=\"#s{number}\">{}</a>\n", title.split(" by ").next().unwrap_or_default());
        body += &format!("<h2 id=\"s{number}\">{title}</h2>\n{content}");
    }
    document(&format!("Plan for {}", view.job.instance), STYLE, &links, &body)
}

fn summary(view: &PlanView<'_>) -> String {
    let (job, record) = (view.job, view.record);
    let tone = match record.status {
        Status::Optimal => "good",
        _ if record.objective.is_some() => "open",
        _ => "bad",
    };
    let mut text = format!("<p class=\"alert {tone}\">{}</p>\n", escape(&view.status()));
    text.extend(
        record.messages.iter().map(|message| format!("<p class=\"alert open remark\">{}</p>\n", escape(message))),
    );
    let total = match job.sense {
        _ if view.layout.periods.is_empty() => "objective",
        Sense::Minimise => "total cost",
        Sense::Maximise => "profit",
    };
    let is_share = |name: &str| ["_use", "_share", "_rate", "_factor"].iter().any(|ending| name.ends_with(ending));
    let mut figures = Vec::from_iter(record.objective.map(|objective| (total, grouped(objective))));
    figures.extend(record.gap().map(|gap| ("gap", fixed(100.0 * gap, 2) + "%")));
    figures.extend(record.measures.iter().map(|(name, value)| match is_share(name) {
        true => (name.as_str(), fixed(100.0 * value, 1) + "%"),
        false => (name.as_str(), grouped(*value)),
    }));
    let tile = |(name, value): &(&str, String)| format!("<div><dt>{}</dt><dd>{value}</dd></div>\n", words(name));
    text += &format!("<dl class=\"figures\">\n{}</dl>\n", figures.iter().map(tile).collect::<String>());
    text += &charts::costs(record.costs.iter().map(|(name, amount)| (name.as_str(), *amount)));
    let how = format!(
        "{}, method {} on {}, {} s.",
        job.problem,
        job.method,
        job.task.solver.name(),
        fixed(record.seconds, 1)
    );
    text + &format!("<p class=\"note\">{}</p>\n", escape(&how))
}

fn rows(table: &PlanTable) -> String {
    let text = |cell: &Cell| if let Cell::Number(number) = cell { grouped(*number) } else { cell.to_string() };
    let rows = table.rows.iter().take(MOST_ROWS).map(|row| (Tone::Plain, row.iter().map(text).collect()));
    let names =
        table.rows.first().map_or(0, |row| row.iter().take_while(|cell| !matches!(cell, Cell::Number(_))).count());
    let shown = text_table(&TextTable::new("", names, table.columns, rows), "");
    shown + &left_out(table.rows.len().saturating_sub(MOST_ROWS), "more row")
}
