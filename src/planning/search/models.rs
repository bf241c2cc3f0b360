//! Hands a model to the solver, and takes its plans and bounds into the run.

use super::{Event, Search};
use crate::mip::{Model, Observer, Outcome, SolveOptions, Termination};
use crate::planning::{MethodError, Problem};

/// The linear programme that saves a plan may overrun the limit by this much.
const CLEANING_SECONDS: f64 = 4.0;
/// The work of a solver's call, of each entry of its model, and of a simplex iteration apart from and for each row.
const WORK_A_CALL: f64 = 3e-3;
const WORK_AN_ENTRY: f64 = 2e-6;
const WORK_AN_ITERATION: f64 = 6e-5;
const WORK_A_ROW: f64 = 2e-8;
/// For each row.
const WORK_A_CUT_ROUND: f64 = 5e-5;
/// For a solver that does not count them.
const ITERATIONS_A_NODE: u64 = 50;

impl<'a, P: Problem> Search<'a, P> {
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
        self.solve_with_pauses(model, options, &decode, &mut |_| Ok(true))
    }

    /// As `solve_exact`. A solver that can pause does so for `pause`, which says whether it should go on.
    pub fn solve_with_pauses(
        &mut self,
        model: &Model,
        options: &SolveOptions<'_>,
        decode: Decode<'_, P>,
        pause: Pause<'_, 'a, P>,
    ) -> Result<Outcome, MethodError> {
        let outcome = self.solve_model(model, options, Some(decode), Some(0.0), pause)?;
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
        self.solve_model(model, options, Some(&decode), None, &mut |_| Ok(true))
    }

    /// Solves a model whose bound plus `constant` holds for the instance. Its solutions are no plans.
    pub fn solve_relaxed(
        &mut self,
        model: &Model,
        options: &SolveOptions<'_>,
        constant: f64,
    ) -> Result<Outcome, MethodError> {
        self.solve_model(model, options, None, Some(constant), &mut |_| Ok(true))
    }

    fn solve_model(
        &mut self,
        model: &Model,
        options: &SolveOptions<'_>,
        decode: Option<Decode<'_, P>>,
        bound_shift: Option<f64>,
        pause: Pause<'_, 'a, P>,
    ) -> Result<Outcome, MethodError> {
        let solver = self.solver;
        self.spend(WORK_A_CALL + WORK_AN_ENTRY * model.nonzeros() as f64);
        // Only the whole model keeps all its rows through presolve.
        let rows = if bound_shift.is_some() { model.rows.len() as f64 } else { 0.0 };
        let is_exact = decode.is_some() && bound_shift.is_some();
        let mut relay = Relay { search: self, decode, bound_shift, pause, paused: Ok(true), rows, iterations: 0 };
        let outcome = if is_exact {
            let confirmed = solver.solve_confirmed(model, options, P::HAS_USERS_MODELS, &mut relay)?;
            confirmed.doubt.into_iter().for_each(|doubt| relay.search.note(doubt.to_string()));
            confirmed.outcome
        } else {
            solver.solve_observed(model, options, &mut relay)?
        };
        if relay.iterations == 0 {
            relay.effort(ITERATIONS_A_NODE * outcome.nodes, outcome.nodes);
        }
        relay.paused?;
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
type Pause<'p, 'a, P> = &'p mut dyn FnMut(&mut Search<'a, P>) -> Result<bool, MethodError>;

/// Passes a solver's progress on to the search.
struct Relay<'r, 'p, 'a, P: Problem> {
    search: &'r mut Search<'a, P>,
    decode: Option<Decode<'r, P>>,
    bound_shift: Option<f64>,
    pause: Pause<'p, 'a, P>,
    /// What the latest pause said.
    paused: Result<bool, MethodError>,
    /// The rows that the work grows with, and the simplex iterations that are paid for.
    rows: f64,
    iterations: u64,
}

impl<P: Problem> Observer for Relay<'_, '_, '_, P> {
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

    fn effort(&mut self, iterations: u64, nodes: u64) {
        let fresh = iterations.saturating_sub(self.iterations);
        // At the root the solver calls once for each round of cuts, whose search takes far longer than the simplex.
        let round = if nodes == 0 && fresh > 0 { WORK_A_CUT_ROUND * self.rows } else { 0.0 };
        self.search.spend(round + (WORK_AN_ITERATION + WORK_A_ROW * self.rows) * fresh as f64);
        self.iterations = iterations;
    }

    fn should_stop(&mut self) -> bool {
        if matches!(self.paused, Ok(true)) {
            self.paused = (self.pause)(self.search);
        }
        !matches!(self.paused, Ok(true)) || self.search.finished()
    }
}
