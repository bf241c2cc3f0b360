//! Reads a plan back from the workbook or the CSV files that `--plan-tables` wrote, and a planner has edited.

use super::delimited;
use super::fingerprint::{FINGERPRINTS, of_sheet};
use super::origins::{OriginTree, Origins};
use super::plan_layout::{Decisions, Pivot, PlanLayout};
use super::records::{RecordReader, Records};
use super::sheet::{Row, Sheet};
use super::workbook::{Workbook, is_workbook};
use crate::input::file::{most_bytes, read_bytes, unpacked};
use crate::input::locate::Step;
use crate::input::text::decode_file;
use crate::input::{Calendar, Document, InputError};
use indexmap::IndexMap;
use serde_json::json;
use std::path::Path;

pub enum PlanFile {
    Text(String),
    /// A list of records under the name of each table of decisions.
    Tables(Document),
}

type Found = Vec<(&'static str, Records)>;

/// `path` is a plan file, a workbook, a folder of CSV files, or one of those files.
pub fn read_plan_file(path: &Path, layout: &PlanLayout, calendar: Option<&Calendar>) -> Result<PlanFile, InputError> {
    let plans = Plans { layout, calendar };
    let found = if path.is_dir() {
        plans.in_folder(path, None)?
    } else {
        let bytes = unpacked(path, read_bytes(path, most_bytes(path))?, most_bytes(path))?;
        if is_workbook(&bytes) {
            plans.in_workbook(Workbook::open(path, bytes)?)?
        } else {
            let text = decode_file(path, &bytes)?;
            let is_csv = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
            if !is_csv || text.starts_with("problem:") {
                return Ok(PlanFile::Text(text));
            }
            plans.in_folder(path.parent().unwrap_or(Path::new("")), Some(path))?
        }
    };
    if found.is_empty() {
        let names: Vec<&str> = layout.decisions.iter().map(|decisions| decisions.table).collect();
        let kind = if path.is_dir() { "folder" } else { "workbook" };
        let message = format!("is a {kind} with none of this problem's tables of decisions: {}", names.join(", "));
        return Err(InputError::new(path, message, "give what `lotlab solve --plan-tables` wrote for this instance"));
    }
    let (mut value, mut tree, mut places) = (json!({}), OriginTree::default(), Vec::new());
    for (table, records) in found {
        let (list, branch, place) = records.into_value(places.len());
        value[table] = list;
        tree.children.insert(Step::Key(table.to_owned()), branch);
        places.push(place);
    }
    let origins = Origins::new(places, &value, tree);
    Ok(PlanFile::Tables(Document::from_tables(path, value, origins)))
}

struct Plans<'a> {
    layout: &'a PlanLayout,
    calendar: Option<&'a Calendar>,
}

impl Plans<'_> {
    fn reader<'r>(&'r self, decisions: &'r Decisions) -> RecordReader<'r> {
        RecordReader { decisions, periods: self.layout.periods, calendar: self.calendar }
    }

    /// A file that is `given` stands for the table that it is named after, or else for the first.
    fn in_folder(&self, folder: &Path, given: Option<&Path>) -> Result<Found, InputError> {
        let all = self.layout.decisions;
        let stem = given.and_then(Path::file_stem).unwrap_or_default().to_string_lossy().to_lowercase();
        let mut shown = self.layout.pivots.iter().map(|pivot| pivot.table).chain(self.layout.itineraries);
        if let Some(path) =
            given.filter(|_| shown.any(|table| table == stem) && all.iter().all(|decisions| decisions.table != stem))
        {
            return Err(InputError::new(path, "follows from the plan's decisions, and is not read", "give its folder"));
        }
        let named = all.iter().position(|decisions| stem.starts_with(decisions.table));
        let named = named.or_else(|| all.iter().position(|decisions| stem.contains(decisions.table))).unwrap_or(0);
        let mut found = Vec::new();
        for (index, decisions) in all.iter().enumerate() {
            let usual = folder.join(format!("{}.csv", decisions.table));
            let Some(path) = given.filter(|_| index == named).or(usual.is_file().then_some(&usual)) else { continue };
            let reader = self.reader(decisions);
            let sheet = delimited::read(path, &read_bytes(path, most_bytes(path))?, |row| reader.fit(row))?;
            found.push((decisions.table, reader.long(sheet)?));
        }
        Ok(found)
    }

    fn in_workbook(&self, mut book: Workbook) -> Result<Found, InputError> {
        let mut read = |name: &str| book.find(name).map(|name| book.sheet(&name)).transpose();
        let listed = |row: &Row| Some((row.cell(0)?.text(), row.cell(1)?.text()));
        let written: IndexMap<String, String> =
            read(FINGERPRINTS)?.iter().flat_map(|sheet| &sheet.rows).filter_map(listed).collect();
        // The sheet, and whether it may have changed.
        let mut open = |name: &str| -> Result<Option<(Sheet, bool)>, InputError> {
            let before = written.get(name).cloned();
            Ok(read(name)?.map(|sheet| {
                let has_changed = before != Some(of_sheet(&sheet));
                (sheet, has_changed)
            }))
        };
        let mut found = Vec::new();
        for decisions in self.layout.decisions {
            let (reader, pivot) = (self.reader(decisions), self.layout.pivot_for(decisions));
            let grid = pivot.map(|pivot| open(&pivot.sheet())).transpose()?.flatten().zip(pivot);
            let records = match (open(decisions.table)?, grid) {
                (None, None) => continue,
                (Some((long, _)), None | Some(((_, false), _))) => reader.long(long)?,
                (None | Some((_, false)), Some(((grid, _), pivot))) => reader.grid(grid, pivot)?,
                (Some((long, true)), Some(((grid, true), pivot))) => {
                    agreeing(reader.long(long)?, &reader.grid(grid, pivot)?, pivot.value)?
                }
            };
            found.push((decisions.table, records));
        }
        let is_found = |decisions: &&Decisions| found.iter().any(|(table, _)| *table == decisions.table);
        let editable = self.layout.decisions.iter().filter(|decisions| !decisions.is_witness).filter(is_found);
        let sheets = |decisions: &Decisions| {
            [Some(decisions.table.to_owned()), self.layout.pivot_for(decisions).map(Pivot::sheet)]
        };
        let names: Vec<String> = editable.flat_map(sheets).flatten().collect();
        for (name, before) in written.iter().filter(|(name, _)| !names.is_empty() && !names.contains(name)) {
            if let Some(sheet) = read(name)?.filter(|sheet| of_sheet(sheet) != *before) {
                let mend = format!("make the change in: {}", names.join(", "));
                sheet
                    .place
                    .error(None, None, "was changed, but is not read: it follows from the decisions", mend)
                    .warn();
            }
        }
        Ok(found)
    }
}

fn agreeing(long: Records, grid: &Records, value: &str) -> Result<Records, InputError> {
    for (one, other) in [(grid, &long), (&long, grid)] {
        if let Some((row, column)) = one.first_difference(other, value) {
            let message = format!("differs from {}, and both were changed", other.place.source);
            return Err(one.place.error(Some(row), Some(column), message, "delete the sheet that is not meant"));
        }
    }
    Ok(long)
}
