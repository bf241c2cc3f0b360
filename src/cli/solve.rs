//! `lotlab solve`

use super::arguments::{self, choose_method};
use super::check::describe_figures;
use super::mistaken::open_instance;
use super::outcome::{CliError, Outcome, Verdict, show, tell};
use super::stale;
use crate::experiment::{Job, Prepared};
use crate::input::{Document, InputError, to_yaml, unpacked_name};
use crate::mip::Solver;
use crate::planning::{Limits, OUT_OF_RANGE, PlanTable};
use crate::report::{Sheet, describe_plan_table, run_row};
use crate::runner::{Run, RunRecord, Status, interrupt, run_alone};
use crate::support::files::{ensure_replaceable, ensure_writable, keep_aside, opens_with, write_bytes, write_with};
use serde_json::json;
use std::path::{Path, PathBuf};

/// Rows of each plan table in the summary; `--plan-tables` has them all.
const ROWS_SHOWN: usize = 12;

#[derive(clap::Args)]
pub struct Arguments {
    /// An instance file
    file: PathBuf,
    /// See `lotlab list` for each problem's methods
    #[arg(long, default_value = "default")]
    method: String,
    /// An option of the method; may be repeated
    #[arg(long = "option", value_name = "KEY=VALUE", value_parser = arguments::pair)]
    options: Vec<(String, String)>,
    /// highs or cbc
    #[arg(long, default_value = "highs", value_parser = arguments::solver)]
    solver: Solver,
    /// Stop after this long, with the best plan so far
    #[arg(long, value_name = "SECONDS", default_value_t = Limits::default().seconds, value_parser = arguments::seconds)]
    time_limit: f64,
    /// Stop at this relative gap
    #[arg(long, value_name = "FRACTION", default_value_t = Limits::default().gap, value_parser = arguments::fraction)]
    gap: f64,
    /// Write the plan here: JSON for a name that ends in .json, else YAML
    #[arg(long, value_name = "OUT")]
    plan: Option<PathBuf>,
    /// Write the plan's tables into this folder as CSV
    #[arg(long, value_name = "DIR")]
    plan_tables: Option<PathBuf>,
    /// Print the solver's output and the method's steps to standard error as they come
    #[arg(long)]
    log: bool,
    /// Print the run's row as JSON instead of a summary
    #[arg(long)]
    json: bool,
}

impl Arguments {
    /// Every file and folder that a plan goes to.
    fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.plan, &self.plan_tables].into_iter().flatten()
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let name = unpacked_name(&arguments.file).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let instance = open_instance(&arguments.file)?;
    let method = choose_method(instance.problem(), &arguments.method, &arguments.options)?;
    instance.model_sizes().admit(method.info.name, |message, mend| InputError::new(&arguments.file, message, mend))?;
    let prepared = Prepared::new(name, instance);
    let job = Job::new(
        &prepared,
        &method,
        arguments.solver,
        Limits { seconds: arguments.time_limit, gap: arguments.gap, ..Limits::default() },
    )?;
    if let Some(path) = &arguments.plan {
        ensure_writable(path)?;
    }
    if let Some(folder) = &arguments.plan_tables {
        ensure_writable(&folder.join(".probe"))?;
    }

    interrupt::catch();
    let Run { record, plan, .. } = run_alone(&job, prepared.instance.as_ref(), arguments.log);
    if let Some(reason) = record.messages.iter().find(|message| message.starts_with(OUT_OF_RANGE)) {
        withdraw(arguments)?;
        let mend = "write 0 for what is negligible, leave out limits that cannot bind, or count in other units";
        return Err(InputError::new(&arguments.file, reason, mend).into());
    }
    let plan = plan.map(|plan| Document::from_value("the plan", plan));
    let tables = plan.as_ref().map(|plan| prepared.instance.plan_tables(plan.root())).transpose()?.unwrap_or_default();
    // A long solve's figures are shown even if its plan cannot be written.
    let saved = plan.map_or_else(|| withdraw(arguments), |plan| save(arguments, &plan, &tables));
    if arguments.json {
        record.messages.iter().for_each(tell);
        show(json!(run_row(&job, &record)).to_string())?;
    } else {
        show(describe(&job, &record))?;
        tables.iter().try_for_each(|table| show(describe_plan_table(table, ROWS_SHOWN)))?;
    }
    saved.map(|()| Verdict::failed_if(record.status == Status::Failed))
}

fn withdraw(arguments: &Arguments) -> Result<(), CliError> {
    if arguments.outputs().next().is_some() {
        tell("there is no plan to write");
    }
    Ok(arguments.outputs().try_for_each(|output| stale::set_aside(output))?)
}

fn save(arguments: &Arguments, plan: &Document, tables: &[PlanTable]) -> Result<(), CliError> {
    if let Some(path) = &arguments.plan {
        let (plan, as_json) =
            (plan.root().value(), path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")));
        write_bytes(path, if as_json { format!("{plan:#}\n") } else { to_yaml(plan) })?;
    }
    arguments.plan_tables.as_ref().map_or(Ok(()), |folder| save_tables(folder, tables))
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

fn describe(job: &Job, record: &RunRecord) -> String {
    let checked = if record.objective.is_some() { ", plan verified" } else { "" };
    let mut text = format!(
        "{} ({}, {} on {}): {}{checked}\n",
        job.instance,
        job.problem,
        job.method,
        job.task.solver.name(),
        record.status.name()
    );
    text.extend(record.messages.iter().map(|message| format!("  {message}\n")));
    if record.is_starved() {
        text += "  it got well under a whole processor, so its time means little\n";
    }
    let head = [
        ("objective", record.objective),
        ("bound", record.bound),
        ("gap (%)", record.gap().map(|gap| 100.0 * gap)),
        ("seconds", Some(record.seconds)),
    ];
    let figures =
        record.costs.iter().chain(&record.measures).chain(&record.metrics).map(|(name, value)| (name.as_str(), *value));
    text + &describe_figures(head.into_iter().filter_map(|(name, value)| Some((name, value?))).chain(figures))
}
