//! The declaration of a table.

use super::columns::Columns;
use super::declare::{Filter, among, holds_names, level, read_identified};
use super::levels::distinct_levels;
use super::outcomes::Outcomes;
use super::study::Study;
use super::{Expression, Job, Published, Spread};
use crate::input::{Fields, InputError, Node, suggest};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

const METRIC_KEYS: [&str; 6] = ["metric", "aggregate", "of", "percent", "decimals", "better"];
const TABLE_KEYS: [&str; 14] = [
    "id",
    "title",
    "note",
    "study",
    "where",
    "rows",
    "columns",
    "metrics",
    "baseline",
    "range",
    "mean_over",
    "plan_table",
    "published",
    "unless_worse_in",
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TableSpec {
    pub id: String,
    pub title: String,
    pub note: Option<String>,
    pub filter: Filter,
    /// Each metric has them too.
    #[serde(default, skip_serializing_if = "Outcomes::is_empty")]
    pub outcomes: Outcomes,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    pub metrics: Vec<Metric>,
    pub baseline: Option<String>,
    pub range: bool,
    pub mean_over: Option<String>,
    pub plan_table: Option<String>,
    pub published: Option<Published>,
    /// A cell is not better where the same cell of this table differs. It is a copy, as `--table` may leave that one out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unless_worse_in: Option<Box<TableSpec>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Metric {
    /// Absent for the lone metric of a table with columns, whose levels are heading enough.
    pub label: Option<String>,
    pub expression: Expression,
    pub aggregate: Aggregate,
    pub of: Option<Expression>,
    pub percent: bool,
    pub decimals: usize,
    /// The runs that give a value, by the table's `where` and the metric's own.
    #[serde(default, skip_serializing_if = "Outcomes::is_empty")]
    pub only: Outcomes,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub better: Option<Better>,
}

/// The side of a published value on which a cell beats it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Better {
    Less,
    More,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Aggregate {
    Mean,
    GeometricMean,
    Sum,
    Min,
    Max,
    Median,
    Count,
    Share,
    StandardDeviation,
    /// How many runs ended with a proven answer.
    Solved,
}

impl Aggregate {
    pub fn is_count(self) -> bool {
        matches!(self, Self::Count | Self::Solved)
    }

    /// Whether it adds up over the runs.
    pub fn is_total(self) -> bool {
        self.is_count() || self == Self::Sum
    }

    /// Whether it is a ratio of two sums, and so lies among the runs' own values.
    pub fn is_average(self) -> bool {
        matches!(self, Self::Mean | Self::GeometricMean | Self::Share)
    }
}

impl TableSpec {
    pub fn includes(&self, job: &Job) -> bool {
        self.filter.includes(job)
    }

    /// What its cells show, in words. A spread that was measured for other figures does not apply.
    pub fn figures(&self) -> String {
        let describe = |metric: &Metric| {
            let aggregate = format!("{:?}", metric.aggregate).to_lowercase();
            let divisor = metric.of.as_ref().map(|of| format!(" in {}", of.text())).unwrap_or_default();
            format!("{aggregate} of {}{divisor}{}", metric.expression.text(), if metric.percent { " (%)" } else { "" })
        };
        let baseline = self.baseline.iter().map(|baseline| format!("against {baseline}"));
        self.metrics.iter().map(describe).chain(baseline).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn read_all(list: Node<'_>, studies: &[Study<'_>], spread: &Spread) -> Result<Vec<Self>, InputError> {
        let known = Columns::of(studies);
        let mut tables = read_identified(list, "tables", |node| Self::read(node, studies, &known))?;
        let nodes = list.list()?;
        for (table, node) in tables.iter_mut().zip(&nodes) {
            let figures = table.figures();
            match (&mut table.published, spread.0.get(&table.id)) {
                (Some(published), Some(measured)) if measured.figures == figures => {
                    published.spread = measured.cells.clone();
                }
                (Some(_), Some(measured)) => node.warn(
                    format!("its spread was measured for other figures, `{}`, and is not used", measured.figures),
                    "measure it again with `lotlab spread`",
                ),
                _ => {}
            }
        }
        for (place, node) in nodes.iter().enumerate() {
            if let Some(id) = node.get("unless_worse_in") {
                tables[place].unless_worse_in = Some(Box::new(tables[place].read_guard(&tables, id)?));
            }
        }
        Ok(tables)
    }

    fn read_guard(&self, tables: &[Self], id: Node<'_>) -> Result<Self, InputError> {
        let guard = Self::find(tables, id)?;
        if guard.published.is_none() || guard.rows != self.rows || guard.columns != self.columns {
            let mend = "name a table with `published` values, and with this one's `rows` and `columns`";
            return Err(id.error(format!("`{}` has no verdicts on this table's cells", guard.id), mend));
        }
        Ok(Self { unless_worse_in: None, ..guard.clone() })
    }

    /// The table that `node` names.
    pub(super) fn find<'a>(tables: &'a [Self], node: Node<'_>) -> Result<&'a Self, InputError> {
        let id = node.text()?;
        let unknown =
            || node.error(format!("unknown table `{id}`"), suggest(&id, tables.iter().map(|table| &table.id)));
        tables.iter().find(|table| table.id == id).ok_or_else(unknown)
    }

    fn read(node: Node<'_>, studies: &[Study<'_>], available: &Columns) -> Result<Self, InputError> {
        let known = &available.of_jobs;
        let fields = node.fields(&[&TABLE_KEYS[..], &METRIC_KEYS].concat())?;
        let id = fields.required("id")?.text()?;
        let plan_table = fields.read("plan_table", Node::text)?;
        let dimensions = |key: &str| -> Result<Vec<String>, InputError> {
            let names = fields.optional(key).map(Node::one_or_many).unwrap_or_default();
            // A plan table's columns are known only with a plan.
            names
                .into_iter()
                .map(
                    |name| if plan_table.is_some() { name.text() } else { among(&name.text()?, name, "column", known) },
                )
                .collect()
        };
        let (rows, columns) = (dimensions("rows")?, dimensions("columns")?);
        let (all, mut seen) = ([rows.as_slice(), &columns].concat(), HashSet::new());
        if let Some(repeat) = all.iter().find(|name| !seen.insert(*name)) {
            return Err(node.error(format!("`{repeat}` appears twice among `rows` and `columns`"), "keep one"));
        }
        let (mut filter, outcomes) = Outcomes::split_where(&fields, available)?;
        if let Some(chosen) = fields.optional("study") {
            let names: Vec<String> = studies.iter().map(|study| study.name.clone()).collect();
            let chosen = chosen.one_or_many().into_iter().map(|name| among(&name.text()?, name, "study", &names));
            filter.0.insert("study".to_owned(), chosen.collect::<Result<_, _>>()?);
        }
        if let Some(baseline) = fields.optional("baseline").filter(|_| columns.is_empty()) {
            return Err(baseline.error("needs `columns`", "add the factor that this is a level of to `columns`"));
        }
        let is_named = |column: &String| holds_names(column) || !known.contains(column);
        let heading = |node: Node<'_>| node.text().map(|_| level(node, columns.iter().all(is_named)).to_string());
        let named: Vec<bool> = rows.iter().map(is_named).collect();
        let metrics = read_metrics(node, &fields, columns.is_empty(), available)?;
        Ok(Self {
            title: fields.read("title", Node::text)?.unwrap_or_else(|| id.clone()),
            note: fields.read("note", Node::text)?,
            metrics: metrics.into_iter().map(|metric| Metric { only: metric.only.and(&outcomes), ..metric }).collect(),
            baseline: fields.read("baseline", heading)?,
            range: fields.read("range", Node::flag)?.unwrap_or(false),
            mean_over: fields.read("mean_over", |name| among(&name.text()?, name, "row factor", &rows))?,
            published: fields.read("published", |published| Published::read(published, &named, heading))?,
            unless_worse_in: None,
            id,
            filter,
            outcomes,
            rows,
            columns,
            plan_table,
        })
    }
}

fn read_metrics(
    table: Node<'_>,
    fields: &Fields<'_>,
    needs_label: bool,
    columns: &Columns,
) -> Result<Vec<Metric>, InputError> {
    // A plan table's columns are known only with a plan.
    let known = fields.optional("plan_table").is_none().then_some(columns);
    let Some(list) = fields.optional("metrics") else {
        return Ok(vec![Metric::read(fields, needs_label, known)?]);
    };
    let mut metrics: Vec<Metric> = Vec::new();
    for entry in distinct_levels(list)? {
        let own = if entry.is_map() {
            entry.fields(&[&["label", "where"][..], &METRIC_KEYS].concat())?;
            entry.entries()?
        } else {
            vec![("metric", entry)]
        };
        let mut metric = Metric::read(&Fields::gather(entry, [table.entries()?, own].concat()), true, known)?;
        metric.only = Outcomes::read(entry.get("where").map(Node::entries).transpose()?.unwrap_or_default(), columns)?;
        if metrics.iter().any(|earlier| earlier.label == metric.label) {
            return Err(entry.error("has the heading of an earlier metric", "give it its own `label`"));
        }
        metrics.push(metric);
    }
    Ok(metrics)
}

impl Metric {
    /// What the metric is called in files, where each needs a name.
    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(self.expression.text())
    }

    /// What its values are multiplied by.
    pub fn scale(&self) -> f64 {
        if self.percent && !self.aggregate.is_count() { 100.0 } else { 1.0 }
    }

    fn read(fields: &Fields<'_>, needs_label: bool, known: Option<&Columns>) -> Result<Self, InputError> {
        use Aggregate::*;
        let choices = [
            ("mean", Mean),
            ("geometric_mean", GeometricMean),
            ("sum", Sum),
            ("min", Min),
            ("max", Max),
            ("median", Median),
            ("count", Count),
            ("share", Share),
            ("standard_deviation", StandardDeviation),
            ("std", StandardDeviation),
            ("solved", Solved),
        ];
        let aggregate = fields.read("aggregate", |node| node.choice(&choices))?.unwrap_or(Mean);
        let expression = match fields.optional("metric") {
            None if aggregate == Solved => Expression::try_from("solved".to_owned()).expect("a column's name"),
            _ => Expression::read_over(fields.required("metric")?, known)?,
        };
        Ok(Self {
            label: fields.read("label", Node::text)?.or_else(|| needs_label.then(|| expression.text().to_owned())),
            of: if aggregate == Share { Some(Expression::read_over(fields.required("of")?, known)?) } else { None },
            percent: fields.read("percent", Node::flag)?.unwrap_or(false),
            decimals: fields.read("decimals", |node| node.whole(0, 12))?.unwrap_or(if aggregate.is_count() {
                0
            } else {
                2
            }),
            better: fields.read("better", |node| node.choice(&[("less", Better::Less), ("more", Better::More)]))?,
            expression,
            aggregate,
            only: Outcomes::default(),
        })
    }
}

impl Expression {
    /// Refuses a column that no run can have.
    pub(super) fn read_over(node: Node<'_>, known: Option<&Columns>) -> Result<Self, InputError> {
        let expression = Self::read(node)?;
        for (column, known) in expression.columns().into_iter().filter_map(|column| Some((column, known?))) {
            among(column, node, "column", &known.of_runs)?;
        }
        Ok(expression)
    }

    pub(super) fn read(node: Node<'_>) -> Result<Self, InputError> {
        Self::try_from(node.text()?)
            .map_err(|problem| node.error(problem, "write a column, or arithmetic such as `objective / bound - 1`"))
    }
}
