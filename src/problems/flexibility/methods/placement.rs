//! Turns loads, which say nothing of plants, into setups: annealing chooses their plants and the links.
//!
//! On like plants only transport depends on that choice. The oldest lots are shipped first. A period's demand pays the rates
//! of the lot that serves most of it, less what each other lot saves by serving the customers that are nearer to it.

use super::Search;
use crate::algorithms::annealing::{Annealer, Moves, Schedule};
use crate::algorithms::assignment::assign;
use crate::planning::{MethodError, Verdict};
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::formulations::pooled::{Detours, Load};
use crate::problems::flexibility::instance::{Instance, Item, Links, Period, Plant, Setup};
use crate::problems::flexibility::plan::NEGLIGIBLE;
use crate::support::grid::Grid;
use crate::support::random::Random;
use std::collections::VecDeque;

/// Of a load's mean detours.
const HEATS: &[f64] = &[0.05];
const COLD: f64 = 0.002;
const MOVES_A_LOAD: usize = 60;
/// The chance that a move changes the links, where the budget binds.
const RELINK_CHANCE: f64 = 0.25;
const WORK_A_LOOK_UP: f64 = 4e-9;

/// What two loads save together, by the plant of each.
struct Saving {
    loads: [usize; 2],
    by_plants: Grid<(Plant, Plant), f64>,
}

#[derive(Clone)]
struct Choice {
    plant_of: Vec<Plant>,
    links: Links,
    cost: f64,
}

pub struct Placement<'l> {
    instance: &'l Instance,
    loads: &'l [Load],
    by_period: Grid<Period, Vec<usize>>,
    own_costs: Grid<(usize, Plant), f64>,
    savings: Vec<Saving>,
    /// The savings that each load has a part in.
    savings_of: Vec<Vec<usize>>,
    /// For each lot on a plant without its link.
    penalty: f64,
    present: Choice,
    best: Choice,
}

/// The setups of the cheapest placement found, unless it lacks a link. It starts from the best of `known_links`, and takes
/// `effort` times its usual moves.
pub fn place(
    search: &mut Search<'_>,
    detours: &Detours<'_>,
    loads: &[Load],
    known_links: &[Links],
    effort: usize,
) -> Result<Option<Grid<Setup, bool>>, MethodError> {
    let instance = detours.instance;
    let mut placement = Placement::new(detours, loads);
    if placement.by_period.values().iter().any(|own| own.len() > instance.plants.len()) || loads.is_empty() {
        return Ok(None);
    }
    for links in if instance.binding_budget().is_some() { known_links } else { std::slice::from_ref(&instance.allowed) }
    {
        let mut choice = Choice { links: links.clone(), ..placement.present.clone() };
        instance.periods().chain(instance.periods()).for_each(|period| placement.reassign(&mut choice, period));
        placement.consider(choice, 0.0);
    }
    let scale = placement.own_costs.copied().sum::<f64>() / placement.own_costs.values().len() as f64;
    let schedule =
        Schedule { heats: HEATS, cold: COLD, first_moves: effort * MOVES_A_LOAD * loads.len(), doublings: 0 };
    let random = search.random(&format!("placement {}", search.work()));
    Annealer::new(schedule, scale, random).cool(search, &mut placement)?;

    let mut setups = instance.setup_cost.map(|_| false);
    for (load, plant) in loads.iter().zip(&placement.best.plant_of) {
        load.lots.iter().for_each(|(item, _)| setups[(*item, *plant, load.period)] = true);
    }
    Ok(Some(setups).filter(|_| placement.best.cost < placement.penalty))
}

impl<'l> Placement<'l> {
    fn new(detours: &Detours<'l>, loads: &'l [Load]) -> Self {
        let instance = detours.instance;
        let by_period = Grid::from_fn([instance.horizon], |period| {
            (0..loads.len()).filter(|load| loads[*load].period == period).collect()
        });
        let widest = instance.items.all().map(|item| detours.widest[item] * instance.demand_from(item, Period(0)));
        let present =
            Choice { plant_of: vec![Plant(0); loads.len()], links: instance.allowed.clone(), cost: f64::INFINITY };
        let mut placement = Self {
            instance,
            loads,
            by_period,
            own_costs: Grid::filled([loads.len(), instance.plants.len()], 0.0),
            savings: Vec::new(),
            savings_of: vec![Vec::new(); loads.len()],
            penalty: 1.0 + 10.0 * widest.sum::<f64>(),
            best: present.clone(),
            present,
        };
        for item in instance.items.all() {
            let mut shelf = VecDeque::new();
            for period in instance.periods() {
                let lot = |load: &usize| loads[*load].lots.iter().find(|lot| lot.0 == item).map(|lot| (*load, lot.1));
                let mut lots: Vec<(usize, f64)> = placement.by_period[period].iter().filter_map(lot).collect();
                lots.sort_by(|one, other| one.1.total_cmp(&other.1));
                shelf.extend(lots);
                placement.price_demand(
                    detours,
                    (item, period),
                    &take(&mut shelf, instance.period_demand(item, period)),
                );
            }
        }
        placement
    }

    /// `sources` are the loads that serve the place, with their quantities.
    fn price_demand(&mut self, detours: &Detours<'_>, place: (Item, Period), sources: &[(usize, f64)]) {
        let Some(&(main, _)) = sources.iter().max_by(|one, other| one.1.total_cmp(&other.1)) else { return };
        for plant in self.instance.plants.all() {
            self.own_costs[(main, plant)] += detours.of_plant(place, plant, f64::INFINITY);
        }
        for &(other, quantity) in sources.iter().filter(|(load, _)| *load != main) {
            let by_plants = Grid::from_fn([self.instance.plants.len(); 2], |(mains, others)| {
                let orders = detours.orders(place, mains).zip(detours.orders(place, others));
                let mut gains: Vec<(f64, f64)> = orders.map(|(main, other)| (main.1 - other.1, main.0)).collect();
                gains.sort_by(|one, other| other.0.total_cmp(&one.0));
                take(&mut gains.into(), quantity).iter().map(|(gain, units)| gain * units).sum()
            });
            [main, other].iter().for_each(|load| self.savings_of[*load].push(self.savings.len()));
            self.savings.push(Saving { loads: [main, other], by_plants });
        }
    }

    fn cost_alone(&self, links: &Links, load: usize, plant: Plant) -> f64 {
        let unlinked = self.loads[load].lots.iter().filter(|(item, _)| !links[(*item, plant)]).count();
        self.own_costs[(load, plant)] + 2.0 * self.penalty * unlinked as f64
    }

    /// Gives the period's loads their best plants, with the other periods' as they are.
    fn reassign(&self, choice: &mut Choice, period: Period) {
        let loads = &self.by_period[period];
        let costs = Grid::from_fn([loads.len(), self.instance.plants.len()], |(task, plant): (usize, Plant)| {
            let plant_of = |load: usize| if load == loads[task] { plant } else { choice.plant_of[load] };
            let savings = self.savings_of[loads[task]].iter().map(|saving| &self.savings[*saving]);
            let saved: f64 = savings.map(|own| own.by_plants[(plant_of(own.loads[0]), plant_of(own.loads[1]))]).sum();
            self.cost_alone(&choice.links, loads[task], plant) - saved
        });
        let assignment = assign(loads.len(), self.instance.plants.len(), |task, plant| costs[(task, Plant(plant))]);
        loads.iter().zip(assignment.worker_of).for_each(|(load, plant)| choice.plant_of[*load] = Plant(plant));
    }

    fn consider(&mut self, mut choice: Choice, tolerated: f64) {
        let own = choice.plant_of.iter().enumerate().map(|(load, plant)| self.cost_alone(&choice.links, load, *plant));
        let saved = self
            .savings
            .iter()
            .map(|own| own.by_plants[(choice.plant_of[own.loads[0]], choice.plant_of[own.loads[1]])]);
        choice.cost = own.sum::<f64>() - saved.sum::<f64>();
        if choice.cost < self.best.cost {
            self.best.clone_from(&choice);
        }
        if choice.cost <= self.present.cost + tolerated {
            self.present = choice;
        }
    }

    fn swap_plants(&self, choice: &mut Choice, plants: [Plant; 2], periods: std::ops::Range<usize>) {
        for load in periods.flat_map(|period| &self.by_period[Period(period)]) {
            let own = &mut choice.plant_of[*load];
            *own = if *own == plants[0] {
                plants[1]
            } else if *own == plants[1] {
                plants[0]
            } else {
                *own
            };
        }
    }

    /// Buys the links that the period's loads need, and gives up others, the least used of a few, to pay for them.
    fn relink(&self, choice: &mut Choice, period: Period, random: &mut Random) -> Option<()> {
        let (instance, mut uses) = (self.instance, choice.links.map(|_| 0));
        for (load, plant) in self.loads.iter().zip(&choice.plant_of) {
            for link in load.lots.iter().map(|(item, _)| (*item, *plant)).filter(|link| instance.allowed[*link]) {
                choice.links[link] |= load.period == period;
                uses[link] += if load.period == period { instance.horizon } else { 1 };
            }
        }
        let mut bought: Vec<(Item, Plant)> = choice.links.keys().filter(|link| choice.links[*link]).collect();
        while !Verdict::at_most(bought.iter().map(|link| instance.link_cost[*link]).sum(), instance.link_budget?) {
            let drawn = (0..4).map(|_| random.below(bought.len())).min_by_key(|drawn| uses[bought[*drawn]])?;
            choice.links[bought.swap_remove(drawn)] = false;
        }
        Some(())
    }
}

impl Moves<Flexibility> for Placement<'_> {
    fn try_move(&mut self, tolerated: f64, random: &mut Random) -> f64 {
        let (instance, mut choice) = (self.instance, self.present.clone());
        let (plants, horizon) = (instance.plants.len(), instance.horizon);
        let (swapped, first) = ([Plant(random.below(plants)), Plant(random.below(plants))], random.below(horizon));
        let mut reassigned = 0..horizon;
        if instance.binding_budget().is_none() || !random.chance(RELINK_CHANCE) {
            let end = if random.chance(0.7) { first + 1 } else { first + 1 + random.below(horizon - first) };
            self.swap_plants(&mut choice, swapped, first..end);
            reassigned = if random.chance(0.5) { 0..0 } else { first.saturating_sub(1)..(first + 2).min(horizon) };
        } else if random.chance(0.2) {
            self.swap_plants(&mut choice, swapped, 0..horizon);
            for item in instance.items.all() {
                let had = swapped.map(|plant| choice.links[(item, plant)]);
                (0..2).for_each(|side| {
                    choice.links[(item, swapped[side])] = had[1 - side] && instance.allowed[(item, swapped[side])]
                });
            }
            self.relink(&mut choice, Period(first), random);
        } else {
            self.swap_plants(&mut choice, swapped, first..first + 1);
            self.relink(&mut choice, Period(first), random);
        }
        let look_ups = 3 * self.loads.len() + reassigned.len() * 10 * plants * plants;
        let skips_first = reassigned.len() < horizon;
        reassigned
            .filter(|period| !skips_first || *period != first)
            .for_each(|period| self.reassign(&mut choice, Period(period)));
        self.consider(choice, tolerated);
        WORK_A_LOOK_UP * look_ups as f64
    }
}

/// Takes up to `wanted` from the front of a queue of quantities.
fn take<T: Copy>(queue: &mut VecDeque<(T, f64)>, mut wanted: f64) -> Vec<(T, f64)> {
    let mut taken = Vec::new();
    while let Some((name, left)) = queue.pop_front_if(|_| wanted > NEGLIGIBLE) {
        taken.push((name, left.min(wanted)));
        if left > wanted + NEGLIGIBLE {
            queue.push_front((name, left - wanted));
        }
        wanted -= left;
    }
    taken
}
