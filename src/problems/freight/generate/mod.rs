//! Seeded instances: a road network, a fleet and a week of orders. The source publishes no data.
//!
//! Units are tonnes, cubic metres and kilometres, and an instant is six hours.

mod map;

use super::instance::{self, Instance};
use crate::input::{Document, Fields, InputError};
use crate::planning::size::MOST_SCALE;
use crate::planning::{Recipe, Size};
use crate::support::random::Random;
use map::Map;
use serde_json::{Value, json};

#[rustfmt::skip]
pub const SETTINGS: &[&str] = &[
    "variant", "replicate", "centres", "vehicles", "demands", "instants", "routes_per_base", "departure_every",
    "slack", "unserved_penalty", "hired_per_centre", "hire_markup",
];

const COST_PER_DISTANCE: f64 = 2.0;
/// Orders go to one of this many nearest centres, so that hauls stay regional as the network grows.
const MARKET: usize = 7;
const GOODS: [&str; 3] = ["general", "food", "chemicals"];

#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Free,
    Routes,
    Hired,
    Applied,
}

const DIMENSIONS: [&str; 4] = ["centres", "vehicles", "demands", "instants"];

/// In the order of `DIMENSIONS`, if they fit.
fn dimensions(settings: &Fields<'_>) -> Result<[usize; 4], InputError> {
    let (centres, instants) = (settings.whole_or("centres", 2..=500, 5)?, settings.whole_or("instants", 4..=1000, 12)?);
    let dimensions =
        [centres, settings.whole_or("vehicles", 1..=5000, 5)?, settings.whole_or("demands", 1..=20_000, 15)?, instants];
    instance::size::admit(dimensions, settings.largest(&DIMENSIONS)).map(|()| dimensions)
}

/// A centre brings about ten lanes and routes, and a record a dozen numbers. The
/// model's size shows only once the map is drawn.
pub fn size(settings: &Fields<'_>) -> Result<Size, InputError> {
    let [centres, vehicles, demands, _] = dimensions(settings)?;
    Ok(Size::linear((12 * (11 * centres + vehicles + demands)) as f64))
}

/// Each part has its own stream, so the variants of one replicate share their map, fleet and orders.
pub fn generate(recipe: &Recipe<'_>) -> Result<Instance, InputError> {
    let settings = &recipe.settings;
    let variants = [
        ("free", Variant::Free),
        ("routes", Variant::Routes),
        ("hired", Variant::Hired),
        ("applied", Variant::Applied),
    ];
    let variant = settings.read("variant", |node| node.choice(&variants))?.unwrap_or(Variant::Routes);
    let [centres, vehicles, demands, instants] = dimensions(settings)?;
    let replicate = settings.whole_or("replicate", 0..=u32::MAX as usize, 1)?;
    let stream = |part: &str| recipe.stream(&format!("freight {part}, replicate {replicate}, {centres} centres"));
    let map = Map::draw(centres, &mut stream("map"));
    let slack = settings.whole_or("slack", 0..=1000, 4)?;
    let mut file = json!({
        "instants": instants,
        "movement": if variant == Variant::Free { "free" } else { "routes" },
        "unserved_penalty": settings.amount_or("unserved_penalty", 50.0)?,
        "centres": draw_centres(centres, &mut stream("centres")),
        "lanes": map.lanes(),
        "vehicles": (0..vehicles).map(|vehicle| truck(vehicle, centres)).collect::<Value>(),
        "routes": map.routes(centres.min(vehicles), settings.whole_or("routes_per_base", 1..=100, 6)?),
        "demands": draw_demands(&map, demands, instants, slack, &mut stream("demands")),
    });
    let every = settings.whole_or("departure_every", 1..=1000, 1)?;
    for route in file["routes"].as_array_mut().into_iter().flatten().filter(|_| every > 1) {
        route["departures"] = (1..=instants).step_by(every).collect();
    }
    let hired = settings.whole_or("hired_per_centre", 0..=1000, usize::from(variant == Variant::Hired))?;
    let rate = COST_PER_DISTANCE * settings.number_or("hire_markup", 0.0..=MOST_SCALE, 1.6)?;
    if hired > 0 {
        file["hired"] = json!([{"name": "haulier", "max_weight": 24, "max_volume": 90, "cost_per_distance": rate}]);
        let offer = |centre| json!({"vehicle": "haulier", "centre": name(centre), "count": hired});
        file["hired_supply"] = (0..centres).map(offer).collect();
    }
    if variant == Variant::Applied {
        apply(&mut file, &map, &mut stream("applied"));
    }
    instance::read(Document::from_value("the freight generator", file).root())
        .map_err(|error| settings.largest(&DIMENSIONS).adopt(error))
}

fn name(centre: usize) -> String {
    format!("C{}", centre + 1)
}

fn truck(vehicle: usize, centres: usize) -> Value {
    json!({
        "name": format!("V{}", vehicle + 1), "base": name(vehicle % centres), "max_weight": 24, "max_volume": 90,
        "cost_per_distance": COST_PER_DISTANCE,
    })
}

fn draw_centres(count: usize, random: &mut Random) -> Value {
    let centre = |centre| {
        json!({
            "name": name(centre), "storage": random.whole(60, 120), "loading_cost": random.whole(4, 8),
            "unloading_cost": random.whole(4, 8), "transfer_cost": random.whole(8, 16),
        })
    };
    (0..count).map(centre).collect()
}

fn draw_demands(map: &Map, count: usize, instants: usize, slack: usize, random: &mut Random) -> Value {
    let markets: Vec<Vec<usize>> = (0..map.len()).map(|centre| map.nearest(centre)).collect();
    let demand = |number: usize| {
        let origin = random.below(map.len());
        let market = &markets[origin];
        let destination = market[random.below(market.len().min(MARKET))];
        let (duration, distance) = map.quickest[origin][destination];
        let spare = (slack as f64 * random.uniform(0.5, 1.5)).round() as usize;
        let window = (duration + spare).min(instants - 1);
        let release = 1 + random.below(instants - window);
        json!({
            "name": format!("D{number}"), "origin": name(origin), "destination": name(destination),
            "release": release, "deadline": release + window, "weight": random.whole(5, 40),
            "density": random.whole(20, 50) / 100.0,
            "price": ((30.0 + 0.22 * distance) * random.uniform(0.85, 1.15)).round(),
        })
    };
    (1..=count).map(demand).collect()
}

/// Adds the applied model's parts: a mixed fleet with maintenance, clients, goods and limits.
fn apply(file: &mut Value, map: &Map, random: &mut Random) {
    const CLIENTS: [&str; 3] = ["key", "regular", "spot"];
    for vehicle in file["vehicles"].as_array_mut().into_iter().flatten() {
        let (weight, volume, rate) = [(14, 55, 1.4), (24, 90, 2.0), (32, 115, 2.5)][random.below(3)];
        let parts = json!({
            "max_weight": weight, "max_volume": volume, "cost_per_distance": rate,
            "max_value": weight as f64 * 1000.0 * random.whole(5, 9), "service_interval": 5000, "service_duration": 2,
            "service_cost": 400, "service_window": 8, "distance_since_service": 100.0 * random.whole(0, 40),
        });
        parts.as_object().into_iter().flatten().for_each(|(key, value)| vehicle[key] = value.clone());
    }
    for demand in file["demands"].as_array_mut().into_iter().flatten() {
        demand["value"] = (1000.0 * random.whole(1, 9)).into();
        demand["client"] = CLIENTS[random.below(CLIENTS.len())].into();
        demand["goods"] = GOODS[random.below(GOODS.len())].into();
    }
    file["clients"] =
        CLIENTS.iter().zip([20, 5, 0]).map(|(name, bonus)| json!({"name": name, "bonus": bonus})).collect();
    file["goods"] = json!(GOODS);
    file["incompatible"] = json!([{"goods": "food", "with": "chemicals"}]);
    let (mut value_limits, mut transfer_limits) = (Vec::new(), Vec::new());
    for (from, to) in map.links() {
        if random.chance(0.25) {
            value_limits.push(json!({"client": "key", "from": name(from), "to": name(to), "limit": 100_000}));
        }
        if random.chance(0.25) {
            transfer_limits.push(json!({"centre": name(from), "destination": name(to), "limit": 12}));
        }
    }
    (file["value_limits"], file["transfer_limits"]) = (value_limits.into(), transfer_limits.into());
}
