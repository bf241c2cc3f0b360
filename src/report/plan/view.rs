//! What the summary, the workbook and the page all show of a solve.

use super::grid::{Grid, LoadGrid, position};
use crate::experiment::Job;
use crate::input::{Load, Pivot, PlanLayout};
use crate::planning::{AnyInstance, PlanTable};
use crate::runner::RunRecord;
use crate::support::cell::Cell;

pub struct PlanView<'a> {
    pub job: &'a Job,
    pub record: &'a RunRecord,
    /// None of them if the solve found no plan.
    pub tables: &'a [PlanTable],
    pub(super) layout: &'static PlanLayout,
    /// A label or a number for each period that a table reaches.
    pub(super) labels: Vec<Cell>,
    instance: &'a dyn AnyInstance,
}

impl<'a> PlanView<'a> {
    pub fn new(job: &'a Job, record: &'a RunRecord, instance: &'a dyn AnyInstance, tables: &'a [PlanTable]) -> Self {
        let layout = instance.problem().plan_layout();
        let mut view = Self { job, record, tables, layout, labels: Vec::new(), instance };
        let pivots = layout.pivots.iter().map(|pivot| (pivot.table, pivot.period));
        let loads = layout.loads.iter().map(|load| (load.table, load.period));
        let columns = pivots.chain(loads).chain(layout.itineraries.map(|table| (table, "end")));
        let reached = columns.filter_map(|(table, column)| view.periods(view.table(table)?, column)?.into_iter().max());
        let label =
            |period| instance.calendar().and_then(|calendar| calendar.label(period)).map_or(period.into(), Cell::Text);
        view.labels = (1..=reached.max().unwrap_or(0)).map(label).collect();
        view
    }

    pub(super) fn table(&self, name: &str) -> Option<&'a PlanTable> {
        self.tables.iter().find(|table| table.name == name)
    }

    /// Each row's period in `column`, from 1.
    pub(super) fn periods(&self, table: &PlanTable, column: &str) -> Option<Vec<usize>> {
        let column = position(table, column)?;
        let period = |row: &Vec<Cell>| match &row[column] {
            Cell::Text(label) => self.instance.calendar()?.period(label),
            cell => Some(cell.number()? as usize),
        };
        table.rows.iter().map(period).collect()
    }

    fn grid(&self, table: &str, by: &[&'static str], period: &str, value: &str) -> Option<Grid> {
        let table = self.table(table)?;
        Grid::new(table, by, &self.periods(table, period)?, self.labels.len(), value)
    }

    pub(super) fn pivots(&self) -> impl Iterator<Item = (&'static Pivot, Grid)> {
        let grid = |pivot: &Pivot| self.grid(pivot.table, pivot.by, pivot.period, pivot.value);
        self.layout.pivots.iter().filter_map(move |pivot| Some((pivot, grid(pivot)?)))
    }

    /// Those with a limit.
    pub(super) fn loads(&self) -> impl Iterator<Item = LoadGrid> {
        let load_grid = |load: &Load| {
            let grid = |value| self.grid(load.table, load.by, load.period, value);
            let limits = grid(load.limit).filter(|limits| limits.rows.values().flatten().any(Option::is_some))?;
            let parts = load.used.iter().map(|part| Some((*part, grid(part)?))).collect::<Option<_>>()?;
            let limit = if matches!(load.limit, "available" | "maximum") { "capacity" } else { load.limit };
            let title = format!("{} use by {}", limit.replace('_', " "), load.period);
            Some(LoadGrid { title, table: load.table, parts, limits })
        };
        self.layout.loads.iter().filter_map(load_grid)
    }

    /// Such as `optimal, plan verified`.
    pub(super) fn status(&self) -> String {
        format!("{}{}", self.record.status.name(), if self.record.objective.is_some() { ", plan verified" } else { "" })
    }
}
