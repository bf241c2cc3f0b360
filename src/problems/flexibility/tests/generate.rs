//! The generator.

use crate::planning::testing::{generate, public_data};
use crate::planning::{Problem, digest};
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::instance::{Customer, Instance, Item, Period, Plant};

fn draw(settings: &str) -> Instance {
    generate::<Flexibility>(2019, &format!("{{{settings}}}"))
}

#[test]
fn the_draws_never_change() {
    let hash = |settings| digest(&Flexibility::write(&draw(settings)));
    assert_eq!(hash("base: 1, items: 4, capacity: 80, flexibility: dedicated"), "e0277929ebeeb4f1628e039fe295bea7");
    assert_eq!(hash("base: 20, items: 6, capacity: 120, flexibility: 50"), "8eeffac8eb38785771c8c28dca53c7c4");
}

#[test]
fn budgets_round_their_share_of_the_links_up() {
    let budgets = |items| {
        ["20", "50", "80", "total"]
            .map(|share| draw(&format!("items: {items}, flexibility: {share}")).link_budget.unwrap())
    };
    assert_eq!((budgets(4), budgets(6)), ([4.0, 8.0, 13.0, 16.0], [8.0, 18.0, 29.0, 36.0]));
    assert!(
        draw("flexibility: dedicated").allowed.iter().all(|((item, plant), allowed)| *allowed == (item.0 == plant.0))
    );
}

#[test]
fn four_items_are_the_first_of_six_and_all_bases_share_a_map() {
    let (small, large, other) =
        (draw("base: 3, items: 4, capacity: 80"), draw("base: 3, items: 6"), draw("base: 4, items: 6"));
    assert!(small.demand.iter().all(|(order, demand)| *demand == large.demand[order]));
    assert!(small.setup_cost.iter().all(|(setup, cost)| *cost == large.setup_cost[setup]));
    assert!(small.transport_cost.iter().all(|(lane, cost)| *cost == other.transport_cost[lane]));
    assert_ne!(large.demand, other.demand);
    assert_eq!(small.capacity.values()[0], 1000.0);
}

#[test]
fn the_texts_order_has_zeros_only_in_the_first_four_periods() {
    let has_late_zero = |order: &str| {
        draw(&format!("demand_order: {order}"))
            .demand
            .iter()
            .any(|((.., period), demand)| period.0 >= 4 && *demand == 0.0)
    };
    assert!(has_late_zero("blocks") && !has_late_zero("text"));
}

#[test]
fn a_real_base_gives_its_costs_and_its_first_numbers_as_demand() {
    let Some(folder) = public_data("trigeiro") else { return };
    let instance = draw(&format!("base: 1, trigeiro: {folder:?}"));
    let first: Vec<f64> = (0..5).map(|period| instance.demand[(Item(0), Customer(0), Period(period))]).collect();
    assert_eq!((first, instance.setup_cost.values()[0]), (vec![108.0, 107.0, 117.0, 92.0, 0.0], 1000.0));
}

#[test]
fn unequal_plants_differ_in_everything_and_have_the_load_asked_for() {
    let instance = draw("items: 20, plants: 5, unequal: true, load: 80, flexibility: 35");
    assert_eq!((instance.plants.len(), instance.link_budget), (5, Some(35.0)));
    for values in [&instance.setup_cost, &instance.setup_time, &instance.unit_time, &instance.unit_cost] {
        let at = |plant| instance.items.all().map(|item| values[(item, Plant(plant), Period(0))]).collect::<Vec<_>>();
        assert_ne!(at(0), at(1));
    }
    assert_ne!(instance.capacity[(Plant(0), Period(0))], instance.capacity[(Plant(1), Period(0))]);
    // A unit takes 1 on average, and each item's setup 30.
    let work = instance.demand.copied().sum::<f64>() + 30.0 * 20.0 * 15.0;
    assert!((work / instance.capacity.copied().sum::<f64>() - 0.8).abs() < 0.02);
    assert_eq!(instance.demand, draw("items: 20").demand);
    assert_eq!(draw("items: 7, plants: 3, flexibility: dedicated").why_infeasible(), None);
}
