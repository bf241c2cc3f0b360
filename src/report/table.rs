//! Builds a declared table from a campaign's results.

use super::aggregate::{Sample, aggregate, mean};
use super::results::{Entry, Results};
use super::sheet::{Row, Sheet};
use crate::cell::Cell;
use crate::experiment::{Aggregate, Metric, Published, TableSpec};
use crate::input::{InputError, suggest};
use crate::runner::Status;
use indexmap::IndexMap;
use std::collections::HashMap;

/// The level of a row that averages other rows.
pub const MEAN_LEVEL: &str = "mean";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableCell {
    pub value: Option<f64>,
    /// The least and greatest of the runs' own values.
    pub range: Option<(f64, f64)>,
    pub published: Vec<f64>,
    /// Runs that gave a value.
    pub runs: usize,
    /// All the cell's jobs, whatever became of them.
    pub planned: usize,
    pub failed: usize,
    pub unfinished: usize,
}

impl TableCell {
    pub fn difference(&self) -> Option<f64> {
        Some(self.value? - mean(&self.published)?)
    }
}

pub struct TableColumn<'a> {
    pub heading: String,
    pub levels: Vec<Cell>,
    pub metric: &'a Metric,
}

pub struct TableRow {
    pub levels: Vec<Cell>,
    /// One for each column.
    pub cells: Vec<TableCell>,
}

pub struct Table<'a> {
    pub spec: &'a TableSpec,
    /// The declared rows, after `method` or `solver` where a cell would mix them.
    pub row_factors: Vec<String>,
    pub columns: Vec<TableColumn<'a>>,
    pub rows: Vec<TableRow>,
    /// Likely slips in the declaration, which only the runs can show.
    pub warnings: Vec<String>,
}

/// A run, or one line of its plan table.
struct Observation<'a> {
    entry: &'a Entry<'a>,
    row: Row,
}

impl Observation<'_> {
    fn levels(&self, factors: &[String]) -> Vec<Cell> {
        factors.iter().map(|factor| self.row.get(factor).cloned().unwrap_or_default()).collect()
    }

    /// Equal for runs that differ only in `factors`.
    fn counterpart_key(&self, factors: &[String]) -> Vec<String> {
        let job = self.entry.job;
        // A generated instance's name spells out its factors; facts of the drawing are no identity.
        let mut name = job.instance.clone();
        for factor in factors {
            name = match factor.as_str() {
                "instance" => String::new(),
                _ => name.replacen(&format!("{factor}-{}", job.label(factor)), "", 1),
            };
        }
        let varies = |column: &str| {
            factors.iter().any(|factor| factor == column || (column == "method" && factor.starts_with("option_")))
        };
        let name = name.strip_prefix(&job.study).unwrap_or(&name).to_owned();
        ["method", "solver"]
            .into_iter()
            .filter(|column| !varies(column))
            .map(|column| job.label(column).to_string())
            .chain([name])
            .collect()
    }
}

fn texts(levels: &[Cell]) -> Vec<String> {
    levels.iter().map(Cell::to_string).collect()
}

fn joined(levels: &[Cell]) -> String {
    texts(levels).into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
}

fn group<'o, 'a>(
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

impl<'a> Table<'a> {
    pub fn build(spec: &'a TableSpec, results: &Results<'_>) -> Result<Self, InputError> {
        let mut warnings = Vec::new();
        let observations = observe(spec, results, &mut warnings)?;
        let declared = [spec.rows.as_slice(), &spec.columns].concat();
        let cells = group(&observations, &declared)?;
        let mixes = |column: &&str| {
            cells.iter().any(|cell| cell.iter().any(|member| member.row[*column] != cell[0].row[*column]))
        };
        let row_factors: Vec<String> = ["method", "solver"]
            .into_iter()
            .filter(mixes)
            .map(str::to_owned)
            .chain(spec.rows.iter().cloned())
            .collect();
        let mut columns = Vec::new();
        for members in group(&observations, &spec.columns)? {
            let levels = members[0].levels(&spec.columns);
            let heading = |metric: &Metric| joined(&[levels.as_slice(), &[metric.label.clone().into()]].concat());
            columns.extend(spec.metrics.iter().map(|metric| TableColumn {
                heading: heading(metric),
                levels: levels.clone(),
                metric,
            }));
        }
        let mut table = Self { spec, row_factors, columns, rows: Vec::new(), warnings };
        table.rows = group(&observations, &table.row_factors)?.iter().map(|members| table.row(members)).collect();
        table.sort_rows();
        table.add_mean_rows();
        spec.published.iter().for_each(|published| table.add_published(published));
        table.warn_of_slips(&observations);
        Ok(table)
    }

    fn row(&self, members: &[&Observation<'_>]) -> TableRow {
        let under = |heading: &str| -> Vec<&Observation<'_>> {
            members.iter().copied().filter(|member| joined(&member.levels(&self.spec.columns)) == heading).collect()
        };
        let baseline = self.spec.baseline.as_deref().map(under);
        let cell =
            |column: &TableColumn<'_>| self.cell(column.metric, &under(&joined(&column.levels)), baseline.as_deref());
        TableRow { levels: members[0].levels(&self.row_factors), cells: self.columns.iter().map(cell).collect() }
    }

    fn cell(&self, metric: &Metric, members: &[&Observation<'_>], baseline: Option<&[&Observation<'_>]>) -> TableCell {
        let sample =
            |member: &Observation<'_>| member.entry.record.as_ref().and_then(|_| Sample::of(metric, &member.row));
        let (value, own_values): (Option<f64>, Vec<f64>) = match baseline {
            None => {
                let samples: Vec<Sample> = members.iter().filter_map(|member| sample(member)).collect();
                let scale = if metric.percent { 100.0 } else { 1.0 };
                (
                    aggregate(metric.aggregate, &samples).map(|value| scale * value),
                    samples.iter().map(|sample| scale * sample.alone()).collect(),
                )
            }
            Some(baseline) => {
                let key = |member: &Observation<'_>| member.counterpart_key(&self.spec.columns);
                let bases: HashMap<_, Sample> =
                    baseline.iter().filter_map(|member| Some((key(member), sample(member)?))).collect();
                let (own, base): (Vec<Sample>, Vec<Sample>) =
                    members.iter().filter_map(|member| Some((sample(member)?, *bases.get(&key(member))?))).unzip();
                let ratio = aggregate(metric.aggregate, &own)
                    .zip(aggregate(metric.aggregate, &base))
                    .map(|(own, base)| 100.0 * (own / base));
                (ratio, own.iter().zip(&base).map(|(own, base)| 100.0 * (own.alone() / base.alone())).collect())
            }
        };
        let finite = || own_values.iter().copied().filter(|value| value.is_finite());
        let with_status = |status| members.iter().filter(|member| member.entry.status() == status).count();
        TableCell {
            value: value.filter(|value| value.is_finite() && !members.is_empty()),
            range: finite().reduce(f64::min).zip(finite().reduce(f64::max)),
            published: Vec::new(),
            runs: own_values.len(),
            planned: members.len(),
            failed: with_status(Some(Status::Failed)),
            unfinished: with_status(None),
        }
    }

    /// By each factor in turn, with its levels in order of first appearance.
    fn sort_rows(&mut self) {
        let levels: Vec<Vec<Cell>> = self.rows.iter().map(|row| row.levels.clone()).collect();
        let first_seen = |factor: usize, level: &Cell| levels.iter().position(|earlier| earlier[factor] == *level);
        self.rows.sort_by_cached_key(|row| {
            row.levels.iter().enumerate().map(|(factor, level)| first_seen(factor, level)).collect::<Vec<_>>()
        });
    }

    /// A mean row has a value only if all its cells do: a mean of some would not be comparable.
    fn add_mean_rows(&mut self) {
        let Some(factor) = self.row_factors.iter().position(|factor| Some(factor) == self.spec.mean_over.as_ref())
        else {
            return;
        };
        let mean_levels = |row: &TableRow| -> Vec<Cell> {
            row.levels
                .iter()
                .enumerate()
                .map(|(index, level)| if index == factor { MEAN_LEVEL.into() } else { level.clone() })
                .collect()
        };
        let mut blocks: IndexMap<Vec<String>, Vec<TableRow>> = IndexMap::new();
        for row in self.rows.drain(..) {
            blocks.entry(texts(&mean_levels(&row))).or_default().push(row);
        }
        for block in blocks.into_values() {
            let average = |column: usize| {
                let cells = || block.iter().map(move |row| &row.cells[column]);
                TableCell {
                    value: cells()
                        .map(|cell| cell.value)
                        .collect::<Option<Vec<f64>>>()
                        .and_then(|values| mean(&values)),
                    runs: cells().map(|cell| cell.runs).sum(),
                    planned: cells().map(|cell| cell.planned).sum(),
                    failed: cells().map(|cell| cell.failed).sum(),
                    unfinished: cells().map(|cell| cell.unfinished).sum(),
                    ..TableCell::default()
                }
            };
            let mean_row =
                TableRow { levels: mean_levels(&block[0]), cells: (0..self.columns.len()).map(average).collect() };
            self.rows.extend(block.into_iter().chain([mean_row]));
        }
    }

    fn add_published(&mut self, published: &Published) {
        let added = self.row_factors.len() - self.spec.rows.len();
        for (levels, values) in &published.rows {
            let matches = |row: &TableRow| texts(&row.levels[added..]) == texts(levels);
            // A plan table lists only what its plan does, so a published line may have no match.
            if self.spec.plan_table.is_some() && !self.rows.iter().any(matches) {
                self.rows.push(TableRow {
                    levels: [vec![Cell::Missing; added], levels.clone()].concat(),
                    cells: vec![TableCell::default(); self.columns.len()],
                });
            }
            for row in self.rows.iter_mut().filter(|row| matches(row)) {
                for (cell, column) in row.cells.iter_mut().zip(&self.columns) {
                    let place = published.headings.iter().position(|heading| *heading == column.heading);
                    cell.published = place.map(|place| values[place].clone()).unwrap_or_default();
                }
            }
        }
    }

    fn warn_of_slips(&mut self, observations: &[Observation<'_>]) {
        let finished: Vec<&Row> = observations
            .iter()
            .filter(|observation| observation.entry.record.is_some())
            .map(|observation| &observation.row)
            .collect();
        let Some(example) = finished.first() else { return };
        let metrics = self.spec.metrics.iter().filter(|metric| metric.aggregate != Aggregate::Count);
        for column in metrics
            .flat_map(|metric| [Some(&metric.expression), metric.of.as_ref()])
            .flatten()
            .flat_map(|expression| expression.columns())
        {
            if !finished.iter().any(|row| row.contains_key(column)) {
                self.warnings.push(format!("no run has the column `{column}`; {}", suggest(column, example.keys())));
            }
        }
        if let Some(baseline) = self
            .spec
            .baseline
            .as_ref()
            .filter(|baseline| !self.columns.iter().any(|column| joined(&column.levels) == **baseline))
        {
            self.warnings.push(format!("no column is the baseline `{baseline}`"));
        }
    }

    /// A line for each cell, for CSV and Parquet.
    pub fn sheet(&self) -> Sheet {
        const FIGURES: [&str; 11] = [
            "metric",
            "value",
            "published",
            "difference",
            "runs",
            "planned",
            "failed",
            "unfinished",
            "min",
            "max",
            "published_values",
        ];
        let factors = self.row_factors.iter().chain(&self.spec.columns);
        // A factor may be called like a figure; the figure keeps the name.
        let names = factors
            .map(|factor| if FIGURES.contains(&factor.as_str()) { format!("{factor}_level") } else { factor.clone() });
        let columns: Vec<String> = names.chain(FIGURES.map(str::to_owned)).collect();
        let mut rows = Vec::new();
        for row in &self.rows {
            for (cell, column) in row.cells.iter().zip(&self.columns).filter(|(cell, _)| **cell != TableCell::default())
            {
                let replications = (cell.published.len() > 1)
                    .then(|| cell.published.iter().map(f64::to_string).collect::<Vec<_>>().join(" "));
                let figures: [Cell; 11] = [
                    column.metric.label.as_deref().unwrap_or(column.metric.expression.text()).into(),
                    cell.value.into(),
                    mean(&cell.published).into(),
                    cell.difference().into(),
                    cell.runs.into(),
                    cell.planned.into(),
                    cell.failed.into(),
                    cell.unfinished.into(),
                    cell.range.map(|(least, _)| least).into(),
                    cell.range.map(|(_, most)| most).into(),
                    replications.into(),
                ];
                rows.push(
                    columns
                        .iter()
                        .cloned()
                        .zip(row.levels.iter().chain(&column.levels).cloned().chain(figures))
                        .collect(),
                );
            }
        }
        Sheet { columns: columns.into_iter().collect(), rows }
    }
}

fn observe<'a>(
    spec: &TableSpec,
    results: &'a Results<'a>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Observation<'a>>, InputError> {
    let mut observations = Vec::new();
    for entry in results.entries.iter().filter(|entry| spec.includes(entry.job)) {
        let has_plan = entry.record.as_ref().is_some_and(|record| record.objective.is_some());
        let Some((name, plan)) = spec
            .plan_table
            .as_ref()
            .filter(|_| has_plan)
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
