//! A solution under annealing. Each step works on a copy, which shares what the step leaves alone.

use super::fleet::{Fleet, Run};
use crate::grid::Grid;
use crate::problems::freight::instance::{Centre, Demand};
use std::rc::Rc;

#[derive(Clone)]
pub struct State {
    /// Each unit's runs, in time order.
    pub schedules: Vec<Rc<Vec<Run>>>,
    pub parcels: Vec<Rc<Parcel>>,
    pub unsent: Grid<Demand, f64>,
    pub stored: Grid<(Centre, usize), f64>,
    /// Over the plan that serves nothing.
    pub profit: f64,
}

/// A part of a demand, and its path.
pub struct Parcel {
    pub demand: Demand,
    pub weight: f64,
    /// What it earns, less its handling.
    pub margin: f64,
    pub rides: Vec<Ride>,
}

#[derive(Clone, Copy)]
pub struct Ride {
    pub unit: usize,
    pub pattern: usize,
    pub departure: usize,
    pub board: usize,
    pub alight: usize,
}

impl Ride {
    pub fn stop(&self, fleet: &Fleet<'_>, stop: usize) -> (Centre, usize) {
        let pattern = &fleet.patterns[self.pattern];
        (pattern.stops[stop], self.departure + pattern.offsets[stop])
    }
}

/// The place in `runs` of the run that starts at `departure`, and whether it is there and of `pattern`.
pub fn find_run(runs: &[Run], pattern: usize, departure: usize) -> (usize, Option<&Run>) {
    let position = runs.partition_point(|run| run.departure < departure);
    (position, runs.get(position).filter(|run| (run.pattern, run.departure) == (pattern, departure)))
}

impl State {
    pub fn empty(fleet: &Fleet<'_>) -> Self {
        let instance = fleet.instance;
        Self {
            schedules: vec![Rc::default(); fleet.units.len()],
            parcels: Vec::new(),
            unsent: Grid::from_fn([instance.demands.len()], |demand| instance.demands[demand].weight),
            stored: Grid::filled([instance.centres.len(), instance.instants], 0.0),
            profit: 0.0,
        }
    }

    pub fn is_short(&self, fleet: &Fleet<'_>, demand: Demand) -> bool {
        self.unsent[demand] > 1e-6 * fleet.instance.demands[demand].weight
    }

    /// Returns false, and changes nothing, if the parcel's new runs clash with one another.
    pub fn add(&mut self, fleet: &Fleet<'_>, parcel: Parcel) -> bool {
        let before: Vec<_> = parcel.rides.iter().map(|ride| (ride.unit, self.schedules[ride.unit].clone())).collect();
        let mut profit = self.profit + parcel.margin;
        for ride in &parcel.rides {
            let runs = Rc::make_mut(&mut self.schedules[ride.unit]);
            let (position, existing) = find_run(runs, ride.pattern, ride.departure);
            if existing.is_none() {
                let cargo = vec![Vec::new(); fleet.patterns[ride.pattern].stops.len() - 1];
                profit += fleet.schedule_cost(ride.unit, runs);
                runs.insert(position, Run { pattern: ride.pattern, departure: ride.departure, cargo });
                profit -= fleet.schedule_cost(ride.unit, runs);
            }
            runs[position].cargo[ride.board..ride.alight]
                .iter_mut()
                .for_each(|leg| leg.push((parcel.demand, parcel.weight)));
        }
        if !profit.is_finite() {
            before.into_iter().for_each(|(unit, runs)| self.schedules[unit] = runs);
            return false;
        }
        self.profit = profit;
        self.book(fleet, &parcel, parcel.weight);
        self.parcels.push(Rc::new(parcel));
        true
    }

    /// Takes parcels off, and drops the runs that this leaves empty.
    pub fn remove(&mut self, fleet: &Fleet<'_>, chosen: impl Fn(&Parcel) -> bool) {
        for parcel in self.parcels.extract_if(.., |parcel| chosen(parcel)).collect::<Vec<_>>() {
            self.profit -= parcel.margin;
            self.book(fleet, &parcel, -parcel.weight);
            for ride in &parcel.rides {
                let runs = Rc::make_mut(&mut self.schedules[ride.unit]);
                let (position, _) = find_run(runs, ride.pattern, ride.departure);
                for leg in &mut runs[position].cargo[ride.board..ride.alight] {
                    let entry = leg.iter().position(|entry| *entry == (parcel.demand, parcel.weight));
                    leg.swap_remove(entry.expect("a parcel is on the legs that it rides"));
                }
                if runs[position].cargo.iter().all(Vec::is_empty) {
                    self.profit += fleet.schedule_cost(ride.unit, runs);
                    runs.remove(position);
                    self.profit -= fleet.schedule_cost(ride.unit, runs);
                }
            }
        }
    }

    /// Counts `weight` as sent, and as stored wherever the parcel waits.
    fn book(&mut self, fleet: &Fleet<'_>, parcel: &Parcel, weight: f64) {
        self.unsent[parcel.demand] -= weight;
        let mut arrived = fleet.instance.demands[parcel.demand].release;
        for ride in &parcel.rides {
            let (centre, leaves) = ride.stop(fleet, ride.board);
            (arrived..leaves).for_each(|instant| self.stored[(centre, instant)] += weight);
            arrived = ride.stop(fleet, ride.alight).1;
        }
    }
}
