//! Holds a folder's report against the one that its store gives.

use super::diff::cells::{Cells, read_parquet};
use super::folder::FILE_LIST;
use super::format::printable;
use super::output::VERSION_FILE;
use super::plot::pdf::FONT_VARIABLE;
use super::scorecard::PICTURE;
use super::{Report, write_report};
use crate::support::files::WriteError;
use std::path::Path;

/// Another system's mathematics library may round a logarithm otherwise.
const ROUNDING: f64 = 1e-12;
/// Of one line in a message.
const MOST_QUOTED: usize = 200;

#[derive(Default)]
pub struct Compared {
    pub files: usize,
    /// Pages and plots by another version of lotlab, whose wording may differ.
    pub skipped: usize,
    /// The first difference in each file.
    pub mismatches: Vec<String>,
}

/// `is_safe` tells whether a Parquet file can be opened without a crash.
pub fn compare_report(
    report: &Report<'_>,
    out: &Path,
    is_safe: impl Fn(&Path) -> bool,
) -> Result<Compared, WriteError> {
    let fresh = tempfile::tempdir().map_err(|cause| WriteError::new(&std::env::temp_dir(), cause))?;
    write_report(report, fresh.path(), &drop)?;
    let read = |folder: &Path, name: &str| {
        let path = folder.join(name);
        path.is_file().then(|| std::fs::read(path).ok()).flatten()
    };
    let is_own = read(out, VERSION_FILE) == read(fresh.path(), VERSION_FILE);
    let names =
        std::fs::read_to_string(fresh.path().join(FILE_LIST)).map_err(|cause| WriteError::new(fresh.path(), cause))?;
    let mut compared = Compared::default();
    for name in names.lines().filter(|name| *name != VERSION_FILE) {
        let (path, expected) = (out.join(name), read(fresh.path(), name).unwrap_or_default());
        let is_sheet = name.ends_with(".csv") || name.ends_with(".parquet");
        let difference = match read(out, name) {
            Some(found) if found == expected => None,
            // An earlier version drew no verdicts.
            found if !is_own && (!is_sheet || (found.is_none() && name.contains(PICTURE))) => {
                compared.skipped += 1;
                continue;
            }
            None => Some("it is missing".to_owned()),
            Some(found) if name.ends_with(".csv") => sheet_difference(csv_cells(&found), csv_cells(&expected), is_own),
            Some(_) if is_sheet => {
                let found = is_safe(&path).then(|| read_parquet(&path).ok()).flatten();
                sheet_difference(found, read_parquet(&fresh.path().join(name)).ok(), is_own)
            }
            Some(_) if name.ends_with(".pdf") => {
                Some(format!("it is not the figure that the store gives, or was drawn with another {FONT_VARIABLE}"))
            }
            Some(found) => text_difference(&found, &expected),
        };
        compared.files += 1;
        compared
            .mismatches
            .extend(difference.map(|difference| printable(&format!("{}: {difference}", path.display()))));
    }
    Ok(compared)
}

fn csv_cells(bytes: &[u8]) -> Option<Cells> {
    let mut reader = csv::Reader::from_reader(bytes);
    let header = reader.headers().ok()?.iter().map(str::to_owned).collect();
    let rows = reader.deserialize().zip(1..).map(|(cells, row)| Some((row, cells.ok()?)));
    Some(Cells { header, rows: rows.collect::<Option<_>>()? })
}

/// Another version's file may lack the columns that were added since.
fn sheet_difference(found: Option<Cells>, expected: Option<Cells>, is_own: bool) -> Option<String> {
    let Some((found, expected)) = found.zip(expected) else { return Some("it cannot be read".to_owned()) };
    let place = |column: &String| expected.header.iter().position(|name| name == column);
    if let Some(column) = found.header.iter().find(|column| place(column).is_none()) {
        return Some(format!("the store gives no column `{column}`"));
    } else if let Some(column) = expected.header.iter().find(|column| is_own && !found.header.contains(column)) {
        return Some(format!("it lacks the column `{column}`"));
    } else if found.rows.len() != expected.rows.len() {
        return Some(format!("it has {} rows, and the store gives {}", found.rows.len(), expected.rows.len()));
    }
    let places: Vec<usize> = found.header.iter().filter_map(place).collect();
    found.rows.iter().zip(&expected.rows).find_map(|((row, cells), (_, right))| {
        let (cell, place) = cells.iter().zip(&places).find(|(cell, place)| !is_same(cell, &right[**place]))?;
        Some(format!(
            "row {row} has `{cell}` as its {}, and the store gives `{}`",
            expected.header[*place], right[*place]
        ))
    })
}

fn is_same(found: &str, expected: &str) -> bool {
    let numbers = || found.parse::<f64>().ok().zip(expected.parse::<f64>().ok());
    found == expected
        || numbers().is_some_and(|(found, expected)| (found - expected).abs() <= ROUNDING * expected.abs())
}

/// Line endings do not count, since git may change them.
fn text_difference(found: &[u8], expected: &[u8]) -> Option<String> {
    let (found, expected) = (String::from_utf8_lossy(found), String::from_utf8_lossy(expected));
    let same = found.lines().zip(expected.lines()).take_while(|(found, expected)| found == expected).count();
    let quote = |text: &str| text.lines().nth(same).map(|line| line.chars().take(MOST_QUOTED).collect::<String>());
    match (quote(&found), quote(&expected)) {
        (None, None) => None,
        (found, expected) => Some(format!(
            "line {} is `{}`, and the store gives `{}`",
            same + 1,
            found.unwrap_or_default(),
            expected.unwrap_or_default()
        )),
    }
}
