//! What to set up, make, ship and sell. Stock and lost sales follow from these.

pub mod circuits;
mod from_tables;
pub mod tables;

pub use from_tables::from_tables;
pub use tables::{LAYOUT, tables};

use super::instance::{Centre, Family, Instance, Lane, Period, Series, Sku};
use crate::input::{InputError, Nested, Node};
use crate::support::grid::Grid;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

pub type Quantities = Grid<(Sku, Centre, Period), f64>;

#[derive(Clone, Debug)]
pub struct Plan {
    pub setups: BTreeSet<(Period, Centre, Family)>,
    pub production: Quantities,
    /// By period of departure.
    pub shipments: BTreeMap<(Sku, Lane), Series>,
    pub sales: Quantities,
}

/// All that has come into and gone out of a centre's stock of an SKU by the end of a period.
#[derive(Clone, Copy, Default)]
pub struct Ledger {
    pub received: f64,
    pub issued: f64,
}

/// Sums that differ by this share differ by the rounding of their terms.
pub const ROUNDING: f64 = 1e-14;

/// What `amount` leaves after `taken`. Rounding is nothing, however dear a unit is.
pub fn surplus(amount: f64, taken: f64) -> f64 {
    if amount - taken > ROUNDING * amount { amount - taken } else { 0.0 }
}

impl Ledger {
    pub fn stock(self) -> f64 {
        surplus(self.received, self.issued)
    }
}

pub fn read(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let fields = root.fields(&["problem", "version", "setups", "production", "shipments", "sales"])?;
    let mut setups = BTreeSet::new();
    for node in fields.list("setups")? {
        let setup = node.fields(&["period", "centre", "family"])?;
        let period = Period(setup.period("period", instance.periods)?);
        let centre = instance.centres.find(setup.required("centre")?)?;
        if !setups.insert((period, centre, instance.families.find(setup.required("family")?)?)) {
            return Err(node.error("this setup appears twice", "keep one of the two"));
        }
    }
    let by_centre = Nested(&instance.skus, &instance.centres);
    Ok(Plan {
        setups,
        production: by_centre.read_series(fields.optional("production"), instance.periods)?,
        shipments: instance.read_by_lane(fields.optional("shipments"))?,
        sales: by_centre.read_series(fields.optional("sales"), instance.periods)?,
    })
}

pub fn write(instance: &Instance, plan: &Plan) -> Value {
    let setup = |(period, centre, family): &(Period, Centre, Family)| {
        let (centre, family) = (&instance.centres[*centre], &instance.families[*family]);
        json!({"period": period.0 + 1, "centre": centre, "family": family})
    };
    let by_centre = Nested(&instance.skus, &instance.centres);
    json!({
        "setups": plan.setups.iter().map(setup).collect::<Value>(),
        "production": by_centre.write_series(&plan.production),
        "shipments": instance.write_by_lane(&plan.shipments),
        "sales": by_centre.write_series(&plan.sales),
    })
}

impl Plan {
    /// Each shipment that is not 0.
    pub fn dispatches(&self) -> impl Iterator<Item = (Sku, Lane, Period, f64)> {
        self.shipments.iter().flat_map(|((sku, lane), quantities)| {
            let sent = quantities.iter().enumerate().filter(|(_, quantity)| **quantity > 0.0);
            sent.map(|(period, quantity)| (*sku, *lane, Period(period), *quantity))
        })
    }

    pub fn ledgers(&self, instance: &Instance) -> Grid<(Sku, Centre, Period), Ledger> {
        let mut ledgers =
            Grid::from_fn(self.sales.shape(), |key| Ledger { received: self.production[key], issued: self.sales[key] });
        for (sku, lane, period, quantity) in self.dispatches() {
            ledgers[(sku, instance.lane[lane].from, period)].issued += quantity;
            if let Some(arrival) = instance.arrival(lane, period) {
                ledgers[(sku, instance.lane[lane].to, arrival)].received += quantity;
            }
        }
        for ((sku, centre), initial) in instance.initial_stock.iter() {
            let mut total = Ledger { received: *initial, issued: 0.0 };
            for period in instance.horizon() {
                let ledger = &mut ledgers[(sku, centre, period)];
                total = Ledger { received: total.received + ledger.received, issued: total.issued + ledger.issued };
                *ledger = total;
            }
        }
        ledgers
    }

    /// Each centre's production in each period.
    pub fn orders(&self, instance: &Instance) -> Grid<(Centre, Period), f64> {
        let mut orders = Grid::filled([instance.centres.len(), instance.periods], 0.0);
        for ((_, centre, period), quantity) in self.production.iter() {
            orders[(centre, period)] += quantity;
        }
        orders
    }

    /// What leaves each centre in each period.
    pub fn outbound(&self, instance: &Instance) -> Grid<(Centre, Period), f64> {
        let mut outbound = Grid::filled([instance.centres.len(), instance.periods], 0.0);
        for (_, lane, period, quantity) in self.dispatches() {
            outbound[(instance.lane[lane].from, period)] += quantity;
        }
        outbound
    }
}
