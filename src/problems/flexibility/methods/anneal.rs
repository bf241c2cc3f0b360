//! Simulated annealing on the setups.

use super::schedule::Schedule;
use crate::problems::flexibility::formulations::assignment::Load;
use crate::problems::flexibility::instance::{Instance, Item, Links, Period, Plant, Setup};
use crate::problems::flexibility::plan::Plan;
use crate::support::grid::Grid;
use crate::support::random::Random;
use std::time::Instant;

/// Draws of a setup before settling for any.
const DRAWS: usize = 200;
/// The first round's moves for each possible setup. Later rounds are up to four times as long.
const MOVES_A_SETUP: usize = 20;
const DOUBLINGS: u32 = 2;
/// The temperature falls from this share of a setup's price to this share of its bare cost.
const HOTTEST: f64 = 0.3;
const COLDEST: f64 = 0.03;
/// The share of moves that look for an item's second setup of a period.
const EXTRA_SHARE: f64 = 0.7;

pub struct Annealer<'a> {
    schedule: Schedule<'a>,
    with_transport: bool,
    random: Random,
    hottest: f64,
    coldest: f64,
    rounds: u32,
    best_cost: f64,
    pub best: Grid<Setup, bool>,
    pub best_loads: Vec<Load>,
}

impl<'a> Annealer<'a> {
    pub fn new(instance: &'a Instance, start: &Plan, with_transport: bool) -> Self {
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let time_price = if start.overtime.values().iter().any(|time| *time > 0.0) {
            mean(instance.overtime_cost.values())
        } else {
            0.0
        };
        // What one more setup typically costs, with the overtime that it displaces.
        let setup_price =
            (mean(instance.setup_cost.values()) + time_price * mean(instance.setup_time.values())).max(1e-9);
        Self {
            schedule: Schedule::new(instance, with_transport),
            with_transport,
            // Members of a family share their plans, so they should not all search alike.
            random: Random::new(instance.link_budget.unwrap_or(0.0).to_bits(), "annealing"),
            hottest: HOTTEST * setup_price,
            coldest: (COLDEST * mean(instance.setup_cost.values())).max(1e-3 * setup_price),
            rounds: 0,
            best_cost: f64::INFINITY,
            best: start.setups.clone(),
            best_loads: Load::all_of(instance, &start.production()),
        }
    }

    /// Heats the best schedule and cools it again, faster if `seconds` are too few for all its moves.
    /// Returns whether that found a better one.
    pub fn round(&mut self, seconds: f64) -> bool {
        self.schedule.set_all(&self.best);
        let Some(mut cost) = self.schedule.keep_if_below(f64::INFINITY) else { return false };
        let before = cost;
        self.best_cost = cost;
        let moves = (self.best.values().len() * MOVES_A_SETUP) << self.rounds.min(DOUBLINGS);
        self.rounds += 1;
        let began = Instant::now();
        for step in 0..moves {
            let progress = (step as f64 / moves as f64).max(began.elapsed().as_secs_f64() / seconds.max(1e-9));
            if progress >= 1.0 {
                break;
            }
            let temperature = self.hottest * (self.coldest / self.hottest).powf(progress);
            self.make_move();
            let tolerated = -temperature * (1.0 - self.random.uniform(0.0, 1.0)).ln();
            if self.schedule.has_changes() {
                cost = self.schedule.keep_if_below(cost + tolerated).unwrap_or(cost);
            }
            if cost < self.best_cost - 1e-9 * self.best_cost.abs() {
                (self.best_cost, self.best, self.best_loads) =
                    (cost, self.schedule.setups.clone(), self.schedule.loads());
            }
        }
        self.best_cost < before
    }

    pub fn best_links(&self) -> Links {
        let instance = self.schedule.instance;
        Grid::from_fn(instance.allowed.shape(), |(item, plant)| {
            instance.periods().any(|period| self.best[(item, plant, period)])
        })
    }

    fn make_move(&mut self) {
        let (old, new) = (self.made_setup(), self.any_setup());
        let (item, plant, period) = old;
        let near = self.period_near(period);
        match self.random.below(if self.with_transport { 10 } else { 9 }) {
            0 | 1 => self.schedule.set(new, true),
            2 => self.schedule.set(old, false),
            3 => self.exchange(old, (new.0, plant, period)),
            4 => self.exchange(old, (item, plant, near)),
            5 => self.exchange(old, (item, new.1, near)),
            6 => self.exchange(old, (new.0, plant, near)),
            7 => self.exchange(old, new),
            8 => {
                // Hands the item's lot to another plant, whose own item it then helps with.
                self.exchange(old, (item, new.1, period));
                self.schedule.set((new.0, plant, period), true);
            }
            _ => self.swap_plants(plant, new.1, period),
        }
        if self.schedule.is_over_budget() {
            self.give_up_link();
        }
    }

    fn exchange(&mut self, old: Setup, new: Setup) {
        if !self.schedule.setups[new] {
            self.schedule.set(old, false);
            self.schedule.set(new, true);
        }
    }

    fn swap_plants(&mut self, first: Plant, second: Plant, period: Period) {
        for item in self.schedule.instance.items.all() {
            let (here, there) =
                (self.schedule.setups[(item, first, period)], self.schedule.setups[(item, second, period)]);
            self.schedule.set((item, first, period), there);
            self.schedule.set((item, second, period), here);
        }
    }

    /// Drops the least used of three random links, with all its setups.
    fn give_up_link(&mut self) {
        let uses = &self.schedule.link_uses;
        let used: Vec<(Item, Plant)> = uses.keys().filter(|link| uses[*link] > 0).collect();
        let drawn = (0..3).map(|_| used[self.random.below(used.len())]);
        if let Some((item, plant)) = drawn.min_by_key(|link| uses[*link]) {
            self.schedule.instance.periods().for_each(|period| self.schedule.set((item, plant, period), false));
        }
    }

    /// With the budget spent, mostly on a link that is already bought.
    fn any_setup(&mut self) -> Setup {
        let instance = self.schedule.instance;
        let prefers_bought =
            instance.link_budget.is_some_and(|budget| self.schedule.link_spend >= budget) && self.random.chance(0.5);
        self.draw(|schedule, (item, plant, period)| {
            !schedule.setups[(item, plant, period)]
                && instance.allowed[(item, plant)]
                && (!prefers_bought || schedule.link_uses[(item, plant)] > 0)
        })
    }

    /// Mostly one of an item that another plant makes then too: those are the ones worth moving.
    fn made_setup(&mut self) -> Setup {
        let prefers_extra = self.random.chance(EXTRA_SHARE);
        let is_extra = |schedule: &Schedule<'_>, (item, plant, period): Setup| {
            schedule.instance.plants.all().any(|other| other != plant && schedule.setups[(item, other, period)])
        };
        let extra =
            self.draw(|schedule, setup| schedule.setups[setup] && (!prefers_extra || is_extra(schedule, setup)));
        if self.schedule.setups[extra] { extra } else { self.draw(|schedule, setup| schedule.setups[setup]) }
    }

    fn draw(&mut self, suits: impl Fn(&Schedule<'_>, Setup) -> bool) -> Setup {
        let [items, plants, horizon] = self.best.shape();
        let mut setup = (Item(0), Plant(0), Period(0));
        for _ in 0..DRAWS {
            let flat = self.random.below(items * plants * horizon);
            setup = (Item(flat % items), Plant(flat / items % plants), Period(flat / items / plants));
            if suits(&self.schedule, setup) {
                break;
            }
        }
        setup
    }

    fn period_near(&mut self, period: Period) -> Period {
        Period((period.0 + self.random.below(5)).saturating_sub(2).min(self.schedule.instance.horizon - 1))
    }
}
