//! Reads an instance file.

use super::values::{MOST_INSTANTS, insert_once, instant, known_lane, pair, positive, records};
use super::{
    Centre, CentreData, Client, DemandData, Ends, Goods, Instance, Lane, MOST_MIXES, MOVEMENTS, Movement, Roster,
    SERVICE_RULES, ServiceRule, fleet, size, unused,
};
use crate::input::{Fields, InputError, Node};
use crate::support::grid::Axis;
use indexmap::IndexMap;

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "problem", "version", "instants", "movement", "service_rule", "unserved_penalty", "centres", "lanes", "vehicles",
    "routes", "hired", "hired_supply", "hired_prices", "clients", "goods", "incompatible", "demands", "value_limits",
    "transfer_limits",
];

pub fn read(root: Node<'_>) -> Result<Instance, InputError> {
    let file = root.fields(KEYS)?;
    let instants = file.required("instants")?.whole(2, MOST_INSTANTS)?;
    let count = |key| file.optional(key).and_then(|list| list.value().as_array()).map_or(0, Vec::len);
    size::admit(
        [count("centres"), count("vehicles") + count("hired"), count("demands"), instants],
        file.required("instants")?,
    )?;
    let centres = Roster::read("centre", &[Some(file.required("centres")?)], |_, entry| centre(entry))?;
    let lanes = lanes(file.required("lanes")?, &centres)?;
    let vehicles = fleet::vehicles(&file, &centres, instants)?;
    let clients = Roster::read("client", &[file.optional("clients")], |_, entry| {
        entry.entity(&["name", "bonus"])?.amount_or("bonus", 0.0)
    })?;
    let goods = Roster::read("kind of goods", &[file.optional("goods")], |_, entry| entry.entity(&["name"]).map(drop))?;
    let mut instance = Instance {
        instants,
        movement: file.read("movement", |node| node.choice(&MOVEMENTS))?.unwrap_or(Movement::Routes),
        service_rule: file
            .read("service_rule", |node| node.choice(&SERVICE_RULES))?
            .unwrap_or(ServiceRule::BetweenServices),
        unserved_penalty: file.amount_or("unserved_penalty", 0.0)?,
        routes: Roster::read("route", &[file.optional("routes")], |_, entry| {
            fleet::route(entry, &centres, &lanes, &vehicles, instants)
        })?,
        demands: Roster::read("demand", &[Some(file.required("demands")?)], |_, entry| {
            demand(entry, &centres, &clients, &goods, instants)
        })?,
        incompatible: incompatible(&file, &goods)?,
        hired_supply: IndexMap::new(),
        hired_prices: IndexMap::new(),
        value_limits: IndexMap::new(),
        transfer_limits: IndexMap::new(),
        centres,
        lanes,
        vehicles,
        clients,
        goods,
    };
    fleet::read_hire(&file, &mut instance)?;
    read_limits(&file, &mut instance)?;
    refuse_unusable(&file, &instance)?;
    unused::warn(&instance, &file);
    Ok(instance)
}

fn centre(entry: Node<'_>) -> Result<CentreData, InputError> {
    let fields = entry.entity(&["name", "storage", "loading_cost", "unloading_cost", "transfer_cost"])?;
    Ok(CentreData {
        storage: fields.read("storage", Node::amount)?,
        loading_cost: fields.amount_or("loading_cost", 0.0)?,
        unloading_cost: fields.amount_or("unloading_cost", 0.0)?,
        transfer_cost: fields.amount_or("transfer_cost", 0.0)?,
    })
}

fn lanes(list: Node<'_>, centres: &Roster<Centre, CentreData>) -> Result<IndexMap<Ends, Lane>, InputError> {
    let mut lanes = IndexMap::new();
    for (entry, fields) in records(Some(list), &["from", "to", "duration", "distance", "toll", "both_ways"])? {
        let (from, to) = pair(&fields, ["from", "to"], centres)?;
        let lane = Lane {
            duration: fields.required("duration")?.whole(1, MOST_INSTANTS)?,
            distance: fields.required("distance")?.amount()?,
            toll: fields.amount_or("toll", 0.0)?,
        };
        insert_once(&mut lanes, (from, to), lane, entry, "lane")?;
        if fields.flag_or("both_ways", false)? {
            insert_once(&mut lanes, (to, from), lane, entry, "lane on its way back")?;
        }
    }
    Ok(lanes)
}

fn demand(
    entry: Node<'_>,
    centres: &Roster<Centre, CentreData>,
    clients: &Roster<Client, f64>,
    goods: &Roster<Goods, ()>,
    instants: usize,
) -> Result<DemandData, InputError> {
    #[rustfmt::skip]
    let fields = entry.fields(&[
        "name", "origin", "destination", "release", "deadline", "weight", "density", "price", "value", "client", "goods",
    ])?;
    let (origin, destination) = pair(&fields, ["origin", "destination"], centres)?;
    let release = fields.read("release", |node| instant(node, instants))?.unwrap_or(0);
    let (client, kind) = (clients.names.reference(&fields, "client"), goods.names.reference(&fields, "goods"));
    Ok(DemandData {
        origin,
        destination,
        release,
        deadline: fields.whole_or("deadline", release + 1..=instants, instants)? - 1,
        weight: fields.required("weight")?.amount()?,
        density: fields.read("density", positive)?,
        price: fields.required("price")?.amount()?,
        value: fields.amount_or("value", 0.0)?,
        client: client.map(|node| declared(clients, node, "clients")).transpose()?,
        goods: kind.map(|node| declared(goods, node, "goods")).transpose()?,
    })
}

/// An entity of a list that a file may leave out.
fn declared<A: Axis, T>(roster: &Roster<A, T>, node: Node<'_>, list: &str) -> Result<A, InputError> {
    if roster.len() == 0 {
        return Err(node.error(format!("the file has no `{list}`"), format!("add `{list}: [{}]`", node.text()?)));
    }
    roster.find(node)
}

fn incompatible(file: &Fields<'_>, goods: &Roster<Goods, ()>) -> Result<Vec<(Goods, Goods)>, InputError> {
    let mut pairs = IndexMap::new();
    for (entry, fields) in records(file.optional("incompatible"), &["goods", "with"])? {
        let [first, second] = ["goods", "with"].map(|key| declared(goods, fields.required(key)?, "goods"));
        let (first, second) = (first?, second?);
        if first == second {
            return Err(entry.error("pairs goods with themselves", "name two different kinds of goods"));
        }
        insert_once(&mut pairs, (first.min(second), first.max(second)), (), entry, "pair")?;
    }
    Ok(pairs.into_keys().collect())
}

fn read_limits(file: &Fields<'_>, instance: &mut Instance) -> Result<(), InputError> {
    let vehicles = &instance.vehicles.names;
    let vehicle =
        |fields: &Fields<'_>| vehicles.reference(fields, "vehicle").map(|node| vehicles.find(node)).transpose();
    for (entry, fields) in records(file.optional("value_limits"), &["client", "from", "to", "vehicle", "limit"])? {
        let client = declared(&instance.clients, fields.required("client")?, "clients")?;
        let key = (client, known_lane(entry, &fields, instance)?, vehicle(&fields)?);
        insert_once(&mut instance.value_limits, key, fields.required("limit")?.amount()?, entry, "limit")?;
    }
    for (entry, fields) in records(file.optional("transfer_limits"), &["centre", "destination", "vehicle", "limit"])? {
        let (centre, destination) = pair(&fields, ["centre", "destination"], &instance.centres)?;
        let key = (centre, destination, vehicle(&fields)?);
        insert_once(&mut instance.transfer_limits, key, fields.required("limit")?.amount()?, entry, "limit")?;
    }
    Ok(())
}

/// Refuses parts that would have no effect or no model, rather than solve something else.
fn refuse_unusable(file: &Fields<'_>, instance: &Instance) -> Result<(), InputError> {
    let free = instance.movement == Movement::Free;
    if instance.vehicles.len() == 0 {
        return Err(file.required("vehicles")?.error("is empty", "list at least one vehicle, own or `hired`"));
    }
    if !free && instance.own().next().is_some() && instance.routes.len() == 0 {
        return Err(file.required("vehicles")?.error("have no route to run", "add `routes`, or `movement: free`"));
    }
    let maintained = instance.own().any(|(_, own)| own.maintenance.is_some());
    if free && (maintained || !instance.transfer_limits.is_empty()) {
        return Err(file.required("movement")?.error(
            "free movement pools the vehicles, so it has neither maintenance nor transfer limits",
            "write `movement: routes`, or remove `transfer_limits` and the vehicles' `service_` keys",
        ));
    }
    if (free || instance.hired().next().is_some()) && instance.mixes().is_none() {
        return Err(file.required("incompatible")?.error(
            format!("allows more than {MOST_MIXES} largest mixes of the goods in demand, too many for hired or freely moving vehicles"),
            "merge kinds of goods that have the same conflicts",
        ));
    }
    Ok(())
}
