//! A first plan without a solver: make demand as late as capacity allows, working back from the end.

use crate::problems::lotsizing::instance::{Instance, Item, Links, LotKey, Period, Plant};
use crate::problems::lotsizing::plan::Plan;
use crate::support::grid::Grid;
use std::collections::{BTreeMap, BTreeSet};

/// Less than this is rounding error, and worth no setup.
const NOTHING: f64 = 1e-7;

/// `None` if some demand finds no room, which does not show that no plan exists.
pub fn plan(instance: &Instance) -> Option<Plan> {
    let time_left = instance.capacity.clone();
    let mut filling = Filling { instance, time_left, lots: BTreeMap::new(), links: BTreeSet::new(), spent: 0.0 };
    let mut pending = Grid::filled([instance.items.len()], 0.0);
    for period in instance.horizon().rev() {
        let mut items: Vec<Item> = instance.items.all().collect();
        items.iter().for_each(|item| pending[*item] += instance.total_demand(*item, period));
        // Small amounts wait, so that the setups that fit carry the most work.
        items.sort_by(|first, second| f64::total_cmp(&pending[*second], &pending[*first]));
        for item in items {
            pending[item] = filling.make(item, period, pending[item]);
        }
    }
    if instance.flexibility.is_none() && pending.values().iter().any(|units| *units > NOTHING) {
        return None;
    }
    let mut plan = Plan { lots: filling.lots, ..Plan::default() };
    if instance.kind.has_sites() {
        instance.items.all().for_each(|item| deliver(instance, item, &mut plan));
    }
    let mut plan = plan.tidied();
    if let Some(transport) = &instance.transport {
        let vehicles = |load: f64| (load / transport.vehicle_capacity).ceil().max(1.0);
        plan.vehicles = plan.lane_loads().into_iter().map(|(lane, load)| (lane, vehicles(load))).collect();
    }
    Some(plan)
}

struct Filling<'a> {
    instance: &'a Instance,
    time_left: Grid<(Plant, Period), f64>,
    lots: BTreeMap<LotKey, f64>,
    links: BTreeSet<(Item, Plant)>,
    spent: f64,
}

impl Filling<'_> {
    /// Makes what fits of `units`, each lot where a unit costs least, and returns the rest.
    fn make(&mut self, item: Item, period: Period, mut units: f64) -> f64 {
        let instance = self.instance;
        loop {
            let open =
                instance.plants.all().map(|plant| (item, plant, period)).filter(|lot| !self.lots.contains_key(lot));
            let sized = open.map(|lot| (lot, self.room(lot).min(units))).filter(|(_, size)| *size > NOTHING);
            let unit_cost = |(lot, size): &(LotKey, f64)| instance.unit_cost[*lot] + instance.setup_cost[*lot] / size;
            let Some((lot @ (_, plant, _), size)) = sized.min_by(|a, b| unit_cost(a).total_cmp(&unit_cost(b))) else {
                return units;
            };
            self.time_left[(plant, period)] -= instance.setup_time[lot] + instance.unit_time[lot] * size;
            self.spent += self.link_price(item, plant).unwrap_or(0.0);
            self.links.insert((item, plant));
            self.lots.insert(lot, size);
            units -= size;
        }
    }

    fn room(&self, lot @ (item, plant, period): LotKey) -> f64 {
        let instance = self.instance;
        let time = self.time_left[(plant, period)] - instance.setup_time[lot];
        if time < 0.0 || self.link_price(item, plant).is_none() {
            return 0.0;
        }
        let by_time = if instance.unit_time[lot] > 0.0 { time / instance.unit_time[lot] } else { f64::INFINITY };
        instance.transport.as_ref().map_or(by_time, |transport| by_time.min(transport.max_lot[lot]))
    }

    /// What it takes from the budget to make the item there; `None` if that cannot be done.
    fn link_price(&self, item: Item, plant: Plant) -> Option<f64> {
        match self.instance.flexibility.as_ref().map(|flexibility| &flexibility.links) {
            Some(Links::Bought { cost, budget }) if !self.links.contains(&(item, plant)) => {
                Some(cost[(item, plant)]).filter(|price| self.spent + price <= *budget)
            }
            _ => self.instance.may_make(item, plant).then_some(0.0),
        }
    }
}

/// Keeps each lot at its plant, and sends units in the period in which they are due.
fn deliver(instance: &Instance, item: Item, plan: &mut Plan) {
    let mut held: Grid<Plant, f64> = Grid::filled([instance.plants.len()], 0.0);
    for period in instance.horizon() {
        instance.plants.all().for_each(|plant| held[plant] += plan.lots.get(&(item, plant, period)).unwrap_or(&0.0));
        for site in instance.sites.all() {
            let home = instance.transfers.is_some().then_some(Plant(site.0));
            let mut needed = instance.demand[(item, site, period)];
            for plant in home.into_iter().chain(instance.plants.all()) {
                let sent = needed.min(held[plant]);
                (needed, held[plant]) = (needed - sent, held[plant] - sent);
                if sent > 0.0 && Some(plant) != home {
                    plan.shipments.insert((item, plant, site, period), sent);
                }
            }
        }
    }
}
