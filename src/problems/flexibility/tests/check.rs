//! The checker's costs, and its rejection of each kind of broken plan.

use super::samples::random_instance;
use crate::mip::Solver;
use crate::planning::testing::{self, assert_close, parse, solve};
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::check::check;
use crate::problems::flexibility::instance::{Instance, Period};
use crate::problems::flexibility::plan::{Delivery, Plan};

#[test]
fn each_cost_term_is_recomputed() {
    let instance = parse::<Flexibility>(
        "periods: 3\ncustomers: [C]\nplants: [{name: P, capacity: 20, overtime_cost: 7}]\ntransport_cost: {P: {C: 0.5}}\ndemand: {I: {C: [4, 0, 6]}}\n\
         items: [{name: I, setup_cost: 100, setup_time: 5, unit_time: 2, unit_cost: 3, holding_cost: [50, 1, 2]}]",
    );
    let verdict = testing::check::<Flexibility>(
        &instance,
        "links: {I: [P]}\nsetups: [{item: I, plant: P, period: 1}]\novertime: [{plant: P, period: 1, time: 5}]\ndeliveries:\n\
         - {item: I, plant: P, made: 1, due: 1, customer: C, quantity: 4}\n- {item: I, plant: P, made: 1, due: 3, customer: C, quantity: 6}",
    );
    assert_eq!(verdict.violations, []);
    // The six stored units pay the holding costs of periods 2 and 3.
    assert_eq!(verdict.costs.values().copied().collect::<Vec<_>>(), [100.0, 30.0, 18.0, 5.0, 35.0]);
    assert_close(verdict.objective, 188.0);
    assert_close(verdict.measures["capacity_use"], 25.0 / 60.0);
}

#[test]
fn each_kind_of_broken_plan_is_rejected_by_name() {
    type Damage = fn(&mut Instance, &mut Plan, Delivery);
    let damages: [(&str, Damage); 10] = [
        ("demand", |_, plan, _| plan.deliveries[0].quantity *= 0.99),
        ("demand", |_, plan, first| plan.deliveries.push(first)),
        ("timing", |_, plan, first| plan.deliveries.push(Delivery { made: Period(1), due: Period(0), ..first })),
        ("setup", |_, plan, first| plan.setups[(first.item, first.plant, first.made)] = false),
        ("capacity", |instance, plan, first| {
            (instance.capacity[(first.plant, first.made)], plan.overtime[(first.plant, first.made)]) = (0.01, 0.0)
        }),
        ("link", |_, plan, first| plan.links[(first.item, first.plant)] = false),
        ("allowed_link", |instance, _, first| instance.allowed[(first.item, first.plant)] = false),
        ("link_budget", |_, plan, _| plan.links = plan.links.map(|_| true)),
        ("non_negative", |_, plan, first| {
            plan.deliveries.extend([Delivery { quantity: -1.0, ..first }, Delivery { quantity: 1.0, ..first }])
        }),
        ("non_negative", |_, plan, first| plan.overtime[(first.plant, first.made)] = -1.0),
    ];
    for seed in 0..8 {
        let instance = random_instance(seed, [2, 2, 3], false, Some(1));
        let plan = solve::<Flexibility>(&instance, "compact", Solver::Highs).plan.unwrap();
        for (rule, damage) in damages {
            let (mut instance, mut broken) = (instance.clone(), plan.clone());
            damage(&mut instance, &mut broken, plan.deliveries[0]);
            assert!(check(&instance, &broken).breaks(rule), "seed {seed} passes `{rule}`");
        }
    }
}
