//! Each constraint family: an optimum with it and without it, and a plan that breaks it alone.

use super::{assert_breaks, assert_optimum};

const FREE: &str = "movement: free";
const ONE_TRIP: &str = "trips: [{vehicle: T, route: AB, departure: 1}]\n";
const TWO_DEMANDS: &str = "demands/0/weight: 5, demands/+: {name: E, origin: A, destination: B, weight: 5, price: 8}";
/// D goes on to C, which only a second truck reaches.
const RELAY: &str = "instants: 4, demands/0/destination: C, routes/+: {name: BC, stops: [B, C, B]},
    vehicles/+: {name: U, base: B, max_weight: 10, cost_per_distance: 1}";
const HIRE: &str = "hired: [{name: H, max_weight: 5, cost_per_distance: 1.5}],
    hired_supply: [{vehicle: H, centre: A, count: 1}]";

/// Each step is the vehicle, instant, centre, demand, and the weight loaded, or unloaded if negative.
fn handling(steps: &[(&str, usize, &str, &str, f64)]) -> String {
    let line = |(vehicle, instant, centre, demand, weight): &(&str, usize, &str, &str, f64)| {
        let action = if *weight > 0.0 { "load" } else { "unload" };
        format!(
            "- {{vehicle: {vehicle}, instant: {instant}, centre: {centre}, demand: {demand}, {action}: {}}}\n",
            weight.abs()
        )
    };
    format!("handling:\n{}", steps.iter().map(line).collect::<String>())
}

fn one_load(weight: f64) -> String {
    ONE_TRIP.to_owned() + &handling(&[("T", 1, "A", "D", weight), ("T", 2, "B", "D", -weight)])
}

fn both_demands() -> String {
    let steps = [("T", 1, "A", "D", 5.0), ("T", 1, "A", "E", 5.0), ("T", 2, "B", "D", -5.0), ("T", 2, "B", "E", -5.0)];
    ONE_TRIP.to_owned() + &handling(&steps)
}

fn relay(first: f64, second: f64) -> String {
    let steps = [
        ("T", 1, "A", "D", first),
        ("T", 2, "B", "D", -first),
        ("U", 2, "B", "D", second),
        ("U", 3, "C", "D", -second),
    ];
    "trips: [{vehicle: T, route: AB, departure: 1}, {vehicle: U, route: BC, departure: 2}]\n".to_owned()
        + &handling(&steps)
}

fn hire(count: usize, weight: f64) -> String {
    format!("hires: [{{vehicle: H, from: A, to: B, departure: 1, count: {count}, cargo: {{D: {weight}}}}}]")
}

#[test]
fn weight_limits_a_load() {
    assert_optimum(&[], 100.0 - 20.0);
    assert_optimum(&[FREE], 100.0 - 10.0);
    assert_optimum(&["vehicles/0/max_weight: 20"], 150.0 - 20.0);
    assert_breaks(&[], &one_load(11.0), "weight_capacity");
    assert_breaks(&["vehicles/0/max_weight: 20"], &one_load(16.0), "demand_weight");
}

#[test]
fn volume_limits_a_load() {
    let light = "vehicles/0/max_volume: 20, demands/0/density: 0.25";
    assert_optimum(&[light], 50.0 - 20.0);
    assert_optimum(&[light, FREE], 50.0 - 10.0);
    assert_breaks(&[light], &one_load(6.0), "volume_capacity");
}

#[test]
fn a_vehicle_is_in_one_place_at_a_time() {
    assert_optimum(&["instants: 5"], 150.0 - 40.0);
    assert_optimum(&["instants: 5, vehicles/0/available: 2"], 100.0 - 20.0);
    assert_optimum(&["instants: 4", FREE], 150.0 - 30.0);
    assert_optimum(&["vehicles/0/base: B, routes: null", FREE], 100.0 - 20.0);
    let overlapping = "trips: [{vehicle: T, route: AB, departure: 1}, {vehicle: T, route: AB, departure: 2}]";
    assert_breaks(&["instants: 5"], overlapping, "vehicle_flow");
    assert_breaks(&[FREE], "moves: [{vehicle: T, from: B, to: C, departure: 1}]", "vehicle_flow");
    assert_breaks(&[FREE], "moves: [{vehicle: T, from: A, to: C, departure: 1}]", "lane");
    assert_breaks(&[], "trips: [{vehicle: T, route: AB, departure: 2}]", "horizon");
    assert_breaks(&[], &handling(&[("T", 1, "A", "D", 5.0), ("T", 2, "B", "D", -5.0)]), "vehicle_presence");
}

#[test]
fn vehicles_keep_to_their_routes_and_timetables() {
    assert_optimum(&["instants: 5, routes/0/departures: [2]"], 100.0 - 20.0);
    let second = "vehicles/+: {name: U, base: A, max_weight: 4, cost_per_distance: 1}";
    assert_optimum(&[second], 140.0 - 40.0);
    assert_optimum(&[second, "routes/0/vehicles: [U]"], 40.0 - 20.0);
    assert_breaks(&[second, "routes/0/vehicles: [U]"], ONE_TRIP, "route");
    assert_breaks(&["routes/0/departures: [2]"], ONE_TRIP, "route");
    assert_breaks(&[], "moves: [{vehicle: T, from: A, to: B, departure: 1}]", "fixed_routes");
}

#[test]
fn cargo_travels_between_its_release_and_its_deadline() {
    assert_optimum(&["instants: 5, demands/0/deadline: 3"], 100.0 - 20.0);
    assert_optimum(&["instants: 5, demands/0/release: 2"], 100.0 - 20.0);
    assert_breaks(&["demands/0/deadline: 1"], &one_load(5.0), "deadline");
    assert_breaks(&["demands/0/release: 2"], &one_load(5.0), "release");
}

#[test]
fn cargo_is_conserved_on_vehicles_and_in_warehouses() {
    assert_optimum(&[RELAY], 100.0 - 40.0);
    assert_optimum(&[RELAY, "vehicles/0/max_weight: 6"], 60.0 - 40.0);
    assert_breaks(&[RELAY], &relay(5.0, 6.0), "stock");
    assert_breaks(&[RELAY], &relay(6.0, 5.0), "stranded_cargo");
    let conjured = ONE_TRIP.to_owned() + &handling(&[("T", 1, "A", "D", 5.0), ("T", 2, "B", "D", -6.0)]);
    assert_breaks(&[], &conjured, "cargo_on_board");
}

#[test]
fn a_warehouse_holds_no_more_than_its_storage() {
    let small = "instants: 5, centres: [{name: A, storage: 4}, B, C]";
    assert_optimum(&[small], 140.0 - 40.0);
    assert_optimum(&[small, FREE], 140.0 - 30.0);
    let late = "trips: [{vehicle: T, route: AB, departure: 2}]\n".to_owned();
    assert_breaks(&[small], &(late + &handling(&[("T", 2, "A", "D", 5.0), ("T", 3, "B", "D", -5.0)])), "storage");
}

#[test]
fn a_waiting_vehicle_stores_cargo_up_to_its_weight_and_volume() {
    // T comes an instant after the cargo, and only U, which runs no route, can hold it meanwhile.
    let no_warehouse = "instants: 4, centres: [{name: A, storage: 0}, B, C], vehicles/0/available: 2,
        vehicles/+: {name: U, base: A, max_weight: 4, cost_per_distance: 100}";
    let bulky = "vehicles/1/max_volume: 12, demands/0/density: 0.25";
    assert_optimum(&[no_warehouse], 40.0 - 20.0);
    assert_optimum(&[no_warehouse, bulky], 30.0 - 20.0);
    assert_optimum(&[no_warehouse, bulky, FREE], 30.0 - 10.0);
    let held = |weight: f64| {
        let steps = [
            ("U", 1, "A", "D", weight),
            ("U", 2, "A", "D", -weight),
            ("T", 2, "A", "D", weight),
            ("T", 3, "B", "D", -weight),
        ];
        "trips: [{vehicle: T, route: AB, departure: 2}]\n".to_owned() + &handling(&steps)
    };
    assert_breaks(&[no_warehouse], &held(5.0), "weight_capacity");
    assert_breaks(&[no_warehouse, bulky], &held(4.0), "volume_capacity");
}

#[test]
fn a_change_of_vehicle_costs_a_transfer_except_in_free_movement() {
    let costs = "centres: [{name: A, loading_cost: 1}, {name: B, transfer_cost: 2}, {name: C, unloading_cost: 0.5}]";
    assert_optimum(&[RELAY, costs], 100.0 - 40.0 - 10.0 - 20.0 - 5.0);
    assert_optimum(
        &[RELAY, costs, "instants: 5, demands/0/weight: 10, routes/0/stops: [A, B, C, B, A]"],
        100.0 - 40.0 - 15.0,
    );
    assert_optimum(&[RELAY, costs, FREE, "instants: 3, vehicles/1/cost_per_distance: 0.5"], 100.0 - 10.0 - 5.0 - 15.0);
}

#[test]
fn the_penalty_counts_once_and_a_bonus_sets_priority() {
    assert_optimum(&["unserved_penalty: 2"], 80.0 - 2.0 * 5.0);
    let rivals = "demands/0/weight: 10, demands/1/weight: 10";
    assert_optimum(&[TWO_DEMANDS, rivals], 100.0 - 20.0);
    assert_optimum(&[TWO_DEMANDS, rivals, "clients: [{name: K, bonus: 3}], demands/1/client: K"], 110.0 - 20.0);
}

#[test]
fn hired_vehicles_are_limited_in_number_weight_and_volume() {
    let heavy = "demands/0/weight: 25";
    assert_optimum(&[HIRE, heavy], 80.0 + 50.0 - 15.0);
    assert_optimum(&[HIRE, heavy, "hired_supply/0/count: 2"], 80.0 + 100.0 - 30.0);
    assert_optimum(&[HIRE, heavy, "hired_prices: [{vehicle: H, from: A, to: B, price: 7}]"], 80.0 + 50.0 - 7.0);
    let bulky = "hired/0/max_volume: 8, demands/0/density: 0.25";
    assert_optimum(&[HIRE, bulky], 80.0 + 20.0 - 15.0);
    assert_breaks(&[HIRE], &hire(2, 10.0), "hired_supply");
    assert_breaks(&[HIRE], &hire(1, 6.0), "weight_capacity");
    assert_breaks(&[HIRE, bulky], &hire(1, 3.0), "volume_capacity");
}

#[test]
fn a_hired_vehicle_unloads_where_it_arrives_and_is_on_offer_there() {
    let onward = "demands/0/destination: C, centres: [A, {name: B, transfer_cost: 1}, C]";
    assert_optimum(&[HIRE, onward], 50.0 - 30.0 - 5.0);
    assert_optimum(&[HIRE, onward, "transfer_limits: [{centre: B, destination: C, limit: 4}]"], 40.0 - 30.0 - 4.0);
}

#[test]
fn value_limits_a_load() {
    let precious = "vehicles/0/max_value: 600, demands/0/value: 100";
    assert_optimum(&[precious], 60.0 - 20.0);
    assert_breaks(&[precious], &one_load(7.0), "value_capacity");
}

#[test]
fn a_client_limit_counts_only_that_clients_goods() {
    let clients =
        "clients: [K, L], demands/0/client: K, demands/1/client: L, demands/0/value: 100, demands/1/value: 100";
    let limit = "value_limits: [{client: K, from: A, to: B, limit: 200}]";
    assert_optimum(&[TWO_DEMANDS, clients], 50.0 + 40.0 - 20.0);
    assert_optimum(&[TWO_DEMANDS, clients, limit], 20.0 + 40.0 - 20.0);
    let escorted = "value_limits/+: {client: K, from: A, to: B, vehicle: T, limit: 300}";
    assert_optimum(&[TWO_DEMANDS, clients, limit, escorted], 30.0 + 40.0 - 20.0);
    assert_breaks(&[TWO_DEMANDS, clients, limit], &both_demands(), "client_value_limit");
}

#[test]
fn incompatible_goods_never_share_a_vehicle() {
    let goods = "goods: [food, paint], demands/0/goods: food, demands/1/goods: paint";
    let apart = "incompatible: [{goods: food, with: paint}]";
    let only_hired = "vehicles: null, routes: null, hired/0/max_weight: 10, hired_supply/0/count: 2";
    assert_optimum(&[TWO_DEMANDS, goods], 90.0 - 20.0);
    assert_optimum(&[TWO_DEMANDS, goods, apart], 50.0 - 20.0);
    assert_optimum(&[TWO_DEMANDS, goods, apart, FREE], 50.0 - 10.0);
    assert_optimum(&[TWO_DEMANDS, goods, HIRE, only_hired], 90.0 - 15.0);
    assert_optimum(&[TWO_DEMANDS, goods, HIRE, only_hired, apart], 90.0 - 30.0);
    assert_breaks(&[TWO_DEMANDS, goods, apart], &both_demands(), "incompatible_goods");
}

#[test]
fn a_transfer_limit_binds_transfers_and_not_deliveries() {
    let limit = "transfer_limits: [{centre: B, destination: C, limit: 6}]";
    assert_optimum(&[RELAY, limit], 60.0 - 40.0);
    assert_optimum(&[limit], 100.0 - 20.0);
    assert_breaks(&[RELAY, limit], &relay(7.0, 7.0), "transfer_limit");
}

const THREE_LOADS: &str = "instants: 8, demands/0/weight: 30";

fn serviced(interval: usize) -> String {
    format!("vehicles/0/service_interval: {interval}, vehicles/0/service_cost: 5")
}

#[test]
fn a_vehicle_is_serviced_before_it_overruns_its_interval() {
    assert_optimum(&[THREE_LOADS], 3.0 * 80.0);
    assert_optimum(&[THREE_LOADS, &serviced(40)], 3.0 * 80.0 - 5.0);
    assert_optimum(&[THREE_LOADS, &serviced(40), "vehicles/0/service_duration: 2"], 2.0 * 80.0);
    assert_breaks(&[&serviced(40), "vehicles/0/distance_since_service: 25"], ONE_TRIP, "service_interval");
    assert_breaks(&[], "services: [{vehicle: T, start: 1}]", "service");
}

#[test]
fn unused_distance_carries_over_a_service_only_under_the_printed_rule() {
    assert_optimum(&[THREE_LOADS, &serviced(30)], 2.0 * 80.0 - 5.0);
    assert_optimum(&[THREE_LOADS, &serviced(30), "service_rule: cumulative"], 3.0 * 80.0 - 5.0);
    let plan = "services: [{vehicle: T, start: 1}]
trips: [{vehicle: T, route: AB, departure: 2}, {vehicle: T, route: AB, departure: 4}]";
    assert_breaks(&[THREE_LOADS, &serviced(30)], plan, "service_interval");
}

#[test]
fn services_keep_their_window_apart() {
    let window = "instants: 9, vehicles/0/service_window: 3";
    assert_optimum(&[THREE_LOADS, &serviced(20), window, "vehicles/0/service_window: 2"], 3.0 * 80.0 - 10.0);
    assert_optimum(&[THREE_LOADS, &serviced(20), window], 2.0 * 80.0 - 5.0);
    let plan = "services: [{vehicle: T, start: 1}, {vehicle: T, start: 4}]";
    assert_breaks(&[&serviced(20), window], plan, "service_window");
}

#[test]
fn a_vehicle_is_empty_during_its_service() {
    let due = "instants: 4, vehicles/0/distance_since_service: 20";
    assert_optimum(&[&serviced(20), due], 80.0 - 5.0);
    assert_optimum(&[&serviced(20), due, "centres: [{name: A, storage: 0}, B, C]"], 0.0);
    let plan = "services: [{vehicle: T, start: 1}]\ntrips: [{vehicle: T, route: AB, departure: 2}]\n".to_owned();
    assert_breaks(
        &[&serviced(20), due],
        &(plan + &handling(&[("T", 1, "A", "D", 5.0), ("T", 3, "B", "D", -5.0)])),
        "service",
    );
}
