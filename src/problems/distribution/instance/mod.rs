//! The data of a distribution problem.

mod read;
pub mod tables;
pub mod units;
mod unused;
mod write;

pub use read::read;
pub use write::write;

use crate::input::Names;
use crate::planning::Change;
use crate::support::grid::{Axis, Grid, axes, keys};
use std::collections::BTreeMap;

axes!(Sku, Family, Group, Centre, Lane, Period);

pub const MOST_PERIODS: usize = 1000;
/// SKUs x (centres + lanes) x periods. A model this large already takes some gigabytes.
pub const MOST_CELLS: usize = 10_000_000;

/// Whether an instance of this size is within `MOST_CELLS`.
pub fn fits(skus: usize, centres: usize, lanes: usize, periods: usize) -> bool {
    skus.saturating_mul(centres + lanes).saturating_mul(periods) <= MOST_CELLS
}

/// A value for each period.
pub type Series = Vec<f64>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OrderRule {
    Always,
    WhenProducing,
}

impl OrderRule {
    pub const NAMES: [(&'static str, Self); 2] = [("always", Self::Always), ("when_producing", Self::WhenProducing)];
}

/// What has to reach a minimum shipment: each SKU alone, or a management group's SKUs together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShipmentRule {
    Sku,
    Group,
}

impl ShipmentRule {
    pub const NAMES: [(&'static str, Self); 2] = [("sku", Self::Sku), ("group", Self::Group)];
}

#[derive(Clone, Debug)]
pub struct SkuData {
    pub family: Family,
    pub group: Option<Group>,
    pub price: f64,
    pub unit_cost: Series,
    pub holding_cost: Series,
}

/// An absent upper limit is infinite.
#[derive(Clone, Debug)]
pub struct CentreData {
    pub produces: bool,
    pub ships: bool,
    pub setup_cost: Series,
    pub minimum_order: Series,
    pub maximum_order: Series,
    pub shipping_capacity: Series,
}

#[derive(Clone, Debug)]
pub struct LaneData {
    pub from: Centre,
    pub to: Centre,
    pub lead_time: usize,
    pub cost: Series,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub periods: usize,
    pub discount: f64,
    pub order_rule: OrderRule,
    pub shipment_rule: ShipmentRule,
    pub skus: Names<Sku>,
    pub families: Names<Family>,
    pub groups: Names<Group>,
    pub centres: Names<Centre>,
    pub sku: Grid<Sku, SkuData>,
    pub centre: Grid<Centre, CentreData>,
    pub lane: Grid<Lane, LaneData>,
    pub demand: Grid<(Sku, Centre, Period), f64>,
    pub initial_stock: Grid<(Sku, Centre), f64>,
    pub minimum_shipments: BTreeMap<(Centre, Group), f64>,
    /// These three override the SKU's or the lane's own cost.
    pub unit_costs: BTreeMap<(Sku, Centre), Series>,
    pub holding_costs: BTreeMap<(Sku, Centre), Series>,
    pub transport_costs: BTreeMap<(Sku, Lane), Series>,
}

impl Instance {
    pub fn horizon(&self) -> impl DoubleEndedIterator<Item = Period> + Clone + use<> {
        Period::range(self.periods)
    }

    pub fn lanes(&self) -> usize {
        self.lane.shape()[0]
    }

    pub fn unit_cost(&self, sku: Sku, centre: Centre, period: Period) -> f64 {
        self.unit_costs.get(&(sku, centre)).unwrap_or(&self.sku[sku].unit_cost)[period.0]
    }

    pub fn holding_cost(&self, sku: Sku, centre: Centre, period: Period) -> f64 {
        self.holding_costs.get(&(sku, centre)).unwrap_or(&self.sku[sku].holding_cost)[period.0]
    }

    pub fn transport_cost(&self, sku: Sku, lane: Lane, period: Period) -> f64 {
        self.transport_costs.get(&(sku, lane)).unwrap_or(&self.lane[lane].cost)[period.0]
    }

    /// The present value of one lost sale.
    pub fn discounted_price(&self, sku: Sku, period: Period) -> f64 {
        self.sku[sku].price * self.discount.powi(period.0 as i32)
    }

    /// The minimum of the SKU's group at the centre that ships it, or 0.
    pub fn minimum_shipment(&self, sku: Sku, from: Centre) -> f64 {
        self.sku[sku].group.and_then(|group| self.minimum_shipments.get(&(from, group)).copied()).unwrap_or(0.0)
    }

    /// When a shipment arrives, if that is within the horizon.
    pub fn arrival(&self, lane: Lane, departure: Period) -> Option<Period> {
        Some(Period(departure.0 + self.lane[lane].lead_time)).filter(|arrival| arrival.0 < self.periods)
    }

    /// Stock is unlimited and sales may be lost, so only a minimum order above its maximum can rule out every plan.
    /// Each such centre and period comes with the difference.
    fn crossed_orders(&self) -> impl Iterator<Item = (Centre, Period, f64)> {
        let binding = keys([self.centres.len(), self.periods]).filter(|_| self.order_rule == OrderRule::Always);
        let with_difference = binding.map(|(centre, period): (Centre, Period)| {
            let data = &self.centre[centre];
            (centre, period, data.minimum_order[period.0] - data.maximum_order[period.0])
        });
        with_difference.filter(|(.., difference)| *difference > 0.0)
    }

    pub fn contradiction(&self) -> Option<String> {
        let (centre, period, _) = self.crossed_orders().next()?;
        Some(format!(
            "the minimum order of {} is above its maximum in period {}; with `minimum_order_applies: \
             when_producing` it may stand still then",
            &self.centres[centre],
            period.0 + 1
        ))
    }

    pub fn needed_changes(&self) -> Vec<Change> {
        let change = |(centre, period, difference): (Centre, Period, f64)| {
            Change::raise(format!("the `maximum_order` of {}", &self.centres[centre]), difference).in_period(period.0)
        };
        self.crossed_orders().map(change).collect()
    }
}
