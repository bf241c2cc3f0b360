//! One vehicle's runs, with what is on board and what lies before and after each instant.

use super::fleet::{Fleet, Place};

pub struct Schedule {
    /// In time order.
    pub runs: Vec<usize>,
    pub moments: Vec<Moment>,
    pub loads: Vec<Load>,
    /// Of its runs, empty moves and services. Infinite if the vehicle cannot make them.
    pub cost: f64,
    service_cost: f64,
}

#[derive(Clone, Copy)]
pub struct Moment {
    /// The run under way, if any.
    pub run: Option<u32>,
    /// Where the runs that began earlier end, and where the next one starts.
    pub before: Place,
    pub after: Option<Place>,
    /// The cost of the empty move between the two.
    pub approach: f64,
}

/// What is on board during one instant. Limits by client and by destination are counted together,
/// which errs on the safe side.
#[derive(Clone, Copy, Default)]
pub struct Load {
    pub weight: f64,
    pub volume: f64,
    pub value: f64,
    pub limited_value: f64,
    pub limited_transfer: f64,
    /// A bit for each kind of goods.
    pub goods: u64,
    /// Whether cargo stayed on board from the run before.
    pub carried_over: bool,
}

impl Schedule {
    pub fn idle(fleet: &Fleet<'_>, unit: usize) -> Self {
        let instants = fleet.instance.instants;
        let moment = Moment { run: None, before: fleet.units[unit].start, after: None, approach: 0.0 };
        let (moments, loads) = (vec![moment; instants], vec![Load::default(); instants]);
        Self { runs: Vec::new(), moments, loads, cost: 0.0, service_cost: 0.0 }
    }

    /// Unlike `clone`, keeps its memory.
    pub fn copy_from(&mut self, other: &Self) {
        self.runs.clone_from(&other.runs);
        self.moments.copy_from_slice(&other.moments);
        self.loads.copy_from_slice(&other.loads);
        (self.cost, self.service_cost) = (other.cost, other.service_cost);
    }

    /// Works out the moments and the cost again, after `runs` changed.
    pub fn refresh(&mut self, fleet: &Fleet<'_>, unit: usize) {
        let (class, mut before, mut first) = (fleet.units[unit].class, fleet.units[unit].start, 0);
        self.service_cost = fleet.service_cost(unit, self.runs.iter().copied());
        self.cost = self.service_cost;
        for &index in &self.runs {
            let run = &fleet.runs[index];
            let approach = fleet.approach(class, before, Some(run.start));
            let moment = Moment { run: None, before, after: Some(run.start), approach };
            self.moments[first..run.start.1].fill(moment);
            self.moments[run.start.1..run.end.1].fill(Moment { run: Some(index as u32), ..moment });
            self.cost += approach + run.cost;
            (before, first) = (run.end, run.end.1);
        }
        self.moments[first..].fill(Moment { run: None, before, after: None, approach: 0.0 });
    }

    /// What making `run` would add to the cost. `freed` is the end of another new run, which comes first.
    #[inline]
    pub fn opening_cost(&self, fleet: &Fleet<'_>, unit: usize, index: usize, freed: Option<Place>) -> f64 {
        let (run, moment) = (&fleet.runs[index], &self.moments[fleet.runs[index].start.1]);
        let is_in_the_way = |(_, departure): Place| departure < run.end.1 || self.loads[departure].carried_over;
        if moment.run.is_some() || moment.after.is_some_and(is_in_the_way) {
            return f64::INFINITY;
        }
        let class = run.dispatch.vehicle;
        let (before, saved) = match freed {
            Some(freed) if freed.1 > moment.before.1 => (freed, fleet.approach(class, freed, moment.after)),
            _ => (moment.before, moment.approach),
        };
        let there = fleet.approach(class, before, Some(run.start));
        if there.is_infinite() {
            return there;
        }
        let cost = there + run.cost + fleet.approach(class, run.end, moment.after) - saved;
        if fleet.units[unit].maintenance.is_none() {
            return cost;
        }
        let (earlier, later) = self.runs.split_at(self.runs.partition_point(|other| *other < index));
        cost + fleet.service_cost(unit, earlier.iter().chain([&index]).chain(later).copied()) - self.service_cost
    }
}
