//! The files that `lotlab solve` writes about its plan.

use super::outcome::{CliError, tell};
use super::stale;
use crate::input::{is_named_as_workbook, to_yaml};
use crate::planning::PlanTable;
use crate::report::{PlanView, Sheet, plan_page, plan_workbook};
use crate::support::files::{ensure_replaceable, ensure_writable, keep_aside, opens_with, write_bytes, write_with};
use serde_json::Value;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct PlanOutputs {
    /// Write the plan here: JSON for a name that ends in .json, a workbook for .xlsx, else YAML
    #[arg(long, value_name = "OUT")]
    plan: Option<PathBuf>,
    /// Write the plan's tables: one workbook for a name that ends in .xlsx, else a folder of CSV files
    #[arg(long, value_name = "OUT")]
    plan_tables: Option<PathBuf>,
    /// Write the plan as one HTML page, with charts
    #[arg(long, value_name = "OUT")]
    report: Option<PathBuf>,
}

fn ends_in(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn is_workbook(path: &Path) -> bool {
    ends_in(path, "xlsx") && !path.is_dir()
}

impl PlanOutputs {
    /// Fails now if writing would fail after a long solve, and says where a name promises another format.
    pub fn prepare(&self) -> Result<(), CliError> {
        let misleads = |path: &&PathBuf| {
            !is_workbook(path)
                && !path.is_dir()
                && (is_named_as_workbook(path) || ends_in(path, "csv") || ends_in(path, "html"))
        };
        for (path, format) in [(&self.plan, "YAML"), (&self.plan_tables, "a folder of CSV files")] {
            if let Some(path) = path.as_ref().filter(misleads) {
                let others = "`--plan-tables plan.xlsx` writes a workbook, and `--report plan.html` a page";
                tell(format!("warning: {} will be {format}, whatever its name; {others}", path.display()));
            }
        }
        let tables =
            self.plan_tables.iter().map(|path| if is_workbook(path) { path.clone() } else { path.join(".probe") });
        let mut files = self.plan.iter().chain(&self.report).cloned().chain(tables);
        Ok(files.try_for_each(|path| ensure_writable(&path))?)
    }

    /// For a solve that is refused after all.
    pub fn withdraw(&self) -> Result<(), CliError> {
        self.withdraw_plan()?;
        Ok(self.report.iter().try_for_each(|page| stale::set_aside(page))?)
    }

    fn withdraw_plan(&self) -> Result<(), CliError> {
        if self.plan.is_some() || self.plan_tables.is_some() {
            tell("there is no plan to write");
        }
        Ok(self.plan.iter().chain(&self.plan_tables).try_for_each(|output| stale::set_aside(output))?)
    }

    /// Without a plan, the page says why there is none.
    pub fn save(&self, plan: Option<&Value>, view: &PlanView<'_>) -> Result<(), CliError> {
        plan.map_or_else(|| self.withdraw_plan(), |plan| self.save_plan(plan, view))?;
        Ok(self.report.iter().try_for_each(|page| write_bytes(page, plan_page(view)))?)
    }

    fn save_plan(&self, plan: &Value, view: &PlanView<'_>) -> Result<(), CliError> {
        let save_workbook = |path| write_with(path, |out| out.write_all(&plan_workbook(view)?));
        match &self.plan {
            Some(path) if is_workbook(path) => save_workbook(path)?,
            Some(path) if ends_in(path, "json") => write_bytes(path, format!("{plan:#}\n"))?,
            Some(path) => write_bytes(path, to_yaml(plan))?,
            None => {}
        }
        match &self.plan_tables {
            Some(path) if is_workbook(path) => Ok(save_workbook(path)?),
            Some(folder) => save_tables(folder, view.tables),
            None => Ok(()),
        }
    }
}

/// A file of the same name and other columns is someone else's, or the plan itself.
fn save_tables(folder: &Path, tables: &[PlanTable]) -> Result<(), CliError> {
    let path = |table: &PlanTable| folder.join(format!("{}.csv", table.name));
    tables.iter().try_for_each(|table| ensure_replaceable(&path(table)))?;
    stale::make_way(folder, &tables.iter().map(|table| format!("{}.csv", table.name)).collect::<Vec<_>>())?;
    for table in tables {
        if !opens_with(&path(table), (table.columns.join(",") + "\n").as_bytes()) {
            keep_aside(&path(table))?.into_iter().for_each(tell);
        }
        write_with(&path(table), |out| Sheet::from_plan_table(table).write_csv(out))?;
    }
    Ok(())
}
