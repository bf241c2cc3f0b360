//! What one task of the array does on its node.

use super::batch::Batch;
use crate::experiment::Job;
use crate::input::InputError;
use crate::problems::PROBLEMS;
use crate::runner::{Records, Store, StoreError, Tally, execute, propagate, tell};
use std::path::Path;

const INDEX_VARIABLE: &str = "SLURM_ARRAY_TASK_ID";

/// Solves what the store lacks of the task's jobs, so a requeued task goes on where it stopped.
pub fn run_task(out: &Path, batch: &str, workers: usize, keep_logs: bool) -> Result<Tally, StoreError> {
    let task = std::env::var(INDEX_VARIABLE).ok().and_then(|index| index.parse().ok());
    let task =
        task.ok_or_else(|| InputError::new(INDEX_VARIABLE, "is not set", "use `lotlab run --executor slurm`"))?;
    let jobs = Batch::named(out, batch.to_owned()).jobs(task)?;
    // A program's files are checked as each of its runs starts.
    jobs.iter().filter(|job| job.program.is_none()).try_for_each(ensure_same_build)?;
    let (store, mut records) = (Store::new(out), Records::default());
    let locks = store.locks()?;
    for damaged in records.refresh(&store, &jobs)? {
        tell(format!("{damaged}; the run is solved again"));
    }
    let tally = execute(&store, &locks, &jobs.iter().collect::<Vec<_>>(), &records, workers, keep_logs)?;
    // An earlier attempt may have died between a family's last run and its sharing.
    records.refresh(&store, &jobs)?;
    propagate(&store, &locks, &jobs, &records)?;
    Ok(tally)
}

/// A run's key names the method's revision and the solver's version. A rebuild while the task waited,
/// or another CBC on the node, must not store its results under that key.
fn ensure_same_build(job: &Job) -> Result<(), InputError> {
    let methods = PROBLEMS.iter().filter(|problem| problem.name() == job.problem).flat_map(|problem| problem.methods());
    let revision = methods.filter(|method| method.name == job.task.method).map(|method| method.revision).next();
    let version = job.task.solver.version().unwrap_or_else(|_| "none".to_owned());
    if revision == Some(job.method_revision) && version == job.solver_version {
        return Ok(());
    }
    let (method, solver) = (&job.task.method, job.task.solver.name());
    let message = format!(
        "the task is for revision {} of `{method}` on {solver} {}, but this node has revision {} on {solver} {version}",
        job.method_revision,
        job.solver_version,
        revision.map_or("none".to_owned(), |revision| revision.to_string()),
    );
    Err(InputError::new("lotlab", message, "submit again, from a machine with the nodes' lotlab and CBC"))
}
