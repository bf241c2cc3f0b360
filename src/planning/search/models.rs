//! Hands a model to the solver, and takes its plans and bounds into the run.

use super::{Event, Search};
use crate::mip::{Model, Observer, Outcome, SolveOptions, Termination};
use crate::planning::{MethodError, Problem};

/// The linear programme that saves a plan may overrun the limit by this much.
const CLEANING_SECONDS: f64 = 4.0;

impl<P: Problem> Search<'_, P> {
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
            Termination::Infeasible => {
                self.prove_infeasible(
                    "the solver proved that no plan meets every constraint, and a second solve found none",
                );
            }
            Termination::Unbounded => {
                self.concluded = true;
                (self.report)(Event::Unbounded);
                self.note("there is a solution, and a direction in which it improves without end");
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
        let is_exact = decode.is_some() && bound_shift.is_some();
        let mut relay = Relay { search: self, decode, bound_shift };
        let outcome = if is_exact {
            let confirmed = solver.solve_confirmed(model, options, P::HAS_USERS_MODELS, &mut relay)?;
            confirmed.doubt.into_iter().for_each(|doubt| self.note(doubt.to_string()));
            confirmed.outcome
        } else {
            solver.solve_observed(model, options, &mut relay)?
        };
        self.count_nodes(outcome.nodes);
        if let (Some(bound), Some(shift)) = (outcome.bound, bound_shift) {
            self.prove(bound + shift);
        }
        if let (Some(values), Some(decode)) = (&outcome.values, decode)
            && let Err(rejection) = self.offer(decode(values))
        {
            // A vertex of the linear programme has none of the traces that the search may leave.
            let options = SolveOptions { seconds: self.remaining() + CLEANING_SECONDS, ..SolveOptions::default() };
            let cleaned = solver.solve(&model.with_integers_fixed(values), &options)?;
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
