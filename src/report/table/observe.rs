//! What a table is made of: runs, or the lines of their plans.

use crate::experiment::TableSpec;
use crate::input::{InputError, suggest};
use crate::report::results::{Entry, Results};
use crate::report::row::Row;
use crate::report::sheet::Sheet;
use crate::support::cell::Cell;

/// A run, or one line of its plan table.
pub struct Observation<'a> {
    pub entry: &'a Entry<'a>,
    /// Its columns come before the run's.
    pub line: Option<Row>,
}

impl Observation<'_> {
    pub fn cell(&self, column: &str) -> &Cell {
        self.line.as_ref().and_then(|line| line.get(column)).unwrap_or_else(|| self.entry.row.cell(column))
    }

    pub fn levels(&self, factors: &[String]) -> Vec<Cell> {
        factors.iter().map(|factor| self.cell(factor).clone()).collect()
    }
}

pub fn observe<'a>(
    spec: &TableSpec,
    results: &'a Results<'a>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Observation<'a>>, InputError> {
    let mut observations = Vec::new();
    for entry in results.entries.iter().filter(|entry| spec.includes(entry.job)) {
        let Some((name, plan)) = spec
            .plan_table
            .as_ref()
            .filter(|_| entry.has_plan())
            .and_then(|name| Some((name, results.store.plan(&entry.job.key)?)))
        else {
            observations.push(Observation { entry, line: None });
            continue;
        };
        let tables = results.store.instance(&entry.job.instance_hash)?.plan_tables(plan.root())?;
        match tables.iter().find(|table| table.name == name) {
            Some(table) => observations.extend(
                Sheet::from_plan_table(table).rows.into_iter().map(|line| Observation { entry, line: Some(line) }),
            ),
            None => {
                *warnings = vec![format!(
                    "there is no plan table `{name}`; {}",
                    suggest(name, tables.iter().map(|table| table.name))
                )]
            }
        }
    }
    Ok(observations)
}

/// In order of first appearance.
pub fn group<'o, 'a>(
    observations: &'o [Observation<'a>],
    factors: &[String],
) -> Result<Vec<Vec<&'o Observation<'a>>>, InputError> {
    let groups =
        Sheet::from_lines(factors, observations.iter().map(|observation| observation.levels(factors))).groups();
    let groups = groups.map_err(|error| {
        InputError::new("the table", format!("its runs cannot be grouped: {error}"), "check its `rows` and `columns`")
    })?;
    Ok(groups.into_iter().map(|members| members.into_iter().map(|member| &observations[member]).collect()).collect())
}
