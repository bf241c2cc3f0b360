//! Writes a report's files into the results folder, and removes those of an earlier report.

use super::claims::claims_sheet;
use super::compare::comparisons_sheet;
use super::contradictions::contradictions_sheet;
use super::format::{html, latex, markdown};
use super::plot::combined_svg;
use super::{Report, Sheet, sections};
use crate::files::{WriteError, write_bytes};
use std::path::{Component, Path, PathBuf};

/// Lists what the last report wrote, so that the next removes nothing of the user's.
const FILE_LIST: &str = "store/report-files.txt";

pub fn write_report(report: &Report<'_>, out: &Path) -> Result<(), WriteError> {
    let mut folder = Folder { root: out, written: Vec::new() };
    folder.sheet("runs", &report.results.runs())?;
    for table in &report.tables {
        let (stem, section) = (format!("tables/{}", table.spec.id), sections::table::section(table));
        folder.sheet(&stem, &table.sheet())?;
        write_bytes(&folder.file(&stem, "md"), markdown::section(&section))?;
        write_bytes(&folder.file(&stem, "tex"), latex::floats(&section))?;
    }
    let profiles = report.comparisons.iter().map(|(_, profile)| profile);
    for plot in report.plots.iter().chain(profiles).filter(|plot| !plot.panels.is_empty()) {
        let stem = format!("plots/{}", plot.id);
        plot.data.write_csv(&folder.file(&stem, "csv"))?;
        write_bytes(&folder.file(&stem, "svg"), combined_svg(plot))?;
    }
    let comparisons = comparisons_sheet(report.comparisons.iter().map(|(comparison, _)| comparison));
    for (stem, sheet) in [("claims", claims_sheet(&report.claims)), ("comparisons", comparisons)] {
        if !sheet.rows.is_empty() {
            folder.sheet(stem, &sheet)?;
        }
    }
    contradictions_sheet(&report.contradictions).write_csv(&folder.file("contradictions", "csv"))?;
    let (title, chapters) = (&report.results.campaign.title, sections::chapters(report));
    write_bytes(&folder.file("report", "html"), html::page(title, &chapters))?;
    write_bytes(&folder.file("report", "md"), markdown::document(title, &chapters))?;
    write_bytes(&folder.file("report", "tex"), latex::document(title, &chapters))?;
    folder.remove_stale_files()
}

struct Folder<'a> {
    root: &'a Path,
    written: Vec<String>,
}

impl Folder<'_> {
    fn file(&mut self, stem: &str, extension: &str) -> PathBuf {
        let name = format!("{stem}.{extension}");
        let path = self.root.join(&name);
        self.written.push(name);
        path
    }

    fn sheet(&mut self, stem: &str, sheet: &Sheet) -> Result<(), WriteError> {
        sheet.write_csv(&self.file(stem, "csv"))?;
        sheet.write_parquet(&self.file(stem, "parquet"))
    }

    fn remove_stale_files(mut self) -> Result<(), WriteError> {
        let list = self.root.join(FILE_LIST);
        for name in std::fs::read_to_string(&list).unwrap_or_default().lines() {
            // The folder may have come from someone else, so its list is not trusted to stay inside.
            let is_inside = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
            let is_ours = ["tables/", "plots/", "claims.", "comparisons."].iter().any(|start| name.starts_with(start));
            if is_inside && is_ours && !self.written.iter().any(|written| written == name) {
                let path = self.root.join(name);
                // One that cannot be removed now stays listed for the next report.
                if std::fs::remove_file(&path).is_err() && path.exists() {
                    self.written.push(name.to_owned());
                }
            }
        }
        write_bytes(&list, self.written.join("\n") + "\n")
    }
}
