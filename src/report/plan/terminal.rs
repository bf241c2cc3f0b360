//! A plan in the terminal: the bad news first, then grids by period, then the other tables.

use super::grid::Grid;
use super::view::PlanView;
use crate::planning::PlanTable;
use crate::report::format::terminal::align_within;
use crate::report::format::{counted, fixed, short};
use crate::support::cell::Cell;
use crate::support::screen;

const ROWS_SHOWN: usize = 12;
/// A grid shows the periods that fit the terminal, or without one this many characters.
const PIPED_WIDTH: usize = 100;

#[derive(Default)]
struct Summary {
    blocks: Vec<String>,
    is_cut: bool,
}

pub fn describe_plan(view: &PlanView<'_>) -> String {
    let (layout, mut summary) = (view.layout, Summary::default());
    layout.alerts.iter().filter_map(|name| view.table(name)).for_each(|table| summary.add_table(table));
    let mut shown = [layout.alerts, layout.details].concat();
    for (pivot, grid) in view.pivots().filter(|(pivot, _)| !layout.alerts.contains(&pivot.table)) {
        shown.push(pivot.table);
        if !grid.is_zero() && !layout.details.contains(&pivot.title) {
            summary.add_grid(&pivot.sheet(), &grid, &view.labels, |value| {
                if value == 0.0 { "-".to_owned() } else { short(value) }
            });
        }
    }
    for load in view.loads() {
        shown.push(load.table);
        summary.add_grid(&load.title, &load.shares(), &view.labels, |share| fixed(100.0 * share, 0) + "%");
    }
    let rest = view.tables.iter().filter(|table| !shown.contains(&table.name) && !table.rows.is_empty());
    rest.for_each(|table| summary.add_table(table));
    if summary.is_cut {
        let hint = "To see every row and period, add `--plan-tables plan.xlsx` or `--report plan.html`.\n";
        summary.blocks.push(hint.to_owned());
    }
    summary.blocks.iter().map(|block| format!("\n{block}")).collect()
}

impl Summary {
    fn add_table(&mut self, table: &PlanTable) {
        if table.rows.is_empty() {
            return self.blocks.push(format!("{}: none\n", table.name));
        }
        let text = |cell: &Cell| if let Cell::Number(number) = cell { short(*number) } else { cell.to_string() };
        let header = table.columns.iter().map(|name| (*name).to_owned()).collect();
        let rows = table.rows.iter().take(ROWS_SHOWN).map(|row| row.iter().map(text).collect());
        // A row's names, with periods among them, come before its figures.
        let labels = table.rows[0].iter().rposition(|cell| matches!(cell, Cell::Text(_))).map_or(1, |last| last + 1);
        self.add(table.name, &[header].into_iter().chain(rows).collect::<Vec<_>>(), labels, table.rows.len(), 0);
    }

    fn add_grid(&mut self, title: &str, grid: &Grid, labels: &[Cell], text: impl Fn(f64) -> String) {
        let header = grid.by.iter().map(|name| (*name).to_owned()).chain(labels.iter().map(Cell::to_string)).collect();
        let rows = grid.rows.iter().take(ROWS_SHOWN).map(|(names, values)| {
            names.iter().cloned().chain(values.iter().map(|value| value.map_or("-".to_owned(), &text))).collect()
        });
        let mut lines: Vec<Vec<String>> = [header].into_iter().chain(rows).collect();
        let widths = (0..lines[0].len()).map(|column| lines.iter().map(|line| line[column].chars().count() + 2).max());
        let ends = widths.flatten().scan(0, |end, width| Some(std::mem::replace(end, *end + width) + width));
        let room = screen::columns().unwrap_or(PIPED_WIDTH);
        let fitting = ends.take_while(|end| *end <= room).count().max(grid.by.len() + 1);
        let periods_cut = lines[0].len().saturating_sub(fitting);
        lines.iter_mut().for_each(|line| line.truncate(fitting));
        self.add(title, &lines, grid.by.len(), grid.rows.len(), periods_cut);
    }

    fn add(&mut self, title: &str, lines: &[Vec<String>], labels: usize, rows: usize, periods_cut: usize) {
        let cuts = [(rows + 1 - lines.len(), "more row"), (periods_cut, "more period")];
        let cuts: Vec<String> =
            cuts.iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(*count, noun)).collect();
        let rest = if cuts.is_empty() { String::new() } else { format!("  ... and {}\n", cuts.join(" and ")) };
        self.is_cut |= !cuts.is_empty();
        self.blocks.push(format!("{title}\n{}{rest}", align_within(lines, labels, screen::columns())));
    }
}
