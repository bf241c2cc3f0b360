//! Chooses plots for an experiment that declares none.

use crate::experiment::{Aggregate, METRIC_DIMENSION, PlotKind, PlotSpec};
use crate::report::table::Table;

/// Beyond these a plot reads worse than its table.
const MOST_ROWS: usize = 40;
const MOST_COLUMNS: usize = 12;
const MOST_BARS: usize = 24;
const MOST_LINES: usize = 6;

pub fn choose(tables: &[Table<'_>]) -> Vec<PlotSpec> {
    let progress = PlotSpec {
        id: "progress".to_owned(),
        title: "Plan and bound over time".to_owned(),
        kind: PlotKind::Progress,
        ..PlotSpec::default()
    };
    tables.iter().filter_map(suit).chain([progress]).collect()
}

fn suit(table: &Table<'_>) -> Option<PlotSpec> {
    let spec = table.spec;
    let rows = table.rows.iter().filter(|row| !row.is_mean).count();
    let columns = table.columns.len() / spec.metrics.len();
    if spec.plan_table.is_some() || rows * columns < 2 || rows > MOST_ROWS || columns > MOST_COLUMNS {
        return None;
    }
    let (row_factors, column_factors) = (table.row_factors.clone(), spec.columns.clone());
    let are_shares =
        spec.metrics.iter().all(|metric| metric.aggregate == Aggregate::Share && metric.of == spec.metrics[0].of);
    let (kind, x, series) = if are_shares && spec.metrics.len() > 1 {
        (PlotKind::Stacked, row_factors, vec![METRIC_DIMENSION.to_owned()])
    } else if spec.baseline.is_some() && rows <= MOST_LINES {
        // Percentages near 100 differ too little for bars from 0.
        (PlotKind::Lines, column_factors, row_factors)
    } else if columns > 1 && rows * columns > MOST_BARS {
        (PlotKind::HeatMap, column_factors, row_factors)
    } else if rows == 1 {
        (PlotKind::Bars, column_factors, Vec::new())
    } else {
        (PlotKind::Bars, row_factors, column_factors)
    };
    Some(PlotSpec {
        id: format!("table-{}", spec.id),
        title: spec.title.clone(),
        table: Some(spec.id.clone()),
        published: matches!(kind, PlotKind::Lines | PlotKind::Bars),
        kind,
        x,
        series,
        ..PlotSpec::default()
    })
}
