//! The fleet as the annealing sees it: single vehicles, and the runs that each class of them can make.

use crate::problems::freight::formulations::{Course, Dispatch, Network};
use crate::problems::freight::instance::{Centre, Ends, Instance, Maintenance, Vehicle};
use crate::support::grid::Grid;
use std::cell::OnceCell;
use std::ops::Range;

/// An offer of hire can be endless. Further vehicles of one offer are left to the solver.
const MOST_UNITS_AN_OFFER: usize = 8;

type Ways = Grid<Centre, Option<Way>>;

pub struct Fleet<'a> {
    pub instance: &'a Instance,
    pub units: Vec<Unit<'a>>,
    /// By departure.
    pub runs: Vec<Run>,
    /// Of a run, and of one of its legs.
    pub mean_cost: f64,
    pub mean_leg_cost: f64,
    /// The quickest ways of each class out of each centre, found when first needed.
    ways: Grid<(Vehicle, Centre), OnceCell<Ways>>,
}

pub struct Unit<'a> {
    pub vehicle: Vehicle,
    /// The first vehicle of its class, and all units of that class.
    pub class: Vehicle,
    pub peers: Range<usize>,
    pub start: Place,
    pub maintenance: Option<&'a Maintenance>,
}

/// A centre at an instant.
pub type Place = (Centre, usize);

/// A route or a lane at one departure, which any of `units` may run.
pub struct Run {
    pub dispatch: Dispatch,
    pub units: Range<usize>,
    pub is_own: bool,
    pub stops: Vec<Place>,
    pub start: Place,
    pub end: Place,
    pub distance: f64,
    pub cost: f64,
}

#[derive(Clone, Copy)]
struct Way {
    duration: usize,
    cost: f64,
    via: Centre,
}

impl Run {
    fn new(instance: &Instance, dispatch: Dispatch, units: Range<usize>) -> Option<Self> {
        let lanes: Vec<Ends> = match dispatch.course {
            Course::Route(route) => instance.routes[route].lanes().collect(),
            Course::Lane(ends) => vec![ends],
        };
        let start = (lanes.first()?.0, dispatch.departure);
        let (mut stops, mut end, mut distance, mut cost) = (vec![start], start, 0.0, 0.0);
        for ends in lanes {
            end = (ends.1, end.1 + instance.lanes[&ends].duration);
            stops.push(end);
            distance += instance.lanes[&ends].distance;
            cost += instance.fare(dispatch.vehicle, ends)?;
        }
        let is_own = instance.vehicles[dispatch.vehicle].own.is_some();
        Some(Self { dispatch, units, is_own, stops, start, end, distance, cost })
    }
}

impl<'a> Fleet<'a> {
    /// Each pool of `network`, and each type of hired vehicle, is a class.
    pub fn new(instance: &'a Instance, network: &Network) -> Self {
        let (mut units, mut classes) = (Vec::new(), Grid::filled([instance.vehicles.len()], 0..0));
        for (class, _) in instance.vehicles.iter() {
            let mut members = Vec::new();
            for &vehicle in network.pools.get(&class).into_iter().flatten() {
                let own = instance.vehicles[vehicle].own.iter();
                members.extend(own.map(|own| (vehicle, (own.base, own.available), own.maintenance.as_ref())));
            }
            for (&(_, centre, instant), count) in instance.hired_supply.iter().filter(|(key, _)| key.0 == class) {
                members.extend((0..MOST_UNITS_AN_OFFER.min(*count)).map(|_| (class, (centre, instant), None)));
            }
            let peers = units.len()..units.len() + members.len();
            let unit =
                |(vehicle, start, maintenance)| Unit { vehicle, class, peers: peers.clone(), start, maintenance };
            units.extend(members.into_iter().map(unit));
            classes[class] = peers;
        }
        let run = |dispatch: &Dispatch| Run::new(instance, *dispatch, classes[dispatch.vehicle].clone());
        let mut runs: Vec<Run> = network.dispatches.keys().filter_map(run).collect();
        runs.sort_by_key(|run| (run.start.1, run.dispatch));
        let (cost, legs): (f64, usize) =
            (runs.iter().map(|run| run.cost).sum(), runs.iter().map(|run| run.stops.len() - 1).sum());
        let [mean_cost, mean_leg_cost] = [runs.len(), legs].map(|count| cost / count.max(1) as f64);
        let ways = Grid::filled([instance.vehicles.len(), instance.centres.len()], OnceCell::new());
        Self { instance, units, runs, mean_cost, mean_leg_cost, ways }
    }

    /// The quickest way, and of those the cheapest.
    #[inline]
    fn way(&self, class: Vehicle, from: Centre, to: Centre) -> Option<Way> {
        self.ways[(class, from)].get_or_init(|| self.ways_from(class, from))[to]
    }

    fn ways_from(&self, class: Vehicle, from: Centre) -> Ways {
        let mut ways = Grid::filled([self.instance.centres.len()], None::<Way>);
        ways[from] = Some(Way { duration: 0, cost: 0.0, via: from });
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for (&(via, next), lane) in &self.instance.lanes {
                let Some((way, fare)) = ways[via].zip(self.instance.fare(class, (via, next))) else { continue };
                let (duration, cost) = (way.duration + lane.duration, way.cost + fare);
                if ways[next].is_none_or(|known| (duration, cost) < (known.duration, known.cost)) {
                    (ways[next], improved) = (Some(Way { duration, cost, via }), true);
                }
            }
        }
        ways
    }

    /// The cost of driving empty from one place to the next, which is infinite if there is no time.
    #[inline]
    pub fn approach(&self, class: Vehicle, from: Place, to: Option<Place>) -> f64 {
        match to {
            None => 0.0,
            Some(to) if from.0 == to.0 && from.1 <= to.1 => 0.0,
            Some(to) if from.1 >= to.1 => f64::INFINITY,
            Some(to) => {
                let in_time = self.way(class, from.0, to.0).filter(|way| from.1 + way.duration <= to.1);
                in_time.map_or(f64::INFINITY, |way| way.cost)
            }
        }
    }

    /// The lanes of that drive, leaving at once.
    pub fn empty_moves(&self, class: Vehicle, from: Place, mut to: Centre) -> Vec<(Course, usize)> {
        let mut moves = Vec::new();
        while to != from.0
            && let Some(way) = self.way(class, from.0, to)
        {
            let (ends, arrival) = ((way.via, to), from.1 + way.duration);
            moves.push((Course::Lane(ends), arrival - self.instance.lanes[&ends].duration));
            to = way.via;
        }
        moves
    }

    /// Services the vehicle in the last gap before each time that it would overrun. Infinite if there is none.
    pub fn service_cost(&self, unit: usize, runs: impl Iterator<Item = usize>) -> f64 {
        let Some(terms) = self.units[unit].maintenance else { return 0.0 };
        let (mut free, mut driven, mut cost, mut allowed_from) = (self.units[unit].start.1, terms.driven, 0.0, 0);
        // The latest possible start of a service, and the odometer there.
        let mut gap = None;
        for run in runs.map(|run| &self.runs[run]) {
            let start = free.max(allowed_from);
            if start + terms.duration <= run.start.1 {
                gap = Some((start, driven));
            }
            driven += run.distance;
            if driven > terms.interval {
                let Some((start, reading)) = gap.take().filter(|(_, reading)| driven - reading <= terms.interval)
                else {
                    return f64::INFINITY;
                };
                (driven, cost, allowed_from) = (driven - reading, cost + terms.cost, start + terms.window + 1);
            }
            free = run.end.1;
        }
        cost
    }
}
