//! Bad files, and instances at the edges.

use super::{Freight, assert_optimum, instance, text};
use crate::planning::testing;

#[test]
fn bad_instances_are_refused_at_their_key() {
    let cases = [
        ("instants: 1000000000", "instants"),
        ("routes/0/stops: [A, B]", "routes[1].stops: is no round trip"),
        ("routes/0/stops: [A, C, A]", "no lane goes from `A` to `C`"),
        ("routes/0/departures: []", "routes[1].departures: is empty"),
        ("routes: null", "have no route to run"),
        ("lanes/+: {from: B, to: A, duration: 1, distance: 1}", "lanes[3]: repeats"),
        ("lanes/0/duration: 0", "lanes[1].duration"),
        ("demands/0/destination: A", "demands[1].destination: is the same centre"),
        ("demands/0/release: 3, demands/0/deadline: 2", "demands[1].deadline"),
        ("demands/0/density: 0", "demands[1].density"),
        ("demands/0/client: K", "the file has no `clients`"),
        ("vehicles/0/service_cost: 5", "`service_interval` is missing"),
        ("vehicles/0/service_interval: 5, movement: free", "movement: free movement pools"),
        ("hired: [{name: T, max_weight: 1}]", "hired[1].name: the vehicle `T` appears twice"),
        ("hired: [{name: H, max_weight: 1}]", "is on offer nowhere"),
        ("hired_supply: [{vehicle: T, centre: A, count: 1}]", "is an own vehicle"),
    ];
    for (change, expected) in cases {
        testing::assert_refused::<Freight>(&text(&[change]), expected);
    }
}

#[test]
fn an_instance_with_nothing_to_do_has_the_empty_plan() {
    assert_optimum(&["demands: []"], 0.0);
    assert_optimum(&["demands/0/weight: 0"], 0.0);
    assert_optimum(&["instants: 2, unserved_penalty: 1"], -15.0);
    assert_optimum(&["vehicles/0/available: 3, vehicles/0/service_interval: 5"], 0.0);
    assert_optimum(&["lanes: [], routes: null, movement: free"], 0.0);
}

/// The goods that each mix bars, as bits, if the first `demanded` of 16 kinds are in demand.
fn mixes(demanded: usize, pairs: &[(usize, usize)]) -> Option<Vec<u16>> {
    let pairs: Vec<String> =
        pairs.iter().map(|(first, second)| format!("{{goods: {first}, with: {second}}}")).collect();
    let mut changes = vec![format!("goods: {:?}, incompatible: [{}]", Vec::from_iter(0..16), pairs.join(", "))];
    changes.extend((0..demanded).map(|goods| {
        format!("demands/+: {{name: D{goods}, origin: A, destination: B, weight: 1, price: 1, goods: {goods}}}")
    }));
    let found = instance(&changes.iter().map(String::as_str).collect::<Vec<_>>()).mixes()?;
    let mut bits: Vec<u16> = found.iter().map(|barred| barred.iter().map(|goods| 1 << goods.0).sum()).collect();
    bits.sort_unstable();
    Some(bits)
}

#[test]
fn the_mixes_are_the_largest_sets_of_compatible_goods_in_demand() {
    let chain = [(0, 1), (1, 2), (2, 3)];
    assert_eq!(mixes(4, &chain).unwrap(), [0b0101, 0b0110, 0b1010]);
    assert_eq!(mixes(2, &chain).unwrap(), [0b01, 0b10]);
}

#[test]
fn only_the_final_count_of_mixes_meets_the_limit() {
    let mut pairs: Vec<(usize, usize)> = (0..8).map(|goods| (goods, goods + 8)).collect();
    assert_eq!(mixes(16, &pairs), None);
    pairs.extend([(0, 9), (1, 8)]);
    assert_eq!(mixes(16, &pairs).unwrap().len(), 128);
}

#[test]
fn input_without_effect_is_warned_of() {
    testing::assert_warnings::<Freight>(&text(&[]), &[]);
    for (change, expected) in [
        ("movement: free", "routes are not used in free movement"),
        ("routes/+: {name: BC, stops: [B, C, B]}", "routes[2]: the route is not used: no vehicle is based at `B`"),
        ("routes/0/departures: [2]", "cannot be back by the last instant"),
        ("vehicles/+: {name: U, base: C, max_weight: 1, cost_per_distance: 1}", "vehicles[2]: the vehicle is not used"),
    ] {
        testing::assert_warnings::<Freight>(&text(&[change]), &[expected]);
    }
}
