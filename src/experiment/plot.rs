//! The declaration of a plot.

use super::TableSpec;
use super::declare::{Filter, read_columns};
use crate::input::{InputError, Node};
use serde::{Deserialize, Serialize};

/// Stands for a table's metrics, where its factors do.
pub const METRIC_DIMENSION: &str = "metric";

const PLOT_KEYS: [&str; 11] =
    ["id", "title", "note", "kind", "table", "where", "x", "series", "label", "log", "published"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PlotKind {
    Lines,
    #[default]
    Bars,
    Stacked,
    HeatMap,
    /// Plan and bound over time.
    Progress,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PlotSpec {
    pub id: String,
    pub title: String,
    pub note: Option<String>,
    pub kind: PlotKind,
    /// Only a progress plot may have none, and then chooses among all runs.
    pub table: Option<String>,
    pub filter: Filter,
    pub x: Vec<String>,
    /// The table's other dimensions make panels.
    pub series: Vec<String>,
    /// Of the value axis.
    pub label: Option<String>,
    pub log: bool,
    pub published: bool,
}

impl PlotSpec {
    pub(super) fn read(node: Node<'_>, tables: &[TableSpec], job_columns: &[String]) -> Result<Self, InputError> {
        use PlotKind::*;
        let fields = node.fields(&PLOT_KEYS)?;
        let kinds =
            [("lines", Lines), ("bars", Bars), ("stacked", Stacked), ("heat_map", HeatMap), ("progress", Progress)];
        let kind = fields.required("kind")?.choice(&kinds)?;
        let unused: &[&str] = match kind {
            Lines => &[],
            Bars => &["log"],
            Stacked | HeatMap => &["log", "published"],
            Progress => &["x", "series", "log", "published"],
        };
        if let Some(unused) = unused.iter().find_map(|key| fields.optional(key)) {
            return Err(unused.error("has no effect on this kind of plot", "remove it"));
        }
        let table = fields.read("table", |id| TableSpec::find(tables, id))?;
        let dimensions = match table.filter(|_| kind != Progress) {
            Some(table) => {
                fields.required("x")?;
                let others = [METRIC_DIMENSION, "method", "solver"].map(str::to_owned);
                [table.rows.as_slice(), &table.columns, &others].concat()
            }
            None if kind == Progress => job_columns.to_vec(),
            None => return Err(node.error("`table` is missing", "add `table:` and the id of the table to draw")),
        };
        let (x, series) = (read_columns(&fields, "x", &dimensions)?, read_columns(&fields, "series", &dimensions)?);
        if let Some(repeat) = x.iter().find(|name| series.contains(name)) {
            return Err(node.error(format!("`{repeat}` is in both `x` and `series`"), "keep one"));
        }
        let id = fields.required("id")?.text()?;
        let own_title = fields.read("title", Node::text)?;
        Ok(Self {
            title: own_title
                .or(table.filter(|_| kind != Progress).map(|table| table.title.clone()))
                .unwrap_or(id.clone()),
            note: fields.read("note", Node::text)?,
            table: table.map(|table| table.id.clone()),
            filter: Filter::read_where(&fields, &dimensions)?,
            label: fields.read("label", Node::text)?,
            log: fields.read("log", Node::flag)?.unwrap_or(false),
            published: fields.read("published", Node::flag)?.unwrap_or(false),
            id,
            kind,
            x,
            series,
        })
    }
}
