//! The plain formulation, in lots and stock, of every model but `production_transport`.

use super::production::{Setups, amounts, charge_all, drawn, from_then_on, lot_at_capacity};
use super::{Built, positive};
use crate::mip::{Formulation, column};
use crate::problems::lotsizing::instance::{DemandKey, Instance, Item, LotKey, Period, ShipmentKey, Site};
use crate::problems::lotsizing::plan::Plan;
use crate::support::grid::{Grid, keys};
use good_lp::{Expression, Variable, constraint, variable};
use std::collections::BTreeMap;

pub fn build(instance: &Instance) -> Built<'_> {
    let mut formulation = Formulation::default();
    let setups = Setups::new(&mut formulation, instance);
    let lots = amounts(&mut formulation, "lot", &instance.unit_cost);
    let mut supply = Grid::filled(instance.demand_shape(), Expression::default());
    for ((item, plant, period), lot) in lots.iter() {
        supply[(item, instance.site_of(plant), period)] += *lot;
    }
    stock(&mut formulation, instance, &mut supply);
    backlog(&mut formulation, instance, &mut supply);
    let transfers = transfers(&mut formulation, instance, &mut supply);
    let opening_stock = opening_stock(&mut formulation, instance, &mut supply);
    balance(&mut formulation, instance, &supply);
    setups.capacity(&mut formulation, instance, &lots.map(|lot| (*lot).into()));
    forcing(&mut formulation, instance, &setups, &lots);
    Built {
        model: formulation.minimise(0),
        setups: setups.0.clone(),
        vehicles: None,
        decode: Box::new(move |values| {
            let lots = setups.keep_set_up(positive(&lots, values), values);
            let (shipments, opening_stock) = (valued(&transfers, values), valued(&opening_stock, values));
            Plan { lots, shipments, opening_stock, ..Plan::default() }.tidied()
        }),
    }
}

/// What a site gains in a period, to set against its demand.
type Supply = Grid<DemandKey, Expression>;

fn valued<K: Copy + Ord>(variables: &[(K, Variable)], values: &[f64]) -> BTreeMap<K, f64> {
    variables.iter().map(|(key, variable)| (*key, values[column(*variable)])).collect()
}

/// (2.22) and (2.53) end without stock, but for as much as was on hand. In the other models more can only add cost.
fn stock(formulation: &mut Formulation, instance: &Instance, supply: &mut Supply) {
    let last = Period(instance.periods - 1);
    let stock = formulation.variables("stock", instance.demand_shape(), |(item, _, period): DemandKey| {
        variable().min(0).max(if period == last { instance.on_hand(item) } else { f64::INFINITY })
    });
    charge_all(formulation, &stock, &instance.holding_cost);
    stock.keys().for_each(|key| supply[key] += drawn(&stock, key));
    instance.initial_stock.iter().for_each(|((item, site), initial)| supply[(item, site, Period(0))] += *initial);
    for item in instance.items.all().filter(|item| instance.sites.len() > 1 && instance.on_hand(*item) > 0.0) {
        let left: Expression = instance.sites.all().map(|site| stock[(item, site, last)]).sum();
        formulation.add("final_stock", item, constraint!(left <= instance.on_hand(item)));
    }
}

fn backlog(formulation: &mut Formulation, instance: &Instance, supply: &mut Supply) {
    let Some(flexibility) = &instance.flexibility else { return };
    let costs = Grid::from_fn(supply.shape(), |(item, _, period): DemandKey| flexibility.backlog_cost[(item, period)]);
    let backlog = amounts(formulation, "backlog", &costs);
    backlog.keys().for_each(|key| supply[key] -= drawn(&backlog, key));
}

fn transfers(formulation: &mut Formulation, instance: &Instance, supply: &mut Supply) -> Vec<(ShipmentKey, Variable)> {
    let Some(transfers) = &instance.transfers else { return Vec::new() };
    let between_plants = keys::<ShipmentKey>(instance.shipment_shape()).filter(|(_, from, to, _)| from.0 != to.0);
    let transfer = |key @ (item, from, to, period): ShipmentKey| {
        let transfer = formulation.variable("transfer", key, variable().min(0));
        formulation.charge(transfer, transfers.cost[(from, to, period)]);
        supply[(item, instance.site_of(from), period)] -= transfer;
        supply[(item, to, period)] += transfer;
        (key, transfer)
    };
    between_plants.map(transfer).collect()
}

fn opening_stock(
    formulation: &mut Formulation,
    instance: &Instance,
    supply: &mut Supply,
) -> Vec<((Item, Site), Variable)> {
    let purchase = |key @ (item, site): (Item, Site)| {
        let price = instance.opening_stock_cost(item, site)?;
        let bought = formulation.variable("opening_stock", key, variable().min(0));
        formulation.charge(bought, price);
        supply[(item, site, Period(0))] += bought;
        Some((key, bought))
    };
    keys([instance.items.len(), instance.sites.len()]).filter_map(purchase).collect()
}

/// (2.2), (2.7), (2.12), (2.18), (2.47)
fn balance(formulation: &mut Formulation, instance: &Instance, supply: &Supply) {
    for (key, gained) in supply.iter() {
        formulation.add("balance", key, constraint!(gained.clone() == instance.demand[key]));
    }
}

/// A lot is at most the demand still to come. With backlog, (2.48), it is at most all demand, and what
/// capacity allows.
fn forcing(formulation: &mut Formulation, instance: &Instance, setups: &Setups, lots: &Grid<LotKey, Variable>) {
    let shape = [instance.items.len(), instance.periods];
    let to_come = from_then_on(shape, |item, period| instance.total_demand(item, period));
    for (lot @ (item, _, period), quantity) in lots.iter() {
        let largest = match instance.flexibility {
            Some(_) => to_come[(item, Period(0))].min(lot_at_capacity(instance, lot)),
            None => to_come[(item, period)],
        };
        setups.force(formulation, lot, *quantity, largest);
    }
}
