//! Turns the model's flows into a plan for each vehicle.

use super::{Course, Dispatch, Leg, Network};
use crate::mip::column;
use crate::problems::freight::instance::{Centre, Demand, Instance, Movement, Vehicle};
use crate::problems::freight::plan::{Handling, Hire, Move, Plan, Service, Trip};
use good_lp::Variable;
use std::collections::{BTreeMap, BTreeSet};

type Cargo = BTreeMap<Demand, f64>;

/// Below the solvers' tolerance, a weight is noise.
const NOISE: f64 = 1e-7;

/// An own vehicle after its latest leg.
struct Position {
    centre: Centre,
    free: usize,
    cargo: Cargo,
}

fn tidy(weight: f64) -> f64 {
    (weight * 1e10).round() / 1e10
}

impl Network {
    pub fn decode(&self, instance: &Instance, values: &[f64]) -> Plan {
        let value = |variable: &Variable| values[column(*variable)];
        let mut plan = Plan::default();
        for (&Dispatch { vehicle, course, departure }, variables) in &self.dispatches {
            if let Course::Route(route) = course
                && value(&variables[0]) > 0.5
            {
                plan.trips.push(Trip { vehicle, route, departure });
            }
        }
        let services = self.services.iter().filter(|(.., service)| value(service) > 0.5);
        plan.services = services.map(|(vehicle, start, _)| Service { vehicle: *vehicle, start: *start }).collect();
        let mut rides = Vec::new();
        for leg in &self.legs {
            let count = leg.count_in(values).round() as usize;
            let total = |cargo: &[(Demand, Variable)]| tidy(cargo.iter().map(|(_, carried)| value(carried)).sum());
            let carried = leg.by_demand().map(|cargo| (cargo[0].0, total(cargo)));
            let cargo: Cargo = carried.filter(|(_, weight)| *weight > NOISE).collect();
            if instance.vehicles[leg.vehicle].own.is_some() {
                let count = if leg.is_wait() { count.min(vehicles_to_hold(instance, leg, &cargo)) } else { count };
                let share: Cargo = cargo.iter().map(|(demand, weight)| (*demand, weight / count as f64)).collect();
                rides.extend(std::iter::repeat_n((leg, share), count));
            } else if count > 0 {
                let run = Move { vehicle: leg.vehicle, ends: leg.ends, departure: leg.departure };
                plan.hires.push(Hire { run, count, cargo: cargo.into_iter().collect() });
            }
        }
        self.assign(instance, rides, &mut plan);
        plan.trips.sort_by_key(|trip| (trip.vehicle, trip.departure));
        plan.moves.sort_by_key(|run| (run.vehicle, run.departure));
        plan.handling.sort_by_key(|step| (step.vehicle, step.instant));
        plan
    }

    /// Gives each ride to a vehicle of its pool that is there, and of those to the one that already
    /// holds most of its cargo.
    fn assign(&self, instance: &Instance, mut rides: Vec<(&Leg, Cargo)>, plan: &mut Plan) {
        let weight = |cargo: &Cargo| cargo.values().sum::<f64>();
        rides.sort_by(|one, other| {
            one.0.departure.cmp(&other.0.departure).then(weight(&other.1).total_cmp(&weight(&one.1)))
        });
        let mut positions: BTreeMap<Vehicle, Position> = instance
            .own()
            .map(|(vehicle, own)| (vehicle, Position { centre: own.base, free: own.available, cargo: Cargo::new() }))
            .collect();
        for (leg, cargo) in rides {
            let fit = |vehicle: &Vehicle| {
                let held = &positions[vehicle].cargo;
                let kept: f64 = held.iter().filter_map(|(demand, weight)| Some(weight.min(*cargo.get(demand)?))).sum();
                2.0 * kept - weight(held)
            };
            let is_there =
                |vehicle: &Vehicle| positions[vehicle].centre == leg.ends.0 && positions[vehicle].free <= leg.departure;
            let candidates = self.pools[&leg.vehicle].iter().rev().copied().filter(is_there);
            let Some(vehicle) = candidates.max_by(|one, other| fit(one).total_cmp(&fit(other))) else { continue };
            let position = positions.get_mut(&vehicle).expect("every own vehicle has a position");
            if position.free < leg.departure {
                position.change_cargo(vehicle, Cargo::new(), plan);
                position.free = leg.departure;
            }
            position.change_cargo(vehicle, cargo, plan);
            (position.centre, position.free) = (leg.ends.1, leg.arrival);
            if instance.movement == Movement::Free && !leg.is_wait() {
                plan.moves.push(Move { vehicle, ends: leg.ends, departure: leg.departure });
            }
        }
        positions.into_iter().for_each(|(vehicle, mut position)| position.change_cargo(vehicle, Cargo::new(), plan));
    }
}

impl Position {
    fn change_cargo(&mut self, vehicle: Vehicle, cargo: Cargo, plan: &mut Plan) {
        for demand in self.cargo.keys().chain(cargo.keys()).collect::<BTreeSet<_>>() {
            let change = tidy(cargo.get(demand).unwrap_or(&0.0) - self.cargo.get(demand).unwrap_or(&0.0));
            if change != 0.0 {
                let (load, unload) = (change.max(0.0), (-change).max(0.0));
                plan.handling.push(Handling {
                    vehicle,
                    instant: self.free,
                    centre: self.centre,
                    demand: *demand,
                    load,
                    unload,
                });
            }
        }
        self.cargo = cargo;
    }
}

/// The fewest waiting vehicles that hold `cargo` in even shares.
fn vehicles_to_hold(instance: &Instance, leg: &Leg, cargo: &Cargo) -> usize {
    let capacity = instance.vehicles[leg.vehicle].capacity;
    let volume: f64 = cargo.iter().map(|(demand, weight)| weight * instance.demands[*demand].unit_volume()).sum();
    let loads = (cargo.values().sum::<f64>() / capacity.weight).max(capacity.volume.map_or(0.0, |room| volume / room));
    (loads * (1.0 - NOISE)).ceil() as usize
}
