//! Writes a report's files into the results folder.

use super::claims::claims_sheet;
use super::compare::comparisons_sheet;
use super::contradictions::contradictions_sheet;
use super::folder::Folder;
use super::format::{html, latex, markdown};
use super::paper::Paper;
use super::plot::combined_svg;
use super::{Report, Sheet, sections};
use crate::experiment::Campaign;
use crate::support::files::{WriteError, ensure_replaceable};
use std::path::Path;

/// Names the lotlab that wrote the report, whose wording another need not share.
pub(super) const VERSION_FILE: &str = "store/report-version.txt";

/// From the results folder.
pub const REPORT_FOLDERS: [&str; 5] = ["", "tables", "plots", "plots/profiles", "plots/summary"];

/// Refuses before the first run a report that could not be written after the last: one that would
/// replace an input, or whose ids are too long for names.
pub fn ensure_report_fits(campaign: &Campaign, out: &Path) -> Result<(), WriteError> {
    let sheets = ["runs", "claims", "comparisons", "contradictions"].map(str::to_owned).into_iter();
    let tables = campaign.tables.iter().map(|table| format!("tables/{}", table.id));
    let plots = campaign.analysis.plots.iter().flatten().map(|plot| format!("plots/{}", plot.id));
    let mut names = sheets.chain(tables).chain(plots).flat_map(|stem| [format!("{stem}.csv"), stem + ".parquet"]);
    names.try_for_each(|name| ensure_replaceable(&out.join(name)))
}

/// Messages go to `say`.
pub fn write_report(report: &Report<'_>, out: &Path, say: &dyn Fn(String)) -> Result<(), WriteError> {
    let (mut folder, mut paper) = (Folder::open(out, say), Paper::new());
    let (runs, mut parquet) = (report.results.runs(), Ok(Vec::new()));
    // In a large campaign this file takes as long as all the others, and Ctrl-C waits for them.
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| parquet = runs.parquet());
        folder.file("runs.csv".to_owned(), |out| runs.write_csv(out))?;
        write_findings(report, &mut folder, &mut paper)
    })?;
    folder.file("runs.parquet".to_owned(), |out| out.write_all(&parquet?))?;
    folder.text(VERSION_FILE.to_owned(), env!("CARGO_PKG_VERSION").to_owned())?;
    paper.warnings().into_iter().for_each(say);
    folder.commit()
}

fn write_findings(report: &Report<'_>, folder: &mut Folder<'_>, paper: &mut Paper) -> Result<(), WriteError> {
    for table in &report.tables {
        let (stem, section) = (format!("tables/{}", table.spec.id), sections::table::section(table));
        write_sheet(folder, &stem, &table.sheet())?;
        folder.text(format!("{stem}.md"), markdown::section(&section))?;
        paper.latex(folder, format!("{stem}.tex"), latex::table_floats(table.spec, &section))?;
    }
    let profiles = report.comparisons.iter().map(|(_, profile)| profile);
    for plot in report.plots.iter().chain(profiles).chain(&report.picture).filter(|plot| !plot.panels.is_empty()) {
        folder.file(format!("plots/{}.csv", plot.id), |out| plot.data.write_csv(out))?;
        folder.text(format!("plots/{}.svg", plot.id), combined_svg(plot))?;
        paper.figure(folder, plot)?;
    }
    let comparisons = comparisons_sheet(report.comparisons.iter().map(|(comparison, _)| comparison));
    for (stem, sheet) in [("claims", claims_sheet(&report.claims)), ("comparisons", comparisons)] {
        if !sheet.rows.is_empty() {
            write_sheet(folder, stem, &sheet)?;
        }
    }
    folder.file("contradictions.csv".to_owned(), |out| contradictions_sheet(&report.contradictions).write_csv(out))?;
    let (title, chapters) = (&report.results.campaign.title, sections::chapters(report));
    folder.text("report.html".to_owned(), html::page(title, &chapters))?;
    folder.text("report.md".to_owned(), markdown::document(title, &chapters))?;
    paper.latex(folder, "report.tex".to_owned(), latex::document(title, &chapters))
}

fn write_sheet(folder: &mut Folder<'_>, stem: &str, sheet: &Sheet) -> Result<(), WriteError> {
    folder.file(format!("{stem}.csv"), |out| sheet.write_csv(out))?;
    folder.file(format!("{stem}.parquet"), |out| out.write_all(&sheet.parquet()?))
}
