//! Sends a demand along its cheapest paths through the spare room of present runs and through new ones.

use super::fleet::{Boarding, Fleet};
use super::state::{Parcel, Ride, State, find_run};
use crate::grid::Grid;
use crate::problems::freight::formulations::Network;
use crate::problems::freight::instance::{Centre, Demand, DemandData, Ends, Instance, Movement, Vehicle};
use crate::random::Random;

/// Each new run's cost is scaled by up to this much, so that repeated steps try other paths.
const NOISE: f64 = 0.25;
/// Now and then a run looks far cheaper or dearer, so that no path is always passed over.
const RARE_NOISE: [f64; 2] = [0.3, 3.0];
const RARELY: f64 = 0.04;
/// Bounds the work on a demand of very many vehicle loads. Later steps send the rest.
const MOST_PARCELS: usize = 64;

pub struct Router<'r, 'a> {
    fleet: &'r Fleet<'a>,
    network: &'r Network,
    labels: Grid<(Centre, usize), Option<Label>>,
    /// The last instant at which the demand in hand may be in each centre.
    latest: Grid<Centre, usize>,
    /// The best way found to its destination.
    arrival: Option<Label>,
    /// Drawn once: a draw for each run looked at would take most of the time.
    noise: std::iter::Cycle<std::vec::IntoIter<f64>>,
}

/// The best way found to a centre at an instant.
#[derive(Clone, Copy)]
struct Label {
    /// The cost of the new runs.
    fixed: f64,
    /// On each unit of weight.
    handling: f64,
    room: f64,
    last_ride: Option<Ride>,
}

impl Label {
    fn unit_cost(&self) -> f64 {
        self.fixed / self.room + self.handling
    }

    fn beats(&self, other: Option<Self>) -> bool {
        other.is_none_or(|other| (self.unit_cost(), other.room) < (other.unit_cost(), self.room))
    }
}

impl<'r, 'a> Router<'r, 'a> {
    pub fn new(fleet: &'r Fleet<'a>, network: &'r Network, random: &mut Random) -> Self {
        let draw = |_| {
            if random.chance(RARELY) { RARE_NOISE[random.below(2)] } else { random.uniform(1.0 - NOISE, 1.0 + NOISE) }
        };
        // A prime length keeps the cycle out of step with the search.
        let noise: Vec<f64> = (0..4093).map(draw).collect();
        let labels = Grid::filled([fleet.instance.centres.len(), fleet.instance.instants], None);
        let latest = Grid::filled([fleet.instance.centres.len()], 0);
        Self { fleet, network, labels, latest, arrival: None, noise: noise.into_iter().cycle() }
    }

    pub fn send_all(&mut self, state: &mut State, demands: &[Demand], random: &mut Random) {
        let instance = self.fleet.instance;
        // A run may pay only once a later demand shares it, so a parcel need not cover all of its cost.
        let share_to_cover = random.uniform(0.2, 1.0);
        for &demand in demands {
            let data = &instance.demands[demand];
            let handling =
                instance.centres[data.origin].loading_cost + instance.centres[data.destination].unloading_cost;
            let earned = data.price + instance.bonus(demand) + instance.unserved_penalty - handling;
            let least_share = [1e-3, 1e-3, 0.4, 0.999][random.below(4)];
            for _ in 0..MOST_PARCELS {
                let found = state.is_short(self.fleet, demand).then(|| self.cheapest(state, demand, least_share));
                let Some(label) = found.flatten() else { break };
                let margin = (earned - label.handling) * label.room;
                let parcel = Parcel { demand, weight: label.room, margin, rides: self.rides(label) };
                if margin <= (share_to_cover * label.fixed).max(0.0) || !state.add(self.fleet, parcel) {
                    break;
                }
            }
        }
    }

    fn rides(&self, label: Label) -> Vec<Ride> {
        let earlier = |ride: &Ride| self.labels[ride.stop(self.fleet, ride.board)]?.last_ride;
        let mut rides: Vec<Ride> = std::iter::successors(label.last_ride, earlier).collect();
        rides.reverse();
        rides
    }

    /// Paths with room for less than `least_share` of what is unsent, or of a vehicle, are passed over.
    fn cheapest(&mut self, state: &State, demand: Demand, least_share: f64) -> Option<Label> {
        let (fleet, stays) = (self.fleet, &self.network.reachable[&demand].stays);
        let data = &fleet.instance.demands[demand];
        self.latest = self.latest.map(|_| 0);
        (self.latest[data.destination], self.arrival) = (data.deadline, None);
        for (&centre, &(first, last)) in stays {
            self.latest[centre] = last;
            (first..=last).for_each(|instant| self.labels[(centre, instant)] = None);
        }
        let whole = Label { fixed: 0.0, handling: 0.0, room: state.unsent[demand], last_ride: None };
        self.labels[(data.origin, data.release)] = Some(whole);
        for instant in data.release..data.deadline {
            for (&centre, _) in stays.iter().filter(|(_, (first, last))| (*first..=*last).contains(&instant)) {
                let Some(label) = self.labels[(centre, instant)].filter(|label| label.beats(self.arrival)) else {
                    continue;
                };
                let storage = fleet.instance.centres[centre].storage.unwrap_or(f64::INFINITY);
                let room = label.room.min(storage - state.stored[(centre, instant)]);
                if room > 1e-3 * label.room && instant < self.latest[centre] {
                    self.offer(data, (centre, instant + 1), Label { room, ..label });
                }
                for boarding in &fleet.boardings[centre] {
                    self.board(state, demand, (label, instant), boarding, least_share);
                }
            }
        }
        self.arrival
    }

    fn offer(&mut self, demand: &DemandData, place: (Centre, usize), label: Label) {
        let known = if place.0 == demand.destination { &mut self.arrival } else { &mut self.labels[place] };
        if label.beats(*known) {
            *known = Some(label);
        }
    }

    /// Rides a present or a new run to each of its later stops. Returns nothing where it cannot go on.
    fn board(
        &mut self,
        state: &State,
        demand: Demand,
        (mut label, instant): (Label, usize),
        &Boarding { unit, pattern, stop }: &Boarding,
        least_share: f64,
    ) -> Option<()> {
        let (fleet, instance, runs) = (self.fleet, self.fleet.instance, &state.schedules[unit]);
        let (data, course, vehicle) = (&instance.demands[demand], &fleet.patterns[pattern], fleet.units[unit].vehicle);
        let departure = instant.checked_sub(course.offsets[stop])?;
        let in_time = |latest: &Grid<Centre, usize>, stop: usize| {
            (departure + course.offsets[stop] <= latest[course.stops[stop]]).then_some(())
        };
        in_time(&self.latest, stop + 1)?;
        let (position, run) = find_run(runs, pattern, departure);
        if run.is_none() {
            let timed = course.departures.is_none_or(|instants| instants.contains(&departure));
            (timed && departure + course.duration() < instance.instants).then_some(())?;
            let driving = fleet.opening_cost(unit, runs, position, pattern, departure)?;
            label.fixed +=
                (driving + fleet.extra_services(unit, runs, position, (pattern, departure))?) * self.noise.next()?;
        }
        if label.last_ride.is_some_and(|last| !stays_on_board(fleet, last, unit, instant)) {
            label.handling += instance.centres[course.stops[stop]].transfer_cost;
        }
        label.beats(self.arrival).then_some(())?;
        let wanted = state.unsent[demand].min(room(instance, vehicle, course.lane(stop), data, &[]));
        for alight in stop + 1..course.stops.len() {
            in_time(&self.latest, alight)?;
            let (centre, held) = (course.stops[alight], run.map_or(&[][..], |run| &run.cargo[alight - 1]));
            label.room = label.room.min(room(instance, vehicle, course.lane(alight - 1), data, held));
            (label.room > least_share * wanted && label.room > 0.0).then_some(())?;
            let limit = instance.transfer_limit(centre, data.destination, vehicle);
            let left = spare(instance, limit, held, |other| f64::from(other.destination == data.destination));
            if left > 1e-3 * wanted {
                let last_ride = Some(Ride { unit, pattern, departure, board: stop, alight });
                self.offer(
                    data,
                    (centre, departure + course.offsets[alight]),
                    Label { room: label.room.min(left), last_ride, ..label },
                );
            }
            (centre != data.destination).then_some(())?;
        }
        Some(())
    }
}

/// Whether cargo can go from its last ride to `unit` at `instant` without a transfer.
fn stays_on_board(fleet: &Fleet<'_>, last: Ride, unit: usize, instant: usize) -> bool {
    let at_once = fleet.instance.movement == Movement::Free && last.stop(fleet, last.alight).1 == instant;
    let run_ends = last.alight + 1 == fleet.patterns[last.pattern].stops.len();
    fleet.units[unit].is_own && fleet.units[last.unit].is_own && (at_once || (run_ends && last.unit == unit))
}

/// What `held` leaves of a limit.
fn spare(
    instance: &Instance,
    limit: Option<f64>,
    held: &[(Demand, f64)],
    per_weight: impl Fn(&DemandData) -> f64,
) -> f64 {
    let used = || held.iter().map(|(demand, weight)| weight * per_weight(&instance.demands[*demand])).sum::<f64>();
    limit.map_or(f64::INFINITY, |limit| limit - used())
}

/// The weight of a demand that fits on a lane beside `held`.
fn room(instance: &Instance, vehicle: Vehicle, ends: Ends, demand: &DemandData, held: &[(Demand, f64)]) -> f64 {
    let clashes = |(other, _): &(Demand, f64)| {
        let pair = demand.goods.zip(instance.demands[*other].goods);
        pair.is_some_and(|(one, other)| instance.incompatible.contains(&(one.min(other), one.max(other))))
    };
    if held.iter().any(clashes) {
        return 0.0;
    }
    let capacity = instance.vehicles[vehicle].capacity;
    let mut room = spare(instance, Some(capacity.weight), held, |_| 1.0);
    if let Some(density) = demand.density {
        room = room.min(density * spare(instance, capacity.volume, held, DemandData::unit_volume));
    }
    if demand.value > 0.0 {
        let limit = demand.client.and_then(|client| instance.value_limit(client, ends, vehicle));
        let of_client = spare(instance, limit, held, |other| other.value * f64::from(other.client == demand.client));
        room = room.min(of_client.min(spare(instance, capacity.value, held, |other| other.value)) / demand.value);
    }
    room
}
