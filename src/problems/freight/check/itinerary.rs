//! Where each vehicle is at each instant, and whether it may be there.

use super::{Activity, Stage, loads};
use crate::planning::{Tolerance, Verdict};
use crate::problems::freight::instance::{Centre, Instance, Maintenance, Movement, Own, ServiceRule, Vehicle};
use crate::problems::freight::plan::{Handling, Move, Plan, Trip};
use crate::support::grid::Grid;
use std::collections::{BTreeMap, HashMap};

/// Every own vehicle's time, from its first instant to the last, with its cargo.
pub fn own_stages(instance: &Instance, plan: &Plan, verdict: &mut Verdict) -> Vec<Stage> {
    let mut planned: Grid<Vehicle, Vec<Stage>> = Grid::from_fn([instance.vehicles.len()], |_| Vec::new());
    let mut handling: Grid<Vehicle, Vec<&Handling>> = Grid::filled([instance.vehicles.len()], Vec::new());
    for trip in &plan.trips {
        planned[trip.vehicle].extend(trip_stages(instance, trip, verdict));
    }
    for run in &plan.moves {
        let stage = drive(instance, run, Activity::Drive(None), verdict);
        verdict.require("fixed_routes", instance.movement == Movement::Free, || {
            format!("{} is on no route", stage.describe(instance))
        });
        planned[run.vehicle].push(stage);
    }
    plan.handling.iter().for_each(|step| handling[step.vehicle].push(step));
    let mut stages = Vec::new();
    for (vehicle, own) in instance.own() {
        let mut work = std::mem::take(&mut planned[vehicle]);
        for service in plan.services.iter().filter(|service| service.vehicle == vehicle) {
            let (duration, cost) = own.maintenance.as_ref().map_or((1, 0.0), |terms| (terms.duration, terms.cost));
            let stage = stay(vehicle, own.base, service.start, Activity::Service);
            verdict.require("service", own.maintenance.is_some(), || {
                format!("{} is serviced, but has no `service_interval`", stage.describe(instance))
            });
            work.push(Stage { end: service.start + duration, cost, ..stage });
        }
        work.sort_by_key(|stage| stage.start);
        if let Some(maintenance) = &own.maintenance {
            check_maintenance(instance, maintenance, &work, verdict);
        }
        let mut timeline = with_waits(instance, vehicle, own, work, verdict);
        loads::put_on_board(instance, &mut timeline, &mut handling[vehicle], verdict);
        stages.extend(timeline);
    }
    stages
}

fn stay(vehicle: Vehicle, centre: Centre, start: usize, activity: Activity) -> Stage {
    let (ends, cargo) = ((centre, centre), BTreeMap::new());
    Stage { vehicle, count: 1, activity, ends, start, end: start + 1, distance: 0.0, cost: 0.0, cargo }
}

fn drive(instance: &Instance, run: &Move, activity: Activity, verdict: &mut Verdict) -> Stage {
    let mut stage = Stage { ends: run.ends, ..stay(run.vehicle, run.ends.0, run.departure, activity) };
    let fare = instance.fare(run.vehicle, run.ends);
    verdict.require("lane", fare.is_some(), || format!("{} has no such lane", stage.describe(instance)));
    if let Some(lane) = instance.lanes.get(&run.ends) {
        (stage.end, stage.distance, stage.cost) = (run.departure + lane.duration, lane.distance, fare.unwrap_or(0.0));
    }
    stage
}

fn trip_stages(instance: &Instance, trip: &Trip, verdict: &mut Verdict) -> Vec<Stage> {
    let route = &instance.routes[trip.route];
    let listed = route.vehicles.as_ref().is_none_or(|vehicles| vehicles.contains(&trip.vehicle));
    let timed = route.departures.as_ref().is_none_or(|instants| instants.contains(&trip.departure));
    verdict.require("route", listed && timed, || {
        let (vehicle, route) = (instance.vehicles.name(trip.vehicle), instance.routes.name(trip.route));
        format!("{vehicle} may not start {route} at instant {}", trip.departure + 1)
    });
    let mut departure = trip.departure;
    let leg = |ends| {
        let run = Move { vehicle: trip.vehicle, ends, departure };
        let stage = drive(instance, &run, Activity::Drive(Some(trip.route)), verdict);
        departure = stage.end;
        stage
    };
    route.lanes().map(leg).collect()
}

fn check_horizon(instance: &Instance, stage: &Stage, verdict: &mut Verdict) {
    verdict.require("horizon", stage.end < instance.instants, || {
        format!("{} ends after the last instant", stage.describe(instance))
    });
}

/// Fills the gaps with waits. The last one starts at the last instant, so that every stop starts a stage.
fn with_waits(instance: &Instance, vehicle: Vehicle, own: &Own, work: Vec<Stage>, verdict: &mut Verdict) -> Vec<Stage> {
    let (mut centre, mut free, mut timeline) = (own.base, own.available, Vec::new());
    for stage in work {
        verdict.require("vehicle_flow", stage.start >= free && stage.ends.0 == centre, || {
            let (stage, centre) = (stage.describe(instance), instance.centres.name(centre));
            format!("{stage} cannot start: the vehicle is free from instant {} at {centre}", free + 1)
        });
        check_horizon(instance, &stage, verdict);
        timeline.extend((free..stage.start).map(|instant| stay(vehicle, centre, instant, Activity::Wait)));
        (centre, free) = (stage.ends.1, free.max(stage.end));
        timeline.push(stage);
    }
    timeline.extend((free..instance.instants).map(|instant| stay(vehicle, centre, instant, Activity::Wait)));
    timeline
}

fn check_maintenance(instance: &Instance, maintenance: &Maintenance, work: &[Stage], verdict: &mut Verdict) {
    let (mut driven, mut allowed, mut last_service) = (maintenance.driven, maintenance.interval, None);
    for stage in work {
        if stage.activity == Activity::Service {
            let spaced = last_service.is_none_or(|last| stage.start > last + maintenance.window);
            verdict.require("service_window", spaced, || {
                format!("{} is serviced again within {} instants", stage.describe(instance), maintenance.window)
            });
            last_service = Some(stage.start);
            match instance.service_rule {
                ServiceRule::BetweenServices => driven = 0.0,
                ServiceRule::Cumulative => allowed += maintenance.interval,
            }
        }
        driven += stage.distance;
        verdict.require("service_interval", Tolerance::RELATIVE.at_most(driven, allowed), || {
            format!("{} brings its distance to {driven}, and its services allow {allowed}", stage.describe(instance))
        });
    }
}

pub fn hired_stages(instance: &Instance, plan: &Plan, verdict: &mut Verdict) -> Vec<Stage> {
    let mut stages = Vec::new();
    for hire in &plan.hires {
        let stage = drive(instance, &hire.run, Activity::Hire, verdict);
        check_horizon(instance, &stage, verdict);
        let cargo = hire.cargo.iter().copied().filter(|(_, weight)| *weight > 0.0).collect();
        stages.push(Stage { count: hire.count, cost: stage.cost * hire.count as f64, cargo, ..stage });
    }
    stages.sort_by_key(|stage| (stage.vehicle, stage.start));
    let mut changes: BTreeMap<(Vehicle, Centre, usize), i64> =
        instance.hired_supply.iter().map(|(key, count)| (*key, *count as i64)).collect();
    for stage in &stages {
        *changes.entry((stage.vehicle, stage.ends.0, stage.start)).or_default() -= stage.count as i64;
        *changes.entry((stage.vehicle, stage.ends.1, stage.end)).or_default() += stage.count as i64;
    }
    let mut present: HashMap<(Vehicle, Centre), i64> = HashMap::new();
    for ((vehicle, centre, instant), change) in changes {
        let present = present.entry((vehicle, centre)).or_default();
        *present += change;
        verdict.require("hired_supply", *present >= 0 || change >= 0, || {
            let (vehicle, centre) = (instance.vehicles.name(vehicle), instance.centres.name(centre));
            format!("{centre} is {} short of {vehicle} at instant {}", -*present, instant + 1)
        });
    }
    stages
}
