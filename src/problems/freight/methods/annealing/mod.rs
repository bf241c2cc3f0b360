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
/// The share of the steps, and of the time, for coolings that start afresh.
const FRESH_SHARE: f64 = 0.65;
/// Steps between looks at the clock.
const STRIDE: usize = 16;

pub struct Annealer<'a> {
    exact: &'a Network,
    setting: Setting<'a>,
    random: Random,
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
        let (best, random) = (State::empty(&setting), Random::new(0, "freight annealing"));
        Self { exact, setting, random, best, loaded: 0.0, loading_seconds: 0.0, start: None }
    }

    /// Starts afresh, steered by the relaxation of the same `network`.
    pub fn follow(&mut self, network: &Network, relaxed: &Relaxed) {
        self.setting.follow(network, relaxed);
        (self.best, self.loaded) = (State::empty(&self.setting), 0.0);
    }

    pub fn into_start(self) -> Option<Vec<f64>> {
        self.start.map(|(values, _)| values)
    }

    /// Cools again and again, for `steps` or `seconds`, whichever ends first.
    pub fn run(&mut self, search: &mut Search<'_, Freight>, steps: usize, seconds: f64) -> Result<(), MethodError> {
        let (began, length) = (search.elapsed(), steps.min(COOLING_STEPS * self.setting.journeys.len()));
        let coolings = if self.setting.promising.is_empty() { 0 } else { steps / length.max(1) };
        for cooling in 0..coolings {
            // The last state has yet to be loaded.
            let deadline = began + (0.98 * seconds - 3.0 * self.loading_seconds).max(0.5 * seconds);
            if search.finished() || search.elapsed() >= deadline {
                break;
            }
            let progress = (cooling as f64 / coolings as f64).max((search.elapsed() - began) / seconds);
            self.cool(search, progress < FRESH_SHARE, length, deadline);
            self.load_best(search)?;
        }
        Ok(())
    }

    /// Starts from nothing or from the best state, and is cold by the deadline.
    fn cool(&mut self, search: &Search<'_, Freight>, afresh: bool, steps: usize, deadline: f64) {
        let (setting, random, began) = (&self.setting, &mut self.random, search.elapsed());
        let mut router = Router::new(setting, random);
        let [mut kept, mut state] = [(); 2].map(|()| State::empty(setting));
        if !afresh {
            [&mut kept, &mut state].into_iter().for_each(|state| state.copy_from(&self.best));
        }
        let (hot, mut best, mut temperature) = (if afresh { HOT } else { WARM }, self.best.profit(), 0.0);
        for step in 0..steps {
            if step % STRIDE == 0 {
                let progress = (step as f64 / steps as f64).max((search.elapsed() - began) / (deadline - began));
                let good_enough = best > self.loaded && meets_gap(search, best + self.exact.model.offset);
                if search.elapsed() >= deadline || search.finished() || good_enough {
                    break;
                }
                temperature = setting.fleet.mean_cost * hot * (COLD / hot).powf(progress);
            }
            let [slack, loss] = [(); 2].map(|()| -temperature * (1.0 - random.uniform(0.0, 1.0)).ln());
            if moves::exchange(setting, &mut state, slack, random) {
                state.settle(&mut kept, true);
            }
            let waiting = if step == 0 && afresh {
                (0..setting.journeys.len()).collect()
            } else {
                moves::ruin(setting, &mut state, &mut router, random)
            };
            let needed = kept.profit() - loss;
            router.send_all(&mut state, &waiting, needed, random);
            state.settle(&mut kept, state.profit() > needed);
            if kept.profit() > best {
                best = kept.profit();
                self.best.copy_from(&kept);
            }
        }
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

/// Whether an objective would close the gap, give or take what the annealing simplifies.
fn meets_gap(search: &Search<'_, Freight>, objective: f64) -> bool {
    search.bound().is_some_and(|bound| bound - objective <= 0.97 * search.limits.gap * objective.abs())
}
