//! Setups, capacity and links, which every formulation states alike.

use crate::mip::{Formulation, column};
use crate::problems::lotsizing::instance::{Instance, Item, Links, LotKey, Period, Plant};
use crate::support::grid::{Axis, Grid, Key};
use good_lp::{Expression, Variable, constraint, variable};
use std::collections::BTreeMap;

pub struct Setups(pub Grid<LotKey, Variable>);

impl Setups {
    /// The setup variables, with their costs and the links that they need.
    pub fn new(formulation: &mut Formulation, instance: &Instance) -> Self {
        let setups = Self(formulation.variables("setup", instance.lot_shape(), |(item, plant, _): LotKey| {
            variable().integer().min(0).max(u8::from(instance.may_make(item, plant)))
        }));
        charge_all(formulation, &setups.0, &instance.setup_cost);
        if let Some(Links::Bought { cost, budget }) = instance.flexibility.as_ref().map(|data| &data.links) {
            let links = formulation.variables("link", cost.shape(), |_| variable().binary());
            setups.need_links(formulation, &links);
            link_budget(formulation, &links, cost, *budget);
        }
        setups
    }

    /// (2.50)
    fn need_links(&self, formulation: &mut Formulation, links: &Grid<(Item, Plant), Variable>) {
        for (lot @ (item, plant, _), setup) in self.0.iter() {
            formulation.add("linked", lot, constraint!(*setup <= links[(item, plant)]));
        }
    }

    /// (2.5), (2.8), (2.13), (2.19), (2.26), (2.32), (2.41), (2.49)
    pub fn capacity(&self, formulation: &mut Formulation, instance: &Instance, lots: &Grid<LotKey, Expression>) {
        for ((plant, period), capacity) in instance.capacity.iter().filter(|(_, capacity)| capacity.is_finite()) {
            let mut time = Expression::default();
            for lot in instance.items.all().map(|item| (item, plant, period)) {
                time.add_mul(instance.setup_time[lot], self.0[lot]);
                time.add_mul(instance.unit_time[lot], &lots[lot]);
            }
            formulation.add("capacity", (plant, period), constraint!(time <= *capacity));
        }
    }

    /// (2.3), (2.9), (2.14), (2.20), (2.39), (2.48): a lot needs its setup, and is at most `largest`.
    pub fn force(&self, formulation: &mut Formulation, lot: LotKey, quantity: impl Into<Expression>, largest: f64) {
        formulation.add("forcing", lot, constraint!(quantity.into() <= largest * self.0[lot]));
    }

    /// Drops the traces of production that a solver's tolerance lets through without a setup.
    pub fn keep_set_up(&self, mut lots: BTreeMap<LotKey, f64>, values: &[f64]) -> BTreeMap<LotKey, f64> {
        lots.retain(|lot, _| values[column(self.0[*lot])] > 0.5);
        lots
    }
}

/// (2.51)
fn link_budget(
    formulation: &mut Formulation,
    links: &Grid<(Item, Plant), Variable>,
    cost: &Grid<(Item, Plant), f64>,
    budget: f64,
) {
    let spent: Expression = links.iter().map(|(key, link)| cost[key] * *link).sum();
    formulation.add("link_budget", (), constraint!(spent <= budget));
}

/// What a plant can make of one item in a period that it gives to nothing else.
pub fn lot_at_capacity(instance: &Instance, lot @ (_, plant, period): LotKey) -> f64 {
    let time = instance.capacity[(plant, period)] - instance.setup_time[lot];
    if instance.unit_time[lot] > 0.0 { time.max(0.0) / instance.unit_time[lot] } else { f64::INFINITY }
}

/// Variables that are not negative, each at its cost.
pub fn amounts<K: Key>(formulation: &mut Formulation, family: &'static str, costs: &Grid<K, f64>) -> Grid<K, Variable> {
    let variables = formulation.variables(family, costs.shape(), |_| variable().min(0));
    charge_all(formulation, &variables, costs);
    variables
}

pub fn charge_all<K: Key>(formulation: &mut Formulation, variables: &Grid<K, Variable>, costs: &Grid<K, f64>) {
    variables.iter().for_each(|(key, variable)| formulation.charge(*variable, costs[key]));
}

/// What a period takes from stock: the level before it, less the level after it.
pub fn drawn<Place: Axis>(
    stock: &Grid<(Item, Place, Period), Variable>,
    key @ (item, place, period): (Item, Place, Period),
) -> Expression {
    match period.0.checked_sub(1) {
        Some(before) => stock[(item, place, Period(before))] - stock[key],
        None => -stock[key],
    }
}

/// For each thing and period of a shape, the sum of `amount` from that period on.
pub fn from_then_on<A: Axis>(shape: [usize; 2], amount: impl Fn(A, Period) -> f64) -> Grid<(A, Period), f64> {
    let mut sums = Grid::filled(shape, 0.0);
    for thing in A::range(shape[0]) {
        let mut sum = 0.0;
        for period in Period::range(shape[1]).rev() {
            sum += amount(thing, period);
            sums[(thing, period)] = sum;
        }
    }
    sums
}
