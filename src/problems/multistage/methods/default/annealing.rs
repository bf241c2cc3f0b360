//! Annealing over patterns of setups, whose lots are never split. A move takes a microsecond or so at any size.
//! Overloads are allowed at a price that rises while they last, and a linear programme splits promising lots to fit.

use super::Run;
use super::pattern::Pattern;
use crate::algorithms::annealing::{Annealer, Moves, Schedule};
use crate::algorithms::portfolio::Turn;
use crate::algorithms::setup_search::Completion;
use crate::planning::MethodError;
use crate::problems::multistage::Multistage;
use crate::problems::multistage::formulations::{ByStep, Slot, Window};
use crate::problems::multistage::instance::Component;
use crate::support::random::Random;

/// Temperatures are shares of the mean setup cost. The first cooling makes this many moves for each setup.
const HEATS: &[f64] = &[0.15, 0.3, 0.5];
const COLD: f64 = 0.02;
const FIRST_SWEEPS: usize = 100;
const DOUBLINGS: usize = 5;
/// A penalty's change after a stage that ends with its slot overloaded, and after one that does not.
const PENALTY_RISE: f64 = 1.3;
const PENALTY_FALL: f64 = 0.94;
/// From this point of a cooling on, penalties only rise.
const LATE: f64 = 0.5;
/// The least penalty, as a share of the setup costs for each unit of capacity.
const LEAST_PENALTY: f64 = 0.05;
/// With more, copying each best pattern and splitting its lots would cost more than the moves. Lots are then small
/// beside the capacity, and fit well enough whole.
const FEW_COMPONENTS: usize = 150;
const WORK_A_VISIT: f64 = 3e-9;

pub struct PatternSearch<'s, 'm> {
    annealer: Annealer,
    state: State<'s, 'm>,
    /// Where the next cooling starts, if not from the best plan.
    pub start: Option<ByStep<bool>>,
}

struct State<'s, 'm> {
    window: &'s Window,
    completion: &'s Completion<'s, 'm, Multistage>,
    pattern: Pattern<'s>,
    penalties: Vec<f64>,
    least_penalty: f64,
    /// The cheapest lots without penalty since the last review, and the cost that the next must beat.
    found: Option<ByStep>,
    to_beat: f64,
    /// No linear programme follows another before the moves have had twice its work.
    next_split: f64,
}

impl<'s, 'm> PatternSearch<'s, 'm> {
    pub fn new(search: &Run<'_>, window: &'s Window, completion: &'s Completion<'s, 'm, Multistage>) -> Self {
        let setup_costs: f64 = window.cells().map(|(component, step)| window.items[component].setup_cost[step]).sum();
        let (capacity, cells) = (window.slots.iter().map(|slot| slot.capacity).sum::<f64>(), window.cells().count());
        let least_penalty = (LEAST_PENALTY * setup_costs / capacity.max(1.0)).max(1e-9);
        let schedule = Schedule { heats: HEATS, cold: COLD, first_moves: FIRST_SWEEPS * cells, doublings: DOUBLINGS };
        let state = State {
            window,
            completion,
            pattern: Pattern::new(window, window.filled(true)),
            penalties: vec![least_penalty; window.slots.len()],
            least_penalty,
            found: None,
            to_beat: f64::INFINITY,
            next_split: 0.0,
        };
        let annealer = Annealer::new(schedule, setup_costs / cells as f64, search.random("annealing"));
        Self { annealer, state, start: None }
    }

    pub fn advance(&mut self, search: &mut Run<'_>) -> Result<Turn, MethodError> {
        let (window, state) = (self.state.window, &mut self.state);
        let of_best = || Some(window.lots(search.plan()?).map(|lots| lots.iter().map(|lot| *lot > 0.0).collect()));
        if let Some(start) = self.start.take().or_else(of_best) {
            state.pattern = Pattern::new(window, start);
        }
        state.pattern.set_penalties(&state.penalties);
        state.to_beat = search.objective().unwrap_or(f64::INFINITY);
        self.annealer.cool(search, state)?;
        state.split(search, &state.pattern.lots.clone());
        Ok(Turn::Again)
    }
}

impl Moves<Multistage> for State<'_, '_> {
    fn try_move(&mut self, tolerated: f64, random: &mut Random) -> f64 {
        let limit = self.pattern.cost + self.pattern.penalty + tolerated;
        self.disturb(random);
        self.pattern.update();
        let value = self.pattern.cost + self.pattern.penalty;
        if value > limit {
            self.pattern.revert();
        } else {
            self.pattern.keep();
            if value < self.to_beat * (1.0 - 1e-9)
                && self.window.order.len() <= FEW_COMPONENTS
                && let Some(cost) = self.true_cost().filter(|cost| *cost < self.to_beat)
            {
                (self.to_beat, self.found) = (cost, Some(self.pattern.lots.clone()));
            }
        }
        WORK_A_VISIT * (40 + std::mem::take(&mut self.pattern.effort)) as f64
    }

    fn review(&mut self, search: &mut Run<'_>, progress: f64) -> Result<bool, MethodError> {
        let is_best = self.true_cost().is_some_and(|cost| cost < self.to_beat);
        let found = if is_best { Some(self.pattern.lots.clone()) } else { None }.or(self.found.take());
        if let Some(lots) = &found {
            search.offer(self.window.plan(lots))?;
        }
        let is_promising = found.is_some() || self.pattern.cost < self.to_beat;
        if is_promising && search.work() >= self.next_split {
            self.split(search, &found.unwrap_or_else(|| self.pattern.lots.clone()));
        }
        for ((penalty, slot), used) in self.penalties.iter_mut().zip(&self.window.slots).zip(&self.pattern.used) {
            let is_underpriced =
                *used > slot.free + if *penalty < slot.overtime_cost { 0.0 } else { slot.overtime_limit };
            let factor = match (is_underpriced, progress < LATE) {
                (true, _) => PENALTY_RISE,
                (false, true) => PENALTY_FALL,
                (false, false) => 1.0,
            };
            *penalty = (*penalty * factor).clamp(self.least_penalty, 1e8 * self.least_penalty);
        }
        self.pattern.set_penalties(&self.penalties);
        (self.found, self.to_beat) = (None, search.objective().unwrap_or(f64::INFINITY));
        Ok(true)
    }
}

impl State<'_, '_> {
    /// With overtime at its price. None if a slot is beyond its limit.
    fn true_cost(&self) -> Option<f64> {
        let overtime = |(slot, used): (&Slot, &f64)| {
            (*used <= slot.free + slot.overtime_limit).then(|| slot.overtime_cost * (used - slot.free).max(0.0))
        };
        Some(self.pattern.cost + self.window.slots.iter().zip(&self.pattern.used).map(overtime).sum::<Option<f64>>()?)
    }

    fn split(&mut self, search: &mut Run<'_>, lots: &ByStep) {
        if !self.window.slots.is_empty() && self.window.order.len() <= FEW_COMPONENTS {
            let before = search.work();
            self.completion.offer(search, &lots.values().iter().flatten().map(|lot| *lot > 0.0).collect::<Vec<_>>());
            self.next_split = search.work() + 2.0 * (search.work() - before);
        }
    }

    /// Adds, drops or shifts one setup, and perhaps those of the inputs that go with it.
    fn disturb(&mut self, random: &mut Random) {
        let steps = self.window.steps;
        let (component, step) = (Component(random.below(self.window.order.len())), random.below(steps));
        let other = step.wrapping_add_signed([-2, -1, -1, 1, 1, 2][random.below(6)]);
        let other = (other < steps && random.chance(0.6)).then_some(other);
        let (dropped, added) =
            if self.pattern.lots[component][step] > 0.0 { (Some(step), other) } else { (other, Some(step)) };
        let follow = [0.0, 0.7, 1.0][random.below(3)];
        self.change(random, component, [dropped, added], follow);
    }

    /// Passes the change on to each input with the chance `follow`.
    fn change(&mut self, random: &mut Random, component: Component, [dropped, added]: [Option<usize>; 2], follow: f64) {
        for (step, open) in [(dropped, false), (added, true)] {
            step.inspect(|step| self.pattern.set(component, *step, open));
        }
        if follow == 0.0 || !self.pattern.is_changed(component) {
            return;
        }
        for link in &self.window.items[component].predecessors {
            let shifted =
                |step: Option<usize>| step.map(|step| step + link.shift).filter(|step| *step < self.window.steps);
            let (dropped, added) = (shifted(dropped), shifted(added));
            let goes_with = dropped.is_none_or(|step| self.pattern.lots[link.other][step] > 0.0);
            if goes_with && !self.pattern.is_changed(link.other) && random.chance(follow) {
                self.change(random, link.other, [dropped, added], follow);
            }
        }
    }
}
