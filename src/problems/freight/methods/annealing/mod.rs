//! Simulated annealing that takes cargo off some vehicles and sends it again by its cheapest paths.
//!
//! It settles only where the vehicles go. The model then loads them as well as can be, so the
//! annealing may simplify: its cargo never waits on a vehicle.

mod fleet;
mod paths;
mod state;

use crate::mip::{SolveOptions, column};
use crate::problems::freight::Freight;
use crate::problems::freight::formulations::{Dispatch, Network};
use crate::problems::freight::instance::{Demand, Instance};
use crate::problems::{MethodError, Search};
use crate::random::Random;
use fleet::Fleet;
use paths::Router;
use state::{Parcel, State};

/// Temperatures, as shares of the mean cost of a run.
const HOT: f64 = 0.3;
const COLD: f64 = 0.025;
/// Runs that leave within this many instants of one another are near.
const NEAR: usize = 3;
/// Demands left short that each step tries again, beside those that it took off.
const RETRIES: usize = 3;

pub struct Annealer<'a> {
    instance: &'a Instance,
    network: &'a Network,
    fleet: Fleet<'a>,
    random: Random,
    best: State,
    /// The best solution of the model, and its objective.
    start: Option<(Vec<f64>, f64)>,
}

impl<'a> Annealer<'a> {
    pub fn new(instance: &'a Instance, network: &'a Network) -> Self {
        let fleet = Fleet::new(instance);
        let best = State::empty(&fleet);
        Self { instance, network, fleet, random: Random::new(0, "freight annealing"), best, start: None }
    }

    pub fn into_start(self) -> Option<Vec<f64>> {
        self.start.map(|(values, _)| values)
    }

    /// Cools from the best state so far, over `steps` or `seconds`, whichever ends first.
    pub fn run(&mut self, search: &mut Search<'_, Freight>, steps: usize, seconds: f64) -> Result<(), MethodError> {
        let (began, demands) = (search.elapsed(), self.network.reachable.keys().copied().collect::<Vec<_>>());
        let mut router = Router::new(&self.fleet, self.network, &mut self.random);
        let (mut current, before) = (self.best.clone(), self.best.profit);

        for step in 0..steps {
            let progress = (step as f64 / steps as f64).max((search.elapsed() - began) / seconds);
            if progress >= 1.0 || search.finished() || self.meets_gap(search) {
                break;
            }

            let mut next = current.clone();
            let mut waiting = if step == 0 { demands.clone() } else { ruin(&mut next, &self.fleet, &mut self.random) };
            let short: Vec<Demand> =
                demands.iter().copied().filter(|demand| next.is_short(&self.fleet, *demand)).collect();
            waiting.extend((0..RETRIES.min(short.len())).map(|_| short[self.random.below(short.len())]));
            self.random.shuffle(&mut waiting);
            router.send_all(&mut next, &waiting, &mut self.random);
            let temperature = self.fleet.mean_cost * HOT * (COLD / HOT).powf(progress);
            if next.profit > current.profit + temperature * self.random.uniform(0.0, 1.0).ln() {
                current = next;
                if current.profit > self.best.profit {
                    self.best = current.clone();
                }
            }
        }
        if self.best.profit > before { self.load_best(search) } else { Ok(()) }
    }

    /// Whether the best state would close the gap, with a margin for what the annealing simplifies.
    fn meets_gap(&self, search: &Search<'_, Freight>) -> bool {
        let objective = self.best.profit + self.network.model.offset;
        search.bound().is_some_and(|bound| bound - objective <= 0.9 * search.limits.gap * objective.abs())
    }

    /// Solves the model with the best state's runs fixed.
    fn load_best(&mut self, search: &mut Search<'_, Freight>) -> Result<(), MethodError> {
        let (instance, network) = (self.instance, self.network);
        let mut model = network.model.clone();
        network.dispatches.values().flatten().for_each(|variable| model.fix(column(*variable), 0.0));
        let mixes = instance.mixes().unwrap_or_default();
        for (unit, runs) in self.best.schedules.iter().enumerate() {
            let vehicle = self.fleet.units[unit].vehicle;
            let pool = network.pools.iter().find(|(_, pool)| pool.contains(&vehicle));
            for (course, departure, cargo) in self.fleet.itinerary(unit, runs) {
                let dispatch = Dispatch { vehicle: pool.map_or(vehicle, |(first, _)| *first), course, departure };
                let variables = &network.dispatches[&dispatch];
                let goods = || cargo.iter().filter_map(|(demand, _)| instance.demands[*demand].goods);
                let mix =
                    mixes.iter().take(variables.len()).position(|barred| goods().all(|goods| !barred.contains(&goods)));
                let column = column(variables[mix.unwrap_or(0)]);
                model.fix(column, model.columns[column].lower + 1.0);
            }
        }
        // A plan found as the time runs out is worth the moment that this small model takes.
        let options = SolveOptions {
            seconds: search.remaining().max(1.0),
            gap: 1e-4,
            nodes: Some(200),
            ..SolveOptions::default()
        };
        let outcome = search.solve_restricted(&model, &options, |values| network.decode(instance, values))?;
        if let Some(found) = outcome.values.zip(outcome.objective)
            && self.start.as_ref().is_none_or(|(_, best)| found.1 > *best)
        {
            self.start = Some(found);
        }
        Ok(())
    }
}

/// Empties a random run, at times with one or two near it, and returns the demands that lost cargo.
/// Many small steps gain more than fewer large ones.
fn ruin(state: &mut State, fleet: &Fleet<'_>, random: &mut Random) -> Vec<Demand> {
    let runs = || state.schedules.iter().enumerate().flat_map(|(unit, runs)| runs.iter().map(move |run| (unit, run)));
    let Some((first_unit, first)) = runs().nth(random.below(runs().count())) else { return Vec::new() };
    let stops = &fleet.patterns[first.pattern].stops;
    let meets = |run: &fleet::Run| fleet.patterns[run.pattern].stops.iter().any(|stop| stops.contains(stop));
    let near = runs().filter(|(_, run)| run.departure.abs_diff(first.departure) <= NEAR && meets(run));
    let near: Vec<(usize, usize)> = near.map(|(unit, run)| (unit, run.departure)).collect();
    let mut chosen = vec![(first_unit, first.departure)];
    chosen.extend((0..[0, 0, 0, 1, 1, 2][random.below(6)]).map(|_| near[random.below(near.len())]));
    let rides_one = |parcel: &Parcel| parcel.rides.iter().any(|ride| chosen.contains(&(ride.unit, ride.departure)));
    let mut demands: Vec<Demand> =
        state.parcels.iter().filter(|parcel| rides_one(parcel)).map(|parcel| parcel.demand).collect();
    demands.sort();
    demands.dedup();
    if random.chance(0.5) {
        state.remove(fleet, |parcel| demands.contains(&parcel.demand));
    } else {
        state.remove(fleet, rides_one);
    }
    demands
}
