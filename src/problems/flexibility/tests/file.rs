//! The instance file.

use super::samples::random_instance;
use crate::input::to_yaml;
use crate::planning::Problem;
use crate::planning::testing::{load, parse};
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::instance::{Customer, Item, Period, Plant};

const HEAD: &str = "periods: 2\ncustomers: [C]\ndemand: {A: {C: 5}}\n\
    plants: [{name: P, capacity: 9, overtime_cost: 1}, {name: Q, capacity: [8, 7], overtime_cost: 1}]\nitems:\n\
    - {name: A, setup_cost: {P: 3, Q: [4, 5]}, setup_time: 1, holding_cost: 1, link_cost: {P: 2, Q: 6}}\n\
    - {name: B, setup_cost: 1, setup_time: 1, holding_cost: 1}\n";

#[test]
fn values_vary_by_plant_and_period_and_transport_by_item_in_either_order() {
    let by_plant = parse::<Flexibility>(&format!("{HEAD}transport_cost: {{P: {{C: 1}}, Q: {{C: {{A: 2, B: 3}}}}}}"));
    let by_item = parse::<Flexibility>(&format!(
        "{HEAD}transport_cost: {{A: {{P: {{C: 1}}, Q: {{C: 2}}}}, B: {{P: {{C: 1}}, Q: {{C: 3}}}}}}"
    ));
    assert_eq!(by_plant.transport_cost, by_item.transport_cost);
    assert_eq!(by_item.transport_cost[(Item(1), Plant(1), Customer(0))], 3.0);
    assert_eq!(by_item.setup_cost.values()[..4], [3.0, 3.0, 4.0, 5.0]);
    assert_eq!(by_item.link_cost.values(), [2.0, 6.0, 1.0, 1.0]);
    assert_eq!(by_item.period_demand(Item(1), Period(1)), 0.0);
}

#[test]
fn a_written_instance_reads_back_whole() {
    for seed in 0..8 {
        let instance = random_instance(seed, [3, 2, 3], seed % 2 == 0, Some(1));
        let again = parse::<Flexibility>(&to_yaml(&Flexibility::write(&instance)));
        assert_eq!(format!("{again:?}"), format!("{instance:?}"));
    }
}

#[test]
fn an_item_with_no_allowed_plant_is_named() {
    let instance =
        parse::<Flexibility>(&format!("{HEAD}transport_cost: {{P: {{C: 1}}, Q: {{C: 1}}}}\nlinks: {{A: []}}"));
    assert!(instance.why_infeasible().unwrap().starts_with("A has demand"));
}

#[test]
fn only_the_link_rules_may_differ_within_a_family() {
    let family = |name: &str| {
        Flexibility::family(&load::<Flexibility>(&format!("tests/cases/flexibility-{name}.yaml"))).unwrap()
    };
    let (few, many, fixed) = (family("example-3-links"), family("example-9-links"), family("fixed-links"));
    assert!(few.key == many.key && few.key != fixed.key && few.rank < many.rank);
    assert!(many.relaxes_lower_ranks && !fixed.relaxes_lower_ranks);
}

#[test]
fn input_without_effect_is_warned_of() {
    use crate::planning::testing::{assert_warnings, edited};
    let text = "{periods: 1, items: [{name: A, setup_cost: 1, setup_time: 1, holding_cost: 1}], customers: [C], \
                plants: [{name: P, capacity: 9, overtime_cost: 1}], transport_cost: {P: {C: 1}}, demand: {}}";
    assert_warnings::<Flexibility>(text, &[]);
    assert_warnings::<Flexibility>(&edited(text, &[("[C]", "[{name: C, demand: 5}]")]), &["`demand` is not used"]);
    assert_warnings::<Flexibility>(&edited(text, &[("name: A", "name: A, link_cost: 5")]), &["link_cost: is not used"]);
}
