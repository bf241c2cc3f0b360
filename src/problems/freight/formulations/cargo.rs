//! The flow of cargo, on vehicles and through warehouses.

use super::reach::{Reach, Timetable};
use super::{Builder, Reachable};
use crate::problems::freight::instance::{Centre, Demand, DemandData, Movement, Vehicle};
use good_lp::{Expression, Variable, constraint, variable};
use std::collections::BTreeMap;

/// Where cargo can stay from one leg to the next: one own vehicle, or in free movement any of them.
type Hold = Option<Vehicle>;
/// What each warehouse gains at each instant.
type Gains = BTreeMap<(Centre, usize), Expression>;

/// One demand's legs into and out of a hold at a stop.
#[derive(Default)]
pub(super) struct Stop {
    pub arriving: Vec<Variable>,
    pub leaving: Vec<Variable>,
}

/// Terms of one demand's balance rows.
#[derive(Default)]
pub(super) struct Flow {
    pub stops: BTreeMap<(Centre, usize, Hold), Stop>,
    pub gains: Gains,
}

/// Terms of the rows that span demands.
#[derive(Default)]
pub(super) struct Shared {
    stored: BTreeMap<(Centre, usize), Vec<(Demand, Variable)>>,
    transferred: BTreeMap<(Vehicle, Centre, usize, Centre), Expression>,
    /// What rides leave at the end of a leg, by destination.
    pub alighting: BTreeMap<(usize, Centre), Expression>,
}

impl Builder<'_> {
    pub(super) fn cargo_flow(&mut self) -> BTreeMap<Demand, Reachable> {
        let timetable = Timetable::new(&self.legs);
        let (mut shared, mut reachable) = (Shared::default(), BTreeMap::new());
        for (demand, data) in self.instance.demands.iter().filter(|(_, data)| data.weight > 0.0) {
            let reach = timetable.reach(&self.legs, data);
            if reach.legs.is_empty() {
                continue;
            }
            let (mut flow, first_row) = (Flow::default(), self.formulation.rows());
            let usable = reach.legs.iter().copied().collect();
            for &leg in &reach.legs {
                match self.legs[leg].trip.clone() {
                    Some(trip) => self.rides_from(demand, (leg, trip), &usable, &mut flow, &mut shared),
                    None => self.carry(demand, leg, &mut flow),
                }
            }
            let Flow { stops, mut gains } = flow;
            self.vehicle_balance(demand, stops, &mut gains, &mut shared);
            let served = self.warehouse_balance(demand, &reach, gains, &mut shared);
            let balances = first_row..self.formulation.rows();
            reachable.insert(demand, Reachable { served, balances, stays: reach.stays });
        }
        self.storage(shared.stored);
        self.own_transfer_limits(shared.transferred);
        self.alighting_limits(shared.alighting);
        reachable
    }

    /// A variable for the demand on a leg that it can use. Cargo that reaches its destination
    /// leaves the network. (3-20): a hired vehicle loads from a warehouse and unloads into one.
    fn carry(&mut self, demand: Demand, position: usize, flow: &mut Flow) {
        let (instance, leg) = (self.instance, &mut self.legs[position]);
        let data = &instance.demands[demand];
        let (vehicle, from, to, departure, position) = leg.key(position);
        let key = (demand, vehicle, from, to, departure, position);
        let carried = self.formulation.variable("carry", key, variable().clamp(0, data.weight));
        leg.cargo.push((demand, carried));
        let (onward, arrival) = (to != data.destination, leg.arrival);
        if instance.vehicles[vehicle].own.is_some() {
            let hold = (instance.movement == Movement::Routes).then_some(vehicle);
            flow.stops.entry((from, departure, hold)).or_default().leaving.push(carried);
            if onward {
                flow.stops.entry((to, arrival, hold)).or_default().arriving.push(carried);
            }
        } else {
            self.load(demand, (from, departure), carried, &mut flow.gains);
            if onward {
                self.unload((to, arrival), carried, &mut flow.gains);
            }
        }
    }

    pub(super) fn load(&mut self, demand: Demand, place: (Centre, usize), weight: Variable, gains: &mut Gains) {
        *gains.entry(place).or_default() -= weight;
        if place.0 == self.instance.demands[demand].origin {
            self.formulation.charge(weight, -self.instance.centres[place.0].loading_cost);
        }
    }

    pub(super) fn unload(&mut self, place: (Centre, usize), weight: Variable, gains: &mut Gains) {
        *gains.entry(place).or_default() += weight;
        self.formulation.charge(weight, -self.instance.centres[place.0].transfer_cost);
    }

    /// (3-2), (3-11): what arrives in a hold or is loaded either goes on or is unloaded.
    fn vehicle_balance(
        &mut self,
        demand: Demand,
        stops: BTreeMap<(Centre, usize, Hold), Stop>,
        gains: &mut Gains,
        shared: &mut Shared,
    ) {
        let DemandData { destination, weight, .. } = self.instance.demands[demand];
        for ((centre, instant, hold), stop) in stops {
            let key = (demand, hold.unwrap_or(Vehicle(0)), centre, instant);
            let mut balance = stop.arriving.iter().sum::<Expression>() - stop.leaving.iter().sum::<Expression>();
            if !stop.leaving.is_empty() {
                let loaded = self.formulation.variable("load", key, variable().clamp(0, weight));
                self.load(demand, (centre, instant), loaded, gains);
                balance += loaded;
            }
            if !stop.arriving.is_empty() {
                let unloaded = self.formulation.variable("unload", key, variable().clamp(0, weight));
                self.unload((centre, instant), unloaded, gains);
                balance -= unloaded;
                if let Some(vehicle) = hold {
                    *shared.transferred.entry((vehicle, centre, instant, destination)).or_default() += unloaded;
                }
            }
            self.formulation.add("vehicle_balance", key, constraint!(balance == 0));
        }
    }

    /// (3-3), (3-12), (3-21). Only the part that will be served enters, and the network's one exit
    /// is the destination.
    fn warehouse_balance(&mut self, demand: Demand, reach: &Reach, mut gains: Gains, shared: &mut Shared) -> Variable {
        let (instance, data) = (self.instance, &self.instance.demands[demand]);
        let served = self.formulation.variable("served", demand, variable().clamp(0, data.weight));
        let earned = data.price + instance.bonus(demand) + instance.unserved_penalty;
        self.formulation.charge(served, earned - instance.centres[data.destination].unloading_cost);
        *gains.entry((data.origin, data.release)).or_default() += served;
        for (&centre, &(first, last)) in &reach.stays {
            for instant in first..=last {
                let key = (demand, centre, instant);
                let mut balance = gains.remove(&(centre, instant)).unwrap_or_default();
                if instant < last {
                    let stock = self.formulation.variable("stock", key, variable().clamp(0, data.weight));
                    balance -= stock;
                    *gains.entry((centre, instant + 1)).or_default() += stock;
                    shared.stored.entry((centre, instant)).or_default().push((demand, stock));
                }
                self.formulation.add("warehouse_balance", key, constraint!(balance == 0));
            }
        }
        served
    }

    /// (3-5)
    fn storage(&mut self, stored: BTreeMap<(Centre, usize), Vec<(Demand, Variable)>>) {
        for ((centre, instant), stocks) in stored {
            let most: f64 = stocks.iter().map(|(demand, _)| self.instance.demands[*demand].weight).sum();
            if let Some(storage) = self.instance.centres[centre].storage.filter(|storage| *storage < most) {
                let held: Expression = stocks.iter().map(|(_, stock)| stock).sum();
                self.formulation.add("storage", (centre, instant), constraint!(held <= storage));
            }
        }
    }

    /// (3-32), for own vehicles.
    fn own_transfer_limits(&mut self, transferred: BTreeMap<(Vehicle, Centre, usize, Centre), Expression>) {
        for (key @ (vehicle, centre, _, destination), unloaded) in transferred {
            if let Some(limit) = self.instance.transfer_limit(centre, destination, vehicle) {
                self.formulation.add(
                    "transfer_limit",
                    key,
                    constraint!(unloaded <= limit * self.pools[&vehicle].len() as f64),
                );
            }
        }
    }
}
