//! `lotlab run`

use super::arguments::{self, ExperimentArguments};
use super::dry_run;
use super::outcome::{CliError, Outcome, Verdict, tell};
use super::report::{Summary, publish};
use super::slurm::SlurmArguments;
use crate::experiment::{Campaign, Experiment, Job, Overrides, expand, interleave};
use crate::input::InputError;
use crate::mip::Solver;
use crate::report::{REPORT_FOLDERS, ensure_report_fits};
use crate::runner::{Locks, Records, Shard, Store, Tally, admission, execute, interrupt, propagate, slurm};
use crate::support::files::safe_file_name;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    experiment: ExperimentArguments,
    /// The folder for the store, the tables and the report [default: out/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Solve only what this table needs; may be repeated
    #[arg(long = "table", value_name = "ID", value_delimiter = ',')]
    tables: Vec<String>,
    /// highs, cbc, scip, gurobi or cplex, instead of the experiment's solvers; may be repeated
    #[arg(long = "solver", value_name = "SOLVER", value_delimiter = ',', value_parser = arguments::solver)]
    solvers: Vec<Solver>,
    /// An option of every solver, by the solver's own name for it; may be repeated
    #[arg(long = "solver-option", value_name = "KEY=VALUE", value_parser = arguments::pair)]
    solver_options: Vec<(String, String)>,
    /// A method instead of the experiment's; may be repeated
    #[arg(long = "method", value_name = "METHOD", value_delimiter = ',')]
    methods: Vec<String>,
    /// Runs at a time [default: one a core; in a Slurm task, 1]
    #[arg(long, value_name = "N", value_parser = arguments::jobs)]
    jobs: Option<usize>,
    /// Seconds a run, instead of the experiment's limits
    #[arg(long, value_name = "SECONDS", value_parser = arguments::seconds)]
    time_limit: Option<f64>,
    /// The relative gap at which a run stops, instead of the experiment's
    #[arg(long, value_name = "FRACTION", value_parser = arguments::fraction)]
    gap: Option<f64>,
    /// Solve only part I of N; `lotlab merge` joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Keep each run's solver output and steps; a failed run's log is always kept
    #[arg(long)]
    log: bool,
    /// Say what would be solved, how long that can take and which programs it runs; write nothing
    #[arg(long)]
    dry_run: bool,
    /// Where the runs are solved
    #[arg(long, value_enum, default_value_t = Executor::Local)]
    executor: Executor,
    #[command(flatten)]
    slurm: SlurmArguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Executor {
    Local,
    Slurm,
}

impl Arguments {
    fn workers(&self) -> usize {
        self.jobs.unwrap_or_else(|| match self.executor {
            Executor::Local => std::thread::available_parallelism().map_or(1, usize::from),
            Executor::Slurm => 1,
        })
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    if arguments.executor == Executor::Local && arguments.slurm != SlurmArguments::default() {
        let message = "is `local`, so the Slurm options would have no effect";
        return Err(InputError::new("--executor", message, "add `--executor slurm`").into());
    }
    let overrides = Overrides {
        solvers: arguments.solvers.clone(),
        solver_options: arguments.solver_options.clone(),
        methods: arguments.methods.clone(),
        seconds: arguments.time_limit,
        gap: arguments.gap,
        ..arguments.experiment.overrides()
    };
    interrupt::catch();
    let source = interrupt::abandonable(|| arguments.experiment.open(&overrides))?;
    let experiment = arguments.experiment.read(&source)?;
    let campaign = interrupt::abandonable(|| expand(&experiment, &arguments.tables))?;
    let out = &arguments.out.clone().unwrap_or_else(|| Path::new("out").join(safe_file_name(&campaign.name)));
    ensure_report_fits(&campaign, out)?;
    let jobs = interleave(&campaign);
    let jobs = arguments.shard.map(|shard| shard.select(&jobs)).unwrap_or(jobs);
    if arguments.dry_run {
        return interrupt::abandonable(|| dry_run::run(&jobs, out, arguments.workers()));
    }
    let store = Store::new(out);
    let session = Session { arguments, out, locks: store.locks()?, store };

    let (wider, mut records) = session.admit(&experiment, &campaign)?;
    let whole = wider.as_ref().unwrap_or(&campaign);
    let unlogged =
        jobs.iter().filter(|job| records.get(&job.key).is_some_and(|record| !record.has_log) && !records.lacks(job));
    if let count @ 1.. = unlogged.filter(|_| arguments.log).count() {
        tell(format!("{count} runs are already stored without a log; another `--out` would solve them again"));
    }
    let Some((Tally { solved, reused }, complete)) = session.solve(&campaign.name, &jobs, &mut records)? else {
        tell(format!("results will be in {}; without --no-wait this command follows the tasks", out.display()));
        return Ok(Verdict::Done);
    };
    if solved > 0 {
        records.refresh(&session.store, jobs.iter().copied())?;
    }
    // Shards may share a folder that has no locks, so each leaves the others' records alone.
    let own = if arguments.shard.is_some() { jobs.clone() } else { whole.jobs.iter().collect() };
    propagate(&session.store, &session.locks, own, &records)?;
    tell(format!("solved {solved} runs, reused {reused}"));

    let summary = session.report(whole, &mut records)?;
    summary.show_ending(out)?;
    if interrupt::is_requested() {
        tell(interrupt::describe());
    }
    let any_failed = jobs.iter().any(|job| records.has_failed(job));
    Ok(Verdict::failed_if(!complete || summary.contradictions.is_some() || any_failed))
}

/// One command's work in its results folder.
struct Session<'a> {
    arguments: &'a Arguments,
    out: &'a Path,
    store: Store,
    locks: Locks,
}

impl Session<'_> {
    /// Stores the campaign and its instances, and returns its records. With `--table`, also returns the
    /// campaign that takes in the earlier tables, which is then the one stored.
    fn admit(&self, experiment: &Experiment<'_>, campaign: &Campaign) -> Result<(Option<Campaign>, Records), CliError> {
        let Self { arguments, out, store, locks } = self;
        let _folder = locks.folder();
        let (is_new, had_campaign) = (!store.holds_campaign(campaign), store.has_campaign());
        let mut wider = None;
        if is_new && let Some(earlier) = admission::earlier_campaign(store)? {
            if !arguments.tables.is_empty() {
                wider = interrupt::abandonable(|| admission::widen(experiment, campaign, &earlier));
            }
            admission::ensure_no_rival(locks, out, wider.as_ref().unwrap_or(campaign), &earlier)?;
        }
        locks.join_campaign();
        let whole = wider.as_ref().unwrap_or(campaign);
        // A cluster's locks may not reach from one node to the next.
        if arguments.shard.is_none() && arguments.executor == Executor::Local {
            admission::tidy(store, locks, REPORT_FOLDERS.iter().map(|folder| out.join(folder)));
        }
        let mut records = interrupt::abandonable(|| admission::survey(store, &whole.jobs))?;
        interrupt::abandonable(|| admission::store_instances(store, experiment, &whole.jobs))?;
        if is_new && !store.holds_campaign(whole) {
            // The earlier tables must not stand for hours, or after a kill, as if they were this campaign's.
            if had_campaign && !interrupt::is_requested() && campaign.jobs.iter().any(|job| records.lacks(job)) {
                publish(whole, store, &mut records, out, &arguments.tables)?;
            }
            store.save_campaign(whole)?;
        }
        Ok((wider, records))
    }

    /// The runs solved and reused, and whether every task came to its end. None if Slurm is left to it.
    fn solve(&self, name: &str, jobs: &[&Job], records: &mut Records) -> Result<Option<(Tally, bool)>, CliError> {
        let Self { arguments, out, store, locks } = self;
        // After an interrupt nothing is submitted, and nothing is solved here either.
        if arguments.executor == Executor::Local || interrupt::is_requested() {
            return Ok(Some((execute(store, locks, jobs, records, arguments.workers(), arguments.log)?, true)));
        }
        let settings = arguments.slurm.settings(arguments.workers(), arguments.log);
        let submission = interrupt::abandonable(|| slurm::submit(out, name, jobs, records, &settings, tell))?;
        if arguments.slurm.no_wait && !submission.is_done() {
            return Ok(None);
        }
        Ok(Some(slurm::watch(store, submission)?))
    }

    fn report(&self, campaign: &Campaign, records: &mut Records) -> Result<Summary, CliError> {
        if interrupt::is_requested() {
            tell("stopping once the report is written; a second Ctrl-C skips that");
        }
        let _folder = self.locks.folder();
        // Another runner may have added its tables meanwhile.
        let may_have_grown = !self.arguments.tables.is_empty() && !self.store.holds_campaign(campaign);
        let stored = if may_have_grown { self.store.find_campaign()?.whole() } else { None };
        let grown = stored.filter(|stored| stored.fingerprint == campaign.fingerprint);
        publish(grown.as_ref().unwrap_or(campaign), &self.store, records, self.out, &self.arguments.tables)
    }
}
