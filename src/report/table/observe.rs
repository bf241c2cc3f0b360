//! What a table is made of: runs, or the lines of their plans.

use crate::cell::Cell;
use crate::experiment::TableSpec;
use crate::input::{InputError, suggest};
use crate::report::results::{Entry, Results};
use crate::report::sheet::{Row, Sheet};

/// A run, or one line of its plan table.
pub struct Observation<'a> {
    pub entry: &'a Entry<'a>,
    pub row: Row,
}

impl Observation<'_> {
    pub fn levels(&self, factors: &[String]) -> Vec<Cell> {
        factors.iter().map(|factor| self.row.get(factor).cloned().unwrap_or_default()).collect()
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
            observations.push(Observation { entry, row: entry.row.clone() });
            continue;
        };
        let tables = results.store.instance(&entry.job.instance_hash)?.plan_tables(plan.root())?;
        match tables.iter().find(|table| table.name == name) {
            Some(table) => observations.extend(
                Sheet::from_plan_table(table)
                    .rows
                    .into_iter()
                    .map(|line| Observation { entry, row: entry.row.clone().into_iter().chain(line).collect() }),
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
    let keys =
        observations.iter().map(|observation| factors.iter().cloned().zip(observation.levels(factors)).collect());
    let groups = Sheet::new(keys.collect()).groups();
    let groups = groups.map_err(|error| {
        InputError::new("the table", format!("its runs cannot be grouped: {error}"), "check its `rows` and `columns`")
    })?;
    Ok(groups.into_iter().map(|members| members.into_iter().map(|member| &observations[member]).collect()).collect())
}
