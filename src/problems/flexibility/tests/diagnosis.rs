//! What an infeasible instance is told to change.

use crate::mip::Solver;
use crate::planning::testing::{Advice, assert_diagnosis_mends, diagnosis, generate};
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::instance::{Instance, Item, Plant};
use crate::support::random::Random;

fn short_of_links(seed: u64) -> Instance {
    let mut instance = generate::<Flexibility>(seed, "{items: 2, periods: 6, customers: 2, flexibility: 1}");
    let mut random = Random::new(seed, "links");
    instance.link_cost = instance.link_cost.map(|_| random.uniform(0.6, 3.0));
    instance
}

#[test]
fn the_budget_named_gives_a_plan_and_less_does_not() {
    let apply = |instance: &mut Instance, advice: &Advice| *instance.link_budget.as_mut().unwrap() += advice.amount;
    assert!((0..5).all(|seed| assert_diagnosis_mends::<Flexibility>(
        &short_of_links(seed),
        "compact",
        Solver::Highs,
        apply
    )));
}

#[test]
fn an_item_without_a_plant_gets_its_cheapest_link_and_the_budget_for_it() {
    let mut instance = short_of_links(1);
    instance.link_cost = instance.link_cost.map(|_| 2.0);
    instance.link_cost[(Item(0), Plant(1))] = 0.5;
    instance.plants.all().for_each(|plant| instance.allowed[(Item(0), plant)] = false);
    let lines = ["to mend: in `links`, let P2 make I1", "to mend: raise `link_budget` by 1.5"];
    assert_eq!(diagnosis::<Flexibility>(&instance, Solver::Highs), lines);
}
