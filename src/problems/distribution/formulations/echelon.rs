//! Lot-sizing inequalities over each family's stock in the whole network.
//!
//! Count each sale in the last period in which it could have been produced. An SKU's supply less its
//! sales, its echelon stock, is then never negative, and Wagner and Whitin's rule holds: what is due
//! before the next setup comes from that stock, or is lost. The SKUs of a family share their setups,
//! so their inequalities are added up, each weighted by its holding cost. That keeps nearly all their
//! strength in a fraction of the rows.

use super::{Ceilings, Flow};
use crate::grid::Grid;
use crate::mip::Formulation;
use crate::problems::distribution::instance::{Centre, Family, Instance, OrderRule, Period, Sku};
use good_lp::{Expression, Variable, constraint, variable};

/// Keeps the model's size linear in the horizon.
const LONGEST_WINDOW: usize = 12;

/// A family's weighted totals in one period.
#[derive(Clone, Default)]
struct Totals {
    made: Expression,
    lost: Expression,
    due: f64,
}

pub fn add(formulation: &mut Formulation, instance: &Instance, flow: &Flow, ceilings: &Ceilings) {
    let producers: Vec<Centre> = instance.centres.all().filter(|centre| instance.centre[*centre].produces).collect();
    let mut members = Grid::<Family, Vec<(Sku, f64)>>::filled([instance.families.len()], Vec::new());
    for (sku, data) in instance.sku.iter() {
        members[data.family].push((sku, mean_holding_cost(instance, sku)));
    }
    some_setup(formulation, instance, flow);
    for (family, members) in members.iter() {
        // Weights of at most 1 keep the rows in the units of the rest of the model.
        let scale = members.iter().map(|(_, cost)| *cost).fold(0.0, f64::max);
        let weights = members.iter().map(|(sku, cost)| (*sku, if scale > 0.0 { cost / scale } else { 1.0 }));
        let (initial, totals) = totals(instance, flow, ceilings, weights);
        let (opening, lost) = balance(formulation, family, initial, &totals);
        for (first, opening) in opening.into_iter().enumerate() {
            let setup_cost =
                producers.iter().map(|centre| instance.centre[*centre].setup_cost[first]).fold(0.0, f64::max);
            // No lot covers a period that costs more to hold for than a setup of its own.
            let window = (first..instance.periods).take(LONGEST_WINDOW);
            for last in window.take_while(|last| (last - first) as f64 * totals[*last].due * scale <= setup_cost) {
                let (mut cover, mut due) = (Expression::from(opening), 0.0);
                for period in (first..=last).rev() {
                    due += totals[period].due;
                    cover += lost[period];
                    let setups = producers.iter().filter_map(|centre| flow.setup[(*centre, family, Period(period))]);
                    setups.for_each(|setup| cover.add_mul(due, setup));
                }
                formulation.add("echelon_cover", (family, first, last), constraint!(cover >= due));
            }
        }
    }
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

/// Initial stock less the sales that no production can reach, and the totals of each period.
fn totals(
    instance: &Instance,
    flow: &Flow,
    ceilings: &Ceilings,
    weights: impl Iterator<Item = (Sku, f64)>,
) -> (Expression, Vec<Totals>) {
    let (mut initial, mut totals) = (Expression::default(), vec![Totals::default(); instance.periods]);
    for (sku, weight) in weights {
        for centre in instance.centres.all() {
            initial += weight * instance.initial_stock[(sku, centre)];
            for key @ (.., period) in instance.horizon().map(|period| (sku, centre, period)) {
                flow.make[key].into_iter().for_each(|make| totals[period.0].made.add_mul(weight, make));
                let Some(lose) = flow.lose[key] else { continue };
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
