//! Recomputes feasibility and cost from an instance and a plan.

use super::instance::units::{typical_demand, typical_load};
use super::instance::{Flexibility, Instance, Links, Period, Transfers, Transport};
use super::plan::ledger::Ledger;
use super::plan::{EXTRA_SALES, OPENING_STOCK, Part, Plan, VEHICLES};
use crate::planning::{Tolerance, Verdict};
use crate::support::grid::{Grid, Key};
use std::collections::BTreeMap;

pub fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let ledger = &Ledger::new(instance, plan);
    let mut audit = Audit { instance, plan, ledger, verdict: Verdict::around(typical_demand(instance)) };
    audit.signs();
    audit.production();
    audit.capacity();
    audit.stock();
    if let Some(transfers) = &instance.transfers {
        audit.transfers(transfers);
        audit.final_stock();
    }
    if let Some(transport) = &instance.transport {
        audit.plants(transport);
        audit.vehicles(transport);
        audit.customers(transport);
    }
    if let Some(flexibility) = &instance.flexibility {
        audit.backlog(flexibility);
        audit.links(&flexibility.links);
        audit.final_stock();
    }
    audit.verdict
}

struct Audit<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    ledger: &'a Ledger,
    verdict: Verdict,
}

/// Such as `item I1, plant P2, period 3`.
fn place<K: Key>(instance: &Instance, part: &Part, key: K) -> String {
    let words = part.describe(instance, key).into_iter().map(|(field, value)| match value.as_str() {
        Some(name) if name == field => format!("the {field}"),
        Some(name) => format!("{field} {name}"),
        None => format!("{field} {value}"),
    });
    words.collect::<Vec<_>>().join(", ")
}

fn priced<K: Key>(amounts: &BTreeMap<K, f64>, prices: &Grid<K, f64>) -> f64 {
    amounts.iter().map(|(key, amount)| prices[*key] * amount).sum()
}

fn holding_cost<K: Key>(stock: &Grid<K, f64>, rates: &Grid<K, f64>) -> f64 {
    stock.iter().map(|(key, stock)| rates[key] * stock.max(0.0)).sum()
}

impl Audit<'_> {
    /// Whether a `level` of stock is not negative, given all that has been `taken` from it.
    fn suffices(&self, level: f64, taken: f64) -> bool {
        self.verdict.tolerance.for_demand(taken).at_most(taken, taken + level)
    }

    fn signs(&mut self) {
        let (kind, plan) = (self.instance.kind, self.plan);
        self.not_negative(&Part::lots(kind), &plan.lots);
        self.not_negative(&Part::shipments(kind), &plan.shipments);
        self.not_negative(&OPENING_STOCK, &plan.opening_stock);
        self.not_negative(&VEHICLES, &plan.vehicles);
        self.not_negative(&EXTRA_SALES, &plan.extra_sales);
    }

    fn not_negative<K: Key>(&mut self, part: &Part, amounts: &BTreeMap<K, f64>) {
        for (key, amount) in amounts {
            self.verdict.require("non_negative", *amount >= 0.0, || {
                format!("`{}` has {amount} for {}", part.name, place(self.instance, part, *key))
            });
        }
    }

    fn production(&mut self) {
        let setups = self.plan.lots.iter().filter(|(_, quantity)| **quantity > 0.0).map(|(lot, _)| *lot);
        self.verdict.charge("setup_cost", setups.clone().map(|lot| self.instance.setup_cost[lot]).sum());
        self.verdict.charge("production_cost", priced(&self.plan.lots, &self.instance.unit_cost));
        self.verdict.measure("setups", setups.count() as f64);
    }

    fn capacity(&mut self) {
        let instance = self.instance;
        let (mut all_used, mut all_capacity, time) = (0.0, 0.0, Tolerance::around(typical_load(instance)));
        for (slot @ (plant, period), capacity) in instance.capacity.iter().filter(|(_, limit)| limit.is_finite()) {
            let used = self.ledger.setup_time[slot] + self.ledger.production_time[slot];
            self.verdict.require("capacity", time.at_most(used, *capacity), || {
                format!("{} needs {used} in period {}, and has {capacity}", &instance.plants[plant], period.0 + 1)
            });
            (all_used, all_capacity) = (all_used + used, all_capacity + capacity);
        }
        if all_capacity > 0.0 {
            self.verdict.measure("capacity_use", all_used / all_capacity);
        }
    }

    fn stock(&mut self) {
        let instance = self.instance;
        self.verdict.charge("holding_cost", holding_cost(&self.ledger.stock, &instance.holding_cost));
        for (key @ (item, site, period), stock) in self.ledger.stock.iter() {
            let met = instance.flexibility.is_some() || self.suffices(*stock, self.ledger.taken[key]);
            self.verdict.require("demand", met, || {
                let (item, site) = (&instance.items[item], &instance.sites[site]);
                format!("{site} is {} short of {item} in period {}", -stock, period.0 + 1)
            });
        }
    }

    /// Nothing is made for the end, but stock that was on hand may still be there.
    fn final_stock(&mut self) {
        let (instance, ledger, last) = (self.instance, self.ledger, Period(self.instance.periods - 1));
        for (item, name) in instance.items.iter() {
            let (on_hand, ends) = (instance.on_hand(item), instance.sites.all().map(|site| (item, site, last)));
            if on_hand > 0.0 {
                let stock: f64 = ends.clone().map(|key| ledger.stock[key].max(0.0)).sum();
                let taken: f64 = ends.map(|key| ledger.taken[key]).sum();
                self.verdict.require_at_most("final_stock", taken + stock, taken + on_hand, || {
                    format!("the plan ends with {stock} of {name}, more than the {on_hand} on hand at the start")
                });
                continue;
            }
            for key @ (_, site, _) in ends {
                let (stock, taken) = (ledger.stock[key], ledger.taken[key]);
                self.verdict.require_at_most("final_stock", taken + stock, taken, || {
                    format!("{} ends with {stock} of {name}", &instance.sites[site])
                });
            }
        }
    }

    fn transfers(&mut self, transfers: &Transfers) {
        let instance = self.instance;
        self.verdict.charge("transfer_cost", priced(&self.plan.lane_loads(), &transfers.cost));
        for &key @ (_, plant, site, _) in self.plan.shipments.keys() {
            self.verdict.require("transfer", plant.0 != site.0, || {
                format!("a plant cannot send to itself: {}", place(instance, &Part::shipments(instance.kind), key))
            });
        }
        self.verdict.charge("opening_stock_cost", 0.0);
        for (&(item, site), quantity) in self.plan.opening_stock.iter().filter(|(_, quantity)| **quantity > 0.0) {
            let price = instance.opening_stock_cost(item, site);
            self.verdict.charge("opening_stock_cost", price.unwrap_or(0.0) * quantity);
            self.verdict.require("opening_stock", price.is_some(), || {
                format!("{} has no `opening_stock_cost`, so none can be bought", &instance.items[item])
            });
        }
    }

    fn plants(&mut self, transport: &Transport) {
        let (instance, lots) = (self.instance, Part::lots(self.instance.kind));
        self.verdict.charge("holding_cost", holding_cost(&self.ledger.plant_stock, &transport.plant_holding_cost));
        for (key, stock) in self.ledger.plant_stock.iter() {
            let shipped = self.ledger.shipped[key];
            self.verdict.require_at_most("plant_stock", shipped, shipped + stock, || {
                format!("{} more has left than was made: {}", -stock, place(instance, &lots, key))
            });
        }
        for (&lot, &quantity) in &self.plan.lots {
            let most = transport.max_lot[lot];
            self.verdict.require_at_most("max_lot", quantity, most, || {
                format!("a lot of {quantity} is over {most}: {}", place(instance, &lots, lot))
            });
        }
    }

    fn vehicles(&mut self, transport: &Transport) {
        let (instance, plan) = (self.instance, self.plan);
        self.verdict.charge("transport_cost", priced(&plan.shipments, &transport.unit_cost));
        self.verdict.charge("vehicle_cost", priced(&plan.vehicles, &transport.vehicle_cost));
        self.verdict.measure("vehicles", plan.vehicles.values().sum());
        for (&lane, count) in &plan.vehicles {
            self.verdict.require("whole_vehicles", count.fract() == 0.0, || {
                format!("{count} vehicles: {}", place(instance, &VEHICLES, lane))
            });
        }
        for (lane, load) in plan.lane_loads() {
            let count = plan.vehicles.get(&lane).copied().unwrap_or(0.0);
            let room = if count > 0.0 { count * transport.vehicle_capacity } else { 0.0 };
            self.verdict.require_at_most("vehicle_capacity", load, room, || {
                format!("{load} units do not fit in {count} vehicles: {}", place(instance, &VEHICLES, lane))
            });
        }
    }

    fn customers(&mut self, transport: &Transport) {
        let instance = self.instance;
        for ((site, period), room) in transport.storage_capacity.iter() {
            let held: f64 = instance.items.all().map(|item| self.ledger.stock[(item, site, period)].max(0.0)).sum();
            self.verdict.require_at_most("storage_capacity", held, *room, || {
                format!("{} holds {held} in period {}, and has room for {room}", &instance.sites[site], period.0 + 1)
            });
        }
        self.verdict.deduct("revenue", priced(&self.plan.extra_sales, &transport.extra_sale_price));
        for (&sale, &quantity) in &self.plan.extra_sales {
            let most = transport.extra_sale_limit[sale];
            self.verdict.require_at_most("extra_sale_limit", quantity, most, || {
                format!("{quantity} is over {most}: {}", place(instance, &EXTRA_SALES, sale))
            });
        }
    }

    fn backlog(&mut self, flexibility: &Flexibility) {
        let (mut cost, mut unmet) = (0.0, 0.0);
        for (key @ (item, _, period), stock) in self.ledger.stock.iter().filter(|(_, stock)| **stock < 0.0) {
            cost -= flexibility.backlog_cost[(item, period)] * stock;
            if period == Period(self.instance.periods - 1) && !self.suffices(*stock, self.ledger.taken[key]) {
                unmet -= stock;
            }
        }
        self.verdict.charge("backlog_cost", cost);
        self.verdict.measure("final_backlog", unmet);
    }

    fn links(&mut self, links: &Links) {
        let (instance, used) = (self.instance, &self.ledger.links);
        self.verdict.measure("links_used", used.len() as f64);
        match links {
            Links::Given(linked) => used.iter().for_each(|&(item, machine)| {
                self.verdict.require("link", linked[(item, machine)], || {
                    format!("{} makes {}, and has no link to it", &instance.plants[machine], &instance.items[item])
                });
            }),
            Links::Bought { cost, budget } => {
                let spent: f64 = used.iter().map(|link| cost[*link]).sum();
                self.verdict.require("link_budget", Tolerance::RELATIVE.at_most(spent, *budget), || {
                    format!("the links in use cost {spent}, and the budget is {budget}")
                });
            }
        }
    }
}
