//! What stays the same from step to step: the fleet, the rides, and what the relaxation says of them.

use super::fleet::Fleet;
use super::rides::{Hop, Journey, Ride};
use crate::mip::column;
use crate::problems::freight::formulations::Network;
use crate::problems::freight::instance::Instance;
use crate::problems::freight::methods::bound::Relaxed;
use std::collections::HashMap;

/// How much of its loss in the relaxation makes a run, and a ride, look dearer.
const RUN_SURCHARGE: f64 = 15.0;
const RIDE_SURCHARGE: f64 = 1.2;
/// A ride is dropped if it loses more than this share of a leg's cost, unless it is among its demand's best.
const MOST_LOSS: f64 = 0.25;
const SHARE_ALWAYS_KEPT: f64 = 0.1;
/// How much likelier a draw is for what the relaxation uses in full.
const PREFERENCE: f64 = 200.0;

pub struct Setting<'a> {
    pub fleet: Fleet<'a>,
    pub journeys: Vec<Journey>,
    /// For each run, the journeys that can ride it, the likelier ones more than once.
    pub riders: Vec<Vec<usize>>,
    /// The runs that have riders, likewise repeated.
    pub promising: Vec<usize>,
    pub surcharges: Vec<f64>,
}

fn draws(share: f64) -> usize {
    1 + (PREFERENCE * share.clamp(0.0, 1.0).sqrt()) as usize
}

/// The least loss on any of these variables, and their sum.
fn loss_and_use(relaxed: &Relaxed, columns: impl Iterator<Item = usize> + Clone) -> (f64, f64) {
    let gain = columns.clone().map(|column| relaxed.gains[column]).reduce(f64::max);
    (-gain.unwrap_or(0.0).min(0.0), columns.map(|column| relaxed.values[column]).sum())
}

impl<'a> Setting<'a> {
    pub fn new(instance: &'a Instance, network: &Network) -> Self {
        let fleet = Fleet::new(instance, network);
        let journeys = network.reachable.iter().map(|(demand, data)| Journey::new(&fleet, *demand, &data.stays));
        let (journeys, surcharges) = (journeys.collect(), vec![0.0; fleet.runs.len()]);
        let mut setting = Self { fleet, journeys, riders: Vec::new(), promising: Vec::new(), surcharges };
        setting.list_draws(|_| 0.0, |_, _| 0.0);
        setting
    }

    pub fn ride(&self, hop: &Hop) -> &Ride {
        &self.journeys[hop.journey].rides[hop.ride]
    }

    /// The relaxation sees the whole fleet at once, which no step does. What it shuns becomes dear or is dropped.
    pub fn follow(&mut self, network: &Network, relaxed: &Relaxed) {
        let senders: Vec<_> = self.fleet.runs.iter().map(|run| &network.dispatches[&run.dispatch]).collect();
        let of_runs: Vec<_> =
            senders.iter().map(|senders| loss_and_use(relaxed, senders.iter().copied().map(column))).collect();
        let carriers: HashMap<_, _> = network.rides().map(|(carried, ride)| (ride, column(carried))).collect();
        let of_ride = |demand, ride: &Ride| {
            let carrier = |sender: &_| carriers.get(&(demand, *sender, ride.instants())).copied();
            loss_and_use(relaxed, senders[ride.run].iter().filter_map(carrier))
        };
        self.surcharges = of_runs.iter().map(|(loss, _)| RUN_SURCHARGE * loss).collect();
        for journey in &mut self.journeys {
            let demand = journey.demand;
            journey.rides.iter_mut().for_each(|ride| ride.surcharge = RIDE_SURCHARGE * of_ride(demand, ride).0);
            let loss = |ride: &Ride| ride.surcharge * ride.room + of_runs[ride.run].0;
            let mut losses: Vec<f64> = journey.rides.iter().map(loss).collect();
            losses.sort_by(f64::total_cmp);
            let always_kept = losses.get((SHARE_ALWAYS_KEPT * losses.len() as f64) as usize).copied().unwrap_or(0.0);
            journey.keep_rides(|ride| loss(ride) <= always_kept.max(MOST_LOSS * self.fleet.mean_leg_cost));
        }
        self.list_draws(|run| of_runs[run].1, |journey, ride| of_ride(journey.demand, ride).1 / ride.room);
    }

    /// Takes the shares in which the relaxation uses each run and each ride.
    fn list_draws(&mut self, of_run: impl Fn(usize) -> f64, of_ride: impl Fn(&Journey, &Ride) -> f64) {
        self.riders = vec![Vec::new(); self.fleet.runs.len()];
        for (index, journey) in self.journeys.iter().enumerate() {
            for ride in &journey.rides {
                self.riders[ride.run].extend(std::iter::repeat_n(index, draws(of_ride(journey, ride))));
            }
        }
        let ridden = (0..self.riders.len()).filter(|run| !self.riders[*run].is_empty());
        self.promising = ridden.flat_map(|run| std::iter::repeat_n(run, draws(of_run(run)))).collect();
    }
}
