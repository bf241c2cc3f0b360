//! The cheapest way for a unit to get from any site and period to one demand.
//!
//! Stock and transfers have no limits, so some optimal plan sends every unit this way.

use crate::problems::lotsizing::instance::{DemandKey, Instance, Period, Plant, ShipmentKey, Site};
use crate::support::grid::{Grid, keys};

pub struct Routes {
    demand: DemandKey,
    /// Infinite where the unit would come too late.
    pub cost: Grid<(Site, Period), f64>,
    /// Where the unit is sent in that period; `None` where it stays.
    next: Grid<(Site, Period), Option<Site>>,
    /// The cost of leaving the demand unmet to the end; infinite without backlog.
    pub unmet_cost: f64,
}

impl Routes {
    pub fn to(instance: &Instance, demand @ (item, destination, due): DemandKey) -> Self {
        let shape = [instance.sites.len(), instance.periods];
        let (cost, next) = (Grid::filled(shape, f64::INFINITY), Grid::filled(shape, None));
        let mut routes = Self { demand, cost, next, unmet_cost: f64::INFINITY };
        routes.cost[(destination, due)] = 0.0;
        routes.transfer_where_cheaper(instance, due);
        for period in (0..due.0).rev().map(Period) {
            for site in instance.sites.all() {
                let later = routes.cost[(site, Period(period.0 + 1))];
                routes.cost[(site, period)] = instance.holding_cost[(item, site, period)] + later;
            }
            routes.transfer_where_cheaper(instance, period);
        }
        if let Some(flexibility) = &instance.flexibility {
            routes.unmet_cost = 0.0;
            for period in instance.horizon().skip(due.0) {
                routes.cost[(destination, period)] = routes.unmet_cost;
                routes.unmet_cost += flexibility.backlog_cost[(item, period)];
            }
        }
        routes
    }

    /// Bellman-Ford within a period, since the way through a third plant may be cheaper.
    fn transfer_where_cheaper(&mut self, instance: &Instance, period: Period) {
        let Some(transfers) = &instance.transfers else { return };
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for (from, to) in keys::<(Site, Site)>([instance.sites.len(); 2]) {
                let cost = transfers.cost[(Plant(from.0), to, period)] + self.cost[(to, period)];
                if cost < self.cost[(from, period)] * (1.0 - 1e-12) {
                    (self.cost[(from, period)], self.next[(from, period)]) = (cost, Some(to));
                    improved = true;
                }
            }
        }
    }

    /// The transfers of a unit that starts at `site` in period `start`.
    pub fn transfers(&self, mut site: Site, start: Period) -> Vec<ShipmentKey> {
        let (item, _, due) = self.demand;
        let mut transfers = Vec::new();
        for period in (start.0..=due.0).map(Period) {
            while let Some(to) = self.next[(site, period)] {
                transfers.push((item, Plant(site.0), to, period));
                site = to;
            }
        }
        transfers
    }
}
