//! Stock on hand, and the same instance without it.

use super::{DemandKey, Instance, Item, Period};
use crate::support::grid::Grid;

/// A demand that stock meets but for this share of it is met.
const ROUNDING: f64 = 1e-12;

/// An instance without stock on hand, in which each site's stock has met that site's earliest demand.
pub struct Netted {
    pub instance: Instance,
    /// Of the stock at the sites, until it is used or to the end.
    pub holding_cost: f64,
}

impl Instance {
    /// At all plants and sites, before the first period.
    pub fn on_hand(&self, item: Item) -> f64 {
        self.sites.all().map(|site| self.initial_stock[(item, site)]).sum::<f64>() + self.on_hand_at_plants(item)
    }

    /// In `production_transport`, whose plants are no sites.
    pub fn on_hand_at_plants(&self, item: Item) -> f64 {
        let stocks = self
            .transport
            .iter()
            .flat_map(|data| self.plants.all().map(move |plant| data.initial_stock[(item, plant)]));
        stocks.sum()
    }

    pub fn has_stock_on_hand(&self) -> bool {
        self.items.all().any(|item| self.on_hand(item) > 0.0)
    }

    /// The demand that a site's own stock does not meet, and the stock that is left after each period.
    pub fn net_demand(&self) -> (Grid<DemandKey, f64>, Grid<DemandKey, f64>) {
        let (mut net, mut left) = (self.demand.clone(), self.demand.map(|_| 0.0));
        for ((item, site), &initial) in self.initial_stock.iter().filter(|(_, stock)| **stock > 0.0) {
            let mut stock = initial;
            for key in self.horizon().map(|period| (item, site, period)) {
                let used = stock.min(net[key]);
                let is_met = used > 0.0 && net[key] - used <= ROUNDING * initial;
                net[key] = if is_met { 0.0 } else { net[key] - used };
                stock -= used;
                left[key] = stock;
            }
        }
        (net, left)
    }

    /// Its plans meet all demand here too, though they leave the stock where it is, and no room for it.
    pub fn netted(&self) -> Netted {
        let (demand, left) = self.net_demand();
        let mut instance = Self { demand, initial_stock: self.initial_stock.map(|_| 0.0), ..self.clone() };
        instance.transport.iter_mut().flat_map(|data| &mut data.initial_stock).for_each(|stock| *stock = 0.0);
        Netted { instance, holding_cost: left.iter().map(|(key, stock)| self.holding_cost[key] * stock).sum() }
    }

    /// Whether `netted` has the same best plans. It has unless stock that outlasts the first period could be sent
    /// elsewhere, be sold beyond demand, or fill a store.
    pub fn nets_exactly(&self) -> bool {
        let is_used_at_once = |((item, site), stock): ((Item, _), &f64)| *stock <= self.demand[(item, site, Period(0))];
        let stays = self.sites.len() == 1 && self.transport.is_none();
        let plants_have_none = self.items.all().all(|item| self.on_hand_at_plants(item) == 0.0);
        stays || (plants_have_none && self.initial_stock.iter().all(is_used_at_once))
    }
}
