//! A run as a row of named columns.

use super::row::Cells;
use crate::experiment::Job;
use crate::planning::relative_gap;
use crate::runner::RunRecord;
use crate::support::cell::Cell;

/// Room for what a run adds to its job's columns, so that the row is not copied as it grows.
const USUAL_COLUMNS: usize = 52;

/// What is known of a job before it runs.
pub fn job_row(job: &Job) -> Cells {
    let options = job.task.options.0.keys().map(|option| format!("option_{option}"));
    let columns = ["instance", "problem", "method", "solver"]
        .map(str::to_owned)
        .into_iter()
        .chain(job.labels.keys().cloned())
        .chain(options)
        .chain((!job.task.solver.tuning().is_empty()).then(|| "solver_options".to_owned()));
    let mut row: Cells = columns.map(|column| (column.clone(), job.label(&column))).collect();
    row.insert("study".to_owned(), Some(job.study.as_str()).filter(|study| !study.is_empty()).into());
    row
}

pub fn run_row(job: &Job, record: &RunRecord) -> Cells {
    let mut row = job_row(job);
    row.reserve(USUAL_COLUMNS);
    let mut put = |cells: Vec<(&str, Cell)>| row.extend(cells.into_iter().map(|(name, cell)| (name.to_owned(), cell)));
    put(vec![
        ("status", record.status.name().into()),
        ("objective", record.objective.into()),
        ("bound", record.bound.into()),
        ("gap", record.gap().into()),
        ("seconds", record.seconds.into()),
        ("verified", record.objective.is_some().into()),
        ("solved", (record.status.shortfall() == 0).into()),
        ("bound_claimed", record.has_claimed_bound().into()),
        ("starved", record.is_starved().into()),
    ]);
    let figures = record.costs.iter().chain(&record.measures).chain(&record.metrics);
    put(figures.map(|(name, value)| (name.as_str(), (*value).into())).collect());
    put(vec![
        ("nodes", record.metrics.get("nodes").map(|nodes| *nodes as usize).into()),
        ("cpu_seconds", record.cpu_seconds.into()),
        ("peak_memory_mib", record.peak_memory_mib.into()),
        ("message", Some(record.messages.join("; ")).filter(|message| !message.is_empty()).into()),
        ("plan_from", record.plan_from.clone().into()),
        ("bound_from", record.bound_from.clone().into()),
        ("time_limit", record.task.limits.seconds.into()),
        ("gap_limit", record.task.limits.gap.into()),
        ("sense", if job.sense.sign() > 0.0 { "minimise" } else { "maximise" }.into()),
        ("seed", job.seed.map(|seed| seed.try_into().map_or_else(|_| seed.to_string().into(), Cell::Whole)).into()),
        ("started", record.started.into()),
        ("machine", record.machine.as_str().into()),
        ("lotlab_version", record.lotlab_version.as_str().into()),
        ("solver_version", record.solver_version.as_str().into()),
        ("method_revision", (record.method_revision as usize).into()),
        ("instance_hash", record.instance_hash.as_str().into()),
        ("key", record.key.as_str().into()),
    ]);
    row
}

/// The columns that set a run against all the runs on its instance, itself included.
pub fn rival_columns(job: &Job, record: &RunRecord, rivals: &[&RunRecord]) -> Cells {
    let sign = job.sense.sign();
    let least = |values: Vec<f64>| values.into_iter().reduce(f64::min);
    let best_objective =
        least(rivals.iter().filter_map(|rival| Some(sign * rival.objective?)).collect()).map(|value| sign * value);
    let proven = rivals.iter().filter(|rival| !rival.has_claimed_bound());
    let best_bound = least(proven.filter_map(|rival| Some(-sign * rival.bound?)).collect()).map(|value| -sign * value);
    let target = rivals.iter().map(|rival| rival.gap().unwrap_or(f64::INFINITY)).fold(record.task.limits.gap, f64::max);
    let own_time = seconds_to_gap(record, target);
    let slowest = rivals.iter().map(|rival| seconds_to_gap(rival, target)).fold(own_time, f64::max);
    let columns = [
        ("best_objective", best_objective),
        ("best_bound", best_bound),
        ("seconds_to_target", Some(own_time)),
        ("speedup", Some(slowest / own_time)),
    ];
    columns.into_iter().map(|(name, value)| (name.to_owned(), value.into())).collect()
}

/// Distances are fractions of the best-known value, and positive for a worse plan or a weaker bound.
pub fn best_known_columns(job: &Job, record: &RunRecord, known: Option<f64>) -> Cells {
    let distance = |value: Option<f64>, sign: f64| {
        let (value, known) = value.zip(known)?;
        Some(relative_gap(known, value)? * (sign * (value - known)).signum())
    };
    let columns = [
        ("best_known", known),
        ("plan_distance", distance(record.objective, job.sense.sign())),
        ("bound_distance", distance(record.bound, -job.sense.sign())),
    ];
    columns.into_iter().map(|(name, value)| (name.to_owned(), value.into())).collect()
}

/// When the run first had a gap this small, or its whole time if it never did.
fn seconds_to_gap(record: &RunRecord, target: f64) -> f64 {
    let mut gaps =
        record.trace.iter().filter_map(|point| Some((point.seconds, relative_gap(point.objective?, point.bound?)?)));
    gaps.find(|(_, gap)| *gap <= target + 1e-9).map_or(record.seconds, |(seconds, _)| seconds)
}
