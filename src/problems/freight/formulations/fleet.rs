//! The flow of vehicles.

use super::{Builder, Course, Dispatch, Form, Leg};
use crate::problems::freight::instance::{Centre, Ends, Instance, Movement, Own, Vehicle};
use crate::support::grid::{Grid, keys};
use good_lp::{Expression, Variable, constraint, variable};
use std::collections::{BTreeMap, HashSet};

/// Rides grow with the square of a route's legs, and with the number of routes. Past these counts of
/// legs, on one route or on all that a vehicle may run, cargo keeps a variable for each shared leg.
const MOST_LEGS_FOR_RIDES: usize = 6;
const MOST_LEGS_OF_ALL_ROUTES: usize = 40;

/// Groups the own vehicles that the model need not tell apart. On routes each stands alone, but in the pooled form.
pub fn pools(instance: &Instance, form: Form) -> BTreeMap<Vehicle, Vec<Vehicle>> {
    let limited: HashSet<Vehicle> = instance.value_limits.keys().filter_map(|key| key.2).collect();
    let limited_on_routes: HashSet<Vehicle> = instance.transfer_limits.keys().filter_map(|key| key.2).collect();
    let duty = |vehicle: Vehicle| {
        let own = instance.vehicles[vehicle].own.as_ref().filter(|own| own.maintenance.is_none())?;
        let plain =
            form == Form::PooledRides && instance.incompatible.is_empty() && !limited_on_routes.contains(&vehicle);
        plain.then_some((own.base, own.available))
    };
    let same_routes = |first: Vehicle, second: Vehicle| {
        duty(first).is_some() && duty(first) == duty(second) && instance.routes_of(first).eq(instance.routes_of(second))
    };
    let alike = |first: Vehicle, second: Vehicle| {
        let [one, other] = [first, second].map(|vehicle| &instance.vehicles[vehicle]);
        (one.capacity, one.cost_per_distance) == (other.capacity, other.cost_per_distance)
            && !limited.contains(&first)
            && !limited.contains(&second)
            && (instance.movement == Movement::Free || same_routes(first, second))
    };
    let mut pools: BTreeMap<Vehicle, Vec<Vehicle>> = BTreeMap::new();
    for (vehicle, _) in instance.own() {
        let first = pools.keys().copied().find(|first| alike(*first, vehicle));
        pools.entry(first.unwrap_or(vehicle)).or_default().push(vehicle);
    }
    pools
}

/// A possible start of a route.
pub struct Start {
    pub variable: Variable,
    pub departure: usize,
    pub distance: f64,
}

impl Builder<'_> {
    /// (3-13), (3-26): at its base, a vehicle waits, starts a route or is serviced.
    pub(super) fn route_flow(&mut self, vehicle: Vehicle, own: &Own) {
        let instants = self.instance.instants;
        let mut balance = vec![Expression::default(); instants];
        let size = self.pools[&vehicle].len() as f64;
        balance[own.available] += size;
        let starts = self.route_starts(vehicle, own, &mut balance);
        if let Some(maintenance) = &own.maintenance {
            self.maintain(vehicle, own.available, maintenance, &starts, &mut balance);
        }
        for instant in own.available..instants {
            let wait = self.formulation.variable("wait", (vehicle, instant), variable().clamp(0, size));
            if instant + 1 < instants {
                balance[instant + 1] += wait;
                self.legs.push(Leg::new(vehicle, (own.base, own.base), instant, 1, vec![wait]));
            }
            let arrived = std::mem::take(&mut balance[instant]);
            self.formulation.add("vehicle_flow", (vehicle, instant), constraint!(arrived == wait));
        }
    }

    /// (3-14): a start opens the legs of its route. A vehicle is on one route at a time, so routes
    /// that cross a lane at the same instant share one leg, unless cargo goes by rides.
    fn route_starts(&mut self, vehicle: Vehicle, own: &Own, balance: &mut [Expression]) -> Vec<Start> {
        let instance = self.instance;
        let mut opened: BTreeMap<(usize, Ends), Vec<Variable>> = BTreeMap::new();
        let mut starts = Vec::new();
        let legs: usize = instance.routes_of(vehicle).map(|route| instance.routes[route].lanes().count()).sum();
        let by_rides = matches!(self.form, Form::Rides | Form::PooledRides) && legs <= MOST_LEGS_OF_ALL_ROUTES;
        for route in instance.routes_of(vehicle) {
            let data = &instance.routes[route];
            let duration: usize = data.lanes().map(|ends| instance.lanes[&ends].duration).sum();
            let distance = data.lanes().map(|ends| instance.lanes[&ends].distance).sum();
            let cost: f64 = data.lanes().filter_map(|ends| instance.fare(vehicle, ends)).sum();
            let timed = |instant: &usize| data.departures.as_ref().is_none_or(|instants| instants.contains(instant));
            for departure in (own.available..instance.instants.saturating_sub(duration)).filter(timed) {
                let count = variable().integer().clamp(0, self.pools[&vehicle].len() as f64);
                let variable = self.formulation.variable("trip", (vehicle, route, departure), count);
                self.formulation.charge(variable, -cost);
                balance[departure] -= variable;
                balance[departure + duration] += variable;
                let (mut instant, trip) = (departure, self.legs.len()..self.legs.len() + data.stops.len() - 1);
                for ends in data.lanes() {
                    let duration = instance.lanes[&ends].duration;
                    if by_rides && trip.len() <= MOST_LEGS_FOR_RIDES {
                        let leg = Leg::new(vehicle, ends, instant, duration, vec![variable]);
                        self.legs.push(Leg { trip: Some(trip.clone()), ..leg });
                    } else {
                        opened.entry((instant, ends)).or_default().push(variable);
                    }
                    instant += duration;
                }
                self.dispatches.insert(Dispatch { vehicle, course: Course::Route(route), departure }, vec![variable]);
                starts.push(Start { variable, departure, distance });
            }
        }
        for ((departure, ends), trips) in opened {
            self.legs.push(Leg::new(vehicle, ends, departure, instance.lanes[&ends].duration, trips));
        }
        starts
    }

    /// (3-4): a pool of own vehicles moves freely.
    pub(super) fn free_flow(&mut self, pool: &[Vehicle]) {
        let owned = pool.iter().filter_map(|vehicle| self.instance.vehicles[*vehicle].own.as_ref());
        self.pooled_flow(pool[0], owned.map(|own| (own.base, own.available, 1)).collect());
    }

    /// (3-22): hired vehicles go from point to point, and are on offer again where they arrive.
    pub(super) fn hired_flow(&mut self, hired: Vehicle) {
        let offers = self.instance.hired_supply.iter().filter(|((vehicle, ..), _)| *vehicle == hired);
        self.pooled_flow(hired, offers.map(|((_, centre, instant), count)| (*centre, *instant, *count)).collect());
    }

    /// A count of vehicles cannot say which of them holds which goods, so each mix of compatible
    /// goods has a count of its own, in place of (3-29) and (3-31).
    fn pooled_flow(&mut self, vehicle: Vehicle, supply: Vec<(Centre, usize, usize)>) {
        let instance = self.instance;
        let size = supply.iter().map(|(.., count)| *count as f64).sum::<f64>();
        if size == 0.0 {
            return;
        }
        let shape = [instance.centres.len(), instance.instants];
        let mut balance: Grid<(Centre, usize), Expression> = Grid::filled(shape, Expression::default());
        supply.into_iter().for_each(|(centre, instant, count)| balance[(centre, instant)] += count as f64);
        let mixes = instance.mixes().expect("reading refuses too many mixes");
        for (&(from, to), lane) in &instance.lanes {
            let Some(fare) = instance.fare(vehicle, (from, to)) else { continue };
            for (departure, mix) in
                keys::<(usize, usize)>([instance.instants.saturating_sub(lane.duration), mixes.len()])
            {
                let key = (vehicle, from, to, departure, mix);
                let variable = self.formulation.variable("move", key, variable().integer().clamp(0, size));
                self.formulation.charge(variable, -fare);
                balance[(from, departure)] -= variable;
                balance[(to, departure + lane.duration)] += variable;
                let dispatch = Dispatch { vehicle, course: Course::Lane((from, to)), departure };
                self.dispatches.entry(dispatch).or_default().push(variable);
                let leg = Leg::new(vehicle, (from, to), departure, lane.duration, vec![variable]);
                self.legs.push(Leg { barred: mixes[mix].clone(), ..leg });
            }
        }
        for (centre, instant) in keys::<(Centre, usize)>(shape) {
            let wait = self.formulation.variable("wait", (vehicle, centre, instant), variable().clamp(0, size));
            if instant + 1 < instance.instants {
                balance[(centre, instant + 1)] += wait;
                // Hired vehicles wait empty.
                if instance.vehicles[vehicle].own.is_some() {
                    self.legs.push(Leg::new(vehicle, (centre, centre), instant, 1, vec![wait]));
                }
            }
            let arrived = std::mem::take(&mut balance[(centre, instant)]);
            self.formulation.add("vehicle_flow", (vehicle, centre, instant), constraint!(arrived == wait));
        }
    }
}
