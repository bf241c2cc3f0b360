//! The fleet as the annealing sees it: single vehicles, each with a list of runs in time order.

use crate::grid::Grid;
use crate::problems::freight::formulations::Course;
use crate::problems::freight::instance::{Centre, Demand, Ends, Instance, Maintenance, Movement, Vehicle};
use std::cell::OnceCell;

/// An offer of hire can be endless. Further vehicles of one offer are left to the solver.
const MOST_UNITS_AN_OFFER: usize = 8;

pub type Cargo = Vec<(Demand, f64)>;
type Ways = Grid<Centre, Option<Way>>;

pub struct Fleet<'a> {
    pub instance: &'a Instance,
    pub units: Vec<Unit<'a>>,
    pub patterns: Vec<Pattern<'a>>,
    /// Every way to board a vehicle at each centre.
    pub boardings: Grid<Centre, Vec<Boarding>>,
    pub mean_cost: f64,
    /// The quickest ways of each vehicle out of each centre, found when first needed.
    ways: Grid<(Vehicle, Centre), OnceCell<Ways>>,
}

pub struct Unit<'a> {
    pub vehicle: Vehicle,
    pub is_own: bool,
    centre: Centre,
    available: usize,
    maintenance: Option<&'a Maintenance>,
}

/// A route or a lane, as one vehicle or type runs it.
pub struct Pattern<'a> {
    course: Course,
    pub stops: Vec<Centre>,
    /// Instants from the departure to each stop.
    pub offsets: Vec<usize>,
    pub departures: Option<&'a [usize]>,
    distance: f64,
    cost: f64,
}

pub struct Boarding {
    pub unit: usize,
    pub pattern: usize,
    pub stop: usize,
}

#[derive(Clone)]
pub struct Run {
    pub pattern: usize,
    pub departure: usize,
    /// What is on board after each stop but the last.
    pub cargo: Vec<Cargo>,
}

#[derive(Clone, Copy)]
struct Way {
    duration: usize,
    cost: f64,
    via: Centre,
}

impl<'a> Pattern<'a> {
    fn new(instance: &'a Instance, vehicle: Vehicle, course: Course) -> Option<Self> {
        let (stops, departures) = match course {
            Course::Route(route) => {
                (instance.routes[route].stops.clone(), instance.routes[route].departures.as_deref())
            }
            Course::Lane((from, to)) => (vec![from, to], None),
        };
        let (mut offsets, mut distance, mut cost) = (vec![0], 0.0, 0.0);
        for ends in stops.windows(2).map(|pair| (pair[0], pair[1])) {
            offsets.push(offsets[offsets.len() - 1] + instance.lanes[&ends].duration);
            distance += instance.lanes[&ends].distance;
            cost += instance.fare(vehicle, ends)?;
        }
        Some(Self { course, stops, offsets, departures, distance, cost })
    }

    pub fn duration(&self) -> usize {
        self.offsets[self.offsets.len() - 1]
    }

    pub fn lane(&self, stop: usize) -> Ends {
        (self.stops[stop], self.stops[stop + 1])
    }
}

impl<'a> Fleet<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (mut units, mut patterns) = (Vec::new(), Vec::<Pattern<'a>>::new());
        let mut boardings = Grid::from_fn([instance.centres.len()], |_| Vec::new());
        for (vehicle, data) in instance.vehicles.iter() {
            let (first_unit, first_pattern) = (units.len(), patterns.len());
            let unit = |centre, available, maintenance| Unit {
                vehicle,
                is_own: data.own.is_some(),
                centre,
                available,
                maintenance,
            };
            units.extend(data.own.iter().map(|own| unit(own.base, own.available, own.maintenance.as_ref())));
            for (&(_, centre, instant), count) in instance.hired_supply.iter().filter(|(key, _)| key.0 == vehicle) {
                units.extend((0..MOST_UNITS_AN_OFFER.min(*count)).map(|_| unit(centre, instant, None)));
            }
            let courses: Vec<Course> = if data.own.is_some() && instance.movement == Movement::Routes {
                instance.routes_of(vehicle).map(Course::Route).collect()
            } else {
                instance.lanes.keys().copied().map(Course::Lane).collect()
            };
            patterns.extend(courses.into_iter().filter_map(|course| Pattern::new(instance, vehicle, course)));
            for (pattern, data) in patterns.iter().enumerate().skip(first_pattern) {
                for stop in 0..data.stops.len() - 1 {
                    boardings[data.stops[stop]].extend((first_unit..units.len()).map(|unit| Boarding {
                        unit,
                        pattern,
                        stop,
                    }));
                }
            }
        }
        let mean_cost = patterns.iter().map(|pattern| pattern.cost).sum::<f64>() / patterns.len().max(1) as f64;
        let ways = Grid::filled([instance.vehicles.len(), instance.centres.len()], OnceCell::new());
        Self { instance, units, patterns, boardings, mean_cost, ways }
    }

    /// The quickest way, and of those the cheapest.
    fn way(&self, vehicle: Vehicle, from: Centre, to: Centre) -> Option<Way> {
        let search = || {
            let mut ways = Grid::filled([self.instance.centres.len()], None::<Way>);
            ways[from] = Some(Way { duration: 0, cost: 0.0, via: from });
            let mut improved = true;
            while std::mem::take(&mut improved) {
                for (&(via, next), lane) in &self.instance.lanes {
                    let Some((way, fare)) = ways[via].zip(self.instance.fare(vehicle, (via, next))) else { continue };
                    let (duration, cost) = (way.duration + lane.duration, way.cost + fare);
                    if ways[next].is_none_or(|known| (duration, cost) < (known.duration, known.cost)) {
                        (ways[next], improved) = (Some(Way { duration, cost, via }), true);
                    }
                }
            }
            ways
        };
        self.ways[(vehicle, from)].get_or_init(search)[to]
    }

    /// Where and from when a unit is free after `runs`.
    fn free_after(&self, unit: usize, runs: &[Run]) -> (Centre, usize) {
        runs.last()
            .map_or((self.units[unit].centre, self.units[unit].available), |run| self.end(run.pattern, run.departure))
    }

    fn end(&self, pattern: usize, departure: usize) -> (Centre, usize) {
        let pattern = &self.patterns[pattern];
        (pattern.stops[pattern.stops.len() - 1], departure + pattern.duration())
    }

    /// The cost of driving empty to the start of a run, if there is time.
    fn approach(&self, unit: usize, (centre, free): (Centre, usize), pattern: usize, departure: usize) -> Option<f64> {
        let (spare, start) = (departure.checked_sub(free)?, self.patterns[pattern].stops[0]);
        if centre == start {
            return Some(0.0);
        }
        self.way(self.units[unit].vehicle, centre, start).filter(|way| way.duration <= spare).map(|way| way.cost)
    }

    /// What a new run at `position` of `runs` adds in driving, if it fits there.
    pub fn opening_cost(
        &self,
        unit: usize,
        runs: &[Run],
        position: usize,
        pattern: usize,
        departure: usize,
    ) -> Option<f64> {
        let before = self.free_after(unit, &runs[..position]);
        let mut cost = self.approach(unit, before, pattern, departure)? + self.patterns[pattern].cost;
        if let Some(next) = runs.get(position) {
            cost += self.approach(unit, self.end(pattern, departure), next.pattern, next.departure)?;
            cost -= self.approach(unit, before, next.pattern, next.departure)?;
        }
        Some(cost)
    }

    /// What that new run adds in services, if they can be fitted in.
    pub fn extra_services(&self, unit: usize, runs: &[Run], position: usize, new: (usize, usize)) -> Option<f64> {
        if self.units[unit].maintenance.is_none() {
            return Some(0.0);
        }
        let with = starts(&runs[..position]).chain([new]).chain(starts(&runs[position..]));
        Some(self.service_cost(unit, with)? - self.service_cost(unit, starts(runs))?)
    }

    /// Services the vehicle in the last gap before each time that it would overrun.
    fn service_cost(&self, unit: usize, runs: impl Iterator<Item = (usize, usize)>) -> Option<f64> {
        let Some(terms) = self.units[unit].maintenance else { return Some(0.0) };
        let (mut free, mut driven, mut cost, mut allowed_from) = (self.units[unit].available, terms.driven, 0.0, 0);
        // The latest possible start of a service, and the odometer there.
        let mut gap = None;
        for (pattern, departure) in runs {
            let start = free.max(allowed_from);
            if start + terms.duration <= departure {
                gap = Some((start, driven));
            }
            driven += self.patterns[pattern].distance;
            if driven > terms.interval {
                let (start, reading) = gap.take()?;
                driven = Some(driven - reading).filter(|driven| *driven <= terms.interval)?;
                (cost, allowed_from) = (cost + terms.cost, start + terms.window + 1);
            }
            free = self.end(pattern, departure).1;
        }
        Some(cost)
    }

    /// Infinite for runs that the unit cannot make.
    pub fn schedule_cost(&self, unit: usize, runs: &[Run]) -> f64 {
        let driving = runs
            .iter()
            .enumerate()
            .map(|(position, run)| self.opening_cost(unit, &runs[..position], position, run.pattern, run.departure));
        driving.chain([self.service_cost(unit, starts(runs))]).sum::<Option<f64>>().unwrap_or(f64::INFINITY)
    }

    /// The runs and the empty moves between them, each with its departure and its first cargo.
    pub fn itinerary(&self, unit: usize, runs: &[Run]) -> Vec<(Course, usize, Cargo)> {
        let mut itinerary = Vec::new();
        for (position, run) in runs.iter().enumerate() {
            let (centre, free) = self.free_after(unit, &runs[..position]);
            let mut to = self.patterns[run.pattern].stops[0];
            while to != centre
                && let Some(way) = self.way(self.units[unit].vehicle, centre, to)
            {
                let departure = free + way.duration - self.instance.lanes[&(way.via, to)].duration;
                itinerary.push((Course::Lane((way.via, to)), departure, Vec::new()));
                to = way.via;
            }
            itinerary.push((self.patterns[run.pattern].course, run.departure, run.cargo[0].clone()));
        }
        itinerary
    }
}

fn starts(runs: &[Run]) -> impl Iterator<Item = (usize, usize)> + '_ {
    runs.iter().map(|run| (run.pattern, run.departure))
}
