//! A solution under annealing. A step changes a working copy, and only what it touched is copied.

use super::fleet::Run;
use super::rides::Hop;
use super::schedule::{Load, Schedule};
use super::setting::Setting;
use crate::problems::freight::instance::Centre;
use crate::support::grid::Grid;

pub struct State {
    pub schedules: Vec<Schedule>,
    /// The hops of each parcel lie together, in order.
    pub hops: Vec<Hop>,
    /// By journey.
    pub unsent: Vec<f64>,
    pub stored: Grid<(Centre, usize), f64>,
    /// What the parcels earn, less their handling.
    margin: f64,
    /// The units whose schedule changed in this step.
    touched: Vec<usize>,
}

impl State {
    pub fn empty(setting: &Setting<'_>) -> Self {
        let (fleet, instance) = (&setting.fleet, setting.fleet.instance);
        Self {
            schedules: (0..fleet.units.len()).map(|unit| Schedule::idle(fleet, unit)).collect(),
            hops: Vec::new(),
            unsent: setting.journeys.iter().map(|journey| journey.weight).collect(),
            stored: Grid::filled([instance.centres.len(), instance.instants], 0.0),
            margin: 0.0,
            touched: Vec::new(),
        }
    }

    /// Over the plan that serves nothing.
    pub fn profit(&self) -> f64 {
        self.margin - self.schedules.iter().map(|schedule| schedule.cost).sum::<f64>()
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.copy_units(other, 0..other.schedules.len());
    }

    /// Ends a step: `kept` takes this state's changes, or this state goes back to `kept`.
    pub fn settle(&mut self, kept: &mut Self, accepted: bool) {
        let mut touched = std::mem::take(&mut self.touched);
        let (copy, original) = if accepted { (kept, &*self) } else { (&mut *self, &*kept) };
        copy.copy_units(original, touched.drain(..));
        self.touched = touched;
    }

    fn copy_units(&mut self, other: &Self, units: impl Iterator<Item = usize>) {
        units.for_each(|unit| self.schedules[unit].copy_from(&other.schedules[unit]));
        self.hops.clone_from(&other.hops);
        self.unsent.clone_from(&other.unsent);
        self.stored.clone_from(&other.stored);
        self.margin = other.margin;
    }

    fn touch(&mut self, unit: usize) {
        if !self.touched.contains(&unit) {
            self.touched.push(unit);
        }
    }

    pub fn is_short(&self, setting: &Setting<'_>, journey: usize) -> bool {
        self.unsent[journey] > 1e-6 * setting.journeys[journey].weight
    }

    /// The run must fit the unit's schedule.
    pub fn open(&mut self, setting: &Setting<'_>, unit: usize, run: usize) {
        self.touch(unit);
        let schedule = &mut self.schedules[unit];
        schedule.runs.insert(schedule.runs.partition_point(|other| *other < run), run);
        schedule.refresh(&setting.fleet, unit);
    }

    /// The hop's run must be open.
    pub fn add(&mut self, setting: &Setting<'_>, hop: Hop) {
        self.touch(hop.unit);
        self.book(setting, &hop, 1.0);
        put_on_board(setting, &hop, &mut self.schedules);
        self.hops.push(hop);
    }

    /// Takes off the parcels that have a chosen hop, and closes the runs that this leaves empty.
    pub fn remove(&mut self, setting: &Setting<'_>, chosen: impl Fn(&Hop) -> bool) {
        let (mut hops, mut kept, mut first) = (std::mem::take(&mut self.hops), 0, 0);
        while first < hops.len() {
            let end = first + 1 + hops[first + 1..].iter().take_while(|hop| hop.margin.is_none()).count();
            if hops[first..end].iter().any(&chosen) {
                for hop in &hops[first..end] {
                    self.touch(hop.unit);
                    self.book(setting, hop, -1.0);
                }
            } else {
                hops.copy_within(first..end, kept);
                kept += end - first;
            }
            first = end;
        }
        hops.truncate(kept);
        self.touched.iter().for_each(|unit| self.schedules[*unit].loads.fill(Load::default()));
        for hop in hops.iter().filter(|hop| self.touched.contains(&hop.unit)) {
            put_on_board(setting, hop, &mut self.schedules);
        }
        self.hops = hops;
        self.close_empty_runs(setting);
    }

    pub fn close_empty_runs(&mut self, setting: &Setting<'_>) {
        for &unit in &self.touched {
            let (schedule, runs) = (&mut self.schedules[unit], &setting.fleet.runs);
            let (before, loads) = (schedule.runs.len(), &schedule.loads);
            let is_loaded = |run: &Run| loads[run.start.1..run.end.1].iter().any(|load| load.weight > 0.0);
            schedule.runs.retain(|run| is_loaded(&runs[*run]));
            if schedule.runs.len() < before {
                schedule.refresh(&setting.fleet, unit);
            }
        }
    }

    /// Two units of one class exchange all that they do from `instant` on. Neither may be in mid-run.
    pub fn swap_tails(&mut self, setting: &Setting<'_>, units: [usize; 2], instant: usize) {
        let Ok([one, other]) = self.schedules.get_disjoint_mut(units) else { return };
        let tail = |schedule: &mut Schedule| {
            schedule.runs.split_off(schedule.runs.partition_point(|run| setting.fleet.runs[*run].start.1 < instant))
        };
        let tails = (tail(one), tail(other));
        one.runs.extend(tails.1);
        other.runs.extend(tails.0);
        one.loads[instant..].swap_with_slice(&mut other.loads[instant..]);
        for hop in self.hops.iter_mut().filter(|hop| units.contains(&hop.unit) && setting.ride(hop).board.1 >= instant)
        {
            hop.unit = units[0] + units[1] - hop.unit;
        }
        for unit in units {
            self.touch(unit);
            self.schedules[unit].refresh(&setting.fleet, unit);
        }
    }

    /// Counts the hop's parcel as sent, and as stored where it waits; with a `sign` of -1, no longer.
    fn book(&mut self, setting: &Setting<'_>, hop: &Hop, sign: f64) {
        if let Some(margin) = hop.margin {
            self.margin += sign * margin;
            self.unsent[hop.journey] -= sign * hop.weight;
        }
        let (centre, leaves) = setting.ride(hop).board;
        (hop.waited_from..leaves).for_each(|instant| self.stored[(centre, instant)] += sign * hop.weight);
    }
}

fn put_on_board(setting: &Setting<'_>, hop: &Hop, schedules: &mut [Schedule]) {
    let ride = setting.ride(hop);
    let loads = &mut schedules[hop.unit].loads[ride.instants()];
    setting.journeys[hop.journey].put_on_board(ride, hop.weight, loads);
    loads[0].carried_over |= hop.carried_over;
}
