//! What every back end takes and gives, and the handling that they share.

use super::leaks::Sealer;
use super::penalties::with_mild_penalties;
use super::{LiveLp, LpOutcome, Model, highs};
use serde::{Deserialize, Serialize};
use std::time::Instant;

/// How far a start or a solver's answer may miss a row and still count as a solution.
#[cfg(feature = "cbc")]
pub(super) const ADMITTED_ERROR: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Solver {
    Highs,
    Cbc,
}

#[derive(Debug, thiserror::Error)]
pub enum SolverError {
    #[cfg(not(feature = "cbc"))]
    #[error(
        "this lotlab was built without CBC\n  to mend: use `--solver highs`, or install CBC (apt install coinor-libcbc-dev, \
         dnf install coin-or-Cbc-devel, or brew install cbc) and then lotlab again, with its default `cbc` feature"
    )]
    CbcNotBuilt,
    #[error("{solver} failed: {detail}")]
    Failed { solver: &'static str, detail: String },
}

#[derive(Clone, Debug)]
pub struct SolveOptions<'a> {
    /// Wall-clock limit.
    pub seconds: f64,
    /// Stop once |objective - bound| / |objective| is at most this.
    pub gap: f64,
    pub nodes: Option<u64>,
    /// A value for every column. Only the integer ones need be right: the rest are then recomputed.
    pub start: Option<&'a [f64]>,
    /// Skip restarts and the solver's own costly heuristics, which dominate on small models that
    /// come with a good start.
    pub lean: bool,
    /// Whether HiGHS tries branches before it trusts its estimates. Costly where the LP is slow.
    pub strong_branching: bool,
}

impl Default for SolveOptions<'_> {
    fn default() -> Self {
        Self { seconds: f64::INFINITY, gap: 0.0, nodes: None, start: None, lean: false, strong_branching: true }
    }
}

/// How far from a whole number a solver may leave an integer variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Integrality {
    Usual,
    Strict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    /// Within the asked gap.
    Optimal,
    /// A limit or the observer stopped the search, with or without a solution.
    Stopped,
    Infeasible,
    Unbounded,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub termination: Termination,
    pub values: Option<Vec<f64>>,
    /// The objective of `values`, constant included.
    pub objective: Option<f64>,
    /// Proven for this model, in its own sense, constant included.
    pub bound: Option<f64>,
    pub nodes: u64,
}

impl Outcome {
    pub(super) fn empty(termination: Termination) -> Self {
        Self { termination, values: None, objective: None, bound: None, nodes: 0 }
    }
}

/// Watches a search. HiGHS calls it as it goes; CBC's C interface has no such hook.
pub trait Observer {
    fn solution(&mut self, _values: &[f64]) {}
    fn bound(&mut self, _bound: f64) {}
    fn should_stop(&mut self) -> bool {
        false
    }
}

impl Observer for () {}

impl Solver {
    pub const NAMES: [(&'static str, Self); 2] = [("highs", Self::Highs), ("cbc", Self::Cbc)];

    /// The solvers in this build.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Highs, Self::Cbc].into_iter().filter(|solver| solver.version().is_ok())
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Highs => "highs",
            Self::Cbc => "cbc",
        }
    }

    /// Rises when a change in how lotlab drives the solver makes its stored answers suspect.
    pub fn settings_revision(self) -> Option<u32> {
        match self {
            Self::Highs => None,
            // Without flow cover cuts, which could cut the optimum off.
            Self::Cbc => Some(1),
        }
    }

    pub fn version(self) -> Result<String, SolverError> {
        match self {
            Self::Highs => Ok(highs::version()),
            #[cfg(feature = "cbc")]
            Self::Cbc => Ok(super::cbc::version()),
            #[cfg(not(feature = "cbc"))]
            Self::Cbc => Err(SolverError::CbcNotBuilt),
        }
    }

    pub fn solve(self, model: &Model, options: &SolveOptions<'_>) -> Result<Outcome, SolverError> {
        self.solve_observed(model, options, &mut ())
    }

    pub fn solve_observed(
        self,
        model: &Model,
        options: &SolveOptions<'_>,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SolverError> {
        if !model.has_integers() {
            return self.solve_linear(model, options.seconds);
        }
        let began = Instant::now();
        let mut start = match options.start {
            Some(start) if model.admits(start, 1e-7) && model.admits(&model.rounded(start), 1e-7) => {
                Some(start.to_vec())
            }
            Some(start) => self.solve_linear(&model.with_integers_fixed(start), options.seconds)?.values,
            None => None,
        };
        let left = || options.seconds - began.elapsed().as_secs_f64();
        if let Some(mild) = with_mild_penalties(model) {
            let options = SolveOptions { seconds: left() / 2.0, start: start.as_deref(), ..*options };
            let outcome = Sealer::new(self, &mild, &options, observer).solve()?;
            let objective = outcome.values.as_deref().map(|values| model.objective(values));
            let is_unpenalised = |values: &[f64]| {
                let (lowered, full) = (mild.objective(values), model.objective(values));
                (full - lowered).abs() <= 1e-8 * full.abs()
            };
            if outcome.termination == Termination::Optimal && outcome.values.as_deref().is_some_and(is_unpenalised) {
                return Ok(Outcome { objective, ..outcome });
            }
            start = outcome.values.or(start);
        }
        let options = SolveOptions { seconds: left(), start: start.as_deref(), ..*options };
        let mut outcome = Sealer::new(self, model, &options, observer).solve()?;
        if outcome.termination == Termination::Unbounded {
            outcome = self.unbounded_if_feasible(model, left())?;
        } else if let Some(start) = start {
            keep_start(model, start, &mut outcome);
        }
        outcome.objective = outcome.values.as_deref().map(|values| model.objective(values));
        Ok(outcome)
    }

    pub(super) fn solve_once(
        self,
        model: &Model,
        options: &SolveOptions<'_>,
        integrality: Integrality,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SolverError> {
        match self {
            _ if options.seconds <= 0.0 => Ok(Outcome::empty(Termination::Stopped)),
            Self::Highs => highs::solve(model, options, integrality, observer),
            #[cfg(feature = "cbc")]
            Self::Cbc => super::cbc::solve(model, options, integrality),
            #[cfg(not(feature = "cbc"))]
            Self::Cbc => Err(SolverError::CbcNotBuilt),
        }
    }

    pub(super) fn solve_linear(self, model: &Model, seconds: f64) -> Result<Outcome, SolverError> {
        Ok(match LiveLp::new(self, model)?.solve(seconds)? {
            LpOutcome::Optimal(solution) => Outcome {
                termination: Termination::Optimal,
                objective: Some(solution.objective),
                bound: Some(solution.objective),
                values: Some(solution.values),
                nodes: 0,
            },
            LpOutcome::Infeasible => Outcome::empty(Termination::Infeasible),
            LpOutcome::Unbounded => Outcome::empty(Termination::Unbounded),
            LpOutcome::Stopped => Outcome::empty(Termination::Stopped),
        })
    }

    /// Both solvers stop at an unbounded relaxation without asking whether any solution exists.
    fn unbounded_if_feasible(self, model: &Model, seconds: f64) -> Result<Outcome, SolverError> {
        let mut costless = model.clone();
        costless.columns.iter_mut().for_each(|column| column.cost = 0.0);
        if costless == *model {
            return Ok(Outcome::empty(Termination::Infeasible));
        }
        let outcome = self.solve(&costless, &SolveOptions { seconds, ..SolveOptions::default() })?;
        Ok(Outcome::empty(if outcome.values.is_some() { Termination::Unbounded } else { outcome.termination }))
    }
}

/// A feasible start is never lost, and refutes any claim that it contradicts.
fn keep_start(model: &Model, start: Vec<f64>, outcome: &mut Outcome) {
    let sign = model.sense.sign();
    let started = sign * model.objective(&start);
    let refuted = outcome.bound.is_some_and(|bound| sign * bound > started + 1e-6 * started.abs().max(1.0));
    if refuted || outcome.termination == Termination::Infeasible {
        (outcome.termination, outcome.bound) = (Termination::Stopped, None);
    }
    if outcome.values.as_deref().is_none_or(|values| sign * model.objective(values) > started) {
        outcome.values = Some(start);
    }
}
