//! The declaration of a claim: a source's conclusion, as a comparison between groups of a table's runs.

use super::columns::Columns;
use super::declare::{Filter, among, read_columns};
use super::{Aggregate, Expression, Metric, TableSpec};
use crate::input::{InputError, Node, suggest};
use serde::{Deserialize, Serialize};

const CLAIM_KEYS: [&str; 11] =
    ["id", "text", "source", "table", "where", "each", "metric", "groups", "value", "above", "below"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClaimSpec {
    pub id: String,
    pub text: String,
    pub source: Option<String>,
    pub table: String,
    pub filter: Filter,
    /// The claim is judged apart for each combination of these columns' levels.
    pub each: Vec<String>,
    pub groups: Vec<Group>,
    /// Arithmetic over the groups' names.
    pub value: Expression,
    pub above: Option<f64>,
    pub below: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    pub name: String,
    pub filter: Filter,
    pub metric: Metric,
}

impl ClaimSpec {
    pub(super) fn read(node: Node<'_>, tables: &[TableSpec], columns: &Columns) -> Result<Self, InputError> {
        let known = &columns.of_jobs;
        let fields = node.fields(&CLAIM_KEYS)?;
        let table = TableSpec::find(tables, fields.required("table")?)?;
        if table.plan_table.is_some() {
            return Err(fields.required("table")?.error("tabulates plans, not runs", "name a table of runs"));
        }
        let (written_groups, written_value) = (fields.required("groups")?, fields.required("value")?);
        let value = Expression::read(written_value)?;
        let mut groups = Vec::new();
        for (name, group) in written_groups.entries()? {
            if !value.columns().contains(&name) {
                return Err(group.error(format!("`value` does not use the group `{name}`"), "use it, or remove it"));
            }
            let levels = group.entries()?.into_iter().filter(|(key, _)| *key != "metric").collect();
            let metric = choose_metric(table, group.get("metric").or(fields.optional("metric")), node, columns)?;
            groups.push(Group { name: name.to_owned(), filter: Filter::read(levels, known)?, metric });
        }
        if groups.is_empty() {
            return Err(written_groups.error("is empty", "name the runs to compare, such as `fast: {solver: highs}`"));
        }
        let names: Vec<String> = groups.iter().map(|group| group.name.clone()).collect();
        value.columns().into_iter().try_for_each(|name| among(name, written_value, "group", &names).map(drop))?;
        let (above, below) = (fields.read("above", Node::number)?, fields.read("below", Node::number)?);
        match (above, below) {
            (None, None) => return Err(node.error("says nothing of its value", "add `above:`, `below:` or both")),
            (Some(above), Some(below)) if above >= below => {
                return Err(node.error(format!("no value is above {above} and below {below}"), "swap the two"));
            }
            _ => {}
        }
        Ok(Self {
            id: fields.required("id")?.text()?,
            text: fields.required("text")?.text()?,
            source: fields.read("source", Node::text)?,
            table: table.id.clone(),
            filter: Filter::read_where(&fields, known)?,
            each: read_columns(&fields, "each", known)?,
            groups,
            value,
            above,
            below,
        })
    }
}

/// One of the table's metrics by its label, or else the mean of any arithmetic over run columns.
fn choose_metric(
    table: &TableSpec,
    written: Option<Node<'_>>,
    claim: Node<'_>,
    columns: &Columns,
) -> Result<Metric, InputError> {
    let metric = match (written, table.metrics.as_slice()) {
        (None, [only]) => only.clone(),
        (None, several) => {
            let mend = format!("add `metric:` and {}", suggest("", several.iter().map(Metric::name)));
            return Err(claim.error(format!("the table `{}` has several metrics", table.id), mend));
        }
        (Some(node), metrics) => {
            let name = node.text()?;
            match metrics.iter().find(|metric| metric.name() == name) {
                Some(metric) => metric.clone(),
                None => Metric {
                    label: None,
                    expression: Expression::read_over(node, Some(columns))?,
                    aggregate: Aggregate::Mean,
                    of: None,
                    percent: false,
                    decimals: 2,
                    better: None,
                    only: table.outcomes.clone(),
                },
            }
        }
    };
    // The jackknife gives no sound interval for an order statistic, and totals grow with the sample.
    if !metric.aggregate.is_average() {
        return Err(written.unwrap_or(claim).error(
            format!("`{}` is not a mean or a share, so it has no confidence interval", metric.name()),
            "give `metric:` a mean, a geometric mean, a share or arithmetic over run columns",
        ));
    }
    Ok(metric)
}
