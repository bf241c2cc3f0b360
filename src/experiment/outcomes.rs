//! The part of a `where` that is about results. Unlike the rest it chooses no runs: those that fail it give no value.

use super::columns::Columns;
use super::declare::{Filter, among};
use crate::input::{Fields, InputError, Node};
use crate::support::cell::Cell;
use serde::{Deserialize, Serialize};

const STATUSES: [&str; 6] = ["optimal", "feasible", "no_solution", "infeasible", "unbounded", "failed"];
const FLAGS: [&str; 4] = ["solved", "verified", "bound_claimed", "starved"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Condition {
    Among(Vec<String>),
    Is(bool),
    Above(f64),
    Below(f64),
}

/// Columns, each with what a run must have there.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcomes(Vec<(String, Condition)>);

impl Outcomes {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `cell` gives the run's cell in a column.
    pub fn admit<'c>(&self, cell: impl Fn(&str) -> &'c Cell) -> bool {
        self.0.iter().all(|(column, condition)| match (condition, cell(column)) {
            (Condition::Among(levels), cell) => levels.contains(&cell.to_string()),
            (Condition::Is(wanted), cell) => (*cell == Cell::Flag(true)) == *wanted,
            (Condition::Above(least), cell) => cell.number().is_some_and(|value| value > *least),
            (Condition::Below(most), cell) => cell.number().is_some_and(|value| value < *most),
        })
    }

    pub(super) fn and(self, other: &Self) -> Self {
        Self([self.0, other.0.clone()].concat())
    }

    /// Splits `where` into what is known before solving, and the rest.
    pub(super) fn split_where(fields: &Fields<'_>, columns: &Columns) -> Result<(Filter, Self), InputError> {
        let entries = fields.read("where", Node::entries)?.unwrap_or_default();
        let is_of_job =
            |(column, node): &(&str, Node<'_>)| !node.is_map() && columns.of_jobs.iter().any(|known| known == column);
        let (of_jobs, of_runs) = entries.into_iter().partition(is_of_job);
        Ok((Filter::read(of_jobs, &columns.of_jobs)?, Self::read(of_runs, columns)?))
    }

    pub(super) fn read(entries: Vec<(&str, Node<'_>)>, columns: &Columns) -> Result<Self, InputError> {
        let mut conditions = Vec::new();
        for (column, node) in entries {
            let column = among(column, node, "column", &columns.of_runs)?;
            conditions.extend(read_conditions(&column, node)?.into_iter().map(|condition| (column.clone(), condition)));
        }
        Ok(Self(conditions))
    }
}

fn read_conditions(column: &str, node: Node<'_>) -> Result<Vec<Condition>, InputError> {
    if FLAGS.contains(&column) {
        return Ok(vec![Condition::Is(node.flag()?)]);
    }
    if node.is_map() && column != "status" {
        let fields = node.fields(&["above", "below"])?;
        let (above, below) = (fields.read("above", Node::number)?, fields.read("below", Node::number)?);
        return Ok(above.map(Condition::Above).into_iter().chain(below.map(Condition::Below)).collect());
    }
    let read = |level: Node<'_>| match column {
        "status" => level.choice(&STATUSES.map(|status| (status, status))).map(str::to_owned),
        _ => Ok(Cell::from_value(level.value()).to_string()),
    };
    Ok(vec![Condition::Among(node.one_or_many().into_iter().map(read).collect::<Result<_, _>>()?)])
}
