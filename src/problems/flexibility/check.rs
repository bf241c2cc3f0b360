//! Recomputes a plan's feasibility and costs from the instance alone.

use super::instance::units::{typical_demand, typical_load};
use super::instance::{Instance, Period};
use super::plan::{Delivery, Plan};
use crate::planning::{Tolerance, Verdict};

pub fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let mut verdict = Verdict::around(typical_demand(instance));
    for term in ["setup_cost", "production_cost", "holding_cost", "transport_cost", "overtime_cost"] {
        verdict.charge(term, 0.0);
    }
    check_deliveries(instance, plan, &mut verdict);
    check_demand(instance, plan, &mut verdict);
    check_capacity(instance, plan, &mut verdict);
    check_links(instance, plan, &mut verdict);
    verdict
}

fn check_deliveries(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    for &Delivery { item, plant, made, due, customer, quantity } in &plan.deliveries {
        let describe = || {
            format!(
                "{quantity} of {} made at {} in period {}",
                &instance.items[item],
                &instance.plants[plant],
                made.0 + 1
            )
        };
        verdict.require("non_negative", quantity >= 0.0, describe);
        verdict.require("timing", made <= due, || format!("{} is due in period {}", describe(), due.0 + 1));
        verdict.require("setup", quantity <= 0.0 || plan.setups[(item, plant, made)], || {
            format!("{} has no setup", describe())
        });
        let holding: f64 =
            (made.0 + 1..=due.0).map(|period| instance.holding_cost[(item, plant, Period(period))]).sum();
        verdict.charge("production_cost", quantity * instance.unit_cost[(item, plant, made)]);
        verdict.charge("holding_cost", quantity * holding);
        verdict.charge("transport_cost", quantity * instance.transport_cost[(item, plant, customer)]);
    }
}

fn check_demand(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut delivered = instance.demand.map(|_| 0.0);
    for delivery in &plan.deliveries {
        delivered[(delivery.item, delivery.customer, delivery.due)] += delivery.quantity;
    }
    for (order @ (item, customer, period), demand) in instance.demand.iter() {
        let met = verdict.tolerance.for_demand(*demand).at_most(*demand, delivered[order]);
        verdict.require("demand", met && verdict.tolerance.at_most(delivered[order], *demand), || {
            format!(
                "{} gets {} of {} in period {}, and needs {demand}",
                &instance.customers[customer],
                delivered[order],
                &instance.items[item],
                period.0 + 1
            )
        });
    }
}

fn check_capacity(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let (mut used, time) = (instance.capacity.map(|_| 0.0), Tolerance::around(typical_load(instance)));
    for (setup @ (_, plant, period), _) in plan.setups.iter().filter(|(_, made)| **made) {
        used[(plant, period)] += instance.setup_time[setup];
        verdict.charge("setup_cost", instance.setup_cost[setup]);
    }
    for delivery in &plan.deliveries {
        used[(delivery.plant, delivery.made)] +=
            delivery.quantity * instance.unit_time[(delivery.item, delivery.plant, delivery.made)];
    }
    for (slot @ (plant, period), overtime) in plan.overtime.iter() {
        let (capacity, place) =
            (instance.capacity[slot], || format!("{} in period {}", &instance.plants[plant], period.0 + 1));
        verdict.require("non_negative", *overtime >= 0.0, || format!("{} has overtime {overtime}", place()));
        verdict.require("capacity", time.at_most(used[slot], capacity + overtime), || {
            format!("{} works {}, with capacity {capacity} and overtime {overtime}", place(), used[slot])
        });
        verdict.charge("overtime_cost", overtime * instance.overtime_cost[slot]);
    }
    verdict.measure("capacity_use", used.values().iter().sum::<f64>() / instance.capacity.values().iter().sum::<f64>());
}

fn check_links(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let (mut spent, mut count) = (0.0, 0.0);
    for (link @ (item, plant), linked) in plan.links.iter() {
        let describe = || format!("{} at {}", &instance.items[item], &instance.plants[plant]);
        if *linked {
            verdict.require("allowed_link", instance.allowed[link], || {
                format!("the instance does not allow {}", describe())
            });
            (spent, count) = (spent + instance.link_cost[link], count + 1.0);
        } else {
            verdict.require("link", instance.periods().all(|period| !plan.setups[(item, plant, period)]), || {
                format!("{} is set up without a link", describe())
            });
        }
    }
    if let Some(budget) = instance.link_budget {
        verdict.require("link_budget", Tolerance::RELATIVE.at_most(spent, budget), || {
            format!("the links cost {spent}, and the budget is {budget}")
        });
    }
    verdict.measure("links_used", count);
}
