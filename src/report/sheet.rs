//! Rows of named cells, and their polars, Parquet and CSV forms.

use super::row::{Columns, Row, all_columns};
use crate::planning::PlanTable;
use crate::support::cell::Cell;
use polars::prelude::{Column, DataFrame, DataType, ParquetWriter, PolarsResult};
use std::borrow::Cow;
use std::io::{self, Write};

/// The type of a column that has no value in any row, so that it is the same in every campaign.
fn usual_type(column: &str) -> DataType {
    match column {
        "instance" | "problem" | "study" | "method" | "solver" | "status" | "message" | "plan_from" | "bound_from"
        | "sense" | "machine" | "lotlab_version" | "solver_version" | "instance_hash" | "key" | "metric"
        | "published_values" | "agreement" | "part" | "source" => DataType::String,
        "nodes" | "seed" | "method_revision" | "runs" | "planned" | "failed" | "unfinished" => DataType::Int64,
        "verified" | "bound_claimed" | "starved" => DataType::Boolean,
        _ => DataType::Float64,
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub columns: Columns,
    /// A row may lack columns.
    pub rows: Vec<Row>,
}

impl Sheet {
    /// The columns come in order of first appearance.
    pub fn new(rows: Vec<Row>) -> Self {
        Self { columns: all_columns(rows.iter()).into(), rows }
    }

    /// Each line has a cell for each column.
    pub fn from_lines(
        columns: impl IntoIterator<Item = impl Into<String>>,
        lines: impl IntoIterator<Item = impl IntoIterator<Item = Cell>>,
    ) -> Self {
        let columns = Columns::new(columns.into_iter().map(Into::into).collect());
        Self { rows: lines.into_iter().map(|line| Row::new(&columns, line)).collect(), columns }
    }

    pub fn from_plan_table(table: &PlanTable) -> Self {
        Self::from_lines(table.columns.iter().copied(), table.rows.iter().cloned())
    }

    /// Each column takes the narrowest type that holds all its cells.
    fn frame(&self) -> PolarsResult<DataFrame> {
        let typed = |name: &String| {
            let cells: Vec<&Cell> = self.rows.iter().map(|row| row.cell(name)).collect();
            let cells = cells.iter().copied();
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
                let texts: Vec<_> = cells.map(|cell| (*cell != Cell::Missing).then(|| text(cell))).collect();
                Column::new(name.into(), texts.iter().map(Option::as_deref).collect::<Vec<_>>())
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

    pub fn parquet(&self) -> io::Result<Vec<u8>> {
        self.encode().map_err(io::Error::other)
    }

    fn encode(&self) -> PolarsResult<Vec<u8>> {
        let (frame, mut bytes) = (self.frame()?, Vec::new());
        let mut writer = ParquetWriter::new(&mut bytes).batched(frame.schema())?;
        writer.write_batch(&frame)?;
        // `finish` would add polars's own schema, from which pyarrow reads text as a `string_view`
        // that it can neither filter nor sort.
        writer.get_writer().lock().expect("no other thread has the writer").end(Some(Vec::new()))?;
        drop(writer);
        Ok(bytes)
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        let mut write = |line: Vec<Cow<'_, str>>| {
            writer.write_record(line.iter().map(|cell| cell.as_bytes())).map_err(|error| match error.into_kind() {
                csv::ErrorKind::Io(cause) => cause,
                other => io::Error::other(format!("{other:?}")),
            })
        };
        write(self.columns.iter().map(|name| inert(name)).collect())?;
        for row in &self.rows {
            let cells = self.columns.iter().map(|column| row.cell(column));
            write(cells.map(|cell| if let Cell::Text(text) = cell { inert(text) } else { text(cell) }).collect())?;
        }
        writer.flush()
    }
}

fn text(cell: &Cell) -> Cow<'_, str> {
    if let Cell::Text(text) = cell { text.into() } else { cell.to_string().into() }
}

/// A spreadsheet runs text that starts like a formula; a leading apostrophe keeps it text.
pub(super) fn inert(text: &str) -> Cow<'_, str> {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}
