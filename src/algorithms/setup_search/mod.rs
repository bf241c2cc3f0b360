//! Annealing over a model's setups, with the best quantities for each choice of them.
//!
//! Where capacity is tight, the worth of a setup lies in how the other lots can give way, which no rule of thumb
//! foresees. So each move solves the linear programme again. Every other cooling may pass limits at a penalty,
//! which adapts so that the search stays near their edge, where the good plans are.

mod completion;
mod moves;
mod switched;

use super::annealing::{Annealer, Moves, Schedule};
use super::labelled::Labelled;
use super::portfolio::Turn;
use crate::planning::{MethodError, Problem, Search};
use crate::support::random::Random;
pub use completion::Completion;
use moves::Map;
use switched::Switched;

/// Temperatures are shares of the mean setup cost. No one heat suits all instances.
const SCHEDULE: Schedule = Schedule { heats: &[0.1, 0.15, 0.4], cold: 0.02, first_moves: 0, doublings: 7 };
/// In the first cooling, for each setup that is made.
const MOVES_A_SETUP: usize = 40;
/// From this point of a cooling on, penalties only rise.
const LATE: f64 = 0.75;
/// New penalties follow the last only after this many times the work that those took.
const WORK_BETWEEN_PENALTIES: f64 = 5.0;
/// A cooling that ends this far above its start has lost its way, and one this far above the best plan is not continued.
const LOST: f64 = 0.03;
const ADRIFT: f64 = 0.01;
const WORK_A_MOVE: f64 = 3e-7;

pub struct SetupSearch {
    annealer: Annealer,
    coolings: usize,
    /// Every other cooling has mild penalties, unless one such has failed to find its way back within the limits.
    may_soften: bool,
    /// Where the next cooling starts, unless another step has found a better plan than `last_seen`.
    start: Option<Vec<bool>>,
    last_seen: Option<f64>,
}

struct State<'l, 'm, P: Problem> {
    labelled: &'l Labelled<'m, P>,
    map: Map,
    programme: Switched,
    flips: Vec<usize>,
    /// The cheapest solution within the limits since the last review, and the cost that the next must beat.
    found: Option<Vec<f64>>,
    to_beat: f64,
    next_penalties: f64,
}

impl SetupSearch {
    pub fn new<P: Problem>(search: &Search<'_, P>) -> Self {
        let annealer = Annealer::new(SCHEDULE, 0.0, search.random("setups"));
        Self { annealer, coolings: 0, may_soften: true, start: None, last_seen: None }
    }

    /// The next cooling starts from these decisions.
    pub fn start_from<P: Problem>(&mut self, search: &Search<'_, P>, decisions: Vec<bool>) {
        (self.start, self.last_seen) = (Some(decisions), search.objective());
    }

    /// Whether the last cooling ended near the best plan, so that the next goes on from there.
    pub fn is_promising(&self) -> bool {
        self.start.is_some()
    }

    /// One cooling: from the best plan if another step has improved it, and otherwise from where the last one ended.
    /// `relaxed` has a relaxation's value for each decision, or is empty.
    pub fn advance<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        labelled: &Labelled<'_, P>,
        relaxed: &[f64],
    ) -> Result<Turn, MethodError> {
        let Some(programme) = Switched::new(labelled) else { return Ok(Turn::Exhausted) };
        let mut state = State {
            labelled,
            map: Map::new(labelled, relaxed),
            programme,
            flips: Vec::new(),
            found: None,
            to_beat: f64::INFINITY,
            next_penalties: 0.0,
        };
        let taken = |values: Vec<f64>| labelled.decisions.iter().map(|own| values[own.column] > 0.5).collect();
        let is_current = search.objective() == self.last_seen;
        let own = self.start.take().filter(|own| is_current && own.len() == labelled.decisions.len());
        let starts = [own, search.plan().map(&labelled.encode).map(taken), Some(vec![true; labelled.decisions.len()])];
        // A start may leave some demand without a setup.
        if !starts.iter().flatten().any(|start| state.start_from(search, start)) {
            return Ok(if search.finished() { Turn::Again } else { Turn::Exhausted });
        }
        let made = state.programme.open.iter().filter(|open| **open).count();
        self.annealer.resize(state.programme.scale, MOVES_A_SETUP * (made + 1));
        let (start_cost, is_soft) = (state.programme.cost(), self.may_soften && self.coolings % 2 == 1);
        state.next_penalties = if is_soft { 0.0 } else { f64::INFINITY };
        if is_soft {
            state.programme.soften();
        }
        self.annealer.cool(search, &mut state)?;
        state.programme.prohibit_overloads();
        state.remember_if_best();
        state.offer(search);
        self.coolings += 1;
        self.may_soften &= !is_soft || state.programme.cost() < (1.0 + LOST) * start_cost;
        if search.objective().is_none_or(|best| state.programme.cost() < (1.0 + ADRIFT) * best) {
            self.start_from(search, state.programme.open);
        }
        Ok(Turn::Again)
    }
}

impl<P: Problem> State<'_, '_, P> {
    fn start_from(&mut self, search: &mut Search<'_, P>, decisions: &[bool]) -> bool {
        self.programme.set_all(decisions);
        let is_solved = self.programme.solve_afresh(search);
        self.to_beat = search.objective().unwrap_or(f64::INFINITY);
        self.remember_if_best();
        is_solved
    }

    fn remember_if_best(&mut self) {
        let cost = self.programme.cost();
        if self.programme.is_solved && cost < self.to_beat && self.programme.fits() {
            (self.to_beat, self.found) = (cost - 1e-8 * cost.abs(), Some(self.programme.values()));
        }
    }

    fn offer(&mut self, search: &mut Search<'_, P>) {
        if let Some(values) = self.found.take() {
            search.spend(1e-7 * values.len() as f64);
            // Rounding errors may spoil a solution. The checker then refuses it, and the search goes on.
            let _ = search.offer((self.labelled.decode)(&values));
        }
    }
}

impl<P: Problem> Moves<P> for State<'_, '_, P> {
    fn try_move(&mut self, tolerated: f64, random: &mut Random) -> f64 {
        self.map.propose(&self.programme.open, random, &mut self.flips);
        if !self.flips.is_empty() && self.programme.try_flips(&self.flips, tolerated) {
            self.remember_if_best();
        }
        WORK_A_MOVE + self.programme.simplex.take_work()
    }

    fn review(&mut self, search: &mut Search<'_, P>, progress: f64) -> Result<bool, MethodError> {
        self.offer(search);
        if search.work() >= self.next_penalties {
            self.programme.adapt_penalties(progress < LATE);
            self.remember_if_best();
            let work = self.programme.simplex.take_work();
            search.spend(work);
            self.next_penalties = search.work() + WORK_BETWEEN_PENALTIES * work;
        }
        Ok(true)
    }
}
