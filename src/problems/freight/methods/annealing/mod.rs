//! Simulated annealing that takes cargo off some vehicles and sends it again by its cheapest paths.
//!
//! It settles only where the vehicles go. The model then loads them as well as can be, so the
//! annealing may simplify what waiting cargo costs.

mod fixing;
mod fleet;
mod moves;
mod parcels;
mod paths;
mod rides;
mod schedule;
mod setting;
mod state;

use super::bound::Relaxed;
use crate::algorithms::annealing::{self, Moves, Schedule};
use crate::mip::SolveOptions;
use crate::planning::{MethodError, Search};
use crate::problems::freight::Freight;
use crate::problems::freight::formulations::Network;
use crate::problems::freight::instance::Instance;
use crate::support::random::Random;
use paths::Router;
use setting::Setting;
use state::State;

/// Temperatures, as shares of the mean cost of a run: to start afresh, to rework the best state, and to end.
const HOT: f64 = 0.35;
const WARM: f64 = 0.13;
const COLD: f64 = 0.015;
/// The steps of one cooling, for each demand. The best of several such beats one that is as long as all.
const COOLING_STEPS: usize = 2500;
/// The share of the steps, and of the time, for coolings that start afresh. The rest rework the best of them.
const FRESH_SHARE: f64 = 0.65;
const WORK_A_JOURNEY: f64 = 1e-5;

pub struct Annealer<'a> {
    exact: &'a Network,
    setting: Setting<'a>,
    best: State,
    /// The profit of the last state that the model loaded, and how long that took.
    loaded: f64,
    loading_seconds: f64,
    /// The best solution of the model, and its objective.
    start: Option<(Vec<f64>, f64)>,
}

impl<'a> Annealer<'a> {
    /// The pools of `network` say which vehicles are alike, and `exact` loads them.
    pub fn new(instance: &'a Instance, network: &Network, exact: &'a Network) -> Self {
        let setting = Setting::new(instance, network);
        let best = State::empty(&setting);
        Self { exact, setting, best, loaded: 0.0, loading_seconds: 0.0, start: None }
    }

    /// Starts afresh, steered by the relaxation of the same `network`.
    pub fn follow(&mut self, network: &Network, relaxed: &Relaxed) {
        self.setting.follow(network, relaxed);
        (self.best, self.loaded) = (State::empty(&self.setting), 0.0);
    }

    pub fn into_start(self) -> Option<Vec<f64>> {
        self.start.map(|(values, _)| values)
    }

    /// Cools again and again, for about `steps`.
    pub fn run(&mut self, search: &mut Search<'_, Freight>, steps: usize) -> Result<(), MethodError> {
        let length = steps.min(COOLING_STEPS * self.setting.journeys.len());
        let coolings = if self.setting.promising.is_empty() { 0 } else { steps / length.max(1) };
        let [mut fresh, mut reheating] = [(&[HOT], "freight"), (&[WARM], "freight reheats")].map(|(heats, stream)| {
            let schedule = Schedule { heats, cold: COLD, first_moves: length, doublings: 0 };
            annealing::Annealer::new(schedule, self.setting.fleet.mean_cost, search.random(stream))
        });
        let (began, all_seconds) = (search.elapsed(), search.remaining());
        for done in 0..coolings {
            // The last state has yet to be loaded.
            let seconds = search.remaining() - 3.0 * self.loading_seconds;
            if search.finished() || seconds <= 0.0 {
                break;
            }
            let progress = (done as f64 / coolings as f64).max((search.elapsed() - began) / all_seconds);
            let (setting, afresh) = (&self.setting, progress < FRESH_SHARE);
            let annealer = if afresh { &mut fresh } else { &mut reheating };
            let [mut kept, mut state] = [(); 2].map(|()| State::empty(setting));
            if !afresh {
                [&mut kept, &mut state].into_iter().for_each(|state| state.copy_from(&self.best));
            }
            let router = Router::new(setting, &mut annealer.random);
            let (best, loaded, offset) = (&mut self.best, self.loaded, self.exact.model.offset);
            let mut cooling = Cooling { setting, router, state, kept, is_empty: afresh, best, loaded, offset };
            search.within(seconds, |search| annealer.cool(search, &mut cooling))?;
            self.load_best(search)?;
        }
        Ok(())
    }

    /// Solves the model with the best state's runs fixed, if that state is new.
    fn load_best(&mut self, search: &mut Search<'_, Freight>) -> Result<(), MethodError> {
        if self.best.profit() <= self.loaded {
            return Ok(());
        }
        let (instance, exact, began) = (search.instance, self.exact, search.elapsed());
        let model = fixing::with_runs_of(&self.best, &self.setting, exact);
        // A plan found as the time runs out is worth the moment that this small model takes.
        let options = SolveOptions {
            seconds: search.remaining().max(2.0),
            gap: 1e-4,
            nodes: Some(200),
            lean: true,
            ..SolveOptions::default()
        };
        let outcome = search.solve_restricted(&model, &options, |values| exact.decode(instance, values))?;
        if let Some(found) = outcome.values.zip(outcome.objective)
            && self.start.as_ref().is_none_or(|(_, best)| found.1 > *best)
        {
            self.start = Some(found);
        }
        (self.loaded, self.loading_seconds) = (self.best.profit(), self.loading_seconds.max(search.elapsed() - began));
        Ok(())
    }
}

struct Cooling<'s, 'a> {
    setting: &'s Setting<'a>,
    router: Router<'s, 'a>,
    state: State,
    kept: State,
    /// Whether no cargo has been sent yet.
    is_empty: bool,
    best: &'s mut State,
    loaded: f64,
    /// What the model's objective adds to a state's profit.
    offset: f64,
}

impl Moves<Freight> for Cooling<'_, '_> {
    fn try_move(&mut self, tolerated: f64, random: &mut Random) -> f64 {
        let Self { setting, router, state, kept, best, .. } = self;
        if moves::exchange(setting, state, tolerated, random) {
            state.settle(kept, true);
        }
        let waiting = match std::mem::take(&mut self.is_empty) {
            true => (0..setting.journeys.len()).collect(),
            false => moves::ruin(setting, state, router, random),
        };
        let needed = kept.profit() - tolerated;
        router.send_all(state, &waiting, needed, random);
        state.settle(kept, state.profit() > needed);
        if kept.profit() > best.profit() {
            best.copy_from(kept);
        }
        WORK_A_JOURNEY * waiting.len() as f64
    }

    /// Stops once the best state would close the gap, give or take what the annealing simplifies.
    fn review(&mut self, search: &mut Search<'_, Freight>, _: f64) -> Result<bool, MethodError> {
        search.catch_up();
        let objective = self.best.profit() + self.offset;
        let closes = |bound: f64| bound - objective <= 0.97 * search.limits.gap * objective.abs();
        Ok(self.best.profit() <= self.loaded || !search.bound().is_some_and(closes))
    }
}
