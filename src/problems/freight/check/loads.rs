//! What each vehicle carries, and whether it may.

use super::{Activity, Stage};
use crate::planning::Verdict;
use crate::problems::freight::instance::{Centre, Client, Demand, Instance, Vehicle};
use crate::problems::freight::plan::{Handling, Plan};
use std::collections::{BTreeMap, BTreeSet};

/// Gives each stage of one vehicle the cargo that its loading and unloading leave on board.
pub fn put_on_board(instance: &Instance, timeline: &mut [Stage], steps: &mut [&Handling], verdict: &mut Verdict) {
    let stops: BTreeSet<(usize, Centre)> = timeline.iter().map(|stage| (stage.start, stage.ends.0)).collect();
    for step in steps.iter() {
        verdict.require("vehicle_presence", stops.contains(&(step.instant, step.centre)), || {
            let (vehicle, centre) = (instance.vehicles.name(step.vehicle), instance.centres.name(step.centre));
            format!("{vehicle} is not at hand in {centre} at instant {} to load or unload", step.instant + 1)
        });
    }
    steps.sort_by_key(|step| step.instant);
    let mut steps = steps.iter().peekable();
    // Totals on and off, not their difference, so that the tolerance grows with the weights.
    let mut totals: BTreeMap<Demand, (f64, f64)> = BTreeMap::new();
    for stage in timeline {
        while let Some(step) = steps.next_if(|step| step.instant <= stage.start) {
            let (on, off) = totals.entry(step.demand).or_default();
            (*on, *off) = (*on + step.load, *off + step.unload);
        }
        totals.retain(|demand, (on, off)| {
            verdict.require_at_most("cargo_on_board", *off, *on, || {
                let demand = instance.demands.name(*demand);
                format!("{} unloads {} more of {demand} than it holds", stage.describe(instance), *off - *on)
            });
            !verdict.tolerance.at_most(*on, *off)
        });
        stage.cargo = totals.iter().map(|(demand, (on, off))| (*demand, on - off)).collect();
    }
}

pub fn check_stage(instance: &Instance, stage: &Stage, verdict: &mut Verdict) {
    let capacity = instance.vehicles[stage.vehicle].capacity;
    let mut within = |rule, what: &str, amount: f64, limit: Option<f64>| {
        if let Some(limit) = limit.map(|limit| limit * stage.count as f64) {
            let tolerance = verdict.tolerance.times(amount / stage.weight());
            verdict.require(rule, tolerance.at_most(amount, limit), || {
                format!("{} holds {what} of {amount}, over its limit of {limit}", stage.describe(instance))
            });
        }
    };
    within("weight_capacity", "a weight", stage.weight(), Some(capacity.weight));
    within("volume_capacity", "a volume", stage.volume(instance), capacity.volume);
    if stage.is_moving() {
        let mut values: BTreeMap<Option<Client>, f64> = BTreeMap::new();
        for (demand, weight) in &stage.cargo {
            let data = &instance.demands[*demand];
            *values.entry(data.client).or_default() += weight * data.value;
        }
        within("value_capacity", "a value", values.values().sum(), capacity.value);
        for (client, value) in values.into_iter().filter_map(|(client, value)| Some((client?, value))) {
            let what = format!("for {} a value", instance.clients.name(client));
            within("client_value_limit", &what, value, instance.value_limit(client, stage.ends, stage.vehicle));
        }
        check_goods(instance, stage, verdict);
    }
    verdict.require("service", stage.activity != Activity::Service || stage.cargo.is_empty(), || {
        format!("{} is serviced with cargo on board", stage.describe(instance))
    });
}

fn check_goods(instance: &Instance, stage: &Stage, verdict: &mut Verdict) {
    let carried: BTreeSet<_> = stage.cargo.keys().filter_map(|demand| instance.demands[*demand].goods).collect();
    for (first, second) in &instance.incompatible {
        verdict.require("incompatible_goods", !(carried.contains(first) && carried.contains(second)), || {
            let [first, second] = [first, second].map(|goods| instance.goods.name(*goods));
            format!("{} carries {first} with {second}", stage.describe(instance))
        });
    }
}

/// Returns the weight that leaves a vehicle short of its destination.
pub fn check_transfers(instance: &Instance, plan: &Plan, stages: &[Stage], verdict: &mut Verdict) -> f64 {
    // Each hire is a group of its own; an own vehicle's unloading at one stop is another.
    let own =
        plan.handling.iter().map(|step| ((None, step.vehicle, step.centre, step.instant), step.demand, step.unload));
    let hires = stages.iter().enumerate().filter(|(_, stage)| stage.activity == Activity::Hire);
    let hired = hires.flat_map(|(position, stage)| {
        let stop = (Some(position), stage.vehicle, stage.ends.1, stage.end);
        stage.cargo.iter().map(move |(demand, weight)| (stop, *demand, *weight))
    });
    type Stop = (Option<usize>, Vehicle, Centre, usize);
    let mut transfers: BTreeMap<(Stop, Centre), f64> = BTreeMap::new();
    for (stop, demand, weight) in own.chain(hired) {
        let destination = instance.demands[demand].destination;
        if destination != stop.2 {
            *transfers.entry((stop, destination)).or_default() += weight;
        }
    }
    for (((hire, vehicle, centre, instant), destination), weight) in &transfers {
        if let Some(limit) = instance.transfer_limit(*centre, *destination, *vehicle) {
            let limit = limit * hire.map_or(1.0, |position| stages[position].count as f64);
            verdict.require_at_most("transfer_limit", *weight, limit, || {
                let [centre, destination] = [centre, destination].map(|centre| instance.centres.name(*centre));
                let (vehicle, instant) = (instance.vehicles.name(*vehicle), instant + 1);
                format!("{vehicle} leaves {weight} for {destination} in {centre} at instant {instant}, over {limit}")
            });
        }
    }
    transfers.values().sum()
}
