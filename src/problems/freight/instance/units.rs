//! The instance in other units, where its numbers are extreme.

use super::{DemandData, Instance};
use crate::planning::units::{self, Rescaled, Rescaling, typical};
use crate::problems::freight::Freight;
use crate::problems::freight::plan::Plan;

fn each(instance: &Instance, amount: fn(&DemandData) -> f64) -> impl Iterator<Item = f64> {
    instance.demands.iter().map(move |(_, data)| amount(data))
}

pub fn typical_weight(instance: &Instance) -> f64 {
    typical(each(instance, |data| data.weight))
}

pub fn rescaled(given: &Instance) -> Option<Rescaled<Freight>> {
    let weights = || each(given, |data| data.weight);
    let volumes = || each(given, |data| data.weight * data.unit_volume());
    let values = || each(given, |data| data.weight * data.value);
    let distances = || given.lanes.values().map(|lane| lane.distance);
    let weight = units::quantity_factor(weights());
    let [volume, value] =
        [typical(volumes()), typical(values())].map(|size| weight * units::usage_factor(size * weight));
    let distance = units::usage_factor(typical(distances()));
    let (all_weight, all_volume, all_value) = (weights().sum(), volumes().sum(), values().sum());
    let farthest = distances().fold(0.0, f64::max) * given.instants as f64;

    let (mut instance, mut edit) = (given.clone(), Rescaling::default());
    let mut limit = |reach: f64, factor: f64, mut limit: Option<&mut f64>| {
        edit.replace_far(reach, 2.0 * reach, limit.as_deref_mut());
        edit.multiply(factor, limit);
    };
    let (mut handling, mut services, mut by_distance) = (Vec::new(), Vec::new(), Vec::new());
    for centre in instance.centres.values_mut() {
        limit(all_weight, weight, centre.storage.as_mut());
        handling.extend([&mut centre.loading_cost, &mut centre.unloading_cost, &mut centre.transfer_cost]);
    }
    for vehicle in instance.vehicles.values_mut() {
        limit(all_weight, weight, Some(&mut vehicle.capacity.weight));
        limit(all_volume, volume, vehicle.capacity.volume.as_mut());
        limit(all_value, value, vehicle.capacity.value.as_mut());
        by_distance.extend(&mut vehicle.cost_per_distance);
        if let Some(maintenance) = vehicle.own.as_mut().and_then(|own| own.maintenance.as_mut()) {
            limit(farthest + maintenance.driven, distance, Some(&mut maintenance.interval));
            limit(f64::INFINITY, distance, Some(&mut maintenance.driven));
            services.push(&mut maintenance.cost);
        }
    }
    instance.value_limits.values_mut().for_each(|most| limit(all_value, value, Some(most)));
    instance.transfer_limits.values_mut().for_each(|most| limit(all_weight, weight, Some(most)));
    let (mut prices, mut tolls) = (Vec::new(), Vec::new());
    for demand in instance.demands.values_mut() {
        edit.multiply(weight, [&mut demand.weight]);
        edit.multiply(weight / volume, &mut demand.density);
        edit.multiply(value / weight, [&mut demand.value]);
        prices.push(&mut demand.price);
    }
    for lane in instance.lanes.values_mut() {
        edit.multiply(distance, [&mut lane.distance]);
        tolls.push(&mut lane.toll);
    }
    let trip = typical(distances());
    let fixed = vec![services, tolls, instance.hired_prices.values_mut().collect()];
    let rates = vec![handling, prices, instance.clients.values_mut().collect(), vec![&mut instance.unserved_penalty]];
    let kinds = [(fixed, 1.0, 1.0), (rates, typical_weight(given), weight), (vec![by_distance], trip, distance)];
    let cost = edit.costs_of_kinds(kinds.into(), typical_weight(given) * weight);
    edit.finish(instance, cost, move |plan: &mut Plan, direction| {
        let handled = plan.handling.iter_mut().flat_map(|step| [&mut step.load, &mut step.unload]);
        let hired = plan.hires.iter_mut().flat_map(|hire| &mut hire.cargo).map(|(_, weight)| weight);
        units::convert(weight, direction, handled.chain(hired));
    })
}
