//! Rows of named cells, and their polars, Parquet and CSV forms.

use crate::cell::Cell;
use crate::files::{WriteError, write_bytes, write_with};
use crate::problems::PlanTable;
use indexmap::{IndexMap, IndexSet};
use polars::prelude::{Column, DataFrame, DataType, ParquetWriter, PolarsResult};
use std::io;
use std::path::Path;

pub type Row = IndexMap<String, Cell>;

/// The type of a column that has no value in any row, so that it is the same in every campaign.
fn usual_type(column: &str) -> DataType {
    match column {
        "instance" | "problem" | "study" | "method" | "solver" | "status" | "message" | "plan_from" | "bound_from"
        | "sense" | "machine" | "lotlab_version" | "solver_version" | "instance_hash" | "key" | "metric"
        | "published_values" | "part" | "source" => DataType::String,
        "nodes" | "seed" | "method_revision" | "runs" | "planned" | "failed" | "unfinished" => DataType::Int64,
        "verified" => DataType::Boolean,
        _ => DataType::Float64,
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub columns: IndexSet<String>,
    /// A row may lack columns.
    pub rows: Vec<Row>,
}

impl Sheet {
    /// The columns come in order of first appearance.
    pub fn new(rows: Vec<Row>) -> Self {
        Self { columns: rows.iter().flat_map(Row::keys).cloned().collect(), rows }
    }

    pub fn from_lines<const N: usize>(columns: [&str; N], lines: impl IntoIterator<Item = [Cell; N]>) -> Self {
        let columns = columns.map(str::to_owned);
        let rows = lines.into_iter().map(|line| columns.iter().cloned().zip(line).collect()).collect();
        Self { columns: columns.into(), rows }
    }

    pub fn from_plan_table(table: &PlanTable) -> Self {
        let columns: IndexSet<String> = table.columns.iter().map(|name| (*name).to_owned()).collect();
        let rows =
            table.rows.iter().map(|cells| columns.iter().cloned().zip(cells.iter().cloned()).collect()).collect();
        Self { columns, rows }
    }

    fn cells<'a>(&'a self, column: &'a str) -> impl Iterator<Item = &'a Cell> + Clone {
        self.rows.iter().map(move |row| row.get(column).unwrap_or(&Cell::Missing))
    }

    /// Each column takes the narrowest type that holds all its cells.
    fn frame(&self) -> PolarsResult<DataFrame> {
        let typed = |name: &String| {
            let cells = self.cells(name);
            let present = || cells.clone().filter(|cell| **cell != Cell::Missing);
            if present().next().is_none() {
                Column::full_null(name.into(), self.rows.len(), &usual_type(name))
            } else if present().all(|cell| matches!(cell, Cell::Flag(_))) {
                Column::new(name.into(), cells.map(|cell| cell.number().map(|flag| flag == 1.0)).collect::<Vec<_>>())
            } else if present().all(|cell| matches!(cell, Cell::Whole(_))) {
                Column::new(
                    name.into(),
                    cells
                        .map(|cell| if let Cell::Whole(whole) = cell { Some(*whole) } else { None })
                        .collect::<Vec<_>>(),
                )
            } else if present().all(|cell| matches!(cell, Cell::Whole(_) | Cell::Number(_))) {
                Column::new(name.into(), cells.map(Cell::number).collect::<Vec<_>>())
            } else {
                Column::new(
                    name.into(),
                    cells.map(|cell| (*cell != Cell::Missing).then(|| cell.to_string())).collect::<Vec<_>>(),
                )
            }
        };
        DataFrame::new(self.rows.len(), self.columns.iter().map(typed).collect())
    }

    /// The rows' numbers, in groups that agree on every column, in order of first appearance.
    pub fn groups(&self) -> PolarsResult<Vec<Vec<usize>>> {
        const NUMBER: &str = "row number";
        if self.rows.is_empty() || self.columns.is_empty() {
            return Ok(Some((0..self.rows.len()).collect())
                .into_iter()
                .filter(|all: &Vec<usize>| !all.is_empty())
                .collect());
        }
        let groups = self
            .frame()?
            .with_row_index(NUMBER.into(), None)?
            .partition_by_stable(self.columns.iter().map(String::as_str), false)?;
        groups
            .iter()
            .map(|group| Ok(group.column(NUMBER)?.idx()?.into_no_null_iter().map(|row| row as usize).collect()))
            .collect()
    }

    pub fn write_parquet(&self, path: &Path) -> Result<(), WriteError> {
        write_with(path, |out| out.write_all(&self.parquet().map_err(io::Error::other)?))
    }

    fn parquet(&self) -> PolarsResult<Vec<u8>> {
        let (frame, mut bytes) = (self.frame()?, Vec::new());
        let mut writer = ParquetWriter::new(&mut bytes).batched(frame.schema())?;
        writer.write_batch(&frame)?;
        // `finish` would add polars's own schema, from which pyarrow reads text as a `string_view`
        // that it can neither filter nor sort.
        writer.get_writer().lock().expect("no other thread has the writer").end(Some(Vec::new()))?;
        drop(writer);
        Ok(bytes)
    }

    pub fn write_csv(&self, path: &Path) -> Result<(), WriteError> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let header = self.columns.iter().map(|name| inert(name)).collect();
        let text = |cell: Option<&Cell>| match cell {
            Some(Cell::Text(text)) => inert(text),
            other => other.map(Cell::to_string).unwrap_or_default(),
        };
        let lines =
            self.rows.iter().map(|row| self.columns.iter().map(|column| text(row.get(column))).collect::<Vec<_>>());
        for line in std::iter::once(header).chain(lines) {
            writer.write_record(line).expect("lines of one length, written to memory");
        }
        write_bytes(path, writer.into_inner().expect("written to memory"))
    }
}

/// A spreadsheet runs text that starts like a formula; a leading apostrophe keeps it text.
pub(super) fn inert(text: &str) -> String {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}
