//! A plan: where each vehicle goes, and what it loads and unloads. Stock and service levels follow.

mod tables;

pub use tables::tables;

use super::instance::{Centre, Demand, Ends, Instance, Route, Vehicle, instant, records};
use crate::input::{Fields, InputError, Node, number, without_blanks};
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

pub fn read(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let file = root.fields(&["problem", "version", "trips", "moves", "services", "handling", "hires"])?;
    let vehicle = |fields: &Fields<'_>, own: bool| {
        let node = fields.required("vehicle")?;
        let vehicle = instance.vehicles.find(node)?;
        if instance.vehicles[vehicle].own.is_some() == own {
            return Ok(vehicle);
        }
        Err(node
            .error("is the wrong kind of vehicle here", "list hired vehicles under `hires`, and own ones elsewhere"))
    };
    let at = |fields: &Fields<'_>, key| instant(fields.required(key)?, instance.instants);
    let centre = |fields: &Fields<'_>, key| instance.centres.find(fields.required(key)?);
    let run = |fields: &Fields<'_>, own| -> Result<Move, InputError> {
        let ends = (centre(fields, "from")?, centre(fields, "to")?);
        Ok(Move { vehicle: vehicle(fields, own)?, ends, departure: at(fields, "departure")? })
    };
    let mut plan = Plan::default();
    for (_, fields) in records(file.optional("trips"), &["vehicle", "route", "departure"])? {
        let route = instance.routes.find(fields.required("route")?)?;
        plan.trips.push(Trip { vehicle: vehicle(&fields, true)?, route, departure: at(&fields, "departure")? });
    }
    for (_, fields) in records(file.optional("moves"), &["vehicle", "from", "to", "departure"])? {
        plan.moves.push(run(&fields, true)?);
    }
    for (_, fields) in records(file.optional("services"), &["vehicle", "start"])? {
        plan.services.push(Service { vehicle: vehicle(&fields, true)?, start: at(&fields, "start")? });
    }
    for (_, fields) in
        records(file.optional("handling"), &["vehicle", "instant", "centre", "demand", "load", "unload"])?
    {
        plan.handling.push(Handling {
            vehicle: vehicle(&fields, true)?,
            instant: at(&fields, "instant")?,
            centre: centre(&fields, "centre")?,
            demand: instance.demands.find(fields.required("demand")?)?,
            load: fields.read("load", Node::amount)?.unwrap_or(0.0),
            unload: fields.read("unload", Node::amount)?.unwrap_or(0.0),
        });
    }
    for (_, fields) in records(file.optional("hires"), &["vehicle", "from", "to", "departure", "count", "cargo"])? {
        let cargo = fields.read("cargo", |map| instance.demands.names.entries(map))?.unwrap_or_default();
        plan.hires.push(Hire {
            run: run(&fields, false)?,
            count: fields.read("count", |node| node.whole(1, u32::MAX as usize))?.unwrap_or(1),
            cargo: cargo
                .into_iter()
                .map(|(demand, node)| Ok((demand, node.amount()?)))
                .collect::<Result<_, InputError>>()?,
        });
    }
    Ok(plan)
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
