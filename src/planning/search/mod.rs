//! A method's view of one run: the instance, the limits, and the best plan and bound so far.

mod models;
mod team;

pub use team::Team;

use super::{Limits, MethodError, Options, Problem, Rescaled, extremes, relative_gap};
use crate::mip::{Model, Solver};
use crate::support::random::Random;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::borrow::Cow;
use std::time::Instant;

/// In the method's units, an objective and a bound this close differ by the solvers' rounding.
const ROUNDING: f64 = 1e-6;

/// What a search reports as it goes, so that killing it loses nothing.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event {
    Plan {
        objective: f64,
        plan: Value,
    },
    Bound(f64),
    Metric(String, f64),
    Note(String),
    /// What the method turns to next. Only the run's log keeps it.
    Step(String),
    Infeasible(String),
    Unbounded,
}

pub struct Search<'a, P: Problem> {
    /// In the units that the method works in, like every plan, cost and bound here. Events are in the given units.
    pub instance: &'a P::Instance,
    pub solver: Solver,
    pub options: &'a Options,
    pub limits: Limits,
    /// Plans of the instance's `Family`. They need not be feasible here.
    pub hints: Vec<P::Plan>,
    given: &'a P::Instance,
    rescaled: Option<&'a Rescaled<P>>,
    began: Instant,
    sign: f64,
    best: Option<(P::Plan, f64)>,
    bound: Option<f64>,
    concluded: bool,
    nodes: u64,
    work: f64,
    step: &'static str,
    /// When the present step's turn ends, in seconds from the start.
    turn_ends: f64,
    team: Option<&'a Team<P::Plan>>,
    /// This thread's place in the team. The first leads.
    member: usize,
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
            given: instance,
            rescaled: None,
            began: Instant::now(),
            sign,
            best: None,
            bound: None,
            concluded: false,
            nodes: 0,
            work: 0.0,
            step: "",
            turn_ends: f64::INFINITY,
            team: None,
            member: 0,
            report,
        }
    }

    /// Lets the method work on `P::rescaled` of the instance.
    pub fn in_units(self, rescaled: Option<&'a Rescaled<P>>) -> Self {
        Self { instance: rescaled.map_or(self.given, |rescaled| &rescaled.instance), rescaled, ..self }
    }

    pub fn in_team(self, place: Option<(&'a Team<P::Plan>, usize)>) -> Self {
        Self { team: place.map(|(team, _)| team), member: place.map_or(0, |(_, member)| member), ..self }
    }

    pub fn threads(&self) -> usize {
        self.team.map_or(1, |team| team.size)
    }

    /// Whether this is the thread that proves bounds, and whose end is the run's.
    pub fn leads(&self) -> bool {
        self.member == 0
    }

    /// A random stream that no other thread has.
    pub fn random(&self, purpose: &str) -> Random {
        Random::new(self.member as u64, purpose)
    }

    /// Takes over the other threads' plan and bound where they are better, and gives them this one's.
    pub fn catch_up(&mut self) {
        let Some(team) = self.team else { return };
        let (mut board, sign) = (team.board(), self.sign);
        let cost = |best: &Option<(P::Plan, f64)>| best.as_ref().map_or(f64::INFINITY, |(_, cost)| sign * cost);
        if cost(&board.best) < cost(&self.best) {
            self.best.clone_from(&board.best);
        } else if cost(&self.best) < cost(&board.best) {
            board.best.clone_from(&self.best);
        }
        board.bound =
            board.bound.into_iter().chain(self.bound).max_by(|one, other| (sign * one).total_cmp(&(sign * other)));
        self.bound = board.bound;
        if self.is_closed() {
            team.disband();
        }
    }

    fn cost_factor(&self) -> f64 {
        self.rescaled.map_or(1.0, |rescaled| rescaled.cost_factor)
    }

    fn constant(&self) -> f64 {
        self.rescaled.map_or(0.0, |rescaled| rescaled.constant)
    }

    /// A cost of the given instance, in the method's units.
    fn own_cost(&self, given: f64) -> f64 {
        (given - self.constant()) * self.cost_factor()
    }

    fn given_cost(&self, own: f64) -> f64 {
        own / self.cost_factor() + self.constant()
    }

    fn as_given<'p>(&self, plan: &'p P::Plan) -> Cow<'p, P::Plan> {
        let mut plan = Cow::Borrowed(plan);
        self.rescaled.inspect(|rescaled| (rescaled.convert)(plan.to_mut(), -1));
        plan
    }

    /// Takes plans and a bound of the instance's `Family`, in the given units.
    pub fn inherit(&mut self, plans: Vec<P::Plan>, bound: Option<f64>) {
        for mut plan in plans {
            self.rescaled.inspect(|rescaled| (rescaled.convert)(&mut plan, 1));
            // A relative's plan may break this instance's rules and still guide the method.
            let _ = self.offer(plan.clone());
            self.hints.push(plan);
        }
        bound.into_iter().for_each(|bound| self.prove(self.own_cost(bound)));
    }

    /// Runs a method. A numerical failure that the instance's numbers explain ends the run with its
    /// best plan, or with an error that names them.
    pub fn run(&mut self, method: fn(&mut Search<'_, P>) -> Result<(), MethodError>) -> Result<(), MethodError> {
        let cause = match method(self) {
            Err(cause @ (MethodError::Solver(_) | MethodError::Rejected(_))) => cause,
            Ok(()) if self.is_refuted() => MethodError::Refuted,
            other => return other,
        };
        let Some(extremes) = extremes::describe(&P::write(self.given)) else { return Err(cause) };
        if self.best.is_none() || self.is_refuted() {
            return Err(MethodError::OutOfRange { extremes, cause: Box::new(cause) });
        }
        self.note(format!("the search ended early: {extremes}, and {cause}"));
        Ok(())
    }

    /// Whether the best plan passes the bound by more than rounding.
    fn is_refuted(&self) -> bool {
        let passes =
            |(objective, bound): (f64, f64)| self.sign * (bound - objective) > ROUNDING * objective.abs().max(10.0);
        self.objective().zip(self.bound).is_some_and(passes)
    }

    pub fn elapsed(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    /// Counts effort that does not depend on the machine. A unit takes about a second.
    pub fn spend(&mut self, work: f64) {
        self.work += work;
    }

    pub fn work(&self) -> f64 {
        self.work
    }

    /// Runs a step for which the search seems to end after `seconds` at the latest.
    pub fn within<T>(&mut self, seconds: f64, step: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.turn_ends;
        self.turn_ends = outer.min(self.elapsed() + seconds);
        let result = step(self);
        self.turn_ends = outer;
        result
    }

    /// Seconds until the run or the present turn should stop, if the gap stays as it is.
    pub fn remaining(&self) -> f64 {
        (self.end().min(self.turn_ends) - self.elapsed()).max(0.0)
    }

    fn end(&self) -> f64 {
        let settled = self.limits.settle.filter(|settle| self.gap().is_some_and(|gap| gap <= settle.gap));
        settled.map_or(self.limits.seconds, |settle| settle.seconds.min(self.limits.seconds))
    }

    /// Whether the answer is known, the gap is closed or the time is up.
    pub fn finished(&self) -> bool {
        self.is_closed() || self.remaining() <= 0.0 || self.team.is_some_and(Team::is_over)
    }

    /// As `finished`, but the end of a turn does not count.
    pub fn is_over(&self) -> bool {
        self.is_closed() || self.elapsed() >= self.end() || self.team.is_some_and(Team::is_over)
    }

    fn is_closed(&self) -> bool {
        self.concluded || self.gap().is_some_and(|gap| gap <= self.limits.gap.max(1e-9))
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
        let (objective, bound) = (self.objective()?, self.bound?);
        if (objective - bound).abs() <= ROUNDING { Some(0.0) } else { relative_gap(objective, bound) }
    }

    /// Checks a plan that should be feasible, keeps it if it is the best, and returns its objective.
    pub fn offer(&mut self, plan: P::Plan) -> Result<f64, MethodError> {
        let given = self.as_given(&plan);
        let verdict = P::check(self.given, &given);
        if !verdict.is_feasible() {
            return Err(MethodError::Rejected(verdict.violations));
        }
        let objective = self.own_cost(verdict.objective);
        if self.objective().is_none_or(|best| self.sign * (best - objective) > 1e-12 * best.abs()) {
            (self.report)(Event::Plan { objective: verdict.objective, plan: P::write_plan(self.given, &given) });
            self.best = Some((plan, objective));
            self.catch_up();
            self.close_rounding();
        }
        Ok(objective)
    }

    /// Reports a bound that holds for the whole instance, never one of a restricted model.
    pub fn prove(&mut self, bound: f64) {
        if bound.is_finite() && self.bound.is_none_or(|known| self.sign * bound > self.sign * known) {
            self.bound = Some(bound);
            let given = self.given_cost(bound);
            (self.report)(Event::Bound(given));
            self.catch_up();
            self.close_rounding();
        }
    }

    /// Near an objective of 0, only the method's units tell rounding from a gap.
    fn close_rounding(&mut self) {
        let given = |cost: Option<f64>| cost.map(|cost| self.given_cost(cost));
        if let (Some(objective), Some(bound)) = (given(self.objective()), given(self.bound))
            && self.gap() == Some(0.0)
            && relative_gap(objective, bound) != Some(0.0)
        {
            (self.report)(Event::Bound(objective));
        }
    }

    /// Reports that the instance has no plan.
    pub fn prove_infeasible(&mut self, reason: impl Into<String>) {
        self.concluded = true;
        (self.report)(Event::Infeasible(reason.into()));
    }

    /// A figure that becomes a column of the run. A later value replaces an earlier one. The name of
    /// a figure in the objective's units ends in `_bound` or `_objective`.
    pub fn record(&mut self, name: &str, value: f64) {
        let is_cost = name.ends_with("_bound") || name.ends_with("_objective");
        let value = if is_cost { self.given_cost(value) } else { value };
        if value.is_finite() {
            (self.report)(Event::Metric(name.to_owned(), value));
        }
    }

    /// Names, for the log, the step that begins. One that follows itself is named once.
    pub fn step(&mut self, name: &'static str) {
        if std::mem::replace(&mut self.step, name) != name {
            (self.report)(Event::Step(name.to_owned()));
        }
    }

    /// Something that the user should know about the result.
    pub fn note(&mut self, text: impl Into<String>) {
        (self.report)(Event::Note(text.into()));
    }

    /// Notes what `describe` says of the best plan, in the given units.
    pub fn remark(&mut self, describe: impl FnOnce(&P::Instance, &P::Plan) -> Vec<String>) {
        let remarks = self.plan().map(|plan| describe(self.given, &self.as_given(plan)));
        remarks.into_iter().flatten().for_each(|remark| self.note(remark));
    }

    pub fn count_nodes(&mut self, nodes: u64) {
        self.nodes += nodes;
        self.record("nodes", self.nodes as f64);
    }

    /// Builds the method's main model and records it. `model_of` finds it in what was built.
    pub fn build<T>(&mut self, build: impl FnOnce() -> T, model_of: fn(&T) -> &Model) -> T {
        let (began, built) = (Instant::now(), build());
        self.record_model(model_of(&built), began);
        built
    }

    /// Records the size of the method's main model, and the time since `began` as its building.
    pub fn record_model(&mut self, model: &Model, began: Instant) {
        self.record("build_seconds", began.elapsed().as_secs_f64());
        self.record("variables", model.columns.len() as f64);
        self.record("constraints", model.rows.len() as f64);
        self.record("nonzeros", model.nonzeros() as f64);
    }
}
