//! A plan: where each vehicle goes, and what it loads and unloads. Stock and service levels follow.

mod from_tables;
mod read;
mod tables;

pub use from_tables::from_tables;
pub use read::read;
pub use tables::{LAYOUT, tables};

use super::instance::{Centre, Demand, Ends, Instance, Route, Vehicle};
use crate::input::{number, without_blanks};
use serde_json::{Value, json};

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub trips: Vec<Trip>,
    pub moves: Vec<Move>,
    pub services: Vec<Service>,
    pub handling: Vec<Handling>,
    pub hires: Vec<Hire>,
}

/// An own vehicle runs a route.
#[derive(Clone, Debug)]
pub struct Trip {
    pub vehicle: Vehicle,
    pub route: Route,
    pub departure: usize,
}

/// A vehicle runs one lane.
#[derive(Clone, Debug)]
pub struct Move {
    pub vehicle: Vehicle,
    pub ends: Ends,
    pub departure: usize,
}

#[derive(Clone, Debug)]
pub struct Service {
    pub vehicle: Vehicle,
    pub start: usize,
}

/// Weight that goes on or off an own vehicle.
#[derive(Clone, Debug)]
pub struct Handling {
    pub vehicle: Vehicle,
    pub instant: usize,
    pub centre: Centre,
    pub demand: Demand,
    pub load: f64,
    pub unload: f64,
}

/// Hired vehicles of one type run a lane together, and share the cargo evenly.
#[derive(Clone, Debug)]
pub struct Hire {
    pub run: Move,
    pub count: usize,
    pub cargo: Vec<(Demand, f64)>,
}

pub fn write(instance: &Instance, plan: &Plan) -> Value {
    let vehicle = |vehicle| instance.vehicles.name(vehicle);
    let centre = |centre| instance.centres.name(centre);
    let weight = |weight: f64| (weight > 0.0).then(|| number(weight));
    let run = |run: &Move| {
        let (from, to) = (centre(run.ends.0), centre(run.ends.1));
        json!({"vehicle": vehicle(run.vehicle), "from": from, "to": to, "departure": run.departure + 1})
    };
    let trip = |trip: &Trip| {
        let route = instance.routes.name(trip.route);
        json!({"vehicle": vehicle(trip.vehicle), "route": route, "departure": trip.departure + 1})
    };
    let service = |service: &Service| json!({"vehicle": vehicle(service.vehicle), "start": service.start + 1});
    let handling = |step: &Handling| {
        without_blanks(json!({
            "vehicle": vehicle(step.vehicle), "instant": step.instant + 1, "centre": centre(step.centre),
            "demand": instance.demands.name(step.demand), "load": weight(step.load), "unload": weight(step.unload),
        }))
    };
    let hire = |hire: &Hire| {
        let mut entry = run(&hire.run);
        entry["count"] = hire.count.into();
        entry["cargo"] =
            hire.cargo.iter().map(|(demand, weight)| (instance.demands.name(*demand), number(*weight))).collect();
        entry
    };
    without_blanks(json!({
        "trips": plan.trips.iter().map(trip).collect::<Value>(),
        "moves": plan.moves.iter().map(run).collect::<Value>(),
        "services": plan.services.iter().map(service).collect::<Value>(),
        "handling": plan.handling.iter().map(handling).collect::<Value>(),
        "hires": plan.hires.iter().map(hire).collect::<Value>(),
    }))
}
