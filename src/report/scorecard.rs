//! The verdicts on a report's published cells, counted by table and drawn.

use super::Sheet;
use super::plot::{Panel, Plot, Series, Shape};
use super::table::{Agreement, Table};
use crate::support::cell::Cell;
use std::collections::HashSet;

/// In a folder, so that no plot of the user's can have this id.
pub const PICTURE: &str = "summary/verdicts";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    by_verdict: [usize; Agreement::ALL.len()],
    /// Published cells for which nothing has run.
    pub not_run: usize,
}

impl Counts {
    pub fn of(table: &Table<'_>) -> Self {
        let (mut counts, mut names) = (Self::default(), HashSet::new());
        for (row, column, cell) in table.cells() {
            if let Some(agreement) = cell.agreement() {
                counts.by_verdict[agreement as usize] += 1;
                names.insert(table.cell_name(row, column));
            }
        }
        let published = table.spec.published.iter().flat_map(|published| &published.rows).flat_map(|(_, cells)| cells);
        counts.not_run = published.filter(|values| !values.is_empty()).count().saturating_sub(names.len());
        counts
    }

    pub fn sum(all: impl IntoIterator<Item = Self>) -> Self {
        all.into_iter().fold(Self::default(), |sum, counts| Self {
            by_verdict: std::array::from_fn(|place| sum.by_verdict[place] + counts.by_verdict[place]),
            not_run: sum.not_run + counts.not_run,
        })
    }

    pub fn with(self, verdict: Agreement) -> usize {
        self.by_verdict[verdict as usize]
    }

    pub fn judged(self) -> usize {
        self.by_verdict.iter().sum()
    }
}

/// The tables that have a verdict.
pub fn scorecard<'t, 'a>(tables: &'t [Table<'a>]) -> Vec<(&'t Table<'a>, Counts)> {
    tables.iter().map(|table| (table, Counts::of(table))).filter(|(_, counts)| counts.judged() > 0).collect()
}

/// A bar for each table, split by verdict.
pub fn picture(tables: &[Table<'_>]) -> Option<Plot> {
    let scores = Some(scorecard(tables)).filter(|scores| !scores.is_empty())?;
    let series = |verdict: Agreement| Series {
        name: verdict.name().to_owned(),
        colour: match verdict {
            Agreement::Agrees => 2,
            Agreement::Better => 0,
            Agreement::Erratum => 1,
            Agreement::Differs => 8,
        },
        points: (0..)
            .zip(&scores)
            .map(|(place, (_, counts))| (f64::from(place), counts.with(verdict) as f64))
            .collect(),
        ..Series::default()
    };
    let panel = Panel {
        shape: Shape::Stacked,
        value_label: "published cells".to_owned(),
        categories: scores.iter().map(|(table, _)| table.spec.id.clone()).collect(),
        series: Agreement::ALL.map(series).into(),
        ..Panel::default()
    };
    let line = |(table, counts): &(&Table<'_>, Counts)| {
        [Cell::from(table.spec.id.as_str())].into_iter().chain(counts.by_verdict.map(Cell::from))
    };
    let columns = ["table"].into_iter().chain(Agreement::ALL.map(Agreement::name));
    Some(Plot {
        id: PICTURE.to_owned(),
        title: "Verdicts by table".to_owned(),
        notes: Vec::new(),
        panels: vec![panel],
        data: Sheet::from_lines(columns, scores.iter().map(line)),
    })
}
