//! Reads the vehicles, their routes and the terms of hire.

use super::values::{MOST_INSTANTS, insert_once, instant, known_lane, no_lane, positive, records};
use super::{
    Capacity, Centre, CentreData, Ends, Instance, Lane, Maintenance, Own, Roster, RouteData, Vehicle, VehicleData,
};
use crate::input::{Fields, InputError, Node};
use indexmap::IndexMap;

const MOST_HIRED: usize = 100_000;
const BODY_KEYS: [&str; 5] = ["name", "max_weight", "max_volume", "max_value", "cost_per_distance"];
const SERVICE_KEYS: [&str; 5] =
    ["service_interval", "service_duration", "service_cost", "service_window", "distance_since_service"];

type Centres = Roster<Centre, CentreData>;

pub fn vehicles(
    file: &Fields<'_>,
    centres: &Centres,
    instants: usize,
) -> Result<Roster<Vehicle, VehicleData>, InputError> {
    let own_keys = [&BODY_KEYS[..], &["base", "available"], &SERVICE_KEYS].concat();
    Roster::read("vehicle", &[file.optional("vehicles"), file.optional("hired")], |list, entry| {
        let is_own = list == 0;
        let fields = entry.fields(if is_own { &own_keys } else { &BODY_KEYS })?;
        let rate =
            if is_own { Some(fields.required("cost_per_distance")?) } else { fields.optional("cost_per_distance") };
        Ok(VehicleData {
            capacity: Capacity {
                weight: positive(fields.required("max_weight")?)?,
                volume: fields.read("max_volume", Node::amount)?,
                value: fields.read("max_value", Node::amount)?,
            },
            cost_per_distance: rate.map(Node::amount).transpose()?,
            own: is_own.then(|| own(&fields, centres, instants)).transpose()?,
        })
    })
}

fn own(fields: &Fields<'_>, centres: &Centres, instants: usize) -> Result<Own, InputError> {
    let maintained = SERVICE_KEYS.iter().any(|key| fields.optional(key).is_some());
    Ok(Own {
        base: centres.find(fields.required("base")?)?,
        available: fields.read("available", |node| instant(node, instants))?.unwrap_or(0),
        maintenance: maintained.then(|| maintenance(fields)).transpose()?,
    })
}

fn maintenance(fields: &Fields<'_>) -> Result<Maintenance, InputError> {
    let interval = positive(fields.required("service_interval")?)?;
    let driven = fields.amount_or("distance_since_service", 0.0)?;
    if driven > interval {
        return Err(fields.required("distance_since_service")?.error(
            format!("{driven} is beyond the `service_interval`"),
            format!("write {interval} for a vehicle that needs a service before it runs"),
        ));
    }
    Ok(Maintenance {
        interval,
        duration: fields.whole_or("service_duration", 1..=MOST_INSTANTS, 1)?,
        cost: fields.amount_or("service_cost", 0.0)?,
        window: fields.whole_or("service_window", 0..=MOST_INSTANTS, 0)?,
        driven,
    })
}

pub fn route(
    entry: Node<'_>,
    centres: &Centres,
    lanes: &IndexMap<Ends, Lane>,
    vehicles: &Roster<Vehicle, VehicleData>,
    instants: usize,
) -> Result<RouteData, InputError> {
    let fields = entry.fields(&["name", "stops", "departures", "vehicles"])?;
    let list = fields.required("stops")?;
    let stops: Vec<Centre> = list.list()?.into_iter().map(|stop| centres.find(stop)).collect::<Result<_, _>>()?;
    if stops.len() < 3 || stops.first() != stops.last() {
        return Err(list.error("is no round trip", "list the base, the centres to visit, and the base again"));
    }
    let based_here = |node: Node<'_>| {
        let vehicle = vehicles.find(node)?;
        if vehicles[vehicle].own.as_ref().is_some_and(|own| own.base == stops[0]) {
            return Ok(vehicle);
        }
        Err(node.error(
            format!("`{}` is not based at `{}`", vehicles.name(vehicle), centres.name(stops[0])),
            "list own vehicles whose base is the route's first stop",
        ))
    };
    let route = RouteData {
        departures: fields.read("departures", |list| some_of(list, |node| instant(node, instants)))?,
        vehicles: fields.read("vehicles", |list| some_of(list, based_here))?,
        stops,
    };
    let missing = route.lanes().find(|ends| !lanes.contains_key(ends));
    missing.map_or(Ok(route), |ends| Err(no_lane(list, ends, centres)))
}

/// An empty list could mean all or none, so it is refused.
fn some_of<'a, T>(list: Node<'a>, read: impl Fn(Node<'a>) -> Result<T, InputError>) -> Result<Vec<T>, InputError> {
    let entries = list.one_or_many();
    if entries.is_empty() {
        return Err(list.error("is empty", "leave it out to allow all, or remove the route"));
    }
    entries.into_iter().map(read).collect()
}

pub fn read_hire(file: &Fields<'_>, instance: &mut Instance) -> Result<(), InputError> {
    for (entry, fields) in records(file.optional("hired_supply"), &["vehicle", "centre", "instant", "count"])? {
        let key = (
            hired_type(fields.required("vehicle")?, instance)?,
            instance.centres.find(fields.required("centre")?)?,
            fields.read("instant", |node| instant(node, instance.instants))?.unwrap_or(0),
        );
        insert_once(&mut instance.hired_supply, key, fields.required("count")?.whole(0, MOST_HIRED)?, entry, "offer")?;
    }
    for (entry, fields) in records(file.optional("hired_prices"), &["vehicle", "from", "to", "price"])? {
        let key = (hired_type(fields.required("vehicle")?, instance)?, known_lane(entry, &fields, instance)?);
        insert_once(&mut instance.hired_prices, key, fields.required("price")?.amount()?, entry, "price")?;
    }
    for (vehicle, entry) in instance.hired().zip(file.list("hired")?) {
        if !instance.hired_supply.keys().any(|(offered, ..)| *offered == vehicle) {
            return Err(entry.error("is on offer nowhere", "say in `hired_supply` where, when and how many"));
        }
        if instance.lanes.keys().all(|ends| instance.fare(vehicle, *ends).is_none()) {
            return Err(entry.error("has no price on any lane", "give it `cost_per_distance`, or `hired_prices`"));
        }
    }
    Ok(())
}

fn hired_type(node: Node<'_>, instance: &Instance) -> Result<Vehicle, InputError> {
    let vehicle = instance.vehicles.find(node)?;
    match instance.vehicles[vehicle].own {
        Some(_) => Err(node.error("is an own vehicle", "name a type that is listed under `hired`")),
        None => Ok(vehicle),
    }
}
