//! Lot-sizing inequalities over each family's stock in the whole network.
//!
//! Count each sale in the last period in which it could have been produced. An SKU's supply less its
//! sales, its echelon stock, is then never negative, and Wagner and Whitin's rule holds: what is due
//! before the next setup comes from that stock, or is lost. The SKUs of a family share their setups,
//! so their inequalities are added up, each weighted by its holding cost. That keeps nearly all their
//! strength in a fraction of the rows.

use super::{Built, Ceilings, Flow};
use crate::mip::{Formulation, Row, column};
use crate::problems::distribution::instance::{Centre, Family, Instance, OrderRule, Period, Sku};
use crate::support::grid::Grid;
use good_lp::{Constraint, Expression, Variable, constraint, variable};

/// Keeps the model's size linear in the horizon.
const LONGEST_WINDOW: usize = 12;
const LEAST_WEIGHT: f64 = 1e-6;

/// A family's weighted totals in one period.
#[derive(Clone, Default)]
struct Totals {
    made: Expression,
    lost: Expression,
    due: f64,
}

/// Each family's echelon stock at the start of each period.
pub type Openings = Grid<Family, Vec<Variable>>;

pub fn add(formulation: &mut Formulation, instance: &Instance, flow: &Flow, ceilings: &Ceilings) -> Openings {
    some_setup(formulation, instance, flow);
    let add_family = |weights: Weights| {
        let (initial, mut totals) = totals(instance, flow, ceilings, &weights, |_| true);
        let (openings, losses) = balance(formulation, weights.family, initial, &totals);
        totals.iter_mut().zip(losses).for_each(|(totals, lost)| totals.lost = lost.into());
        for (key, cover) in covers(instance, flow, &weights, &openings, &totals) {
            formulation.add("echelon_cover", key, cover);
        }
        openings
    };
    weights(instance).into_iter().map(add_family).collect::<Vec<_>>().into()
}

/// The same inequalities for just the demand that `values` mostly serves. Demand that is given up for
/// good would otherwise let a fraction of a setup serve all the rest.
pub fn served_covers(instance: &Instance, built: &Built, values: &[f64]) -> Vec<Row> {
    let (flow, ceilings, mut rows) = (&built.flow, Ceilings::derive(instance), Vec::new());
    let is_served = |key| flow.lose[key].is_some_and(|lose| values[column(lose)] < instance.demand[key] / 2.0);
    for (weights, openings) in weights(instance).iter().zip(built.openings.values()) {
        let (_, all) = totals(instance, flow, &ceilings, weights, |_| true);
        let (_, served) = totals(instance, flow, &ceilings, weights, is_served);
        let differs = |first: usize, last: usize| (first..=last).any(|period| served[period].due < all[period].due);
        let covers = covers(instance, flow, weights, openings, &served).into_iter();
        let stronger = covers.filter(|((_, first, last), _)| differs(*first, *last));
        rows.extend(stronger.map(|(key, cover)| Row::lowered("echelon_cover", key, &cover)));
    }
    rows
}

/// A family's SKUs, each with its holding cost as a share of the highest.
struct Weights {
    family: Family,
    skus: Vec<(Sku, f64)>,
    highest_cost: f64,
}

/// Weights of at most 1 keep the rows in the units of the rest of the model.
fn weights(instance: &Instance) -> Vec<Weights> {
    let mut members = Grid::<Family, Vec<(Sku, f64)>>::filled([instance.families.len()], Vec::new());
    for (sku, data) in instance.sku.iter() {
        members[data.family].push((sku, mean_holding_cost(instance, sku)));
    }
    let weigh = |(family, members): (Family, &Vec<(Sku, f64)>)| {
        let highest_cost = members.iter().map(|(_, cost)| *cost).fold(0.0, f64::max);
        let share = |cost: f64| if highest_cost > 0.0 { cost / highest_cost } else { 1.0 };
        // Solvers drop a tiny coefficient, and the row would then cut plans off. Any weight is valid.
        let skus = members.iter().map(|(sku, cost)| (*sku, share(*cost))).filter(|(_, share)| *share >= LEAST_WEIGHT);
        Weights { family, skus: skus.collect(), highest_cost }
    };
    members.iter().map(weigh).collect()
}

/// By family, and the first and last period that each covers.
fn covers(
    instance: &Instance,
    flow: &Flow,
    weights: &Weights,
    openings: &[Variable],
    totals: &[Totals],
) -> Vec<((Family, usize, usize), Constraint)> {
    let producers = || instance.centres.all().filter(|centre| instance.centre[*centre].produces);
    let mut covers = Vec::new();
    for (first, opening) in openings.iter().enumerate() {
        let setup_cost = producers().map(|centre| instance.centre[centre].setup_cost[first]).fold(0.0, f64::max);
        // No lot covers a period that costs more to hold for than a setup of its own.
        let worth_holding =
            |last: &usize| (last - first) as f64 * totals[*last].due * weights.highest_cost <= setup_cost;
        for last in (first..instance.periods).take(LONGEST_WINDOW).take_while(worth_holding) {
            let (mut cover, mut due) = (Expression::from(*opening), 0.0);
            for period in (first..=last).rev() {
                due += totals[period].due;
                cover += &totals[period].lost;
                let setups = producers().filter_map(|centre| flow.setup[(centre, weights.family, Period(period))]);
                setups.for_each(|setup| cover.add_mul(due, setup));
            }
            covers.push(((weights.family, first, last), constraint!(cover >= due)));
        }
    }
    covers
}

/// A minimum order needs a whole setup, which the big-M rows do not tell the relaxation.
fn some_setup(formulation: &mut Formulation, instance: &Instance, flow: &Flow) {
    for (key @ (centre, period), ordering) in flow.ordering.iter() {
        let forced = instance.order_rule == OrderRule::Always && instance.centre[centre].minimum_order[period.0] > 0.0;
        if let Some(needed) = ordering.map(Expression::from).or(forced.then(|| 1.0.into())) {
            let setups: Expression =
                instance.families.all().filter_map(|family| flow.setup[(centre, family, period)]).sum();
            formulation.add("some_setup", key, constraint!(setups >= needed));
        }
    }
}

fn mean_holding_cost(instance: &Instance, sku: Sku) -> f64 {
    let cheapest = |period| {
        instance.centres.all().map(|centre| instance.holding_cost(sku, centre, period)).fold(f64::MAX, f64::min)
    };
    instance.horizon().map(cheapest).sum::<f64>() / instance.periods as f64
}

/// Initial stock less the sales that no production can reach, and the totals of each period, for the
/// demand that `counts`.
fn totals(
    instance: &Instance,
    flow: &Flow,
    ceilings: &Ceilings,
    weights: &Weights,
    counts: impl Fn((Sku, Centre, Period)) -> bool,
) -> (Expression, Vec<Totals>) {
    let (mut initial, mut totals) = (Expression::default(), vec![Totals::default(); instance.periods]);
    for &(sku, weight) in &weights.skus {
        for centre in instance.centres.all() {
            initial += weight * instance.initial_stock[(sku, centre)];
            for key @ (.., period) in instance.horizon().map(|period| (sku, centre, period)) {
                flow.make[key].into_iter().for_each(|make| totals[period.0].made.add_mul(weight, make));
                let Some(lose) = flow.lose[key].filter(|_| counts(key)) else { continue };
                match period.0.checked_sub(ceilings.delay[centre]) {
                    Some(latest) => {
                        totals[latest].lost.add_mul(weight, lose);
                        totals[latest].due += weight * instance.demand[key];
                    }
                    None => initial += weight * (lose - instance.demand[key]),
                }
            }
        }
    }
    (initial, totals)
}

/// Variables for the echelon stock at the start of each period, and for what is lost of its demand.
fn balance(
    formulation: &mut Formulation,
    family: Family,
    initial: Expression,
    totals: &[Totals],
) -> (Vec<Variable>, Vec<Variable>) {
    let (mut openings, mut losses, mut carried) = (Vec::new(), Vec::new(), initial);
    for (period, totals) in totals.iter().enumerate() {
        let key = (family, period);
        let opening = formulation.variable("echelon_stock", key, variable().min(0));
        let lost = formulation.variable("echelon_lost", key, variable().min(0));
        formulation.add("echelon_balance", key, constraint!(carried == opening));
        formulation.add("echelon_loss", key, constraint!(totals.lost.clone() == lost));
        carried = totals.made.clone() + opening + lost - totals.due;
        openings.push(opening);
        losses.push(lost);
    }
    (openings, losses)
}
