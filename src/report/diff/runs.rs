//! Reads `runs.csv` or `runs.parquet`, so that results can be compared without their store.

use crate::input::{InputError, read_text, suggest};
use crate::report::sheet::inert;
use crate::runner::Status;
use indexmap::IndexMap;
use polars::prelude::{AnyValue, ParquetReader, PolarsResult, SerReader};
use std::fmt;
use std::path::{Path, PathBuf};

const NEEDED: [&str; 9] =
    ["instance", "method", "solver", "status", "objective", "bound", "gap", "sense", "instance_hash"];
/// They may explain a regression, and are none themselves.
const CIRCUMSTANCES: [&str; 6] =
    ["lotlab_version", "solver_version", "method_revision", "time_limit", "gap_limit", "machine"];
const WHOLE_FILE: &str = "give the file as `lotlab run` wrote it";

/// What makes a run the same run in two campaigns. Its key would not do: that changes with every revision.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Identity {
    study: String,
    instance: String,
    method: String,
    solver: String,
}

impl fmt::Display for Identity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} ({}, {} on {})", self.instance, self.study, self.method, self.solver)
    }
}

pub struct Run {
    pub status: Status,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    pub gap_limit: Option<f64>,
    pub seconds: Option<f64>,
    /// Makes smaller better.
    pub sign: f64,
    pub instance_hash: String,
    pub message: Option<String>,
    pub circumstances: IndexMap<&'static str, String>,
}

pub struct RunFile {
    pub path: PathBuf,
    pub runs: IndexMap<Identity, Run>,
}

/// A file's cells as text, each row with its line, which for Parquet is its number.
struct Cells {
    header: Vec<String>,
    rows: Vec<(usize, Vec<String>)>,
}

impl RunFile {
    /// `place` is the file or its folder. Of a folder's two files, the one changed last is read.
    pub fn read(place: &Path) -> Result<Self, InputError> {
        let files = [place.join("runs.csv"), place.join("runs.parquet"), place.to_owned()];
        let latest = files.into_iter().filter(|file| file.is_file());
        let path =
            latest.max_by_key(|file| file.metadata().and_then(|file| file.modified()).ok()).ok_or_else(|| {
                InputError::new(
                    place,
                    "holds no runs.csv or runs.parquet",
                    "give a folder that `lotlab run --out` wrote",
                )
            })?;
        let unreadable = |error: String| InputError::new(&path, format!("cannot be read: {error}"), WHOLE_FILE);
        let Cells { header, rows } = if path.extension().is_some_and(|extension| extension == "parquet") {
            read_parquet(&path).map_err(|error| unreadable(error.to_string()))?
        } else {
            read_csv(&read_text(&path)?).map_err(|error| unreadable(error.to_string()))?
        };
        if let Some(column) = NEEDED.iter().find(|column| !header.iter().any(|name| name == *column)) {
            return Err(InputError::new(&path, format!("has no column `{column}`"), WHOLE_FILE));
        }
        let mut runs = IndexMap::new();
        for (line, cells) in rows.iter().filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty())) {
            let row = Row { path: &path, line: *line, header: &header, cells };
            if runs.insert(row.identity(), row.run()?).is_some() {
                return Err(row.error("instance", format!("{} appears twice", row.identity()), "keep one row"));
            }
        }
        Ok(Self { path, runs })
    }
}

fn read_csv(text: &str) -> csv::Result<Cells> {
    let first_line = text.lines().next().unwrap_or_default();
    let delimiter = b",;\t".iter().find(|delimiter| first_line.as_bytes().contains(delimiter)).unwrap_or(&b',');
    let mut reader = csv::ReaderBuilder::new().delimiter(*delimiter).from_reader(text.as_bytes());
    let owned = |record: &csv::StringRecord| record.iter().map(|cell| cell.trim().to_owned()).collect();
    let header = owned(reader.headers()?);
    let line = |record: &csv::StringRecord| record.position().map_or(0, |position| position.line() as usize);
    let rows = reader.records().map(|record| record.map(|record| (line(&record), owned(&record))));
    Ok(Cells { header, rows: rows.collect::<Result<_, _>>()? })
}

fn read_parquet(path: &Path) -> PolarsResult<Cells> {
    let frame = ParquetReader::new(std::fs::File::open(path)?).finish()?;
    let text = |value: AnyValue<'_>| match value {
        AnyValue::Null => String::new(),
        AnyValue::Float64(number) => number.to_string(),
        other => other.str_value().trim().to_owned(),
    };
    let cells = |row: usize| frame.columns().iter().map(|column| column.get(row).map(text)).collect::<Result<_, _>>();
    Ok(Cells {
        header: frame.columns().iter().map(|column| column.name().to_string()).collect(),
        rows: (0..frame.height()).map(|row| Ok((row + 1, cells(row)?))).collect::<PolarsResult<_>>()?,
    })
}

struct Row<'a> {
    path: &'a Path,
    line: usize,
    header: &'a [String],
    cells: &'a [String],
}

impl Row<'_> {
    fn error(&self, column: &str, message: String, mend: impl Into<String>) -> InputError {
        InputError::new(self.path, message, mend).at_line(self.line).at_key(column)
    }

    /// Without the apostrophe that keeps a formula text in a CSV file, so that both formats agree.
    fn text(&self, column: &str) -> Option<&str> {
        let cell = self.cells[self.header.iter().position(|name| name == column)?].as_str();
        let guarded = cell.strip_prefix('\'').filter(|rest| inert(rest) == cell);
        Some(guarded.map_or(cell, str::trim)).filter(|text| !text.is_empty())
    }

    fn number(&self, column: &str) -> Result<Option<f64>, InputError> {
        let parse = |text: &str| {
            let wrong =
                || self.error(column, format!("expected a number, found `{text}`"), "write decimals with a point");
            text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(wrong)
        };
        self.text(column).map(parse).transpose()
    }

    fn choice<T: Copy>(&self, column: &str, choices: &[(&str, T)]) -> Result<T, InputError> {
        let word = self.text(column).unwrap_or_default();
        let names = choices.iter().map(|(name, _)| name);
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, value)| *value);
        chosen.ok_or_else(|| self.error(column, format!("unknown value `{word}`"), suggest(word, names)))
    }

    fn identity(&self) -> Identity {
        let [study, instance, method, solver] =
            ["study", "instance", "method", "solver"].map(|column| self.text(column).unwrap_or_default().to_owned());
        Identity { study, instance, method, solver }
    }

    fn run(&self) -> Result<Run, InputError> {
        let no_hash = || self.error("instance_hash", "is empty".to_owned(), WHOLE_FILE);
        let circumstances = CIRCUMSTANCES.iter().filter_map(|column| Some((*column, self.text(column)?.to_owned())));
        Ok(Run {
            status: self.choice("status", &Status::ALL.map(|status| (status.name(), status)))?,
            objective: self.number("objective")?,
            bound: self.number("bound")?,
            gap: self.number("gap")?,
            gap_limit: self.number("gap_limit")?,
            seconds: self.number("seconds")?,
            sign: self.choice("sense", &[("minimise", 1.0), ("maximise", -1.0)])?,
            instance_hash: self.text("instance_hash").ok_or_else(no_hash)?.to_owned(),
            message: self.text("message").map(str::to_owned),
            circumstances: circumstances.collect(),
        })
    }
}
