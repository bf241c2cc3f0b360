//! Sends demands in parcels, each along the cheapest path that is left, while that pays.

use super::paths::{Label, Manner, Router, Step};
use super::rides::Hop;
use super::state::State;
use crate::support::random::Random;

/// The share of a demand, or of a vehicle, that counts as any room at all.
const ANY_ROOM: f64 = 1e-3;
/// Bounds the work on a demand of very many vehicle loads. Later steps send the rest.
const MOST_PARCELS: usize = 64;

impl Router<'_, '_> {
    /// Sends the journeys in turn. Gives up once the profit can no longer reach `needed`.
    pub fn send_all(&mut self, state: &mut State, journeys: &[usize], needed: f64, random: &mut Random) {
        let setting = self.setting;
        let at_stake =
            |state: &State, journey: usize| state.unsent[journey] * setting.journeys[journey].earned.max(0.0);
        let mut hoped: f64 = journeys.iter().map(|journey| at_stake(state, *journey)).sum();
        // A run may pay only once a later demand shares it, and may not be worth it even so.
        let share_to_cover = random.uniform(0.3, 1.5);
        self.redraw_noise(random);
        for &journey in journeys {
            hoped -= at_stake(state, journey);
            let least_share = [ANY_ROOM, ANY_ROOM, 0.4, 1.0 - ANY_ROOM][random.below(4)];
            let mut manner = Manner { least_share, alone: random.chance(0.5) };
            for _ in 0..MOST_PARCELS {
                if !state.is_short(setting, journey) {
                    break;
                }
                let label = self.cheapest(state, journey, manner);
                let earned = setting.journeys[journey].earned - label.handling;
                let shared = (label.price - label.handling - label.surcharge) * label.room;
                let fixed = if manner.alone { label.fixed } else { shared };
                if label.last.is_none() || earned * label.room <= (share_to_cover * fixed).max(0.0) {
                    if std::mem::replace(&mut manner.least_share, ANY_ROOM) == ANY_ROOM {
                        break;
                    }
                    continue;
                }
                if !self.send(state, journey, label, earned) {
                    break;
                }
                if state.profit() + hoped + at_stake(state, journey) < needed {
                    return;
                }
            }
            if state.profit() + hoped < needed {
                return;
            }
        }
    }

    /// Returns false if the parcel's new runs clash with one another.
    fn send(&self, state: &mut State, journey: usize, arrival: Label, earned: f64) -> bool {
        let (setting, fleet, labels) = (self.setting, &self.setting.fleet, &self.labels);
        let earlier = |label: &Label| Some(labels[label.last?.node as usize]).filter(|label| label.last.is_some());
        let path: Vec<Label> = std::iter::successors(Some(arrival), earlier).collect();
        let steps = || path.iter().rev().filter_map(|label| label.last);
        let ride = |step: Step| &setting.journeys[journey].rides[step.ride as usize];
        for step in steps().filter(|step| step.is_new) {
            let unit = step.unit as usize;
            if !state.schedules[unit].opening_cost(fleet, unit, ride(step).run, None).is_finite() {
                state.close_empty_runs(setting);
                return false;
            }
            state.open(setting, unit, ride(step).run);
        }
        let (mut margin, mut waited_from) = (Some(earned * arrival.room), setting.journeys[journey].nodes[0].place.1);
        for step in steps() {
            let (Step { unit, carried_over, .. }, weight) = (step, arrival.room);
            let (unit, number) = (unit as usize, step.ride as usize);
            state.add(setting, Hop { journey, ride: number, unit, weight, waited_from, carried_over, margin });
            (margin, waited_from) = (None, ride(step).alight.1);
        }
        true
    }
}
