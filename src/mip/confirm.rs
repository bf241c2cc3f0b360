//! Confirms a solver's verdict before it is reported.
//!
//! A linear programme's verdict needs a certificate. An integer one has none, so a second search that
//! is set up differently tries to refute it. Methods' own LPs and restricted models do not come here.

use super::certificates::{
    directions, elastic, meets_rows, proves_infeasibility, proves_optimum, proves_ray, within_bounds,
};
use super::interface::Setup;
use super::{LiveLp, LpOutcome, Model, Observer, Outcome, SolveOptions, Solver, SolverError, Termination};
use std::time::Instant;

const STRICT: Setup = Setup { bare: false, strict_integers: true, strict_rows: true };
const BARE: Setup = Setup { bare: true, ..Setup::USUAL };
const BARE_AND_STRICT: Setup = Setup { bare: true, ..STRICT };

/// Relative errors in a certificate: what arithmetic alone leaves, and what a model's rounded data may need.
const EXACT: f64 = 1e-13;
const PASSABLE: f64 = 1e-7;
/// Up to this many non-zeros, solving a model several times costs next to nothing.
const SMALL: usize = 1000;
/// For a search that only gives an opinion.
const OPINION_NODES: u64 = 1000;
/// A second search of a large model may take this many seconds, plus as long again as the first.
const OPINION_SECONDS: f64 = 2.0;
/// Solvers lose track of an integer this large, so it is counted from near its value instead.
const HUGE: f64 = 1e6;

pub struct Confirmed {
    pub outcome: Outcome,
    pub doubt: Option<Doubt>,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Doubt {
    /// The outcome then claims nothing.
    #[error("the solver's verdict could not be confirmed, so it is not reported; try another solver")]
    Withdrawn,
    #[error("the plan holds only within the tolerance: with its numbers taken exactly, the model has none as good")]
    WithinTolerance,
}

impl From<Outcome> for Confirmed {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, doubt: None }
    }
}

impl Solver {
    /// As `solve_observed`, for a model whose verdict is the run's. `wary` doubts an integer optimum too.
    pub fn solve_confirmed(
        self,
        model: &Model,
        options: &SolveOptions<'_>,
        wary: bool,
        observer: &mut dyn Observer,
    ) -> Result<Confirmed, SolverError> {
        let inquiry = Inquiry { solver: self, options, wary, began: Instant::now() };
        if model.has_integers() { inquiry.integer(model, observer) } else { inquiry.linear(model) }
    }
}

struct Inquiry<'a> {
    solver: Solver,
    options: &'a SolveOptions<'a>,
    wary: bool,
    began: Instant,
}

/// An optimum as the solver gave it.
struct Vertex {
    values: Vec<f64>,
    duals: Vec<f64>,
}

fn verdict(termination: Termination) -> Confirmed {
    Outcome::empty(termination).into()
}

fn with_plan(model: &Model, termination: Termination, values: Option<Vec<f64>>) -> Outcome {
    let objective = values.as_deref().map(|values| model.objective(values));
    let bound = objective.filter(|_| termination == Termination::Optimal);
    Outcome { termination, values, objective, bound, nodes: 0 }
}

/// Without costs to steer by, a search can dive for ever along integers that have no bound.
fn near_zero(model: &Model) -> Model {
    const REACH: f64 = 100.0;
    let mut near = model.clone();
    for column in near.columns.iter_mut().filter(|column| column.integer) {
        let middle = 0_f64.max(column.lower).min(column.upper);
        (column.lower, column.upper) = (column.lower.max(middle - REACH), column.upper.min(middle + REACH));
    }
    near
}

fn is_small(model: &Model) -> bool {
    model.nonzeros() <= SMALL
}

/// A large model's certificate carries more rounding, and solving it again is dear.
fn tolerance(model: &Model) -> f64 {
    if is_small(model) { EXACT } else { PASSABLE }
}

impl Inquiry<'_> {
    fn left(&self) -> f64 {
        self.options.seconds - self.began.elapsed().as_secs_f64()
    }

    fn solve_lp(&self, model: &Model, setup: Setup) -> Result<Result<Vertex, Termination>, SolverError> {
        let mut lp = LiveLp::with_setup(self.solver, model, setup)?;
        Ok(match lp.solve(self.left())? {
            LpOutcome::Optimal(solution) => Ok(Vertex { values: solution.values, duals: lp.duals() }),
            LpOutcome::Infeasible => Err(Termination::Infeasible),
            LpOutcome::Unbounded => Err(Termination::Unbounded),
            LpOutcome::Stopped => Err(Termination::Stopped),
        })
    }

    /// Whether some setup gives an optimum of `model` that passes `test`.
    fn finds(&self, model: &Model, test: impl Fn(&Vertex) -> bool) -> bool {
        let passes = |setup| matches!(self.solve_lp(model, setup), Ok(Ok(vertex)) if test(&vertex));
        [STRICT, BARE_AND_STRICT].into_iter().any(passes)
    }

    fn is_proven_infeasible(&self, model: &Model) -> bool {
        model.columns.iter().any(|column| column.lower > column.upper)
            || self.finds(&elastic(model), |found| {
                proves_infeasibility(model, &found.values, &found.duals, tolerance(model))
            })
    }

    /// With a ray, a model that has any solution is unbounded. That holds with integers too.
    fn has_ray(&self, model: &Model) -> bool {
        directions(model)
            .is_some_and(|open| self.finds(&open, |found| proves_ray(&open, &found.values, tolerance(model))))
    }

    fn unbounded_if_feasible(&self, model: &Model) -> Result<Confirmed, SolverError> {
        let costless = model.without_costs();
        if model.has_integers() && self.any_solution(&near_zero(&costless), 0, STRICT).is_some() {
            return Ok(verdict(Termination::Unbounded));
        }
        let found = if model.has_integers() { self.integer(&costless, &mut ())? } else { self.linear(&costless)? };
        Ok(match found.outcome.values {
            Some(_) => verdict(Termination::Unbounded),
            None => Confirmed { outcome: Outcome::empty(found.outcome.termination), ..found },
        })
    }

    fn linear(&self, model: &Model) -> Result<Confirmed, SolverError> {
        let optimal =
            |vertex: &Vertex| with_plan(model, Termination::Optimal, Some(within_bounds(model, &vertex.values)));
        let (mut doubtful, mut claims, mut failure) = (Vec::new(), Vec::new(), None);
        let mut is_infeasible = false;
        for setup in [Setup::USUAL, STRICT, BARE_AND_STRICT, BARE] {
            match self.solve_lp(model, setup) {
                Ok(Ok(vertex)) if proves_optimum(model, &vertex.values, &vertex.duals, tolerance(model)) => {
                    return Ok(optimal(&vertex).into());
                }
                Ok(Ok(vertex)) => doubtful.push(vertex),
                Ok(Err(Termination::Stopped)) if setup == Setup::USUAL => return Ok(verdict(Termination::Stopped)),
                Ok(Err(claim)) => claims.push(claim),
                Err(error) => failure = Some(error),
            }
            if setup == Setup::USUAL {
                is_infeasible = self.is_proven_infeasible(model);
                if is_infeasible {
                    break;
                } else if self.has_ray(model) {
                    return self.unbounded_if_feasible(model);
                }
            }
        }
        match doubtful.last().map(|vertex| self.refined(model, vertex)) {
            Some(Ok(Ok(vertex))) => doubtful.push(vertex),
            Some(Ok(Err(claim))) => claims.push(claim),
            _ => {}
        }
        for tolerance in [EXACT, 1e-12, 1e-11, 1e-10, PASSABLE] {
            if let Some(vertex) = doubtful.iter().find(|own| proves_optimum(model, &own.values, &own.duals, tolerance))
            {
                let is_disputed = is_infeasible || claims.contains(&Termination::Infeasible);
                return Ok(Confirmed {
                    outcome: optimal(vertex),
                    doubt: is_disputed.then_some(Doubt::WithinTolerance),
                });
            }
        }
        if is_infeasible || (doubtful.is_empty() && claims == [Termination::Infeasible; 4]) {
            return Ok(verdict(Termination::Infeasible));
        }
        match (failure, doubtful.into_iter().find(|vertex| meets_rows(model, &vertex.values, PASSABLE))) {
            (Some(failure), None) => Err(failure),
            (_, vertex) => {
                let values = vertex.map(|vertex| within_bounds(model, &vertex.values));
                Ok(Confirmed { outcome: with_plan(model, Termination::Stopped, values), doubt: Some(Doubt::Withdrawn) })
            }
        }
    }

    /// Solves for the step from `vertex` to the optimum, magnified so that no tolerance hides it.
    fn refined(&self, model: &Model, vertex: &Vertex) -> Result<Result<Vertex, Termination>, SolverError> {
        const ZOOM: f64 = 1e4;
        let mut step = model.counted_from(&vertex.values);
        let bounds = step.columns.iter_mut().flat_map(|column| [&mut column.lower, &mut column.upper]);
        let sides = step.rows.iter_mut().flat_map(|row| [&mut row.lower, &mut row.upper]);
        bounds.chain(sides).for_each(|limit| *limit *= ZOOM);
        let taken = |step: Vertex| Vertex { values: moved(&vertex.values, ZOOM.recip(), &step.values), ..step };
        Ok(self.solve_lp(&step, BARE_AND_STRICT)?.map(taken))
    }

    fn integer(&self, model: &Model, observer: &mut dyn Observer) -> Result<Confirmed, SolverError> {
        if self.wary && self.has_ray(model) {
            return self.unbounded_if_feasible(model);
        }
        if self.wary
            && is_small(model)
            && let Some(agreed) = self.poll(model)
        {
            return Ok(agreed);
        }
        let first =
            self.solver.solve_observed(model, &SolveOptions { seconds: self.left(), ..*self.options }, observer)?;
        let start = match first.termination {
            Termination::Optimal | Termination::Stopped => return Ok(first.into()),
            Termination::Unbounded if self.has_ray(model) => return Ok(first.into()),
            Termination::Unbounded => None,
            Termination::Infeasible => match self.any_solution(model, first.nodes, BARE) {
                None => return Ok(first.into()),
                found => found,
            },
        };
        let options = SolveOptions { seconds: self.left(), start: start.as_deref(), ..*self.options };
        let second = self.solver.solve_with(model, &options, BARE, observer)?;
        Ok(match second.termination {
            Termination::Optimal | Termination::Stopped => second.into(),
            _ => Confirmed { outcome: with_plan(model, Termination::Stopped, start), doubt: Some(Doubt::Withdrawn) },
        })
    }

    /// A short search, or one as long as that of an "infeasible" that took `nodes` to reach.
    fn any_solution(&self, model: &Model, nodes: u64, setup: Setup) -> Option<Vec<f64>> {
        let seconds = self.left().min(OPINION_SECONDS + self.began.elapsed().as_secs_f64());
        let options = SolveOptions { seconds, nodes: Some(OPINION_NODES + nodes), ..SolveOptions::default() };
        self.solver.solve_with(&model.without_costs(), &options, setup, &mut ()).ok()?.values
    }

    /// Searches in one setup after another, until two verdicts stand that no plan refutes. Nothing is
    /// observed meanwhile, since a bound cannot be taken back. Gives up on a model that is hard.
    fn poll(&self, model: &Model) -> Option<Confirmed> {
        let sign = model.sense.sign();
        let nodes = Some(self.options.nodes.map_or(OPINION_NODES, |nodes| nodes.min(OPINION_NODES)));
        let origin = self.origin(model);
        let centred = model.counted_from(&origin);
        let start = self.options.start.map(|start| moved(start, -1.0, &origin));
        let (mut plans, mut opinions) = (Vec::<Plan>::new(), Vec::<Outcome>::new());
        for setup in [Setup::USUAL, BARE_AND_STRICT, STRICT, BARE] {
            let options = SolveOptions { seconds: self.left() / 4.0, nodes, start: start.as_deref(), ..*self.options };
            let Ok(mut outcome) = self.solver.solve_with(&centred, &options, setup, &mut ()) else { continue };
            if outcome.termination == Termination::Stopped && setup == Setup::USUAL {
                return None;
            }
            plans.extend(outcome.values.take().and_then(|values| self.polished(&centred, &values)));
            plans.sort_by(|one, other| other.is_exact.cmp(&one.is_exact).then(one.cost.total_cmp(&other.cost)));
            opinions.push(outcome);
            let standing = opinions.iter().filter(|opinion| self.stands(opinion, plans.first(), sign));
            if standing.count() >= 2 && plans.first().is_none_or(|best| best.is_exact) {
                break;
            }
        }
        let nodes = opinions.first()?.nodes;
        let standing = opinions.iter().find(|opinion| self.stands(opinion, plans.first(), sign));
        let (termination, bound) = standing.map_or((Termination::Stopped, None), |own| (own.termination, own.bound));
        let is_exact = plans.first().is_none_or(|best| best.is_exact);
        let doubt =
            if standing.is_none() { Some(Doubt::Withdrawn) } else { (!is_exact).then_some(Doubt::WithinTolerance) };
        let outcome = with_plan(model, termination, plans.first().map(|best| moved(&best.values, 1.0, &origin)));
        // Within the solver's rounding a bound is the plan's own cost.
        let bound = match (bound, outcome.objective) {
            (Some(bound), Some(objective)) if sign * (objective - bound) <= rounding(objective) => Some(objective),
            _ => bound,
        };
        Some(Confirmed { outcome: Outcome { bound, nodes, ..outcome }, doubt })
    }

    /// The relaxation's solution if an integer is huge in it, and else 0.
    fn origin(&self, model: &Model) -> Vec<f64> {
        let has_huge =
            |values: &[f64]| model.columns.iter().zip(values).any(|(own, at)| own.integer && at.abs() > HUGE);
        let relaxed = self.linear(&model.relaxed()).ok().and_then(|relaxed| relaxed.outcome.values);
        relaxed
            .filter(|values| has_huge(values))
            .map_or(vec![0.0; model.columns.len()], |values| model.rounded(&values))
    }

    /// Whether an opinion is a final one that fits the best plan known.
    fn stands(&self, opinion: &Outcome, best: Option<&Plan>, sign: f64) -> bool {
        match (opinion.termination, opinion.bound, best) {
            (Termination::Infeasible, _, None) => true,
            (Termination::Optimal, Some(bound), Some(best)) => {
                let (gap, rounding) = (best.cost - sign * bound, rounding(best.cost));
                gap >= -rounding && gap <= self.options.gap * best.cost.abs() + rounding
            }
            _ => false,
        }
    }

    /// The best plan with the integers of `values`, if there is one.
    fn polished(&self, model: &Model, values: &[f64]) -> Option<Plan> {
        let Confirmed { outcome, doubt } = self.linear(&model.with_integers_fixed(values)).ok()?;
        Some(Plan { cost: model.sense.sign() * outcome.objective?, values: outcome.values?, is_exact: doubt.is_none() })
    }
}

fn moved(values: &[f64], factor: f64, by: &[f64]) -> Vec<f64> {
    values.iter().zip(by).map(|(value, by)| value + factor * by).collect()
}

struct Plan {
    values: Vec<f64>,
    /// Smaller is better.
    cost: f64,
    /// Whether it holds without the help of a tolerance.
    is_exact: bool,
}

/// How far a solver's bound may lie from the cost that it stands for.
fn rounding(cost: f64) -> f64 {
    2e-6 + 1e-8 * cost.abs()
}
