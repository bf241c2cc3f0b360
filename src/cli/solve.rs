//! `lotlab solve`

use super::arguments::{self, choose_method};
use super::check::describe_figures;
use super::mistaken::open_instance;
use super::outcome::{Outcome, Verdict, show, show_verbatim, tell};
use super::plan_outputs::PlanOutputs;
use crate::experiment::{Job, Prepared};
use crate::input::{Document, InputError, unpacked_name};
use crate::mip::Solver;
use crate::planning::{AnyInstance, Limits, OUT_OF_RANGE};
use crate::report::{PlanView, describe_plan, run_row};
use crate::runner::{Run, RunRecord, Status, interrupt, run_alone};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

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
    /// highs, cbc, scip, gurobi or cplex
    #[arg(long, default_value = "highs", value_parser = arguments::solver)]
    solver: Solver,
    /// An option of the solver, by the solver's own name for it; may be repeated
    #[arg(long = "solver-option", value_name = "KEY=VALUE", value_parser = arguments::pair)]
    solver_options: Vec<(String, String)>,
    /// Stop after this long, with the best plan so far
    #[arg(long, value_name = "SECONDS", default_value_t = Limits::default().seconds, value_parser = arguments::seconds)]
    time_limit: f64,
    /// Stop at this relative gap
    #[arg(long, value_name = "FRACTION", default_value_t = Limits::default().gap, value_parser = arguments::fraction)]
    gap: f64,
    /// Look for plans and prove bounds side by side, on this many threads
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: u16,
    /// Go on from this plan, which must pass `lotlab check`
    #[arg(long, value_name = "PLAN")]
    start: Option<PathBuf>,
    #[command(flatten)]
    outputs: PlanOutputs,
    /// Print the solver's output and the method's steps to standard error as they come
    #[arg(long)]
    log: bool,
    /// Print the run's row as JSON instead of a summary
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let name = unpacked_name(&arguments.file).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let instance = open_instance(&arguments.file)?;
    let method = choose_method(instance.problem(), &arguments.method, &arguments.options)?;
    instance.model_sizes().admit(method.info.name, |message, mend| InputError::new(&arguments.file, message, mend))?;
    let prepared = Prepared::new(name, instance);
    let mut job = Job::new(
        &prepared,
        &method,
        arguments.solver.tuned(None, arguments.solver_options.iter().cloned().collect())?,
        Limits { seconds: arguments.time_limit, gap: arguments.gap, ..Limits::default() },
    )?;
    if method.info.is_parallel {
        job.task.more_threads = usize::from(arguments.threads) - 1;
    } else if arguments.threads > 1 {
        tell(format!("the method `{}` of `{}` uses one thread, whatever --threads says", job.method, job.problem));
    }
    // Read first, so that an output that would replace it is refused before anything is solved.
    let start = arguments.start.as_deref().map(|path| read_start(prepared.instance.as_ref(), path)).transpose()?;
    arguments.outputs.prepare()?;

    interrupt::catch();
    let Run { record, plan, .. } = run_alone(&job, prepared.instance.as_ref(), start, arguments.log);
    if let Some(reason) = record.messages.iter().find(|message| message.starts_with(OUT_OF_RANGE)) {
        arguments.outputs.withdraw()?;
        let mend = "write 0 for what is negligible, leave out limits that cannot bind, or count in other units";
        return Err(InputError::new(&arguments.file, reason, mend).into());
    }
    let plan = plan.map(|plan| Document::from_value("the plan", prepared.instance.labelled(plan)));
    let tables = plan.as_ref().map(|plan| prepared.instance.plan_tables(plan.root())).transpose()?.unwrap_or_default();
    let view = PlanView::new(&job, &record, prepared.instance.as_ref(), &tables);
    // A long solve's figures are shown even if its plan cannot be written.
    let saved = arguments.outputs.save(plan.as_ref().map(|plan| plan.root().value()), &view);
    if arguments.json {
        record.messages.iter().for_each(tell);
        show_verbatim(json!(run_row(&job, &record)).to_string())?;
    } else {
        show(describe(&job, &record) + &describe_plan(&view) + &describe_search(&record))?;
    }
    saved.map(|()| Verdict::failed_if(record.status == Status::Failed))
}

/// A plan that breaks a rule is refused, since the method would pass over it without a word.
fn read_start(instance: &dyn AnyInstance, path: &Path) -> Result<Value, InputError> {
    let plan = instance.load_plan(path)?;
    match instance.check(plan.root())?.violations.first() {
        None => Ok(plan.root().value().clone()),
        Some(violation) => Err(InputError::new(
            path,
            format!("is no feasible plan of this instance: {violation}"),
            "see `lotlab check` for all that it breaks and mend that, or solve without --start",
        )),
    }
}

fn describe(job: &Job, record: &RunRecord) -> String {
    let checked = if record.objective.is_some() { ", plan verified" } else { "" };
    let mut text = format!(
        "{} ({}, {} on {}): {}{checked}\n",
        job.instance,
        job.problem,
        job.method,
        job.task.solver.label(),
        record.status.name()
    );
    text.extend(record.messages.iter().map(|message| format!("  {message}\n")));
    if record.is_starved() {
        text += "  it got well under a whole processor, so its time means little\n";
    }
    let head = [("objective", record.objective), ("gap (%)", record.gap().map(|gap| 100.0 * gap))];
    let figures = record.costs.iter().chain(&record.measures).map(|(name, value)| (name.as_str(), *value));
    text + &describe_figures(head.into_iter().filter_map(|(name, value)| Some((name, value?))).chain(figures))
}

/// What a planner needs least comes last.
fn describe_search(record: &RunRecord) -> String {
    let head = record.bound.map(|bound| ("bound", bound)).into_iter().chain([("seconds", record.seconds)]);
    let metrics = record.metrics.iter().map(|(name, value)| (name.as_str(), *value));
    format!("\nsearch\n{}", describe_figures(head.chain(metrics)).trim_end())
}
