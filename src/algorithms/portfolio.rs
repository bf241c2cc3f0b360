//! A method as steps that take turns: some look for plans, some prove bounds, and the solver may search the whole
//! model meanwhile. With several threads, the first proves bounds and the others look for plans.

use super::labelled::Labelled;
use super::sharing::{Shares, Standing, TREES_WEIGHT, turn_seconds};
use crate::mip::{SolveOptions, Solver};
use crate::planning::{MethodError, Problem, Search};

const SOLVER: &str = "the solver on the whole model";
/// CBC cannot be paused for the other steps, so it waits this many times as long for its start.
const UNINTERRUPTED_WAIT: f64 = 4.0;
/// It would end a tree's search for good, so there it is only a last resort.
const WAIT_FOR_A_TREE: f64 = 1000.0;
/// Where other threads look for plans, the leader does so only when its bounds have little to give.
const RESERVES_WEIGHT: f64 = 0.15;
const RESTARTS_WEIGHT: f64 = 2.0;
/// Of the time so far. Near the end, ever shorter turns would be of no use.
const SHORTEST_TURN: f64 = 0.15;
/// The part of its gap that the other steps must close before a young search of the solver's starts again.
const OUTDATED: f64 = 0.25;
/// It is young for this much work, or for as much as came before it.
const YOUTH: f64 = 3.0;

/// What a step says after its turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Turn {
    Again,
    /// This step has nothing more to give.
    Exhausted,
    /// Nor has any other: the search is complete, or has reached its limit of nodes.
    Concluded,
}

type Advance<'s, 'a, P> = Box<dyn FnMut(&mut Search<'a, P>) -> Result<Turn, MethodError> + 's>;
type Build<'s, 'a, P> = &'s dyn Fn(&mut Search<'a, P>) -> Result<Labelled<'s, P>, MethodError>;

struct Step<'s, 'a, P: Problem> {
    name: &'static str,
    proves: bool,
    /// How many steps it counts as.
    weight: f64,
    first_turn: f64,
    advance: Advance<'s, 'a, P>,
}

/// The whole model for the solver, which is built only when its turn comes.
pub struct Whole<'s, 'a, P: Problem> {
    /// About the work of building it and solving its first relaxation.
    pub first_turn: f64,
    /// From a start with a wider gap than this, the solver's heuristics and restarts would only take its time.
    pub lean_above_gap: f64,
    pub build: Build<'s, 'a, P>,
}

pub struct Portfolio<'s, 'a, P: Problem> {
    steps: Vec<Step<'s, 'a, P>>,
    shares: Shares,
    /// None where the solver takes no part.
    solvers_first_turn: Option<f64>,
    is_concluded: bool,
}

impl<'s, 'a, P: Problem> Portfolio<'s, 'a, P> {
    pub fn new() -> Self {
        Self { steps: Vec::new(), shares: Shares::default(), solvers_first_turn: None, is_concluded: false }
    }

    /// Adds a step that looks for plans. `first_turn` is about the work that it starts with.
    pub fn plans(
        &mut self,
        name: &'static str,
        first_turn: f64,
        advance: impl FnMut(&mut Search<'a, P>) -> Result<Turn, MethodError> + 's,
    ) {
        self.steps.push(Step { name, proves: false, weight: 1.0, first_turn, advance: Box::new(advance) });
    }

    /// Adds a step that looks for plans from a new start each time. Its gains come by chance, so it may go long without.
    pub fn restarts(
        &mut self,
        name: &'static str,
        advance: impl FnMut(&mut Search<'a, P>) -> Result<Turn, MethodError> + 's,
    ) {
        self.steps.push(Step {
            name,
            proves: false,
            weight: RESTARTS_WEIGHT,
            first_turn: 0.0,
            advance: Box::new(advance),
        });
    }

    pub fn bounds(
        &mut self,
        name: &'static str,
        first_turn: f64,
        advance: impl FnMut(&mut Search<'a, P>) -> Result<Turn, MethodError> + 's,
    ) {
        self.steps.push(Step { name, proves: true, weight: 1.0, first_turn, advance: Box::new(advance) });
    }

    /// Adds a search tree, which takes the solver's place. While it lasts, the solver counts as any other step.
    pub fn tree(
        &mut self,
        name: &'static str,
        advance: impl FnMut(&mut Search<'a, P>) -> Result<Turn, MethodError> + 's,
    ) {
        self.steps.push(Step { name, proves: true, weight: TREES_WEIGHT, first_turn: 0.0, advance: Box::new(advance) });
    }

    /// Gives turns until the search is over. Once the solver has begun, it pauses for the other steps' turns.
    pub fn run(mut self, search: &mut Search<'a, P>, whole: Option<Whole<'s, 'a, P>>) -> Result<(), MethodError> {
        let whole = whole.filter(|_| search.leads());
        if !search.leads() {
            self.steps.retain(|step| !step.proves);
        }
        let leaves_plans_to_others = search.leads() && search.threads() > 1;
        for step in &self.steps {
            let number = self.shares.open(step.first_turn);
            self.shares
                .favour(number, if leaves_plans_to_others && !step.proves { RESERVES_WEIGHT } else { step.weight });
        }
        let Some(whole) = whole else { return self.take_turns(search) };
        self.shares.open(0.0);
        self.solvers_first_turn = Some(whole.first_turn);
        self.seat_solver(search);
        self.take_turns(search)?;
        while !self.is_concluded && !search.finished() {
            self.solve(search, &whole)?;
        }
        Ok(())
    }

    /// Sets the solver's share and its wait. It takes the place of a tree once no other is left.
    fn seat_solver(&mut self, search: &Search<'_, P>) {
        let (solver, Some(first_turn)) = (self.steps.len(), self.solvers_first_turn) else { return };
        let has_tree = (0..solver).any(|step| self.steps[step].weight == TREES_WEIGHT && self.shares.is_open(step));
        let wait = match search.solver.untuned() == Solver::Cbc {
            true if has_tree => WAIT_FOR_A_TREE,
            true => UNINTERRUPTED_WAIT,
            false => 1.0,
        };
        self.shares.expect(solver, wait * TREES_WEIGHT * first_turn);
        self.shares.favour(solver, if has_tree { 1.0 } else { TREES_WEIGHT });
    }

    /// Returns when it is the solver's turn, or nobody's.
    fn take_turns(&mut self, search: &mut Search<'a, P>) -> Result<(), MethodError> {
        while !self.is_concluded && !search.finished() {
            let Some(number) = self.shares.next().filter(|number| *number < self.steps.len()) else { break };
            search.catch_up();
            let (step, before) = (&mut self.steps[number], Standing::of(search));
            let seconds = turn_seconds(search).max(SHORTEST_TURN * search.elapsed());
            search.step(step.name);
            let turn = search.within(seconds, &mut step.advance)?;
            before.book(search, &mut self.shares, number);
            match turn {
                Turn::Again => {}
                Turn::Exhausted => {
                    self.shares.close(number);
                    self.seat_solver(search);
                }
                Turn::Concluded => self.is_concluded = true,
            }
        }
        Ok(())
    }

    fn solve(&mut self, search: &mut Search<'a, P>, whole: &Whole<'s, 'a, P>) -> Result<(), MethodError> {
        search.catch_up();
        let (number, mut before) = (self.steps.len(), Standing::of(search));
        let young_until = search.work() + YOUTH.max(search.work());
        let Labelled { model, encode, decode, .. } = (whole.build)(search)?;
        if search.finished() {
            return Ok(());
        }
        search.step(SOLVER);
        let start = search.plan().map(&encode);
        let lean = search.gap().is_some_and(|gap| gap > whole.lean_above_gap);
        let options = SolveOptions { lean, ..search.solve_options(start.as_deref()) };
        let (mut is_outdated, mut gained_beside) = (false, 0.0);
        let mut pause = |search: &mut Search<'a, P>| {
            // The solver calls often, and mostly with nothing done since.
            if before.has_worked(search) {
                before.book(search, &mut self.shares, number);
                let known = search.objective();
                self.take_turns(search)?;
                search.catch_up();
                search.step(SOLVER);
                before = Standing::of(search);
                gained_beside += known.zip(search.objective()).map_or(0.0, |(known, now)| (known - now).abs());
                let gap =
                    search.objective().zip(search.bound()).map_or(f64::INFINITY, |(plan, bound)| (plan - bound).abs());
                is_outdated = search.work() < young_until && gained_beside > OUTDATED * (gained_beside + gap);
            }
            Ok(!self.is_concluded && !is_outdated)
        };
        search.solve_with_pauses(&model, &options, &decode, &mut pause)?;
        self.is_concluded |= !is_outdated;
        Ok(())
    }
}
