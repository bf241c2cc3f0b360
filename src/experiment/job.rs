//! One run that is to be made: an instance, a method, a solver and limits.

use super::{MethodChoice, Program};
use crate::mip::{Sense, Solver, SolverError};
use crate::planning::{AnyInstance, AnyProblem, Family, Limits, Task, digest};
use crate::support::cell::Cell;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::json;

/// The columns that every job has before it runs.
pub const JOB_COLUMNS: [&str; 5] = ["study", "instance", "problem", "method", "solver"];

/// An instance that is read or generated, and named.
pub struct Prepared {
    pub name: String,
    pub instance: Box<dyn AnyInstance>,
    /// Of the instance's content.
    pub hash: String,
    pub labels: IndexMap<String, Cell>,
    /// Which labels the generator found, and the experiment did not set.
    pub facts: Vec<String>,
    pub generated: bool,
}

impl Prepared {
    pub fn new(name: String, instance: Box<dyn AnyInstance>) -> Self {
        Self {
            name,
            hash: digest(&instance.to_value()),
            instance,
            labels: IndexMap::new(),
            facts: Vec::new(),
            generated: false,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    /// Hashes all that decides the result. Jobs with one key share one run.
    pub key: String,
    /// The study's place in the file, and the job's in the study.
    pub position: (usize, usize),
    pub study: String,
    pub instance: String,
    pub instance_hash: String,
    pub problem: String,
    pub sense: Sense,
    /// The method's label.
    pub method: String,
    pub method_revision: u32,
    pub solver_version: String,
    pub task: Task,
    pub seed: Option<u64>,
    /// Factors, settings, labels and the generator's facts.
    pub labels: IndexMap<String, Cell>,
    /// Which labels are facts.
    #[serde(default)]
    pub facts: Vec<String>,
    /// Present if the method shares plans and bounds.
    pub family: Option<Family>,
    /// Present if the method is a user's program.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub program: Option<Box<Program>>,
}

impl Job {
    pub fn new(
        prepared: &Prepared,
        method: &MethodChoice,
        solver: Solver,
        limits: Limits,
    ) -> Result<Self, SolverError> {
        let task = Task {
            method: method.info.name.to_owned(),
            options: method.options.clone(),
            solver,
            limits,
            more_threads: 0,
        };
        let solver_version = solver.version()?;
        let unlabelled = Task { solver: solver.unlabelled(), ..task.clone() };
        let mut decisive =
            vec![json!(prepared.hash), json!(unlabelled), json!(method.info.revision), json!(solver_version)];
        decisive.extend(solver.settings_revision().map(|revision| json!(revision)));
        Ok(Self {
            key: digest(&decisive.into()),
            position: (0, 0),
            study: String::new(),
            instance: prepared.name.clone(),
            instance_hash: prepared.hash.clone(),
            problem: prepared.instance.problem().name().to_owned(),
            sense: prepared.instance.sense(),
            method: method.label.clone(),
            method_revision: method.info.revision,
            solver_version,
            task,
            seed: None,
            labels: prepared.labels.clone(),
            facts: prepared.facts.clone(),
            family: method.info.shares.then(|| prepared.instance.family()).flatten(),
            program: None,
        })
    }

    /// A program uses none of lotlab's solvers, so its jobs under several share one key and one run.
    pub(super) fn run_by(self, program: Program, problem: &dyn AnyProblem) -> Self {
        // The model is the default method's, and changes with it.
        let model = program.needs_model().then(|| problem.methods()[0].revision);
        let decisive = json!([self.instance_hash, program.decisive(), self.task.limits, self.method_revision, model]);
        Self { key: digest(&decisive), solver_version: String::new(), program: Some(Box::new(program)), ..self }
    }

    /// A column that is known before solving.
    pub fn label(&self, column: &str) -> Cell {
        match column {
            "study" => self.study.as_str().into(),
            "instance" => self.instance.as_str().into(),
            "problem" => self.problem.as_str().into(),
            "method" => self.method.as_str().into(),
            "solver" => self.task.solver.label().into(),
            "solver_options" => {
                let options = self.task.solver.tuning().iter().map(|(option, value)| format!("{option}={value}"));
                Some(options.collect::<Vec<_>>().join(", ")).filter(|options| !options.is_empty()).into()
            }
            _ => match column.strip_prefix("option_").and_then(|option| self.task.options.0.get(option)) {
                Some(value) => value.parse().map_or_else(|_| value.as_str().into(), Cell::Whole),
                None => self.labels.get(column).cloned().unwrap_or_default(),
            },
        }
    }
}
