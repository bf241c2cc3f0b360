//! Simulated annealing over setups. Overloads are allowed at a price that rises while they last, and a linear
//! programme splits the lots of promising patterns to fit.

use super::Run;
use super::pattern::Pattern;
use crate::planning::MethodError;
use crate::problems::multistage::formulations::window::{ByStep, Window};
use crate::problems::multistage::instance::Component;
use crate::problems::multistage::methods::linear::Linear;
use crate::support::random::Random;

/// The temperature falls, and the overloads' prices adapt, this many times in a run.
const STAGES: usize = 400;
/// The last temperature, as a share of the mean setup cost.
const COLD: f64 = 0.02;
/// A penalty's change after a stage that ends with its slot overloaded, and after one that does not.
const PENALTY_RISE: f64 = 1.1;
const PENALTY_FALL: f64 = 0.97;
/// The least penalty, as a share of the setup costs for each unit of capacity.
const LEAST_PENALTY: f64 = 0.05;
/// A linear programme takes about as long as this many moves for each setup, so none follows another sooner.
const SWEEPS_BETWEEN_SPLITS: usize = 20;
/// A stage ends after this many moves, so that the clock is read.
const MOST_MOVES: usize = 50_000;

pub struct Annealing<'a> {
    window: &'a Window,
    random: Random,
    /// For a unit beyond each slot's limit.
    penalties: Vec<f64>,
    least_penalty: f64,
    mean_setup_cost: f64,
}

impl<'a> Annealing<'a> {
    pub fn new(window: &'a Window) -> Self {
        let setup_costs: f64 = window.cells().map(|(component, step)| window.items[component].setup_cost[step]).sum();
        let capacity: f64 = window.slots.iter().map(|slot| slot.capacity).sum();
        let least_penalty = (LEAST_PENALTY * setup_costs / capacity.max(1.0)).max(1e-9);
        Self {
            window,
            random: Random::new(0, "annealing"),
            penalties: vec![least_penalty; window.slots.len()],
            least_penalty,
            mean_setup_cost: setup_costs / window.cells().count() as f64,
        }
    }

    /// Cools from `heat` times a mean setup cost, over about `sweeps` moves for each setup.
    pub fn run(
        &mut self,
        search: &mut Run<'_>,
        linear: &mut Linear<'_>,
        start: ByStep<bool>,
        heat: f64,
        sweeps: usize,
    ) -> Result<(), MethodError> {
        let window = self.window;
        let mut pattern = Pattern::new(window, start);
        let moves = (sweeps * window.cells().count()).div_ceil(STAGES).min(MOST_MOVES);
        let mut next_split = 0;
        for stage in 0..STAGES {
            if search.finished() {
                break;
            }
            let temperature = self.mean_setup_cost * heat * (COLD / heat).powf(stage as f64 / STAGES as f64);
            let to_beat = search.objective().unwrap_or(f64::INFINITY);
            let best = self.wander(&mut pattern, temperature, moves, to_beat);
            if let Some(lots) = &best {
                search.offer(window.plan(lots))?;
            }
            let promising = best.as_ref().or((pattern.cost < to_beat).then_some(&pattern.lots));
            if let Some(lots) = promising.filter(|_| !window.slots.is_empty() && stage >= next_split) {
                linear.offer_setups(search, |component, step| lots[component][step] > 0.0)?;
                next_split = stage + SWEEPS_BETWEEN_SPLITS * STAGES / sweeps;
            }
            for ((penalty, slot), used) in self.penalties.iter_mut().zip(&window.slots).zip(&pattern.used) {
                let factor = if *used > slot.free + slot.overtime_limit { PENALTY_RISE } else { PENALTY_FALL };
                *penalty = (*penalty * factor).clamp(self.least_penalty, 1e6 * self.least_penalty);
            }
        }
        Ok(())
    }

    /// Moves at one temperature. Returns the cheapest lots on the way that fit and cost less than `to_beat`.
    fn wander(
        &mut self,
        pattern: &mut Pattern<'_>,
        temperature: f64,
        moves: usize,
        mut to_beat: f64,
    ) -> Option<ByStep> {
        let (mut current, mut best) = (self.value(pattern).0, None);
        for _ in 0..moves {
            self.disturb(pattern);
            pattern.update();
            let (value, fits) = self.value(pattern);
            if value > current && value - current > -temperature * self.random.uniform(0.0, 1.0).ln() {
                pattern.revert();
                continue;
            }
            pattern.keep();
            current = value;
            if fits && value < to_beat * (1.0 - 1e-9) {
                (to_beat, best) = (value, Some(pattern.lots.clone()));
            }
        }
        best
    }

    /// The cost with overtime and penalties, and whether there is no penalty.
    fn value(&self, pattern: &Pattern<'_>) -> (f64, bool) {
        let (mut value, mut fits) = (pattern.cost, true);
        for ((slot, used), penalty) in self.window.slots.iter().zip(&pattern.used).zip(&self.penalties) {
            if *used > slot.free {
                let beyond = (used - slot.free - slot.overtime_limit).max(0.0);
                value += slot.overtime_cost * (used - slot.free) + penalty * beyond;
                fits &= beyond == 0.0;
            }
        }
        (value, fits)
    }

    /// Adds, drops or shifts one setup, and perhaps those of the inputs that go with it.
    fn disturb(&mut self, pattern: &mut Pattern<'_>) {
        let steps = self.window.steps;
        let (component, step) = (Component(self.random.below(self.window.order.len())), self.random.below(steps));
        let other = step.wrapping_add_signed([-2, -1, -1, 1, 1, 2][self.random.below(6)]);
        let other = (other < steps && self.random.chance(0.6)).then_some(other);
        let (dropped, added) =
            if pattern.lots[component][step] > 0.0 { (Some(step), other) } else { (other, Some(step)) };
        let follow = [0.0, 0.7, 1.0][self.random.below(3)];
        self.change(pattern, component, (dropped, added), follow);
    }

    /// Passes the change on to each input with the chance `follow`.
    fn change(
        &mut self,
        pattern: &mut Pattern<'_>,
        component: Component,
        (dropped, added): (Option<usize>, Option<usize>),
        follow: f64,
    ) {
        for (step, open) in [(dropped, false), (added, true)] {
            step.inspect(|step| pattern.set(component, *step, open));
        }
        if follow == 0.0 || !pattern.is_changed(component) {
            return;
        }
        for link in &self.window.items[component].predecessors {
            let shifted =
                |step: Option<usize>| step.map(|step| step + link.shift).filter(|step| *step < self.window.steps);
            let (dropped, added) = (shifted(dropped), shifted(added));
            let goes_with = dropped.is_none_or(|step| pattern.lots[link.other][step] > 0.0);
            if goes_with && !pattern.is_changed(link.other) && self.random.chance(follow) {
                self.change(pattern, link.other, (dropped, added), follow);
            }
        }
    }
}
