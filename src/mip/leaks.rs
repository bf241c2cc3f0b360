//! Solutions that hold with their whole variables exactly whole.
//!
//! To a solver a setup of 1e-7 is 0, yet times a large constant it lets real production through. Such a
//! solution is solved again with its integers rounded. If that leaves the gap open, the search goes on
//! with a tighter tolerance, and then by branching on the leaking variables themselves.

use super::interface::Setup;
use super::{Model, Observer, Outcome, SolveOptions, Solver, SolverError, Termination};
use std::time::Instant;

/// With its integers rounded, a sound solution misses no row by more than this.
const EXACT: f64 = 1e-9;
/// What the checkers admit, for a model that no solution meets more closely.
const PASSABLE: f64 = 1e-6;
/// The linear programme that saves a solution may overrun the limit by this much.
const GRACE_SECONDS: f64 = 2.0;

pub struct Sealer<'s> {
    solver: Solver,
    model: &'s Model,
    options: &'s SolveOptions<'s>,
    setup: Setup,
    observer: &'s mut dyn Observer,
    began: Instant,
    best: Option<Vec<f64>>,
    /// Whether the model being solved is the whole one, so that its bounds hold.
    is_whole: bool,
}

impl<'s> Sealer<'s> {
    /// The start, if any, is a sound solution.
    pub fn new(
        solver: Solver,
        model: &'s Model,
        options: &'s SolveOptions<'s>,
        setup: Setup,
        observer: &'s mut dyn Observer,
    ) -> Self {
        let best = options.start.map(<[f64]>::to_vec);
        Self { solver, model, options, setup, observer, began: Instant::now(), best, is_whole: true }
    }

    fn left(&self) -> f64 {
        self.options.seconds - self.began.elapsed().as_secs_f64()
    }

    /// Smaller is better.
    fn cost(&self, values: &[f64]) -> f64 {
        self.model.sense.sign() * self.model.objective(values)
    }

    fn closes(&self, bound: f64) -> bool {
        let cost = self.best.as_deref().map(|best| self.cost(best));
        cost.is_some_and(|cost| cost - bound <= (self.options.gap + EXACT) * cost.abs() + 2e-7)
    }

    fn leaks(&self, values: &[f64]) -> bool {
        !self.model.admits(&self.model.rounded(values), EXACT)
    }

    /// The solution that the solver meant, if there is one.
    fn sealed(&self, values: &[f64]) -> Result<Option<Vec<f64>>, SolverError> {
        if !self.leaks(values) {
            return Ok(Some(values.to_vec()));
        }
        let fixed = self.model.with_integers_fixed(values);
        let solved = self.solver.solve_linear(&fixed, self.left().max(0.0) + GRACE_SECONDS, self.setup)?.values;
        Ok(solved.or_else(|| Some(self.model.rounded(values)).filter(|values| self.model.admits(values, PASSABLE))))
    }

    fn keep(&mut self, values: Vec<f64>) {
        if self.best.as_deref().is_none_or(|best| self.cost(&values) <= self.cost(best)) {
            self.best = Some(values);
        }
    }

    /// Returns the solver's own outcome, which may leak.
    fn attempt(&mut self, part: &Model, setup: Setup) -> Result<Outcome, SolverError> {
        let start = self.best.clone().filter(|_| self.is_whole);
        let options = SolveOptions { seconds: self.left(), start: start.as_deref(), ..*self.options };
        if options.seconds <= 0.0 {
            return Ok(Outcome::empty(Termination::Stopped));
        }
        let outcome = self.solver.back_end()?.search(part, &options, setup, self.solver.tuning(), self)?;
        if let Some(values) = outcome.values.as_deref().map(|values| self.sealed(values)).transpose()?.flatten() {
            self.keep(values);
        }
        Ok(outcome)
    }

    pub fn solve(mut self) -> Result<Outcome, SolverError> {
        let (model, sign) = (self.model, self.model.sense.sign());
        let mut outcome = self.attempt(model, self.setup)?;
        let leaked = outcome.values.take().filter(|values| self.leaks(values));
        let bound = outcome.bound.map_or(f64::NEG_INFINITY, |bound| sign * bound);
        if let Some(leaked) = leaked.filter(|_| outcome.termination == Termination::Optimal && !self.closes(bound)) {
            let (bound, ended) = self.go_on(leaked, bound, &mut outcome.nodes)?;
            outcome.bound = Some(sign * bound).filter(|bound| bound.is_finite());
            outcome.termination = match self.best {
                Some(_) if self.closes(bound) => Termination::Optimal,
                None if ended && bound == f64::INFINITY => Termination::Infeasible,
                _ => Termination::Stopped,
            };
        }
        Ok(Outcome { values: self.best, ..outcome })
    }

    /// Returns the bound, and whether nothing is left to search.
    fn go_on(&mut self, leaked: Vec<f64>, bound: f64, nodes: &mut u64) -> Result<(f64, bool), SolverError> {
        // At its tightest a solver may lose solutions, so only a plan that meets its bound is believed.
        let sign = self.model.sense.sign();
        if let Ok(strict) = self.attempt(self.model, Setup { strict_integers: true, ..self.setup }) {
            *nodes += strict.nodes;
            let is_met = |proven: &f64| {
                self.closes(*proven) && self.best.as_deref().is_some_and(|best| *proven <= self.cost(best) + 1e-6)
            };
            if let Some(proven) = strict.bound.map(|proven| sign * proven).filter(is_met) {
                return Ok((proven, true));
            }
        }
        self.is_whole = false;
        let (mut open, mut settled) = (branches(self.model, &leaked, bound), f64::INFINITY);
        if open.is_empty() {
            return Ok((bound, false));
        }
        while let Some((part, bound)) = open.pop() {
            if self.closes(bound) || self.left() <= 0.0 || self.observer.should_stop() {
                settled = settled.min(bound);
                continue;
            }
            let outcome = self.attempt(&part, self.setup)?;
            *nodes += outcome.nodes;
            let bound = outcome.bound.map_or(bound, |own| bound.max(sign * own));
            let leaked =
                outcome.values.filter(|values| outcome.termination == Termination::Optimal && self.leaks(values));
            match leaked.map(|leaked| branches(&part, &leaked, bound)) {
                Some(parts) if !parts.is_empty() => open.extend(parts),
                _ if outcome.termination == Termination::Infeasible => {}
                _ => settled = settled.min(bound),
            }
        }
        Ok((settled, true))
    }
}

/// The model split at the integer that lets most through, if there is one. The likelier half comes last.
fn branches(model: &Model, values: &[f64], bound: f64) -> Vec<(Model, f64)> {
    let inside = |column: usize| values[column].max(model.columns[column].lower).min(model.columns[column].upper);
    let terms = model.rows.iter().flat_map(|row| &row.terms).filter(|(column, _)| model.columns[*column].integer);
    let leaks = terms.map(|&(column, size)| (column, (size * (inside(column) - inside(column).round())).abs()));
    let Some((column, _)) = leaks.filter(|(_, leak)| *leak > 0.0).max_by(|one, other| one.1.total_cmp(&other.1)) else {
        return Vec::new();
    };
    let (mut down, mut up) = (model.clone(), model.clone());
    (down.columns[column].upper, up.columns[column].lower) = (inside(column).floor(), inside(column).ceil());
    vec![(down, bound), (up, bound)]
}

impl Observer for Sealer<'_> {
    fn solution(&mut self, values: &[f64]) {
        if let Ok(Some(sealed)) = self.sealed(values) {
            self.observer.solution(&sealed);
            self.keep(sealed);
        }
    }

    fn bound(&mut self, bound: f64) {
        if self.is_whole {
            self.observer.bound(bound);
        }
    }

    fn effort(&mut self, iterations: u64, nodes: u64) {
        self.observer.effort(iterations, nodes);
    }

    fn should_stop(&mut self) -> bool {
        self.observer.should_stop()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mip::read_model;
    use std::path::Path;

    /// Lots for demands of 1, 90, 1, 90, ..., with nothing that bounds a lot but `constant`.
    fn lots(constant: f64) -> Model {
        let period = |at: usize| {
            let before = if at > 0 { format!("s{} +", at - 1) } else { String::new() };
            format!("{before} x{at} - s{at} = {}\n x{at} - {constant} y{at} <= 0\n", [1, 90][at % 2])
        };
        let each = |text: fn(usize) -> String| (0..6).map(text).collect::<String>();
        let (costs, binaries) = (each(|at| format!(" + 120 y{at} + 2 s{at}")), each(|at| format!(" y{at}")));
        let text = format!("min\n{costs}\nst\n{}bin\n{binaries}\nend", (0..6).map(period).collect::<String>());
        read_model(Path::new("lots.lp"), &text).unwrap().unwrap()
    }

    impl Observer for Vec<Vec<f64>> {
        fn solution(&mut self, values: &[f64]) {
            self.push(values.to_vec());
        }
    }

    #[test]
    fn a_solver_that_leaks_yields_only_sound_solutions_and_still_the_optimum() {
        // Four setups, and two units held for a period each.
        let (optimum, options) = (4.0 * 120.0 + 2.0 * 2.0, SolveOptions::default());
        for model in [1e7, 1e9, 1e12].map(lots) {
            let raw = Solver::Highs.back_end().unwrap().search(&model, &options, Setup::USUAL, &[], &mut ()).unwrap();
            assert!(!model.admits(&model.rounded(&raw.values.unwrap()), PASSABLE), "HiGHS no longer leaks here");
            for solver in Solver::available() {
                let mut heard = Vec::new();
                let outcome = solver.solve_observed(&model, &options, &mut heard).unwrap();
                assert_eq!(outcome.termination, Termination::Optimal);
                for figure in [outcome.objective, outcome.bound] {
                    assert!((figure.unwrap() - optimum).abs() < 1e-4, "{figure:?} on {}", solver.name());
                }
                assert!(heard.iter().chain(&outcome.values).all(|values| model.admits(&model.rounded(values), EXACT)));
            }
        }
    }
}
