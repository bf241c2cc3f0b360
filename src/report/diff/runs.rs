//! Reads `runs.csv` or `runs.parquet`, so that results can be compared without their store.

use super::cells::{Cells, NEEDED, read_csv, read_parquet};
use crate::input::{InputError, suggest};
use crate::report::sheet::inert;
use crate::runner::Status;
use indexmap::IndexMap;
use std::fmt;
use std::path::{Path, PathBuf};

/// They may explain a regression, and are none themselves.
const CIRCUMSTANCES: [&str; 6] =
    ["lotlab_version", "solver_version", "method_revision", "time_limit", "gap_limit", "machine"];
const WHOLE_FILE: &str = "give the file as `lotlab run` wrote it";

/// What makes a run the same run in two campaigns. Its key would not do: that changes with every revision.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Identity {
    pub study: String,
    pub instance: String,
    pub method: String,
    pub solver: String,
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

impl RunFile {
    /// `place` is the file or its folder. Of a folder's two files, it is the one changed last.
    pub fn locate(place: &Path) -> Result<PathBuf, InputError> {
        let files = [place.join("runs.csv"), place.join("runs.parquet"), place.to_owned()];
        let latest = files.into_iter().filter(|file| file.is_file());
        latest.max_by_key(|file| file.metadata().and_then(|file| file.modified()).ok()).ok_or_else(|| {
            InputError::new(place, "holds no runs.csv or runs.parquet", "give a folder that `lotlab run --out` wrote")
        })
    }

    pub fn is_parquet(path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension == "parquet")
    }

    pub fn read(place: &Path) -> Result<Self, InputError> {
        let path = Self::locate(place)?;
        let unreadable = |error: String| InputError::new(&path, format!("cannot be read: {error}"), WHOLE_FILE);
        let Cells { header, rows } = if Self::is_parquet(&path) {
            read_parquet(&path).map_err(|error| unreadable(error.to_string()))?
        } else {
            read_csv(&path)?
        };
        if let Some(column) = NEEDED.iter().find(|column| !header.iter().any(|name| name == *column)) {
            return Err(InputError::new(&path, format!("has no column `{column}`"), WHOLE_FILE));
        }
        if let Some(column) = NEEDED.iter().find(|column| header.iter().filter(|name| name == column).count() > 1) {
            return Err(InputError::new(&path, format!("has two columns `{column}`"), "keep one of the two"));
        }
        let mut runs = IndexMap::new();
        for (line, cells) in rows.iter().filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty())) {
            let row = Row { path: &path, line: *line, header: &header, cells };
            if cells.len() < header.len() || cells[header.len()..].iter().any(|cell| !cell.is_empty()) {
                let message = format!("has {} cells, and the header {}", cells.len(), header.len());
                return Err(InputError::new(&path, message, WHOLE_FILE).at_line(*line));
            }
            if runs.insert(row.identity(), row.run()?).is_some() {
                return Err(row.error("instance", format!("{} appears twice", row.identity()), "keep one row"));
            }
        }
        Ok(Self { path, runs })
    }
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

    fn amount(&self, column: &str) -> Result<Option<f64>, InputError> {
        match self.number(column)? {
            Some(number) if number < 0.0 => Err(self.error(column, format!("{number} is negative"), WHOLE_FILE)),
            amount => Ok(amount),
        }
    }

    fn choice<T: Copy>(&self, column: &str, choices: &[(&str, T)]) -> Result<T, InputError> {
        let word = self.text(column).unwrap_or_default();
        let names = choices.iter().map(|(name, _)| name);
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, value)| *value);
        chosen.ok_or_else(|| self.error(column, format!("unknown value `{word}`"), suggest(word, names)))
    }

    /// A spreadsheet may save the limit `60` as `60.0`. Versions are no numbers.
    fn circumstance(&self, column: &str) -> Option<String> {
        let number = self.number(column).ok().flatten().filter(|_| !column.ends_with("_version"));
        number.map(|number| number.to_string()).or_else(|| self.text(column).map(str::to_owned))
    }

    fn identity(&self) -> Identity {
        let [study, instance, method, solver] =
            ["study", "instance", "method", "solver"].map(|column| self.text(column).unwrap_or_default().to_owned());
        Identity { study, instance, method, solver }
    }

    fn run(&self) -> Result<Run, InputError> {
        let no_hash = || self.error("instance_hash", "is empty".to_owned(), WHOLE_FILE);
        let circumstances = CIRCUMSTANCES.iter().filter_map(|column| Some((*column, self.circumstance(column)?)));
        Ok(Run {
            status: self.choice("status", &Status::ALL.map(|status| (status.name(), status)))?,
            objective: self.number("objective")?,
            bound: self.number("bound")?,
            gap: self.amount("gap")?,
            gap_limit: self.amount("gap_limit")?,
            seconds: self.amount("seconds")?,
            sign: self.choice("sense", &[("minimise", 1.0), ("maximise", -1.0)])?,
            instance_hash: self.text("instance_hash").ok_or_else(no_hash)?.to_owned(),
            message: self.text("message").map(str::to_owned),
            circumstances: circumstances.collect(),
        })
    }
}
