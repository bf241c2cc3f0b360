//! The rules and costs at the nodes.

use crate::planning::Verdict;
use crate::problems::network::instance::{Instance, Level, Penalty, Period, Product, Quantities, Site};
use crate::problems::network::plan::Plan;

type Key = (Site, Product, Period);

pub fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    balance(instance, plan, verdict);
    imbalances(instance, plan, verdict);
    stocks(instance, plan, verdict);
    adjustments(instance, plan, verdict);
    transformations(instance, plan, verdict);
    let total = |quantities: &Quantities| quantities.values().iter().sum::<f64>();
    verdict.measure("consumption_units", total(&instance.consumption));
    verdict.measure("shortage_units", total(&plan.shortage));
    verdict.measure("excess_units", total(&plan.excess));
    verdict.measure("mean_stock", total(&plan.stock) / instance.periods as f64);
    verdict.measure("adjusted_units", total(&plan.adjustable_production) + total(&plan.adjustable_consumption));
    verdict.measure("transformed_units", plan.transformations.values().iter().sum());
}

fn place(instance: &Instance, (site, product, period): Key) -> String {
    format!("{} at {} in period {}", &instance.products[product], &instance.sites[site], period.0 + 1)
}

fn balance(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let (mut supply, mut usage) = (instance.production.clone(), instance.consumption.clone());
    for key @ (site, product, period) in supply.keys() {
        let opening = match period.0.checked_sub(1) {
            Some(before) => plan.stock[(site, product, Period(before))],
            None => instance.stocks.get(&(site, product)).map_or(0.0, |stock| stock.initial),
        };
        supply[key] += opening + plan.adjustable_production[key] + plan.shortage[key];
        usage[key] += plan.stock[key] + plan.adjustable_consumption[key] + plan.excess[key];
    }
    for period in instance.horizon() {
        for (leg, flow) in &plan.flows {
            usage[(instance.arc[leg.arc].from, leg.product, period)] += flow.enters[period.0];
            supply[(instance.arc[leg.arc].to, leg.product, period)] += flow.leaves[period.0];
        }
        for (rule, data) in instance.rule.iter() {
            let made = plan.transformations[(rule, period)];
            supply[(data.site, data.product, period)] += made;
            data.inputs.iter().for_each(|(input, share)| usage[(data.site, *input, period)] += made * share[period.0]);
        }
    }
    for (key, &supply) in supply.iter() {
        verdict.require_equal("node_balance", supply, usage[key], || {
            format!("{}: {supply} comes in, and {} goes out or stays", place(instance, key), usage[key])
        });
    }
}

fn imbalances(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let kinds = [
        ("shortage", "shortage_cost", Penalty::Shortage, &plan.shortage),
        ("excess", "excess_cost", Penalty::Excess, &plan.excess),
    ];
    for (rule, term, penalty, quantities) in kinds {
        let penalty = instance.penalties[penalty];
        for (key, &quantity) in quantities.iter().filter(|(_, quantity)| **quantity > 0.0) {
            if penalty.is_finite() {
                verdict.charge(term, penalty * quantity);
            } else {
                verdict.require_at_most(rule, quantity, 0.0, || {
                    format!("{}: {quantity} is forbidden", place(instance, key))
                });
            }
        }
    }
}

/// How one kind of chosen quantity is judged.
struct Tariff {
    rule: &'static str,
    term: &'static str,
    target_term: &'static str,
    cost_factor: f64,
    /// Below and above the target.
    penalties: (f64, f64),
}

impl Tariff {
    /// Without a level the quantity must be 0.
    fn apply(
        &self,
        verdict: &mut Verdict,
        level: Option<&Level>,
        period: Period,
        quantity: f64,
        place: impl FnOnce() -> String,
    ) {
        let Some(level) = level else {
            let detail = || format!("{}: {quantity}, where the instance allows none", place());
            return verdict.require_at_most(self.rule, quantity, 0.0, detail);
        };
        let (least, most, target) = (level.minimum[period.0], level.maximum[period.0], level.target[period.0]);
        verdict.require(
            self.rule,
            verdict.tolerance.at_most(least, quantity) && verdict.tolerance.at_most(quantity, most),
            || {
                let limit = if quantity < least {
                    format!("below the minimum of {least}")
                } else {
                    format!("above the maximum of {most}")
                };
                format!("{}: {quantity} is {limit}", place())
            },
        );
        verdict.charge(self.term, self.cost_factor * level.cost[period.0] * quantity);
        if target > 0.0 {
            let penalty = if quantity < target { self.penalties.0 } else { self.penalties.1 };
            verdict.charge(self.target_term, penalty * ((quantity - target).abs() / target));
        }
    }
}

fn stocks(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    for (key @ (site, product, period), quantity) in plan.stock.iter() {
        let tariff = Tariff {
            rule: "stock_limits",
            term: "holding_cost",
            target_term: "stock_target_cost",
            cost_factor: 1.0,
            penalties: instance.stock_penalties(site),
        };
        let level = instance.stocks.get(&(site, product)).map(|stock| &stock.level);
        tariff.apply(verdict, level, period, *quantity, || place(instance, key));
    }
}

fn adjustments(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let penalty = instance.penalties[Penalty::AdjustmentTarget];
    for (rule, levels, quantities) in [
        ("production_limits", &instance.adjustable_production, &plan.adjustable_production),
        ("consumption_limits", &instance.adjustable_consumption, &plan.adjustable_consumption),
    ] {
        let tariff = Tariff {
            rule,
            term: "adjustment_cost",
            target_term: "adjustment_target_cost",
            cost_factor: 1.0,
            penalties: (penalty, penalty),
        };
        for (key @ (site, product, period), quantity) in quantities.iter() {
            tariff.apply(verdict, levels.get(&(site, product)), period, *quantity, || place(instance, key));
        }
    }
}

fn transformations(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let penalty = instance.penalties[Penalty::TransformationTarget];
    let tariff = Tariff {
        rule: "transformation_limits",
        term: "transformation_cost",
        target_term: "transformation_target_cost",
        cost_factor: instance.penalties[Penalty::Transformation],
        penalties: (penalty, penalty),
    };
    for ((rule, period), quantity) in plan.transformations.iter() {
        let place = || format!("{} in period {}", &instance.rules[rule], period.0 + 1);
        tariff.apply(verdict, Some(&instance.rule[rule].level), period, *quantity, place);
    }
}
