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
        let message = testing::try_parse::<Freight>(&text(&[change])).err().expect(change).to_string();
        assert!(message.contains(expected), "{message}");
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

#[test]
fn the_mixes_are_the_largest_sets_of_compatible_goods() {
    let chain = "goods: [a, b, c, d], incompatible: [{goods: a, with: b}, {goods: b, with: c}, {goods: c, with: d}]";
    let barred = |mix: Vec<crate::problems::freight::instance::Goods>| mix.iter().map(|goods| 1 << goods.0).sum();
    let mut mixes: Vec<u8> = instance(&[chain]).mixes().unwrap().into_iter().map(barred).collect();
    mixes.sort();
    assert_eq!(mixes, [0b0101, 0b0110, 0b1010]);
}
