//! Plots: what each shows, and how it is drawn.

mod automatic;
mod axis;
mod cells;
mod draw;
mod frame;
pub mod pdf;
mod profile;
mod progress;

pub use draw::{combined_svg, panel_svg};
pub use profile::performance_profile;

use super::table::Table;
use super::{Results, Sheet};
use crate::experiment::{PlotKind, PlotSpec};

/// More would bury the report. The plot's data has them all.
const MOST_PANELS: usize = 12;

pub struct Plot {
    pub id: String,
    pub title: String,
    pub notes: Vec<String>,
    /// Empty while there is nothing to draw.
    pub panels: Vec<Panel>,
    pub data: Sheet,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shape {
    #[default]
    Lines,
    /// A value holds until the next one.
    Steps,
    Bars,
    Stacked,
    HeatMap,
}

#[derive(Clone, Debug, Default)]
pub struct Panel {
    pub title: String,
    pub shape: Shape,
    pub x_label: String,
    pub series_label: String,
    pub value_label: String,
    /// A point's x is a place in this list, or a plain number if it is empty.
    pub categories: Vec<String>,
    pub log_x: bool,
    pub log_value: bool,
    /// Values that the scale must reach besides the panel's own, so that panels compare.
    pub reach: Vec<f64>,
    pub decimals: usize,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug, Default)]
pub struct Series {
    pub name: String,
    /// A place in the palette.
    pub colour: usize,
    pub dashed: bool,
    pub points: Vec<(f64, f64)>,
    pub published: Vec<(f64, f64)>,
}

impl Panel {
    /// Every value that the scale must hold.
    fn values(&self) -> Vec<f64> {
        let points = || self.series.iter().flat_map(|series| series.points.iter().chain(&series.published));
        let stack = |category: usize, sign: f64| -> f64 {
            points().filter(|(x, value)| *x == category as f64 && sign * value > 0.0).map(|(_, value)| value).sum()
        };
        let own: Vec<f64> = match self.shape {
            Shape::Stacked => (0..self.categories.len()).flat_map(|x| [stack(x, 1.0), stack(x, -1.0)]).collect(),
            _ => points().map(|(_, value)| *value).collect(),
        };
        [own.as_slice(), &self.reach].concat()
    }
}

/// The plots that the experiment declares over these tables, or else some that suit them.
pub fn build_plots(tables: &[Table<'_>], results: &Results<'_>) -> Vec<Plot> {
    let build = |spec: &PlotSpec| {
        let table = match &spec.table {
            Some(id) => Some(tables.iter().find(|table| table.spec.id == *id)?),
            None => None,
        };
        let mut plot = match spec.kind {
            PlotKind::Progress => progress::plot(spec, table.map(|table| table.spec), results),
            _ => cells::plot(spec, table?),
        };
        if plot.panels.len() > MOST_PANELS {
            plot.notes.push(format!("The first {MOST_PANELS} of {} panels.", plot.panels.len()));
            plot.panels.truncate(MOST_PANELS);
        }
        Some(plot)
    };
    match &results.campaign.analysis.plots {
        Some(declared) => declared.iter().filter_map(build).collect(),
        None => automatic::choose(tables).iter().filter_map(build).filter(|plot| !plot.panels.is_empty()).collect(),
    }
}

/// The least and the greatest.
fn span(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    values.into_iter().map(|value| (value, value)).reduce(|all, next| (all.0.min(next.0), all.1.max(next.1)))
}
