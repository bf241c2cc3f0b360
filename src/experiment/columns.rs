//! The columns that an experiment's runs can have, so that a slip in one is refused before anything is solved.

use super::job::JOB_COLUMNS;
use super::study::{Instances, Study, known_settings};
use crate::problems::PROBLEMS;
use indexmap::IndexSet;

/// What a run of any problem may have, besides its job's columns.
const RUN_COLUMNS: &str = "status solved objective bound bound_claimed gap seconds verified nodes cpu_seconds \
    starved peak_memory_mib build_seconds variables constraints nonzeros best_objective best_bound seconds_to_target \
    speedup best_known plan_distance bound_distance message plan_from bound_from time_limit gap_limit sense \
    seed started machine lotlab_version solver_version solver_options method_revision instance_hash key";

pub struct Columns {
    /// Known before solving.
    pub of_jobs: Vec<String>,
    /// Those and the results.
    pub of_runs: Vec<String>,
}

impl Columns {
    pub fn of(studies: &[Study<'_>]) -> Self {
        let mut known: IndexSet<String> =
            JOB_COLUMNS.iter().copied().chain(known_settings(studies)).map(str::to_owned).collect();
        known.extend(studies.iter().flat_map(|study| study.labels.keys().cloned()));
        let options = PROBLEMS.iter().flat_map(|problem| problem.methods()).flat_map(|method| method.option_names());
        known.extend(options.map(|option| format!("option_{option}")));

        let problems = studies.iter().flat_map(|study| match &study.instances {
            Instances::Generated(problem, _) => std::slice::from_ref(problem),
            // These are not read yet.
            Instances::Files(_) | Instances::InPlace(_) => PROBLEMS,
        });
        let figures = [RUN_COLUMNS].into_iter().chain(problems.map(|problem| problem.figures()));
        let mut of_runs: IndexSet<String> = figures.flat_map(str::split_whitespace).map(str::to_owned).collect();
        of_runs.extend(known.iter().cloned());
        Self { of_jobs: Vec::from_iter(known), of_runs: Vec::from_iter(of_runs) }
    }
}
