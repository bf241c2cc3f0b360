//! The checker: it plays a plan through, vehicle by vehicle and demand by demand.

mod itinerary;
mod loads;
mod warehouse;

use super::instance::{Centre, Demand, Ends, Instance, Route, Vehicle};
use super::plan::Plan;
use crate::planning::Verdict;
use crate::support::grid::Grid;
use std::collections::BTreeMap;

/// What a plan comes to.
pub struct Replay {
    pub verdict: Verdict,
    pub stages: Vec<Stage>,
    pub served: Grid<Demand, f64>,
    /// Weight in each warehouse just after each instant.
    pub stock: Grid<(Centre, usize), f64>,
}

/// One stretch of a vehicle's time, with the same cargo throughout.
pub struct Stage {
    pub vehicle: Vehicle,
    /// Above 1 only for hired vehicles.
    pub count: usize,
    pub activity: Activity,
    pub ends: Ends,
    pub start: usize,
    pub end: usize,
    pub distance: f64,
    pub cost: f64,
    pub cargo: BTreeMap<Demand, f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    Drive(Option<Route>),
    Hire,
    Service,
    Wait,
}

impl Stage {
    pub fn is_moving(&self) -> bool {
        matches!(self.activity, Activity::Drive(_) | Activity::Hire)
    }

    pub fn weight(&self) -> f64 {
        self.cargo.values().sum()
    }

    fn volume(&self, instance: &Instance) -> f64 {
        self.cargo.iter().map(|(demand, weight)| weight * instance.demands[*demand].unit_volume()).sum()
    }

    /// The share of weight or of volume in use, whichever is greater.
    pub fn fill(&self, instance: &Instance) -> f64 {
        let capacity = instance.vehicles[self.vehicle].capacity;
        let by_volume = capacity.volume.filter(|room| *room > 0.0).map_or(0.0, |room| self.volume(instance) / room);
        by_volume.max(self.weight() / capacity.weight) / self.count as f64
    }

    fn describe(&self, instance: &Instance) -> String {
        let [from, to] = [self.ends.0, self.ends.1].map(|centre| instance.centres.name(centre));
        let place = if self.is_moving() { format!("from {from} to {to}") } else { format!("at {from}") };
        format!("{} {place} at instant {}", instance.vehicles.name(self.vehicle), self.start + 1)
    }
}

pub fn check(instance: &Instance, plan: &Plan) -> Verdict {
    replay(instance, plan).verdict
}

pub fn replay(instance: &Instance, plan: &Plan) -> Replay {
    let mut verdict = Verdict::around(super::instance::units::typical_weight(instance));
    #[rustfmt::skip]
    let terms = [
        "revenue", "bonus_revenue", "transport_cost", "hire_cost", "maintenance_cost", "loading_cost", "transfer_cost",
        "unloading_cost", "unserved_cost",
    ];
    terms.into_iter().for_each(|term| verdict.charge(term, 0.0));
    let mut stages = itinerary::own_stages(instance, plan, &mut verdict);
    stages.extend(itinerary::hired_stages(instance, plan, &mut verdict));
    for stage in &stages {
        loads::check_stage(instance, stage, &mut verdict);
        match stage.activity {
            Activity::Drive(_) => verdict.deduct("transport_cost", stage.cost),
            Activity::Hire => verdict.deduct("hire_cost", stage.cost),
            Activity::Service => verdict.deduct("maintenance_cost", stage.cost),
            Activity::Wait => {}
        }
    }
    let transferred = loads::check_transfers(instance, plan, &stages, &mut verdict);
    let (served, stock) = warehouse::follow_cargo(instance, plan, &stages, &mut verdict);
    let demanded: f64 = instance.demands.iter().map(|(_, data)| data.weight).sum();
    let delivered: f64 = served.values().iter().sum();
    verdict.measure("served_share", if demanded > 0.0 { delivered / demanded } else { 1.0 });
    verdict.measure("unserved_weight", (demanded - delivered).max(0.0));
    verdict.measure("transferred_weight", transferred);
    measure_fleet(instance, &stages, &mut verdict);
    Replay { verdict, stages, served, stock }
}

fn measure_fleet(instance: &Instance, stages: &[Stage], verdict: &mut Verdict) {
    let distance = |share: &dyn Fn(&Stage) -> f64| -> f64 {
        stages.iter().map(|stage| stage.count as f64 * stage.distance * share(stage)).sum()
    };
    let driven = distance(&|_| 1.0);
    verdict.measure("distance", driven);
    verdict.measure("empty_distance", distance(&|stage| f64::from(stage.cargo.is_empty())));
    verdict.measure("load_factor", if driven > 0.0 { distance(&|stage| stage.fill(instance)) / driven } else { 0.0 });
    let drives = || stages.iter().filter(|stage| matches!(stage.activity, Activity::Drive(_)));
    let last_stops: BTreeMap<Vehicle, Centre> = drives().map(|stage| (stage.vehicle, stage.ends.1)).collect();
    let away = instance.own().filter(|(vehicle, own)| last_stops.get(vehicle).is_some_and(|stop| *stop != own.base));
    verdict.measure("vehicles_used", last_stops.len() as f64);
    verdict.measure("vehicles_away", away.count() as f64);
    for (name, activity) in [("hired_trips", Activity::Hire), ("services", Activity::Service)] {
        let count: usize = stages.iter().filter(|stage| stage.activity == activity).map(|stage| stage.count).sum();
        verdict.measure(name, count as f64);
    }
}
