//! The data of a freight instance. Instants count from 0 here, and from 1 in files.

mod fleet;
mod read;
mod roster;
pub mod size;
pub mod tables;
pub mod units;
mod unused;
mod values;
mod write;

pub use read::read;
pub use roster::Roster;
pub use values::records;
pub use write::write;

use crate::support::grid::axes;
use indexmap::IndexMap;
use std::collections::HashSet;

axes!(Centre, Vehicle, Route, Demand, Client, Goods);

/// Each mix of compatible goods multiplies the variables of hired and freely moving vehicles.
const MOST_MIXES: usize = 128;

/// A lane's two ends, in the direction of travel.
pub type Ends = (Centre, Centre);

#[derive(Clone)]
pub struct Instance {
    pub instants: usize,
    pub movement: Movement,
    pub service_rule: ServiceRule,
    /// Charged on each unit of weight that is not served.
    pub unserved_penalty: f64,
    pub centres: Roster<Centre, CentreData>,
    pub lanes: IndexMap<Ends, Lane>,
    /// The own vehicles, then the types of hired vehicle.
    pub vehicles: Roster<Vehicle, VehicleData>,
    pub routes: Roster<Route, RouteData>,
    /// Hired vehicles that first come on offer, by type, centre and instant.
    pub hired_supply: IndexMap<(Vehicle, Centre, usize), usize>,
    pub hired_prices: IndexMap<(Vehicle, Ends), f64>,
    /// Each client's bonus on a unit of weight served.
    pub clients: Roster<Client, f64>,
    pub goods: Roster<Goods, ()>,
    pub incompatible: Vec<(Goods, Goods)>,
    pub demands: Roster<Demand, DemandData>,
    /// On one client's goods in one vehicle. A key without a vehicle holds for those without their own.
    pub value_limits: IndexMap<(Client, Ends, Option<Vehicle>), f64>,
    /// On what one vehicle unloads at a centre for a further destination, keyed likewise.
    pub transfer_limits: IndexMap<(Centre, Centre, Option<Vehicle>), f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Movement {
    Routes,
    Free,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ServiceRule {
    BetweenServices,
    /// As (3-33) is printed: distance left unused before a service carries over.
    Cumulative,
}

const MOVEMENTS: [(&str, Movement); 2] = [("routes", Movement::Routes), ("free", Movement::Free)];
const SERVICE_RULES: [(&str, ServiceRule); 2] =
    [("between_services", ServiceRule::BetweenServices), ("cumulative", ServiceRule::Cumulative)];

#[derive(Clone)]
pub struct CentreData {
    pub storage: Option<f64>,
    pub loading_cost: f64,
    pub unloading_cost: f64,
    pub transfer_cost: f64,
}

#[derive(Clone, Copy)]
pub struct Lane {
    pub duration: usize,
    pub distance: f64,
    pub toll: f64,
}

#[derive(Clone)]
pub struct VehicleData {
    pub capacity: Capacity,
    /// Absent for a hired type that runs only where it has a price.
    pub cost_per_distance: Option<f64>,
    /// Absent for a hired type.
    pub own: Option<Own>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Capacity {
    pub weight: f64,
    pub volume: Option<f64>,
    pub value: Option<f64>,
}

#[derive(Clone)]
pub struct Own {
    pub base: Centre,
    pub available: usize,
    pub maintenance: Option<Maintenance>,
}

#[derive(Clone)]
pub struct Maintenance {
    /// The distance that a service is good for.
    pub interval: f64,
    pub duration: usize,
    pub cost: f64,
    /// Two services start more than this many instants apart.
    pub window: usize,
    /// The distance since the last service, when the plan begins.
    pub driven: f64,
}

#[derive(Clone)]
pub struct RouteData {
    /// From a base back to it.
    pub stops: Vec<Centre>,
    /// Absent: any instant.
    pub departures: Option<Vec<usize>>,
    /// Absent: every vehicle of that base.
    pub vehicles: Option<Vec<Vehicle>>,
}

#[derive(Clone)]
pub struct DemandData {
    pub origin: Centre,
    pub destination: Centre,
    pub release: usize,
    pub deadline: usize,
    pub weight: f64,
    /// Weight over volume. Absent: the cargo takes no room.
    pub density: Option<f64>,
    /// The freight paid on a unit of weight.
    pub price: f64,
    /// The worth of a unit of weight.
    pub value: f64,
    pub client: Option<Client>,
    pub goods: Option<Goods>,
}

impl RouteData {
    pub fn lanes(&self) -> impl Iterator<Item = Ends> + '_ {
        self.stops.windows(2).map(|pair| (pair[0], pair[1]))
    }
}

impl DemandData {
    pub fn unit_volume(&self) -> f64 {
        self.density.map_or(0.0, f64::recip)
    }
}

impl Instance {
    pub fn own(&self) -> impl Iterator<Item = (Vehicle, &Own)> {
        self.vehicles.iter().filter_map(|(vehicle, data)| Some((vehicle, data.own.as_ref()?)))
    }

    pub fn hired(&self) -> impl Iterator<Item = Vehicle> + '_ {
        self.vehicles.iter().filter(|(_, data)| data.own.is_none()).map(|(vehicle, _)| vehicle)
    }

    /// The routes that a vehicle may run.
    pub fn routes_of(&self, vehicle: Vehicle) -> impl Iterator<Item = Route> + '_ {
        let base = self.vehicles[vehicle].own.as_ref().map(|own| own.base);
        let open = self.routes.iter().filter(move |(_, data)| {
            Some(data.stops[0]) == base && data.vehicles.as_ref().is_none_or(|vehicles| vehicles.contains(&vehicle))
        });
        open.map(|(route, _)| route)
    }

    /// What one vehicle costs on a lane, if the lane exists and the vehicle runs there.
    pub fn fare(&self, vehicle: Vehicle, ends: Ends) -> Option<f64> {
        let lane = self.lanes.get(&ends)?;
        let by_distance = || Some(self.vehicles[vehicle].cost_per_distance? * lane.distance + lane.toll);
        self.hired_prices.get(&(vehicle, ends)).copied().or_else(by_distance)
    }

    pub fn bonus(&self, demand: Demand) -> f64 {
        self.demands[demand].client.map_or(0.0, |client| self.clients[client])
    }

    pub fn value_limit(&self, client: Client, ends: Ends, vehicle: Vehicle) -> Option<f64> {
        [Some(vehicle), None].into_iter().find_map(|vehicle| self.value_limits.get(&(client, ends, vehicle)).copied())
    }

    pub fn transfer_limit(&self, centre: Centre, destination: Centre, vehicle: Vehicle) -> Option<f64> {
        let limit = |vehicle| self.transfer_limits.get(&(centre, destination, vehicle)).copied();
        limit(Some(vehicle)).or_else(|| limit(None))
    }

    /// The largest sets of goods in demand that may travel together, each given by the goods that it bars.
    /// Nothing if there are too many to model.
    pub fn mixes(&self) -> Option<Vec<Vec<Goods>>> {
        let demanded: HashSet<Goods> = self.demands.iter().filter_map(|(_, data)| data.goods).collect();
        let mut pairs = self.incompatible.clone();
        pairs.retain(|(first, second)| demanded.contains(first) && demanded.contains(second));
        // One more pair can lower the count, but one more kind of goods, with all its pairs, cannot.
        pairs.sort_by_key(|(first, second)| (*second, *first));
        let mut mixes: Vec<Vec<Goods>> = vec![Vec::new()];
        for pairs_of_one_kind in pairs.chunk_by(|one, other| one.1 == other.1) {
            mixes = pairs_of_one_kind.iter().copied().fold(mixes, separate);
            if mixes.len() > MOST_MIXES {
                return None;
            }
        }
        Some(mixes)
    }
}

/// Splits each mix that holds both kinds of goods into one without the first and one without the second.
fn separate(mixes: Vec<Vec<Goods>>, (first, second): (Goods, Goods)) -> Vec<Vec<Goods>> {
    let (mut kept, clashing): (Vec<_>, Vec<_>) =
        mixes.into_iter().partition(|barred| barred.contains(&first) || barred.contains(&second));
    for barred in clashing.iter().flat_map(|barred| [first, second].map(|goods| [barred, &[goods][..]].concat())) {
        if !kept.iter().any(|other| other.iter().all(|goods| barred.contains(goods))) {
            kept.push(barred);
        }
    }
    kept
}
