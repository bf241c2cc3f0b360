//! Period decomposition of single-level lot sizing (Jans and Degraeve, 2004), on any number of plants.
//!
//! Each demand has a price, and each lot takes the demands that pay more than it costs to serve them. At first the
//! slots' time has a price too, which gives the facility-location bound at a fraction of the work of a simplex. Then
//! each slot becomes a knapsack, whose bound is stronger.

use super::knapsack::{Capacity, Knapsack};
use super::sparse::Sparse;
use super::volume::{Ascent, Fixings, Range, Relaxation};
use std::rc::Rc;

/// Each demand keeps only its cheapest lots where all would be more than this many.
const MOST_ARCS: usize = 4_000_000;
/// About the part of the lots that a plan sets up, for a first idea of its cost.
const TYPICAL_SETUPS: f64 = 0.2;

#[derive(Clone, Copy)]
pub struct Lot {
    pub slot: usize,
    pub setup_cost: f64,
    pub setup_time: f64,
    pub unit_time: f64,
}

/// A budget for the links between items and plants, without which a lot serves nothing.
#[derive(Clone)]
pub struct Budget {
    pub link_of_lot: Vec<usize>,
    pub link_costs: Vec<f64>,
    /// An item's links are numbered in a row, this many to an item.
    pub plants: usize,
    pub total: f64,
}

pub struct Demand {
    pub item: usize,
    pub quantity: f64,
    /// The lots that can serve it, each with its whole cost for a unit.
    pub sources: Vec<(usize, f64)>,
    /// The cost of a unit that comes from no lot, or infinity.
    pub fallback: f64,
}

/// Its decisions are the lots' setups, and then the links. Its prices are those of the demands, the slots, and each
/// demand's use of each plant's link.
#[derive(Clone)]
pub struct Periods {
    slots: Vec<Capacity>,
    lots: Vec<Lot>,
    budget: Option<Budget>,
    lots_of_slot: Vec<Vec<usize>>,
    items: Vec<usize>,
    quantities: Vec<f64>,
    /// Each demand's lots, cheapest first, with the cost of serving all of it.
    arcs: Rc<Sparse>,
    ranges: Vec<Range>,
    knapsack: Option<Knapsack>,
    /// Of the latest evaluation. An offer is a demand, and what it would gain the lot.
    offers: Vec<Vec<(u32, f64)>>,
    decisions: Vec<f64>,
    effort: usize,
}

impl Periods {
    pub fn new(
        slots: Vec<Capacity>,
        lots: Vec<Lot>,
        budget: Option<Budget>,
        count: usize,
        demands: impl Iterator<Item = Demand>,
    ) -> Self {
        let mut lots_of_slot = vec![Vec::new(); slots.len()];
        lots.iter().enumerate().for_each(|(number, lot)| lots_of_slot[lot.slot].push(number));
        let (mut items, mut quantities, mut arcs, mut ranges) = (Vec::new(), Vec::new(), Sparse::default(), Vec::new());
        let kept = (MOST_ARCS / count.max(1)).max(2);
        for Demand { item, quantity, mut sources, fallback } in demands.filter(|demand| demand.quantity > 0.0) {
            sources.sort_unstable_by(|one, other| one.1.total_cmp(&other.1));
            // A price below the cost of every lot that is left out keeps the bound valid for those too.
            let most = quantity * sources.get(kept).map_or(fallback, |(_, cost)| fallback.min(*cost));
            arcs.push_line(sources.iter().take(kept).map(|(lot, cost)| (*lot, quantity * cost)));
            let least = sources.first().map_or(0.0, |(_, cost)| quantity * cost).min(most);
            ranges.push(Range { least, most, weight: quantity });
            items.push(item);
            quantities.push(quantity);
        }
        let links = budget.as_ref().map_or(0, |budget| budget.link_costs.len());
        let mut periods = Self {
            offers: vec![Vec::new(); lots.len()],
            decisions: vec![0.0; lots.len() + links],
            slots,
            lots,
            budget,
            lots_of_slot,
            items,
            quantities,
            arcs: Rc::new(arcs),
            ranges,
            knapsack: None,
            effort: 0,
        };
        periods.add_other_ranges();
        periods
    }

    /// The weights let a whole violation move every price by about as much for a unit of product.
    fn add_other_ranges(&mut self) {
        let unit_time = (self.lots.iter().map(|lot| lot.unit_time).sum::<f64>() / self.lots.len() as f64).max(1e-9);
        self.ranges.extend(self.slots.iter().map(|slot| Range {
            least: 0.0,
            most: match slot.overtime_limit {
                _ if slot.regular.is_infinite() => 0.0,
                f64::INFINITY => slot.overtime_cost,
                _ => f64::INFINITY,
            },
            weight: 1.0 / (unit_time * slot.regular.max(1.0)),
        }));
        let plants = self.budget.as_ref().map_or(0, |budget| budget.plants);
        let of_links = |quantity: &f64| vec![Range { least: 0.0, most: f64::INFINITY, weight: *quantity }; plants];
        self.ranges.extend(self.quantities.iter().flat_map(of_links));
    }

    /// Starts with each demand at the cost of its cheapest lot.
    pub fn first_ascent(&mut self) -> Ascent {
        let prices: Vec<f64> = self.ranges.iter().map(|range| range.least).collect();
        let setup_cost = self.lots.iter().map(|lot| lot.setup_cost).sum::<f64>() / self.lots.len().max(1) as f64;
        let typical_setups = TYPICAL_SETUPS * self.lots.len().min(self.quantities.len()) as f64;
        let typical_cost = prices.iter().sum::<f64>() + setup_cost * typical_setups;
        Ascent::new(self, prices, typical_cost)
    }

    /// From now on each slot is a knapsack, and its time has no price. Returns where the climb goes on.
    pub fn tighten(&mut self, ascent: &Ascent) -> Ascent {
        let mut ascent = ascent.clone();
        let of_slots = self.quantities.len()..self.quantities.len() + self.slots.len();
        of_slots.for_each(|price| (ascent.prices[price], self.ranges[price].most) = (0.0, 0.0));
        self.knapsack = Some(Knapsack::default());
        ascent.anew(self)
    }

    /// Gives each lot the demands that would gain it something.
    fn gather_offers(&mut self, demand_prices: &[f64], slot_prices: &[f64], link_prices: &[f64]) {
        self.offers.iter_mut().for_each(Vec::clear);
        let time_costs: Vec<f64> = self.lots.iter().map(|lot| lot.unit_time * slot_prices[lot.slot]).collect();
        self.effort = 8 * self.lots.len() + 3 * demand_prices.len() + link_prices.len();
        for (demand, (price, quantity)) in demand_prices.iter().zip(&self.quantities).enumerate() {
            for (lot, cost) in self.arcs.line(demand).take_while(|(_, cost)| cost < price) {
                let toll = self.budget.as_ref().map_or(0.0, |budget| link_prices[budget.price(demand, lot)]);
                let gain = price - cost - time_costs[lot] * quantity - toll;
                if gain > 0.0 {
                    self.offers[lot].push((demand as u32, gain));
                    self.effort += 3;
                }
                self.effort += 1;
            }
        }
    }

    /// Sets up each lot that its offers pay for. `serve` hears of each lot, demand and share.
    fn choose_lots(
        &mut self,
        fixings: &Fixings,
        slot_prices: &[f64],
        overloads: &mut [f64],
        mut serve: impl FnMut(usize, usize, f64),
    ) -> f64 {
        let mut cost = 0.0;
        for ((slot, price), overload) in self.slots.iter().zip(slot_prices).zip(&mut *overloads) {
            let overtime = if *price > slot.overtime_cost { slot.overtime_limit } else { 0.0 };
            *overload = if slot.regular.is_finite() { -slot.regular - overtime } else { 0.0 };
            cost += overtime * slot.overtime_cost + price * *overload;
        }
        for (number, (lot, offers)) in self.lots.iter().zip(&self.offers).enumerate() {
            let gains: f64 = offers.iter().map(|(_, gain)| gain).sum();
            let reduced_cost = lot.setup_cost + slot_prices[lot.slot] * lot.setup_time - gains;
            let is_set_up = fixings[number].unwrap_or(reduced_cost < 0.0);
            self.decisions[number] = is_set_up.into();
            if is_set_up {
                cost += reduced_cost;
                overloads[lot.slot] += lot.setup_time;
                for (demand, _) in offers {
                    overloads[lot.slot] += lot.unit_time * self.quantities[*demand as usize];
                    serve(number, *demand as usize, 1.0);
                }
            }
        }
        cost
    }

    /// Likewise, within each slot's capacity.
    fn fill_slots(&mut self, fixings: &Fixings, mut serve: impl FnMut(usize, usize, f64)) -> f64 {
        let Some(knapsack) = &mut self.knapsack else { return 0.0 };
        let (mut cost, demands) = (0.0, self.quantities.len());
        for (slot, lots) in self.slots.iter().zip(&self.lots_of_slot) {
            knapsack.clear();
            for &number in lots {
                let lot = &self.lots[number];
                let pieces = self.offers[number].iter().map(|&(demand, gain)| {
                    (number * demands + demand as usize, gain, lot.unit_time * self.quantities[demand as usize])
                });
                knapsack.add_lot((lot.setup_cost, lot.setup_time), fixings[number], pieces);
            }
            cost += knapsack.solve(*slot, |piece, share, _| serve(piece / demands, piece % demands, share));
            lots.iter().enumerate().for_each(|(place, lot)| self.decisions[*lot] = knapsack.is_set_up(place).into());
        }
        self.effort += std::mem::take(&mut knapsack.effort);
        cost
    }

    /// Buys the links that earn the most tolls for their cost, the last perhaps in part.
    fn buy_links(&mut self, fixings: &Fixings, link_prices: &[f64], overuses: &mut [f64]) -> f64 {
        let Some(Budget { link_costs, plants, total, .. }) = &self.budget else { return 0.0 };
        let (fixings, bought) = (&fixings[self.lots.len()..], &mut self.decisions[self.lots.len()..]);
        let mut tolls = vec![0.0; link_costs.len()];
        for (item, prices) in self.items.iter().zip(link_prices.chunks(*plants)) {
            tolls[item * plants..].iter_mut().zip(prices).for_each(|(toll, price)| *toll += price);
        }
        let worth = |link: usize| {
            if fixings[link] == Some(true) { f64::INFINITY } else { tolls[link] / link_costs[link].max(1e-300) }
        };
        let mut links: Vec<usize> = (0..tolls.len()).collect();
        links.sort_by(|one, other| worth(*other).total_cmp(&worth(*one)));
        // The checker's tolerance lets a plan pass the budget by a trace.
        let mut left = total * (1.0 + 1e-9);
        for link in links {
            let affordable = if link_costs[link] <= left { 1.0 } else { left.max(0.0) / link_costs[link] };
            bought[link] = fixings[link].map_or(affordable, f64::from);
            left -= bought[link] * link_costs[link];
        }
        for (item, overuses) in self.items.iter().zip(overuses.chunks_mut(*plants)) {
            overuses.iter_mut().zip(&bought[item * plants..]).for_each(|(overuse, bought)| *overuse -= bought);
        }
        let earned: f64 = tolls.iter().zip(&*bought).map(|(toll, bought)| toll * bought).sum();
        if left < -1e-9 * total { f64::INFINITY } else { -earned }
    }
}

impl Budget {
    /// Where, among the links' prices, the one is that this demand pays at this lot.
    fn price(&self, demand: usize, lot: usize) -> usize {
        demand * self.plants + self.link_of_lot[lot] % self.plants
    }
}

impl Relaxation for Periods {
    fn ranges(&self) -> &[Range] {
        &self.ranges
    }

    fn evaluate(&mut self, fixings: &Fixings, prices: &[f64], violations: &mut [f64]) -> f64 {
        let (demand_prices, rest) = prices.split_at(self.quantities.len());
        let (slot_prices, link_prices) = rest.split_at(self.slots.len());
        violations.fill(0.0);
        let (unmet, rest) = violations.split_at_mut(self.quantities.len());
        let (overloads, overuses) = rest.split_at_mut(self.slots.len());
        unmet.fill(1.0);
        self.gather_offers(demand_prices, slot_prices, link_prices);
        let budget = self.budget.take();
        let serve = |lot: usize, demand: usize, share: f64| {
            unmet[demand] -= share;
            budget.as_ref().inspect(|budget| overuses[budget.price(demand, lot)] += share);
        };
        let of_lots = match self.knapsack {
            Some(_) => self.fill_slots(fixings, serve),
            None => self.choose_lots(fixings, slot_prices, overloads, serve),
        };
        self.budget = budget;
        demand_prices.iter().sum::<f64>() + of_lots + self.buy_links(fixings, link_prices, overuses)
    }

    fn decisions(&self) -> &[f64] {
        &self.decisions
    }

    fn work(&self) -> f64 {
        4e-9 * self.effort as f64
    }
}
