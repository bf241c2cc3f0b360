//! What an infeasible instance is told to change.

use super::{Instance, Network, UNEVEN, instance};
use crate::mip::Solver;
use crate::planning::testing::{Advice, assert_diagnosis_mends, diagnosis, generate};
use crate::problems::network::instance::{Penalty, Period};

fn apply(instance: &mut Instance, Advice { subject, amount, period }: &Advice) {
    let names = instance.clone();
    let mut ranges = Vec::new();
    for ((_, name), arc) in names.arcs.iter().zip(&mut instance.arc) {
        ranges.push((format!("the arc {name}"), &mut arc.minimum, &mut arc.maximum));
    }
    for ((_, name), rule) in names.rules.iter().zip(&mut instance.rule) {
        ranges.push((format!("the rule {name}"), &mut rule.level.minimum, &mut rule.level.maximum));
    }
    let owner =
        |noun: &str, (site, product)| format!("the {noun} of {} at {}", &names.products[product], &names.sites[site]);
    let stocks = instance.stocks.iter_mut().map(|(place, stock)| ("stock", place, &mut stock.level));
    let made = instance.adjustable_production.iter_mut().map(|(place, level)| ("adjustable production", place, level));
    let used =
        instance.adjustable_consumption.iter_mut().map(|(place, level)| ("adjustable consumption", place, level));
    for (noun, place, level) in stocks.chain(made).chain(used) {
        ranges.push((owner(noun, *place), &mut level.minimum, &mut level.maximum));
    }
    for (owner, minimum, maximum) in ranges {
        for (side, values) in [("minimum", minimum), ("maximum", maximum)] {
            if *subject == format!("the {side} of {owner}") {
                values[*period] += amount;
            }
        }
    }
    for (noun, fixed) in [("production", &mut instance.production), ("consumption", &mut instance.consumption)] {
        for (site, product, _) in fixed.keys().filter(|key| key.2.0 == 0 && *subject == owner(noun, (key.0, key.1))) {
            fixed[(site, product, Period(*period))] += amount;
        }
    }
}

#[test]
fn a_limit_is_named_before_a_fixed_quantity() {
    let first_line = |extra, edit| {
        let strict = instance(extra, &[("100", "forbidden"), edit]);
        diagnosis::<Network>(&strict, Solver::Highs).remove(0)
    };
    let narrow = ("to: T, cost: 1", "to: T, maximum: [10, 7]");
    assert_eq!(first_line("", narrow), "to mend: raise the maximum of the arc J-T by 3 in period 2");
    assert_eq!(first_line("", UNEVEN), "to mend: lower the consumption of A at T by 4 in period 2");
    let stock = "stocks: [{node: T, product: A, maximum: 1}]";
    assert_eq!(first_line(stock, UNEVEN), "to mend: raise the maximum of the stock of A at T by 3 in period 1");
    let unrouted = ("arcs: [{", "arcs: [{from: R, to: T, minimum: [0, 2]}, {");
    let lowered = "to mend: lower the minimum of the arc R-T by 2 in period 2";
    assert_eq!(first_line("connections: [{arcs: [R-J, J-T]}]", unrouted), lowered);
}

#[test]
fn the_amounts_named_give_a_plan_and_less_does_not() {
    let (mut infeasible, solvers) = (0, Solver::available().collect::<Vec<_>>());
    for seed in 0..24 {
        let features = ["none", "stock", "all", "blending+line_fill"][seed % 4];
        let settings = format!("{{sites: 5, products: 2, periods: 3, features: {features}, arc_capacity: 40}}");
        let mut instance = generate::<Network>(seed as u64, &settings);
        let forbidden = [&[Penalty::Shortage][..], &[Penalty::Excess], &[Penalty::Shortage, Penalty::Excess]][seed % 3];
        forbidden.iter().for_each(|penalty| instance.penalties.0[*penalty as usize] = f64::INFINITY);
        let solver = solvers[seed / 12 % solvers.len()];
        infeasible += usize::from(assert_diagnosis_mends::<Network>(&instance, "default", solver, apply));
    }
    assert!(infeasible >= 12, "{infeasible}");
}
