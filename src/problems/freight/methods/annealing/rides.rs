//! For each demand, every ride that it can take between its release and its deadline.

use super::fleet::{Fleet, Place, Run};
use super::schedule::Load;
use crate::problems::freight::formulations::Stays;
use crate::problems::freight::instance::{Centre, Demand, DemandData, Goods, Instance};
use std::ops::Range;

/// One demand's ways to its destination.
pub struct Journey {
    pub demand: Demand,
    pub weight: f64,
    /// On each unit of weight served, after loading and unloading.
    pub earned: f64,
    /// In time order from its release. The destination has the number after the last.
    pub nodes: Vec<Node>,
    pub rides: Vec<Ride>,
    unit_volume: f64,
    value: f64,
    goods: u64,
    barred_goods: u64,
}

pub struct Node {
    pub place: Place,
    /// The same centre an instant later.
    pub next: Option<usize>,
    pub rides: Range<usize>,
}

pub struct Ride {
    pub run: usize,
    pub board: Place,
    pub alight: Place,
    /// The node at which it ends.
    pub head: usize,
    /// The weight that an empty vehicle takes.
    pub room: f64,
    /// What it looks dearer by on each unit of weight, since the relaxation shuns it.
    pub surcharge: f64,
    /// Infinite where there is none: weight, volume, value, value of the client, weight transferred.
    limits: [f64; 5],
}

/// One ride of a parcel, which is a part of a demand that travels together.
#[derive(Clone, Copy)]
pub struct Hop {
    pub journey: usize,
    pub ride: usize,
    pub unit: usize,
    pub weight: f64,
    /// Since when the parcel has waited for this ride.
    pub waited_from: usize,
    pub carried_over: bool,
    /// On a parcel's first hop, what the parcel earns.
    pub margin: Option<f64>,
}

/// Kinds of goods past 64 share bits, which errs on the safe side.
fn bit(goods: Goods) -> u64 {
    1 << (goods.0 % 64)
}

impl Journey {
    pub fn new(fleet: &Fleet<'_>, demand: Demand, stays: &Stays) -> Self {
        let (instance, data) = (fleet.instance, &fleet.instance.demands[demand]);
        let places =
            stays.iter().flat_map(|(centre, (first, last))| (*first..=*last).map(|instant| (instant, *centre)));
        let mut places: Vec<(usize, Centre)> = places.collect();
        places.sort();
        let node_at = |(centre, instant): Place| places.binary_search(&(instant, centre)).ok();
        let pairs = instance.incompatible.iter().flat_map(|&(one, other)| [(one, other), (other, one)]);
        let handling = instance.centres[data.origin].loading_cost + instance.centres[data.destination].unloading_cost;
        let mut journey = Self {
            demand,
            weight: data.weight,
            earned: data.price + instance.bonus(demand) + instance.unserved_penalty - handling,
            nodes: Vec::new(),
            rides: Vec::new(),
            unit_volume: data.unit_volume(),
            value: data.value,
            goods: data.goods.map_or(0, bit),
            barred_goods: pairs
                .filter(|(one, _)| Some(*one) == data.goods)
                .fold(0, |bits, (_, other)| bits | bit(other)),
        };
        let running = fleet.runs.iter().enumerate().take_while(|(_, run)| run.start.1 < data.deadline);
        for (index, run) in running.filter(|(_, run)| run.end.1 > data.release && !run.units.is_empty()) {
            for board in (0..run.stops.len()).filter(|stop| node_at(run.stops[*stop]).is_some()) {
                for (last, &alight) in run.stops.iter().enumerate().skip(board + 1) {
                    let arrives = alight.0 == data.destination && alight.1 <= data.deadline;
                    let Some(head) = arrives.then_some(places.len()).or_else(|| node_at(alight)) else { break };
                    let limits = limits(instance, data, run, board..last);
                    let mut ride =
                        Ride { run: index, board: run.stops[board], alight, head, room: 0.0, surcharge: 0.0, limits };
                    ride.room = journey.room(&ride, &[Load::default()]);
                    journey.rides.push(ride);
                    if arrives {
                        break;
                    }
                }
            }
        }
        journey.rides.sort_by_key(|ride| (ride.board.1, ride.board.0));
        let node = |&(instant, centre): &(usize, Centre)| Node {
            place: (centre, instant),
            next: node_at((centre, instant + 1)),
            rides: 0..0,
        };
        journey.nodes = places.iter().map(node).collect();
        journey.keep_rides(|ride| ride.room > 0.0);
        journey
    }

    /// Renumbers the rides, so no state may outlive it.
    pub fn keep_rides(&mut self, keep: impl Fn(&Ride) -> bool) {
        self.rides.retain(keep);
        let until = |place: (usize, Centre)| self.rides.partition_point(|ride| (ride.board.1, ride.board.0) < place);
        for node in &mut self.nodes {
            let (centre, instant) = node.place;
            node.rides = until((instant, centre))..until((instant, Centre(centre.0 + 1)));
        }
    }

    /// The weight that fits beside the loads of the ride's instants.
    #[inline]
    pub fn room(&self, ride: &Ride, loads: &[Load]) -> f64 {
        let [weight, volume, value, client_value, transfer] = ride.limits;
        let mut room = transfer - loads.last().map_or(0.0, |load| load.limited_transfer);
        for load in loads {
            if load.goods & self.barred_goods != 0 {
                return 0.0;
            }
            room = room.min(weight - load.weight);
            if room * self.unit_volume > volume - load.volume {
                room = (volume - load.volume) / self.unit_volume;
            }
            let value = (value - load.value).min(client_value - load.limited_value);
            if room * self.value > value {
                room = value / self.value;
            }
        }
        room
    }

    pub fn put_on_board(&self, ride: &Ride, weight: f64, loads: &mut [Load]) {
        let [.., client_value, transfer] = ride.limits.map(|limit| f64::from(limit.is_finite()));
        for load in loads.iter_mut() {
            load.weight += weight;
            load.volume += weight * self.unit_volume;
            load.value += weight * self.value;
            load.limited_value += weight * self.value * client_value;
            load.goods |= self.goods;
        }
        if let Some(load) = loads.last_mut() {
            load.limited_transfer += weight * transfer;
        }
    }
}

impl Ride {
    pub fn instants(&self) -> Range<usize> {
        self.board.1..self.alight.1
    }
}

fn limits(instance: &Instance, data: &DemandData, run: &Run, legs: Range<usize>) -> [f64; 5] {
    let (vehicle, stops) = (run.dispatch.vehicle, &run.stops[legs.start..=legs.end]);
    let on_lane = |pair: &[Place]| instance.value_limit(data.client?, (pair[0].0, pair[1].0), vehicle);
    let client_value = stops.windows(2).filter_map(on_lane).reduce(f64::min);
    let transfer = instance.transfer_limit(run.stops[legs.end].0, data.destination, vehicle);
    let capacity = instance.vehicles[vehicle].capacity;
    [Some(capacity.weight), capacity.volume, capacity.value, client_value, transfer]
        .map(|limit| limit.unwrap_or(f64::INFINITY))
}
