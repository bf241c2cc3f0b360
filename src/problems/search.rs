//! A method's view of one run: the instance, the limits, and the best plan and bound so far.

use super::{MethodError, Options, Problem};
use crate::mip::{Model, Observer, Outcome, SolveOptions, Solver, Termination};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::time::Instant;

/// The checker's cost and a solver's objective differ by rounding; a gap this much over the asked
/// one still counts as closed.
const GAP_SLACK: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub seconds: f64,
    pub gap: f64,
    pub nodes: Option<u64>,
    pub memory_mib: Option<u64>,
    pub settle: Option<Settle>,
}

/// After `seconds`, accept `gap`: only runs with a wide gap use the whole time limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settle {
    pub seconds: f64,
    pub gap: f64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { seconds: 60.0, gap: 1e-6, nodes: None, memory_mib: None, settle: None }
    }
}

impl Limits {
    pub fn closes(&self, gap: f64) -> bool {
        gap <= self.gap + GAP_SLACK
    }
}

/// |objective - bound| / |objective|, which has no value for an objective of 0 and another bound.
pub fn relative_gap(objective: f64, bound: f64) -> Option<f64> {
    let distance = (objective - bound).abs();
    if distance <= 1e-6 { Some(0.0) } else { Some(distance / objective.abs()).filter(|gap| gap.is_finite()) }
}

/// What a search reports as it goes, so that killing it loses nothing.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event {
    Plan { objective: f64, plan: Value },
    Bound(f64),
    Metric(String, f64),
    Note(String),
    Infeasible(String),
    Unbounded,
}

pub struct Search<'a, P: Problem> {
    pub instance: &'a P::Instance,
    pub solver: Solver,
    pub options: &'a Options,
    pub limits: Limits,
    /// Plans of the instance's `Family`. They need not be feasible here.
    pub hints: Vec<P::Plan>,
    began: Instant,
    sign: f64,
    best: Option<(P::Plan, f64)>,
    bound: Option<f64>,
    concluded: bool,
    nodes: u64,
    report: &'a mut dyn FnMut(Event),
}

impl<'a, P: Problem> Search<'a, P> {
    pub fn new(
        instance: &'a P::Instance,
        solver: Solver,
        options: &'a Options,
        limits: Limits,
        report: &'a mut dyn FnMut(Event),
    ) -> Self {
        let sign = P::sense(instance).sign();
        Self {
            instance,
            solver,
            options,
            limits,
            hints: Vec::new(),
            began: Instant::now(),
            sign,
            best: None,
            bound: None,
            concluded: false,
            nodes: 0,
            report,
        }
    }

    pub fn elapsed(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    /// Seconds until the run should stop, if the gap stays as it is.
    pub fn remaining(&self) -> f64 {
        let settled = self.limits.settle.filter(|settle| self.gap().is_some_and(|gap| gap <= settle.gap));
        (settled.map_or(self.limits.seconds, |settle| settle.seconds.min(self.limits.seconds)) - self.elapsed())
            .max(0.0)
    }

    /// Whether the answer is known, the gap is closed or the time is up.
    pub fn finished(&self) -> bool {
        self.concluded || self.gap().is_some_and(|gap| gap <= self.limits.gap.max(1e-9)) || self.remaining() <= 0.0
    }

    pub fn plan(&self) -> Option<&P::Plan> {
        self.best.as_ref().map(|(plan, _)| plan)
    }

    pub fn objective(&self) -> Option<f64> {
        self.best.as_ref().map(|(_, objective)| *objective)
    }

    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.objective()?, self.bound?)
    }

    /// Checks a plan that should be feasible, keeps it if it is the best, and returns its objective.
    pub fn offer(&mut self, plan: P::Plan) -> Result<f64, MethodError> {
        let verdict = P::check(self.instance, &plan);
        if !verdict.is_feasible() {
            return Err(MethodError::Rejected(verdict.violations));
        }
        let objective = verdict.objective;
        if self.objective().is_none_or(|best| self.sign * (best - objective) > 1e-12 * best.abs()) {
            (self.report)(Event::Plan { objective, plan: P::write_plan(self.instance, &plan) });
            self.best = Some((plan, objective));
        }
        Ok(objective)
    }

    /// Reports a bound that holds for the whole instance, never one of a restricted model.
    pub fn prove(&mut self, bound: f64) {
        if bound.is_finite() && self.bound.is_none_or(|known| self.sign * bound > self.sign * known) {
            self.bound = Some(bound);
            (self.report)(Event::Bound(bound));
        }
    }

    /// Reports that the instance has no plan.
    pub fn prove_infeasible(&mut self, reason: impl Into<String>) {
        self.concluded = true;
        (self.report)(Event::Infeasible(reason.into()));
    }

    /// A figure that becomes a column of the run. A later value replaces an earlier one.
    pub fn record(&mut self, name: &str, value: f64) {
        if value.is_finite() {
            (self.report)(Event::Metric(name.to_owned(), value));
        }
    }

    /// Something that the user should know about the result.
    pub fn note(&mut self, text: impl Into<String>) {
        (self.report)(Event::Note(text.into()));
    }

    pub fn count_nodes(&mut self, nodes: u64) {
        self.nodes += nodes;
        self.record("nodes", self.nodes as f64);
    }

    /// Records the size of the method's main model, and the time since `began` as its building.
    pub fn record_model(&mut self, model: &Model, began: Instant) {
        self.record("build_seconds", began.elapsed().as_secs_f64());
        self.record("variables", model.columns.len() as f64);
        self.record("constraints", model.rows.len() as f64);
        self.record("nonzeros", model.nonzeros() as f64);
    }

    /// Solver options for the rest of the run.
    pub fn solve_options<'s>(&self, start: Option<&'s [f64]>) -> SolveOptions<'s> {
        SolveOptions {
            seconds: self.remaining(),
            gap: self.limits.gap,
            nodes: self.limits.nodes,
            start,
            ..SolveOptions::default()
        }
    }

    /// Solves a model with the instance's own optimum. Its plans, bounds and verdict are the run's.
    pub fn solve_exact(
        &mut self,
        model: &Model,
        options: &SolveOptions<'_>,
        decode: impl Fn(&[f64]) -> P::Plan,
    ) -> Result<Outcome, MethodError> {
        let outcome = self.solve_model(model, options, Some(&decode), Some(0.0))?;
        match outcome.termination {
            Termination::Infeasible => self.prove_infeasible("the solver proved that no plan meets every constraint"),
            Termination::Unbounded => {
                self.concluded = true;
                (self.report)(Event::Unbounded);
            }
            Termination::Optimal | Termination::Stopped => {}
        }
        Ok(outcome)
    }

    /// Solves a model that leaves plans out. Its plans count, its bounds do not.
    pub fn solve_restricted(
        &mut self,
        model: &Model,
        options: &SolveOptions<'_>,
        decode: impl Fn(&[f64]) -> P::Plan,
    ) -> Result<Outcome, MethodError> {
        self.solve_model(model, options, Some(&decode), None)
    }

    /// Solves a model whose bound plus `constant` holds for the instance. Its solutions are no plans.
    pub fn solve_relaxed(
        &mut self,
        model: &Model,
        options: &SolveOptions<'_>,
        constant: f64,
    ) -> Result<Outcome, MethodError> {
        self.solve_model(model, options, None, Some(constant))
    }

    fn solve_model(
        &mut self,
        model: &Model,
        options: &SolveOptions<'_>,
        decode: Option<Decode<'_, P>>,
        bound_shift: Option<f64>,
    ) -> Result<Outcome, MethodError> {
        let solver = self.solver;
        let outcome = solver.solve_observed(model, options, &mut Relay { search: self, decode, bound_shift })?;
        self.count_nodes(outcome.nodes);
        if let (Some(bound), Some(shift)) = (outcome.bound, bound_shift) {
            self.prove(bound + shift);
        }
        if let (Some(values), Some(decode)) = (&outcome.values, decode)
            && let Err(rejection) = self.offer(decode(values))
        {
            // A setup of 1e-7 times a large constant lets real production through. With the
            // integers rounded, the linear programme gives the plan that the solver meant.
            let cleaned = solver.solve(&model.with_integers_fixed(values), &SolveOptions::default())?;
            self.offer(decode(&cleaned.values.ok_or(rejection)?))?;
        }
        Ok(outcome)
    }
}

type Decode<'d, P> = &'d dyn Fn(&[f64]) -> <P as Problem>::Plan;

/// Passes a solver's progress on to the search.
struct Relay<'r, 'a, P: Problem> {
    search: &'r mut Search<'a, P>,
    decode: Option<Decode<'r, P>>,
    bound_shift: Option<f64>,
}

impl<P: Problem> Observer for Relay<'_, '_, P> {
    fn solution(&mut self, values: &[f64]) {
        if let Some(decode) = self.decode {
            // Only the solver's last solution has to pass.
            let _ = self.search.offer(decode(values));
        }
    }

    fn bound(&mut self, bound: f64) {
        if let Some(shift) = self.bound_shift {
            self.search.prove(bound + shift);
        }
    }

    fn should_stop(&mut self) -> bool {
        self.search.finished()
    }
}
