//! A plot of a table's cells.

use super::{Panel, Plot, Series, Shape, span};
use crate::experiment::{METRIC_DIMENSION, Metric, PlotKind, PlotSpec};
use crate::report::aggregate::mean;
use crate::report::row::Cells;
use crate::report::sheet::Sheet;
use crate::report::table::{Table, TableCell, joined};
use crate::support::cell::Cell;
use indexmap::{IndexMap, IndexSet};

struct Point<'a> {
    /// The cell's level in each of the table's dimensions.
    place: Cells,
    metric: &'a Metric,
    cell: &'a TableCell,
}

impl Point<'_> {
    fn levels(&self, dimensions: &[String]) -> String {
        let levels: Vec<Cell> = dimensions.iter().filter_map(|name| self.place.get(name).cloned()).collect();
        joined(&levels)
    }

    /// Its levels in the dimensions that the plot does not use.
    fn panel(&self, spec: &PlotSpec, table: &Table<'_>) -> String {
        let unused = self.place.iter().filter(|(name, _)| !spec.x.contains(name) && !spec.series.contains(name));
        let parts = unused.filter_map(|(name, level)| match name.as_str() {
            METRIC_DIMENSION => (table.spec.metrics.len() > 1).then(|| level.to_string()),
            _ => Some(format!("{name} {level}")),
        });
        parts.collect::<Vec<_>>().join(", ")
    }
}

pub fn plot(spec: &PlotSpec, table: &Table<'_>) -> Plot {
    let points = points(spec, table);
    let colours: IndexSet<String> = points.iter().map(|point| point.levels(&spec.series)).collect();
    let mut by_panel: IndexMap<String, Vec<&Point<'_>>> = IndexMap::new();
    for point in &points {
        by_panel.entry(point.panel(spec, table)).or_default().push(point);
    }
    by_panel.retain(|_, points| points.iter().any(|point| point.cell.value.is_some()));
    let mut panels: Vec<Panel> =
        by_panel.into_iter().map(|(title, points)| panel(spec, table, title, &points, &colours)).collect();
    share_scales(&mut panels);

    let short = points.iter().filter(|point| point.cell.runs < point.cell.planned).count();
    let warning =
        (short > 0).then(|| format!("{short} of {} cells lack some of their runs; see the table.", points.len()));
    let columns = ["panel", "x", "series", "value", "published", "runs", "planned"];
    let line = |point: &Point<'_>| {
        [
            point.panel(spec, table).into(),
            point.levels(&spec.x).into(),
            point.levels(&spec.series).into(),
            point.cell.value.into(),
            mean(&point.cell.published).into(),
            point.cell.runs.into(),
            point.cell.planned.into(),
        ]
    };
    Plot {
        id: spec.id.clone(),
        title: spec.title.clone(),
        notes: spec.note.clone().into_iter().chain(warning).collect(),
        data: Sheet::from_lines(columns, points.iter().map(line)),
        panels,
    }
}

fn points<'a>(spec: &PlotSpec, table: &'a Table<'_>) -> Vec<Point<'a>> {
    let cells = table.cells().filter(|(row, _, cell)| !row.is_mean && cell.planned > 0);
    let points = cells.map(|(row, column, cell)| {
        let names = table.row_factors.iter().chain(&table.spec.columns).cloned();
        let mut place: Cells = names.zip(row.levels.iter().chain(&column.levels).cloned()).collect();
        place.insert(METRIC_DIMENSION.to_owned(), column.metric.name().into());
        Point { place, metric: column.metric, cell }
    });
    // A table has `method` and `solver` only if its cells would mix them; without, there is nothing to choose.
    let is_kept = |point: &Point<'_>| {
        spec.filter
            .0
            .iter()
            .all(|(name, kept)| point.place.get(name).is_none_or(|level| kept.contains(&level.to_string())))
    };
    points.filter(is_kept).collect()
}

fn panel(
    spec: &PlotSpec,
    table: &Table<'_>,
    title: String,
    points: &[&Point<'_>],
    colours: &IndexSet<String>,
) -> Panel {
    let mut categories: IndexSet<String> = IndexSet::new();
    let mut series: IndexMap<String, Series> = IndexMap::new();
    for point in points {
        let x = categories.insert_full(point.levels(&spec.x)).0 as f64;
        let series = series.entry(point.levels(&spec.series)).or_insert_with_key(|name| Series {
            name: name.clone(),
            colour: colours.get_index_of(name).unwrap_or_default(),
            ..Series::default()
        });
        series.points.extend(point.cell.value.map(|value| (x, value)));
        series.published.extend(mean(&point.cell.published).filter(|_| spec.published).map(|value| (x, value)));
    }
    let named = |dimensions: &[String]| {
        let factors = dimensions.iter().filter(|name| *name != METRIC_DIMENSION && points[0].place.contains_key(*name));
        factors.cloned().collect::<Vec<_>>().join(", ")
    };
    Panel {
        title,
        shape: match spec.kind {
            PlotKind::Lines | PlotKind::Progress => Shape::Lines,
            PlotKind::Bars => Shape::Bars,
            PlotKind::Stacked => Shape::Stacked,
            PlotKind::HeatMap => Shape::HeatMap,
        },
        x_label: named(&spec.x),
        series_label: named(&spec.series),
        value_label: spec.label.clone().unwrap_or_else(|| value_label(table, points)),
        categories: categories.into_iter().collect(),
        log_value: spec.log,
        decimals: points[0].metric.decimals,
        series: series.into_values().collect(),
        ..Panel::default()
    }
}

fn value_label(table: &Table<'_>, points: &[&Point<'_>]) -> String {
    let metric = points[0].metric;
    let name = if points.iter().all(|point| point.metric == metric) { metric.name() } else { "value" };
    match &table.spec.baseline {
        Some(baseline) => format!("{name} (% of {baseline})"),
        None if metric.scale() != 1.0 && !name.contains('%') => format!("{name} (%)"),
        None => name.to_owned(),
    }
}

/// Panels of one quantity get one scale.
fn share_scales(panels: &mut [Panel]) {
    let values: Vec<(String, Vec<f64>)> =
        panels.iter().map(|panel| (panel.value_label.clone(), panel.values())).collect();
    for panel in panels {
        let alike = values.iter().filter(|(label, _)| *label == panel.value_label).flat_map(|(_, values)| values);
        let drawable = alike.copied().filter(|value| !panel.log_value || *value > 0.0);
        panel.reach = span(drawable).map(|(least, most)| vec![least, most]).unwrap_or_default();
    }
}
