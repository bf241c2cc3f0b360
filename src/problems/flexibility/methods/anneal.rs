//! Simulated annealing on the setups.

use super::schedule::Schedule;
use super::{Search, best_plan};
use crate::algorithms::annealing::{self, Moves};
use crate::planning::MethodError;
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::formulations::pooled::Load;
use crate::problems::flexibility::instance::{Instance, Item, Links, Period, Plant, Setup};
use crate::problems::flexibility::plan::Plan;
use crate::support::grid::Grid;
use crate::support::random::Random;

/// Draws of a setup before settling for any.
const DRAWS: usize = 200;
/// The first round's moves for each possible setup. Later rounds are up to four times as long.
const MOVES_A_SETUP: usize = 20;
const DOUBLINGS: usize = 2;
/// The temperature falls from this share of a setup's price to this share of its bare cost.
const HEATS: &[f64] = &[0.3];
const COLDEST: f64 = 0.03;
/// The chance that a move looks for an item's second setup of a period.
const EXTRA_CHANCE: f64 = 0.7;
const WORK_A_SETUP: f64 = 6e-8;

pub struct Annealer<'a> {
    driver: annealing::Annealer,
    /// For rounds from other setups, which are good already. It cools over a narrower range.
    polisher: annealing::Annealer,
    pub state: State<'a>,
}

pub struct State<'a> {
    schedule: Schedule<'a>,
    with_transport: bool,
    cost: f64,
    best_cost: f64,
    pub best: Grid<Setup, bool>,
    pub best_loads: Vec<Load>,
}

impl<'a> Annealer<'a> {
    pub fn new(search: &Search<'a>, start: &Plan, with_transport: bool) -> Self {
        let instance = search.instance;
        let bare_cost = setup_price(instance, 0.0);
        let setup_price = setup_price(instance, start.overtime.copied().any(|time| time > 0.0).into());
        let cold = (COLDEST * bare_cost / setup_price).max(1e-3);
        let first_moves = MOVES_A_SETUP * start.setups.values().len();
        let cooling = annealing::Schedule { heats: HEATS, cold, first_moves, doublings: DOUBLINGS };
        // Members of a family share their plans, so they should not all search alike.
        let random = search.random(&format!("annealing {:?}", instance.link_budget));
        let state = State {
            schedule: Schedule::new(instance, with_transport),
            with_transport,
            cost: f64::INFINITY,
            best_cost: f64::INFINITY,
            best: start.setups.clone(),
            best_loads: Load::all_of(instance, &start.production()),
        };
        let narrow = annealing::Schedule { cold: COLDEST, doublings: 1, ..cooling };
        let polisher = annealing::Annealer::new(
            narrow,
            setup_price,
            search.random(&format!("polishing {:?}", instance.link_budget)),
        );
        Self { driver: annealing::Annealer::new(cooling, setup_price, random), polisher, state }
    }

    /// Heats the best schedule and cools it again. Returns whether that found a better one.
    pub fn round(&mut self, search: &mut Search<'_>) -> Result<bool, MethodError> {
        self.state.anneal(search, &mut self.driver)
    }

    /// Likewise from other setups. The best schedule stays unless that finds a better one.
    pub fn round_from(&mut self, search: &mut Search<'_>, setups: Grid<Setup, bool>) -> Result<bool, MethodError> {
        // A setup's time has the price of overtime only so far as the bound shows overtime to be unavoidable.
        let (instance, state) = (search.instance, &mut self.state);
        let overtime = best_plan(search).overtime.iter().map(|(slot, time)| time * instance.overtime_cost[slot]);
        let other_costs = search.objective().unwrap_or(0.0) - overtime.sum::<f64>();
        let scarcity = (search.bound().unwrap_or(0.0) / other_costs.max(1e-9) - 1.0).clamp(0.0, 1.0);
        self.polisher.resize(setup_price(instance, scarcity), MOVES_A_SETUP * setups.values().len());

        let kept = (state.best_cost, std::mem::replace(&mut state.best, setups), std::mem::take(&mut state.best_loads));
        state.anneal(search, &mut self.polisher)?;
        let has_gained = state.best_cost < kept.0 * (1.0 - 1e-9);
        if !has_gained {
            (state.best_cost, state.best, state.best_loads) = kept;
        }
        Ok(has_gained)
    }
}

/// What one more setup typically costs, with this part of the overtime that it displaces.
fn setup_price(instance: &Instance, scarcity: f64) -> f64 {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let displaced = mean(instance.overtime_cost.values()) * mean(instance.setup_time.values());
    (mean(instance.setup_cost.values()) + scarcity * displaced).max(1e-9)
}

impl Moves<Flexibility> for State<'_> {
    fn try_move(&mut self, tolerated: f64, random: &mut Random) -> f64 {
        self.make_move(random);
        if self.schedule.has_changes() {
            self.cost = self.schedule.keep_if_below(self.cost + tolerated).unwrap_or(self.cost);
        }
        if self.cost < self.best_cost - 1e-9 * self.best_cost.abs() {
            (self.best_cost, self.best, self.best_loads) =
                (self.cost, self.schedule.setups.clone(), self.schedule.loads());
        }
        WORK_A_SETUP * self.best.values().len() as f64
    }
}

impl State<'_> {
    fn anneal(&mut self, search: &mut Search<'_>, driver: &mut annealing::Annealer) -> Result<bool, MethodError> {
        self.schedule.set_all(&self.best);
        let Some(before) = self.schedule.keep_if_below(f64::INFINITY) else { return Ok(false) };
        (self.cost, self.best_cost, self.best_loads) = (before, before, self.schedule.loads());
        driver.cool(search, self)?;
        Ok(self.best_cost < before)
    }

    pub fn best_links(&self) -> Links {
        let instance = self.schedule.instance;
        Grid::from_fn(instance.allowed.shape(), |(item, plant)| {
            instance.periods().any(|period| self.best[(item, plant, period)])
        })
    }

    fn make_move(&mut self, random: &mut Random) {
        let (old, new) = (self.made_setup(random), self.any_setup(random));
        let (item, plant, period) = old;
        let near = self.period_near(period, random);
        match random.below(if self.with_transport { 10 } else { 9 }) {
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
            self.give_up_link(random);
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
    fn give_up_link(&mut self, random: &mut Random) {
        let uses = &self.schedule.link_uses;
        let used: Vec<(Item, Plant)> = uses.keys().filter(|link| uses[*link] > 0).collect();
        let drawn = (0..3).map(|_| used[random.below(used.len())]);
        if let Some((item, plant)) = drawn.min_by_key(|link| uses[*link]) {
            self.schedule.instance.periods().for_each(|period| self.schedule.set((item, plant, period), false));
        }
    }

    /// With the budget spent, mostly on a link that is already bought.
    fn any_setup(&self, random: &mut Random) -> Setup {
        let instance = self.schedule.instance;
        let prefers_bought =
            instance.link_budget.is_some_and(|budget| self.schedule.link_spend >= budget) && random.chance(0.5);
        self.draw(random, |schedule, (item, plant, period)| {
            !schedule.setups[(item, plant, period)]
                && instance.allowed[(item, plant)]
                && (!prefers_bought || schedule.link_uses[(item, plant)] > 0)
        })
    }

    /// Mostly one of an item that another plant makes then too: those are the ones worth moving.
    fn made_setup(&self, random: &mut Random) -> Setup {
        let prefers_extra = random.chance(EXTRA_CHANCE);
        let is_extra = |schedule: &Schedule<'_>, (item, plant, period): Setup| {
            schedule.instance.plants.all().any(|other| other != plant && schedule.setups[(item, other, period)])
        };
        let extra = self
            .draw(random, |schedule, setup| schedule.setups[setup] && (!prefers_extra || is_extra(schedule, setup)));
        if self.schedule.setups[extra] { extra } else { self.draw(random, |schedule, setup| schedule.setups[setup]) }
    }

    fn draw(&self, random: &mut Random, suits: impl Fn(&Schedule<'_>, Setup) -> bool) -> Setup {
        let [items, plants, horizon] = self.best.shape();
        let mut setup = (Item(0), Plant(0), Period(0));
        for _ in 0..DRAWS {
            let flat = random.below(items * plants * horizon);
            setup = (Item(flat % items), Plant(flat / items % plants), Period(flat / items / plants));
            if suits(&self.schedule, setup) {
                break;
            }
        }
        setup
    }

    fn period_near(&self, period: Period, random: &mut Random) -> Period {
        Period((period.0 + random.below(5)).saturating_sub(2).min(self.schedule.instance.horizon - 1))
    }
}
