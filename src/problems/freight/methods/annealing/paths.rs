//! Finds a demand's cheapest path through the spare room of present runs and through new ones.

use super::fleet::Place;
use super::rides::{Journey, Ride};
use super::setting::Setting;
use super::state::State;
use crate::problems::freight::instance::Movement;
use crate::support::random::Random;

/// Each new run's cost is scaled by up to this much, so that repeated steps try other paths.
const NOISE: f64 = 0.25;
const NOISE_DRAWS: usize = 4096;
/// Now and then a run looks far cheaper or dearer, so that no path is always passed over.
const RARE_NOISE: [f64; 2] = [0.3, 3.0];
const RARELY: f64 = 0.04;
/// In free movement cargo can mostly wait on some idle vehicle, which costs no transfer.
const WAITING_SHARE: f64 = 0.3;

pub struct Router<'s, 'a> {
    pub setting: &'s Setting<'a>,
    /// Of the latest search, by node.
    pub labels: Vec<Label>,
    /// Drawn once: a draw for each run looked at would take most of the time.
    noise: Vec<f64>,
    turn: usize,
    /// A run that this step takes as paid for, so that several demands can find it at once.
    pub favoured: Option<usize>,
    /// A run that this step must do without.
    pub barred: Option<usize>,
}

/// The best way found to a node.
#[derive(Clone, Copy)]
pub struct Label {
    /// By unit of weight, as the search judges it.
    pub price: f64,
    /// The cost of the new runs.
    pub fixed: f64,
    /// On each unit of weight.
    pub handling: f64,
    /// The sum of the rides' own.
    pub surcharge: f64,
    pub room: f64,
    pub last: Option<Step>,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub node: u32,
    pub ride: u32,
    pub unit: u32,
    pub is_new: bool,
    pub carried_over: bool,
}

const UNREACHED: Label =
    Label { price: f64::INFINITY, fixed: 0.0, handling: 0.0, surcharge: 0.0, room: 0.0, last: None };

/// How one search weighs splitting a demand.
#[derive(Clone, Copy)]
pub struct Manner {
    /// Spare room for less than this share of what is unsent, or of a vehicle, is passed over.
    pub least_share: f64,
    /// Whether a new run's cost falls on this parcel alone, or on all that may follow it.
    pub alone: bool,
}

impl<'s, 'a> Router<'s, 'a> {
    pub fn new(setting: &'s Setting<'a>, random: &mut Random) -> Self {
        let draw = |_| {
            if random.chance(RARELY) { RARE_NOISE[random.below(2)] } else { random.uniform(1.0 - NOISE, 1.0 + NOISE) }
        };
        let noise = (0..NOISE_DRAWS).map(draw).collect();
        Self { setting, labels: Vec::new(), noise, turn: 0, favoured: None, barred: None }
    }

    pub fn redraw_noise(&mut self, random: &mut Random) {
        self.turn = random.below(NOISE_DRAWS);
    }

    /// The label of the destination, which has no last step if no path has room.
    pub fn cheapest(&mut self, state: &State, index: usize, manner: Manner) -> Label {
        let (journey, centres) = (&self.setting.journeys[index], &self.setting.fleet.instance.centres);
        let (unsent, arrival) = (state.unsent[index], journey.nodes.len());
        self.labels.clear();
        self.labels.resize(arrival + 1, UNREACHED);
        self.labels[0] = Label { price: 0.0, room: unsent, ..UNREACHED };
        for (position, node) in journey.nodes.iter().enumerate() {
            let label = self.labels[position];
            if label.price > self.labels[arrival].price || label.room == 0.0 {
                continue;
            }
            let centre = &centres[node.place.0];
            if let Some(next) = node.next {
                let room = label.room.min(centre.storage.unwrap_or(f64::INFINITY) - state.stored[node.place]);
                if room > manner.least_share * label.room {
                    self.offer(next, Label { room, ..label }, manner);
                }
            }
            for ride in node.rides.clone() {
                self.board(state, (journey, unsent), (position, ride), &label, centre.transfer_cost, manner);
            }
        }
        self.labels[arrival]
    }

    #[inline]
    fn offer(&mut self, node: usize, mut label: Label, manner: Manner) {
        if manner.alone {
            label.price = label.fixed / label.room + label.handling + label.surcharge;
        }
        let known = &mut self.labels[node];
        if label.price < known.price || (label.price == known.price && label.room > known.room) {
            *known = label;
        }
    }

    /// Takes the ride on each vehicle that makes its run, and on the one that would make it at least cost.
    #[inline]
    fn board(
        &mut self,
        state: &State,
        (journey, unsent): (&Journey, f64),
        (node, index): (usize, usize),
        from: &Label,
        transfer_cost: f64,
        manner: Manner,
    ) {
        let (fleet, ride) = (&self.setting.fleet, &journey.rides[index]);
        if from.price > self.labels[ride.head].price {
            return;
        }
        let (run, wanted) = (&fleet.runs[ride.run], unsent.min(ride.room));
        let last = from.last.map(|step| (step, &journey.rides[step.ride as usize]));
        let freed = |unit: usize| -> Option<Place> {
            last.filter(|(step, _)| step.is_new && step.unit as usize == unit).map(|(_, ride)| fleet.runs[ride.run].end)
        };
        let take = |router: &mut Self, unit: usize, room: f64, opening: Option<f64>| {
            let (share, carried_over) = last.map_or((0.0, false), |(step, last)| {
                router.transfer_share(state, (step.unit as usize, last), (unit, ride))
            });
            let (handling, fixed) = (share * transfer_cost, opening.unwrap_or(0.0));
            let is_new = opening.is_some();
            let step = Step { node: node as u32, ride: index as u32, unit: unit as u32, is_new, carried_over };
            let label = Label {
                price: from.price + handling + ride.surcharge + fixed / wanted,
                surcharge: from.surcharge + ride.surcharge,
                fixed: from.fixed + fixed,
                handling: from.handling + handling,
                room: from.room.min(room),
                last: Some(step),
            };
            router.offer(ride.head, label, manner);
        };
        let mut cheapest = (f64::INFINITY, 0);
        for unit in run.units.clone() {
            let schedule = &state.schedules[unit];
            match schedule.moments[run.start.1].run {
                Some(running) if running as usize == ride.run => {
                    let room = journey.room(ride, &schedule.loads[ride.instants()]);
                    if room > manner.least_share * wanted {
                        take(self, unit, room, None);
                    }
                }
                Some(_) => {}
                None => {
                    let cost = schedule.opening_cost(fleet, unit, ride.run, freed(unit));
                    if cost < cheapest.0 {
                        cheapest = (cost, unit);
                    }
                }
            }
        }
        if cheapest.0.is_finite() && self.barred != Some(ride.run) {
            self.turn = (self.turn + 1) % NOISE_DRAWS;
            let seeming = (cheapest.0.max(0.0) + self.setting.surcharges[ride.run]) * self.noise[self.turn];
            let cost = if self.favoured == Some(ride.run) { 0.0 } else { seeming };
            take(self, cheapest.1, ride.room, Some(cost));
        }
    }

    /// The share of a transfer's cost between two rides, and whether the cargo stays on its vehicle.
    #[inline]
    fn transfer_share(
        &self,
        state: &State,
        (first_unit, first): (usize, &Ride),
        (second_unit, second): (usize, &Ride),
    ) -> (f64, bool) {
        let fleet = &self.setting.fleet;
        let (ending, starting) = (&fleet.runs[first.run], &fleet.runs[second.run]);
        if !(ending.is_own && starting.is_own) {
            (1.0, false)
        } else if fleet.instance.movement == Movement::Free {
            (if first.alight == second.board { 0.0 } else { WAITING_SHARE }, false)
        } else {
            let is_next = |(_, departure): Place| departure >= second.board.1;
            let stays = first_unit == second_unit
                && first.alight == ending.end
                && second.board == starting.start
                && state.schedules[first_unit].moments[first.alight.1].after.is_none_or(is_next);
            (f64::from(!stays), stays)
        }
    }
}
