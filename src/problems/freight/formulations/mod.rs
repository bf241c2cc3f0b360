//! One time-space model for all four variants. The fleet's variables open legs, and cargo flows on them.

mod cargo;
mod cuts;
mod decode;
mod fleet;
mod limits;
mod maintenance;
mod reach;
mod rides;

pub use cuts::Cuts;
pub use reach::Stays;

use super::instance::{Centre, Demand, Ends, Goods, Instance, Movement, Route, Vehicle};
use crate::mip::{Formulation, Model, Name, column};
use good_lp::{Expression, Variable};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// The source's rows alone.
    Printed,
    /// Also bounds each demand on a leg by its own weight times the vehicles there.
    Linked,
    /// On routes, gives each trip legs of its own, and the cargo a variable for each ride.
    Rides,
    /// Rides, with like vehicles of one base counted together. They can then swap cargo there at no
    /// cost, so this form only gives bounds.
    PooledRides,
}

pub struct Network {
    pub model: Model,
    /// The variables that send vehicles somewhere: one for each mix of goods.
    pub dispatches: HashMap<Dispatch, Vec<Variable>>,
    /// Each demand that some sequence of legs delivers in time.
    pub reachable: BTreeMap<Demand, Reachable>,
    /// Interchangeable own vehicles, under the first of them.
    pub pools: BTreeMap<Vehicle, Vec<Vehicle>>,
    legs: Vec<Leg>,
    services: Vec<(Vehicle, usize, Variable)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dispatch {
    /// The first of its pool.
    pub vehicle: Vehicle,
    pub course: Course,
    pub departure: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Course {
    Route(Route),
    Lane(Ends),
}

/// A demand, a variable that sends vehicles, and the instants that the demand is on board.
pub type RideKey = (Demand, Variable, Range<usize>);

pub struct Reachable {
    served: Variable,
    /// Its rows of flow conservation.
    balances: Range<usize>,
    pub stays: Stays,
}

/// An arc of the time-space network for one vehicle or pool. A wait starts and ends at one centre.
struct Leg {
    vehicle: Vehicle,
    ends: Ends,
    departure: usize,
    arrival: usize,
    /// Their sum is the number of vehicles on the leg.
    vehicles: Vec<Variable>,
    /// The legs of its trip, where each trip has its own.
    trip: Option<Range<usize>>,
    barred: Vec<Goods>,
    cargo: Vec<(Demand, Variable)>,
    /// Whether the vehicle holds each kind of goods, where that matters.
    holders: BTreeMap<Goods, Variable>,
}

impl Leg {
    fn new(vehicle: Vehicle, ends: Ends, departure: usize, duration: usize, vehicles: Vec<Variable>) -> Self {
        let (trip, barred, cargo, holders) = Default::default();
        Self { vehicle, ends, departure, arrival: departure + duration, vehicles, trip, barred, cargo, holders }
    }

    fn is_wait(&self) -> bool {
        self.ends.0 == self.ends.1
    }

    fn count(&self) -> Expression {
        self.vehicles.iter().sum()
    }

    fn count_in(&self, values: &[f64]) -> f64 {
        self.vehicles.iter().map(|count| values[column(*count)]).sum()
    }

    /// Names the leg's variables and rows. Mixes of goods make legs alike, so `position` ends the name.
    fn key(&self, position: usize) -> (Vehicle, Centre, Centre, usize, usize) {
        (self.vehicle, self.ends.0, self.ends.1, self.departure, position)
    }
}

impl Network {
    /// The rows that conserve a flow of cargo or of vehicles.
    pub fn balances(&self) -> Vec<usize> {
        let of_vehicles =
            |row: &usize| matches!(self.model.rows[*row].name, Name::Indexed { family: "vehicle_flow", .. });
        let of_cargo = self.reachable.values().flat_map(|demand| demand.balances.clone());
        (0..self.model.rows.len()).filter(of_vehicles).chain(of_cargo).collect()
    }

    /// Each variable of cargo on the move, under each variable that sends its vehicles.
    pub fn rides(&self) -> impl Iterator<Item = (Variable, RideKey)> {
        let mut rides = HashMap::new();
        for leg in self.legs.iter().filter(|leg| !leg.is_wait()) {
            for &(demand, carried) in &leg.cargo {
                rides.entry(carried).or_insert((demand, &leg.vehicles, leg.departure..0)).2.end = leg.arrival;
            }
        }
        rides.into_iter().flat_map(|(carried, (demand, vehicles, instants))| {
            vehicles.iter().map(move |vehicle| (carried, (demand, *vehicle, instants.clone())))
        })
    }
}

struct Builder<'a> {
    instance: &'a Instance,
    form: Form,
    pools: &'a BTreeMap<Vehicle, Vec<Vehicle>>,
    formulation: Formulation,
    legs: Vec<Leg>,
    dispatches: HashMap<Dispatch, Vec<Variable>>,
    services: Vec<(Vehicle, usize, Variable)>,
}

pub fn build(instance: &Instance, form: Form) -> Network {
    let (formulation, legs, dispatches, services) = Default::default();
    let pools = fleet::pools(instance, form);
    let mut builder = Builder { instance, form, pools: &pools, formulation, legs, dispatches, services };
    match instance.movement {
        Movement::Routes => {
            let firsts = instance.own().filter(|(vehicle, _)| pools.contains_key(vehicle));
            firsts.for_each(|(vehicle, own)| builder.route_flow(vehicle, own));
        }
        Movement::Free => pools.values().for_each(|pool| builder.free_flow(pool)),
    }
    instance.hired().for_each(|hired| builder.hired_flow(hired));
    let reachable = builder.cargo_flow();
    builder.leg_limits();
    // The objective (3-1, 3-10, 3-19, 3-25) starts from the penalty on all weight, which serving earns back.
    let demanded: f64 = instance.demands.iter().map(|(_, data)| data.weight).sum();
    let Builder { formulation, legs, dispatches, services, .. } = builder;
    let model = formulation.maximise(-instance.unserved_penalty * demanded);
    Network { model, dispatches, reachable, pools, legs, services }
}
