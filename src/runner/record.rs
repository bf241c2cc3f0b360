//! What is kept of one run.

use crate::experiment::{Job, PROGRAM};
use crate::planning::{Task, Verdict, relative_gap};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;
use std::time::{SystemTime, UNIX_EPOCH};

/// How far a bound may pass a verified plan, relatively, through solver tolerances alone.
const BOUND_TOLERANCE: f64 = 1e-6;

/// Of a processor. Below it a run has waited for other work, or for a disk.
const FAIR_SHARE: f64 = 0.75;
/// In a run of fewer seconds, one pause would count for too much.
const SHORTEST_JUDGED: f64 = 0.5;

/// Whether a plan with this objective refutes the bound. `sign` makes smaller better.
pub fn lies_beyond(bound: f64, objective: f64, sign: f64) -> bool {
    sign * (bound - objective) > BOUND_TOLERANCE * objective.abs().max(10.0)
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// With a plan within the asked gap.
    Optimal,
    /// A limit stopped it, with a plan.
    Feasible,
    /// A limit stopped it, without one.
    NoSolution,
    /// No plan exists.
    Infeasible,
    /// Plans exist that are as good as one likes.
    Unbounded,
    /// The method or the solver broke down, or the checker rejected the plan.
    Failed,
}

impl Status {
    pub(crate) const ALL: [Self; 6] =
        [Self::Optimal, Self::Feasible, Self::NoSolution, Self::Infeasible, Self::Unbounded, Self::Failed];

    /// As the `status` column has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::NoSolution => "no_solution",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Failed => "failed",
        }
    }

    /// How far from a final answer: 0 for one, most for a failure.
    pub(crate) fn shortfall(self) -> u8 {
        match self {
            Self::Optimal | Self::Infeasible | Self::Unbounded => 0,
            Self::Feasible => 1,
            Self::NoSolution => 2,
            Self::Failed => 3,
        }
    }
}

/// The best plan and bound at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TracePoint {
    pub seconds: f64,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RunRecord {
    pub key: String,
    pub instance_hash: String,
    pub task: Task,
    pub method_revision: u32,
    pub solver_version: String,
    pub lotlab_version: String,
    pub seed: Option<u64>,
    pub machine: String,
    /// Seconds since 1970.
    pub started: f64,
    pub status: Status,
    /// The checker's value for the stored plan; absent without one.
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub seconds: f64,
    pub cpu_seconds: Option<f64>,
    pub peak_memory_mib: Option<f64>,
    pub costs: IndexMap<String, f64>,
    pub measures: IndexMap<String, f64>,
    /// What the method recorded.
    pub metrics: IndexMap<String, f64>,
    pub messages: Vec<String>,
    pub trace: Vec<TracePoint>,
    /// The relative whose plan this is, if it is not the run's own.
    pub plan_from: Option<String>,
    pub bound_from: Option<String>,
    /// Of the plan's file. The store sets it; the first release did not.
    #[serde(default)]
    pub plan_checksum: Option<String>,
    /// Whether its log was kept.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_log: bool,
}

static MACHINE: LazyLock<String> = LazyLock::new(|| {
    let details = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = details.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!(
        "{}, {cores} cores, {} {}",
        model.map_or("unknown processor", |(_, name)| name.trim()),
        std::env::consts::OS,
        std::env::consts::ARCH
    )
});

impl RunRecord {
    /// A run of `job` that starts now and has found nothing yet.
    pub fn begin(job: &Job) -> Self {
        Self {
            key: job.key.clone(),
            instance_hash: job.instance_hash.clone(),
            task: job.task.clone(),
            method_revision: job.method_revision,
            solver_version: job.solver_version.clone(),
            lotlab_version: env!("CARGO_PKG_VERSION").to_owned(),
            seed: job.seed,
            machine: MACHINE.clone(),
            started: SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64(),
            status: Status::NoSolution,
            objective: None,
            bound: None,
            seconds: 0.0,
            cpu_seconds: None,
            peak_memory_mib: None,
            costs: IndexMap::new(),
            measures: IndexMap::new(),
            metrics: IndexMap::new(),
            messages: Vec::new(),
            trace: Vec::new(),
            plan_from: None,
            bound_from: None,
            plan_checksum: None,
            has_log: false,
        }
    }

    pub fn gap(&self) -> Option<f64> {
        let (objective, bound) = (self.objective?, self.bound?);
        // The first release closed any gap of this size, and its records keep their meaning.
        let was_closed = self.status == Status::Optimal && (objective - bound).abs() <= 1e-6;
        relative_gap(objective, bound)
            .filter(|gap| !was_closed || self.task.limits.closes(*gap))
            .or(was_closed.then_some(0.0))
    }

    /// Whether the run failed, or 0.2.0 took a solver's word for its verdict. A confirmed one has another message.
    pub(super) fn is_to_repeat(&self) -> bool {
        let says = |text: &str| self.messages.iter().any(|message| message == text);
        match self.status {
            Status::Infeasible => says("the solver proved that no plan meets every constraint"),
            Status::Failed => true,
            Status::Unbounded => self.messages.is_empty(),
            _ => false,
        }
    }

    pub fn is_by_program(&self) -> bool {
        self.task.method == PROGRAM.name
    }

    /// Whether its bound is only a program's word.
    pub fn has_claimed_bound(&self) -> bool {
        self.is_by_program() && self.bound.is_some()
    }

    /// Whether it got so little of a processor that its time means little.
    pub fn is_starved(&self) -> bool {
        self.seconds >= SHORTEST_JUDGED && self.cpu_seconds.is_some_and(|used| used < FAIR_SHARE * self.seconds)
    }

    pub fn fail(&mut self, reason: impl Into<String>) {
        self.status = Status::Failed;
        self.messages.push(reason.into());
    }

    /// Takes the figures of a plan that the checker passed.
    pub(super) fn accept(&mut self, verdict: &Verdict) {
        let owned = |figures: &IndexMap<&str, f64>| {
            figures
                .iter()
                .filter(|(_, value)| value.is_finite())
                .map(|(name, value)| ((*name).to_owned(), *value))
                .collect()
        };
        self.objective = Some(verdict.objective);
        (self.costs, self.measures) = (owned(&verdict.costs), owned(&verdict.measures));
    }

    /// Sets the status that the plan and the bound justify. `sign` makes smaller better.
    pub(super) fn judge(&mut self, sign: f64) {
        let Some(objective) = self.objective else {
            if matches!(self.status, Status::Infeasible | Status::Unbounded) {
                self.bound = None;
            }
            return;
        };
        if let Some(bound) = self.bound.filter(|bound| sign * bound > sign * objective) {
            self.bound = Some(objective);
            if lies_beyond(bound, objective, sign) {
                self.bound = None;
                self.fail(format!("the bound {bound} lies beyond the verified plan's {objective}"));
            }
        }
        match self.status {
            Status::Infeasible => self.fail("the instance was called infeasible, but a plan passed the checker"),
            Status::Failed | Status::Unbounded => {}
            _ if self.gap().is_some_and(|gap| self.task.limits.closes(gap)) => self.status = Status::Optimal,
            _ => self.status = Status::Feasible,
        }
    }
}
