//! Writes an instance as its file holds it.

use super::{Centre, DemandData, Instance, MOVEMENTS, RouteData, SERVICE_RULES, Vehicle};
use crate::input::{number, without_blanks};
use serde_json::{Value, json};

fn list(records: impl Iterator<Item = Value>) -> Value {
    records.map(without_blanks).collect()
}

fn word<T: PartialEq>(words: &[(&'static str, T)], wanted: T) -> Option<&'static str> {
    words.iter().find(|(_, value)| *value == wanted).map(|(word, _)| *word)
}

pub fn write(instance: &Instance) -> Value {
    let centre = |centre: &Centre| instance.centres.name(*centre);
    let named = |vehicle: &Vehicle| instance.vehicles.name(*vehicle);
    let mut file = without_blanks(json!({
        "instants": instance.instants,
        "movement": word(&MOVEMENTS, instance.movement),
        "service_rule": word(&SERVICE_RULES, instance.service_rule),
        "unserved_penalty": number(instance.unserved_penalty),
        "vehicles": list(instance.own().map(|(own, _)| vehicle(instance, own))),
        "routes": list(instance.routes.iter().map(|(id, data)| route(instance, instance.routes.name(id), data))),
        "hired": list(instance.hired().map(|hired| vehicle(instance, hired))),
        "hired_supply": list(instance.hired_supply.iter().map(|((hired, at, instant), count)| {
            json!({"vehicle": named(hired), "centre": centre(at), "instant": instant + 1, "count": count})
        })),
        "hired_prices": list(instance.hired_prices.iter().map(|((hired, (from, to)), price)| {
            json!({"vehicle": named(hired), "from": centre(from), "to": centre(to), "price": number(*price)})
        })),
        "clients": list(instance.clients.iter().map(|(client, bonus)| {
            json!({"name": instance.clients.name(client), "bonus": number(*bonus)})
        })),
        "goods": instance.goods.names.iter().map(|(_, name)| name).collect::<Value>(),
        "incompatible": list(instance.incompatible.iter().map(|(first, second)| {
            json!({"goods": instance.goods.name(*first), "with": instance.goods.name(*second)})
        })),
        "value_limits": list(instance.value_limits.iter().map(|((client, (from, to), vehicle), limit)| json!({
            "client": instance.clients.name(*client), "from": centre(from), "to": centre(to),
            "vehicle": vehicle.as_ref().map(named), "limit": number(*limit),
        }))),
        "transfer_limits": list(instance.transfer_limits.iter().map(|((at, destination, vehicle), limit)| json!({
            "centre": centre(at), "destination": centre(destination),
            "vehicle": vehicle.as_ref().map(named), "limit": number(*limit),
        }))),
    }));
    // These three are written even when they are empty.
    file["centres"] = list(instance.centres.iter().map(|(id, data)| {
        json!({
            "name": centre(&id), "storage": data.storage.map(number), "loading_cost": number(data.loading_cost),
            "unloading_cost": number(data.unloading_cost), "transfer_cost": number(data.transfer_cost),
        })
    }));
    file["lanes"] = list(instance.lanes.iter().map(|((from, to), lane)| {
        json!({
            "from": centre(from), "to": centre(to), "duration": lane.duration, "distance": number(lane.distance),
            "toll": number(lane.toll),
        })
    }));
    file["demands"] = list(instance.demands.iter().map(|(id, data)| demand(instance, instance.demands.name(id), data)));
    file
}

fn vehicle(instance: &Instance, vehicle: Vehicle) -> Value {
    let data = &instance.vehicles[vehicle];
    let own = data.own.as_ref();
    let maintenance = own.and_then(|own| own.maintenance.as_ref());
    json!({
        "name": instance.vehicles.name(vehicle),
        "base": own.map(|own| instance.centres.name(own.base)),
        "available": own.map(|own| own.available + 1),
        "max_weight": number(data.capacity.weight),
        "max_volume": data.capacity.volume.map(number),
        "max_value": data.capacity.value.map(number),
        "cost_per_distance": data.cost_per_distance.map(number),
        "service_interval": maintenance.map(|maintenance| number(maintenance.interval)),
        "service_duration": maintenance.map(|maintenance| maintenance.duration),
        "service_cost": maintenance.map(|maintenance| number(maintenance.cost)),
        "service_window": maintenance.map(|maintenance| maintenance.window),
        "distance_since_service": maintenance.map(|maintenance| number(maintenance.driven)),
    })
}

fn route(instance: &Instance, name: &str, route: &RouteData) -> Value {
    let vehicles = |vehicles: &Vec<Vehicle>| vehicles.iter().map(|own| instance.vehicles.name(*own)).collect::<Value>();
    json!({
        "name": name,
        "stops": route.stops.iter().map(|stop| instance.centres.name(*stop)).collect::<Value>(),
        "departures": route.departures.as_ref().map(|instants| instants.iter().map(|at| at + 1).collect::<Value>()),
        "vehicles": route.vehicles.as_ref().map(vehicles),
    })
}

fn demand(instance: &Instance, name: &str, demand: &DemandData) -> Value {
    json!({
        "name": name,
        "origin": instance.centres.name(demand.origin),
        "destination": instance.centres.name(demand.destination),
        "release": demand.release + 1,
        "deadline": demand.deadline + 1,
        "weight": number(demand.weight),
        "density": demand.density.map(number),
        "price": number(demand.price),
        "value": number(demand.value),
        "client": demand.client.map(|client| instance.clients.name(client)),
        "goods": demand.goods.map(|goods| instance.goods.name(goods)),
    })
}
