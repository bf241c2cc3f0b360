//! Solving a model, with the handling that all back ends share.

use super::interface::Setup;
use super::leaks::Sealer;
use super::live::is_plainly_infeasible;
use super::penalties::with_mild_penalties;
use super::{Model, Observer, Outcome, SolveOptions, Solver, SolverError, Termination};
use std::time::Instant;

impl Solver {
    pub fn solve(self, model: &Model, options: &SolveOptions<'_>) -> Result<Outcome, SolverError> {
        self.solve_observed(model, options, &mut ())
    }

    pub fn solve_observed(
        self,
        model: &Model,
        options: &SolveOptions<'_>,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SolverError> {
        self.solve_with(model, options, Setup::USUAL, observer)
    }

    pub(super) fn solve_with(
        self,
        model: &Model,
        options: &SolveOptions<'_>,
        setup: Setup,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SolverError> {
        if !model.has_integers() {
            return self.solve_linear(model, options.seconds, setup);
        } else if is_plainly_infeasible(model) {
            return Ok(Outcome::empty(Termination::Infeasible));
        }
        let began = Instant::now();
        let mut start = match options.start {
            Some(start) if model.admits(start, 1e-7) && model.admits(&model.rounded(start), 1e-7) => {
                Some(start.to_vec())
            }
            Some(start) => self.solve_linear(&model.with_integers_fixed(start), options.seconds, setup)?.values,
            None => None,
        };
        let left = || options.seconds - began.elapsed().as_secs_f64();
        if let Some(mild) = with_mild_penalties(model) {
            let options = SolveOptions { seconds: left() / 2.0, start: start.as_deref(), ..*options };
            let outcome = Sealer::new(self, &mild, &options, setup, observer).solve()?;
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
        let mut outcome = Sealer::new(self, model, &options, setup, observer).solve()?;
        if outcome.termination == Termination::Unbounded {
            outcome = self.unbounded_if_feasible(model, left(), setup)?;
        } else if let Some(start) = start {
            keep_start(model, start, &mut outcome);
        }
        outcome.objective = outcome.values.as_deref().map(|values| model.objective(values));
        Ok(outcome)
    }

    /// Solvers stop at an unbounded relaxation without asking whether any solution exists.
    fn unbounded_if_feasible(self, model: &Model, seconds: f64, setup: Setup) -> Result<Outcome, SolverError> {
        let costless = model.without_costs();
        if costless == *model {
            return Ok(Outcome::empty(Termination::Infeasible));
        }
        let outcome =
            self.solve_with(&costless, &SolveOptions { seconds, ..SolveOptions::default() }, setup, &mut ())?;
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
