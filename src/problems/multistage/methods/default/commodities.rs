//! The multi-commodity relaxation: each demand is traced down every path of the structure to the lots that
//! serve it, and may use a lot only as far as that lot is set up.
//!
//! With those links, the opening stocks and the capacities priced, each demand is a dynamic programme of its
//! own. Any prices give a bound; the best give that of the multi-commodity linear programme. Where each
//! lot loads one slot, the slots can then become knapsacks over the links' prices, whose bound is stronger.

use super::routing::{Commodity, Need, Router, Source};
use crate::algorithms::knapsack::{Capacity, Knapsack};
use crate::algorithms::volume::{Fixings, Range, Relaxation};
use crate::problems::multistage::formulations::{ByStep, Item, Setting, Slot, Window, net};
use crate::problems::multistage::instance::Component;
use crate::support::grid::Grid;

/// The share of a stock's mean square violation that one step keeps.
const MEMORY: f64 = 0.9;
/// Violations count as at least this share of a period's flow, which limits a weight's growth.
const LEAST_VIOLATION: f64 = 0.01;

#[derive(Clone)]
pub struct Commodities<'a> {
    window: &'a Window,
    commodities: Vec<Commodity>,
    router: Router,
    /// The opening stock that commodities compete for. An end item's is netted off its demand instead.
    stock: Grid<Component, f64>,
    /// The step by which every plan has used that stock up, oldest first, and needs a lot.
    first_due: Grid<Component, Option<usize>>,
    constant: f64,
    /// Prices come in this order: the links, each component's stock, each slot.
    ranges: Vec<Range>,
    links: usize,
    /// Each component's mean setup cost and flow a period.
    scales: Vec<(f64, f64)>,
    /// Of the latest evaluation: 1 where set up, and what setting up costs at those prices.
    setups: Vec<f64>,
    reduced_costs: ByStep,
    slots: Option<Slots>,
    /// How many of the slots' weights follow their violations: all or none.
    adapted_slots: usize,
    effort: usize,
}

/// What the knapsacks need.
#[derive(Clone)]
struct Slots {
    knapsack: Knapsack,
    /// The lots that load each slot, and last those that load none.
    cells: Vec<Vec<(Component, usize)>>,
    needs: Grid<Component, Vec<Need>>,
}

impl<'a> Commodities<'a> {
    /// `None` where the structure has too many paths or periods.
    pub fn new(Setting { window, requirements, .. }: &'a Setting) -> Option<Self> {
        let stock = window.items.map(|item| if item.successors.is_empty() { 0.0 } else { item.stock });
        let first_due = requirements.net.map(|net| net.iter().position(|needed| *needed > 0.0));
        let stocked_steps = Grid::from_fn(stock.shape(), |component| match first_due[component] {
            _ if stock[component] == 0.0 => 0,
            Some(due) => due + 1,
            None => window.steps,
        });
        let router = Router::new(window, stocked_steps);
        let (mut commodities, mut links, mut constant) = (Vec::new(), 0, 0.0);
        for (component, item) in window.items.iter() {
            constant += item.stock * router.to_end[component][0];
            for (due, quantity) in net(item.demand.clone(), item.stock - stock[component]).enumerate() {
                constant -= (item.demand[due] - quantity) * router.to_end[component][due];
                if quantity > 0.0 {
                    commodities.push(Commodity::new(window, component, Some(due), quantity, &mut links)?);
                }
            }
            if requirements.surplus[component] > 0.0 {
                commodities.push(Commodity::new(window, component, None, requirements.surplus[component], &mut links)?);
            }
        }
        let (setups, reduced_costs) = (vec![0.0; window.cells().count()], window.filled(0.0));
        let mean = |total: f64| (total / window.steps as f64).max(1e-6);
        let scale = |(component, item): (Component, &Item)| {
            (mean(item.setup_cost.iter().sum()), mean(requirements.most[component][0] + stock[component]))
        };
        let scales = window.items.iter().map(scale).collect();
        let mut relaxation = Self {
            scales,
            window,
            commodities,
            router,
            stock,
            first_due,
            constant,
            ranges: Vec::new(),
            links,
            setups,
            reduced_costs,
            slots: None,
            adapted_slots: window.slots.len(),
            effort: 0,
        };
        relaxation.ranges = relaxation.price_ranges();
        Some(relaxation)
    }

    /// Each weight is about a setup cost over the square of a typical violation.
    fn price_ranges(&self) -> Vec<Range> {
        let links = self.commodities.iter().flat_map(|commodity| &commodity.needs).flat_map(|need| {
            let (setup, flow) = self.scales[need.component.0];
            let range = Range { least: 0.0, most: f64::INFINITY, weight: setup * need.quantity / flow };
            std::iter::repeat_n(range, need.steps)
        });
        let stocks = self.scales.iter().zip(self.first_due.values()).map(|((setup, flow), first_due)| Range {
            // Stock that must be used up is an equation, whose price has either sign.
            least: if first_due.is_some() { f64::NEG_INFINITY } else { 0.0 },
            most: f64::INFINITY,
            weight: setup / flow.powi(2),
        });
        let all_setups: f64 = self.scales.iter().map(|(setup, _)| setup).sum();
        let slots = self.window.slots.iter().map(|slot| Range {
            least: 0.0,
            most: slot.highest_price(),
            weight: all_setups / slot.capacity.max(1.0).powi(2),
        });
        links.chain(stocks).chain(slots).collect()
    }

    /// Gives the slots their first weights for good. The adapted ones would spend a node's few steps on the slots alone.
    pub fn for_short_climbs(mut self) -> Self {
        let first_slot = self.links + self.window.order.len();
        let first_ranges = self.price_ranges();
        self.ranges[first_slot..].copy_from_slice(&first_ranges[first_slot..]);
        Self { adapted_slots: 0, ..self }
    }

    /// Starts from these prices for the slots' time.
    pub fn set_slot_prices(&self, prices: &mut [f64], slot_prices: &[f64]) {
        let first_slot = self.links + self.window.order.len();
        for ((price, range), given) in prices.iter_mut().zip(&self.ranges).skip(first_slot).zip(slot_prices) {
            *price = given.min(range.most);
        }
    }

    /// Opening stock starts at what it costs to make when it runs out: at 0, every commodity would take it.
    pub fn first_prices(&self) -> Vec<f64> {
        let (window, mut prices) = (self.window, vec![0.0; self.ranges.len()]);
        let mut made = window.filled(0.0);
        for &component in window.order.iter().rev() {
            for step in 0..window.steps {
                let inputs: f64 =
                    window.draws(component, step).map(|(input, step, units)| units * made[input][step]).sum();
                made[component][step] = window.items[component].unit_cost[step] + inputs;
            }
            if let Some(due) = self.first_due[component] {
                prices[self.links + component.0] = made[component][due] + self.router.to_end[component][due];
            }
        }
        prices
    }

    fn price_steps(&mut self, fixings: &Fixings, link_prices: &[f64], slot_prices: &[f64]) {
        for (component, step) in self.window.cells() {
            let (setup, unit) = self.window.items[component].priced(step, slot_prices);
            self.reduced_costs[component][step] = setup;
            let is_closed = fixings[self.window.flat(component, step)] == Some(false);
            self.router.making[component][step] =
                if is_closed { f64::INFINITY } else { unit + self.router.to_end[component][step] };
        }
        for need in self.commodities.iter().flat_map(|commodity| &commodity.needs).filter(|_| self.slots.is_none()) {
            let costs = self.reduced_costs[need.component].iter_mut();
            costs.zip(&link_prices[need.start..][..need.steps]).for_each(|(cost, price)| *cost -= price);
        }
    }

    /// Sets up where the links' prices pay for it, and at least once by the first step that needs a lot.
    fn choose_setups(&mut self, component: Component, fixings: &Fixings, overloads: &mut [f64]) -> f64 {
        let own = self.window.flat_steps(component);
        let (costs, fixings, setups) = (&self.reduced_costs[component], &fixings[own.clone()], &mut self.setups[own]);
        for ((setup, cost), fixed) in setups.iter_mut().zip(costs).zip(fixings) {
            *setup = f64::from(fixed.unwrap_or(*cost < 0.0));
        }
        if let Some(due) = self.first_due[component].filter(|due| !setups[..=*due].contains(&1.0)) {
            let free = (0..=due).filter(|step| fixings[*step].is_none());
            let Some(cheapest) = free.min_by(|a, b| costs[*a].total_cmp(&costs[*b])) else { return f64::INFINITY };
            setups[cheapest] = 1.0;
        }
        let mut total = 0.0;
        for step in (0..setups.len()).filter(|step| setups[*step] == 1.0) {
            total += costs[step];
            self.window.items[component].loads[step].iter().for_each(|load| overloads[load.slot] += load.setup);
        }
        total
    }

    fn set_up_at_prices(
        &mut self,
        fixings: &Fixings,
        slot_prices: &[f64],
        unlinked: &mut [f64],
        overloads: &mut [f64],
    ) -> f64 {
        let (window, mut cost) = (self.window, 0.0);
        for ((slot, price), overload) in window.slots.iter().zip(slot_prices).zip(&mut *overloads) {
            let overtime = slot.overtime_at(*price);
            *overload = -slot.free - overtime;
            cost += overtime * slot.overtime_cost + price * *overload;
        }
        for &component in &window.order {
            cost += self.choose_setups(component, fixings, overloads);
        }
        for need in self.commodities.iter().flat_map(|commodity| &commodity.needs) {
            let setups = &self.setups[window.flat_steps(need.component)];
            unlinked[need.start..][..need.steps].iter_mut().zip(setups).for_each(|(link, setup)| *link = -setup);
        }
        cost
    }

    /// Turns the slots into knapsacks. False where a lot loads several slots.
    pub fn tighten(&mut self) -> bool {
        let window = self.window;
        let loads = |(component, step): (Component, usize)| &window.items[component].loads[step];
        if window.slots.is_empty() || window.cells().any(|cell| loads(cell).len() > 1) {
            return false;
        }
        let (mut cells, mut needs) = (vec![Vec::new(); window.slots.len() + 1], window.items.map(|_| Vec::new()));
        for cell in window.cells() {
            cells[loads(cell).first().map_or(window.slots.len(), |load| load.slot)].push(cell);
        }
        for need in self.commodities.iter().flat_map(|commodity| &commodity.needs) {
            needs[need.component].push(*need);
        }
        // A link's price now counts from its slot's, so that all of a slot's links can move as one.
        self.ranges[..self.links].iter_mut().for_each(|range| range.least = f64::NEG_INFINITY);
        self.slots = Some(Slots { knapsack: Knapsack::default(), cells, needs });
        true
    }

    /// Each slot sells its time to the links that pay most.
    fn fill_slots(
        &mut self,
        fixings: &Fixings,
        (link_prices, slot_prices): (&[f64], &[f64]),
        unlinked: &mut [f64],
        overloads: &mut [f64],
    ) -> f64 {
        let (window, Some(Slots { knapsack, cells, needs })) = (self.window, &mut self.slots) else { return 0.0 };
        let of_slot = |slot: &Slot| Capacity {
            regular: slot.free,
            overtime_limit: slot.overtime_limit,
            overtime_cost: slot.overtime_cost,
        };
        let unlimited = Capacity { regular: f64::INFINITY, overtime_limit: 0.0, overtime_cost: 0.0 };
        let mut cost = 0.0;
        unlinked.fill(0.0);
        let capacities = window.slots.iter().map(of_slot).chain([unlimited]);
        for (slot, (cells, capacity)) in cells.iter().zip(capacities).enumerate() {
            let (rent, mut sold) = (slot_prices.get(slot).copied().unwrap_or(0.0), 0.0);
            knapsack.clear();
            for &(component, step) in cells {
                let item = &window.items[component];
                let (setup, unit) = item.loads[step].first().map_or((0.0, 0.0), |load| (load.setup, load.unit));
                let served = needs[component].iter().filter(|need| step < need.steps);
                let pieces = served.map(|need| (need.start + step, unit * need.quantity));
                let pieces = pieces.map(|(link, time)| (link, link_prices[link] + rent * time, time));
                knapsack.add_lot((item.setup_cost[step], setup), fixings[window.flat(component, step)], pieces);
            }
            cost += knapsack.solve(capacity, |link, share, time| (unlinked[link], sold) = (-share, sold + time));
            overloads.get_mut(slot).into_iter().for_each(|overload| *overload = -sold);
            for (lot, (component, step)) in cells.iter().enumerate() {
                self.setups[window.flat(*component, *step)] = knapsack.is_set_up(lot).into();
            }
        }
        self.effort += std::mem::take(&mut knapsack.effort);
        cost
    }
}

impl Relaxation for Commodities<'_> {
    fn ranges(&self) -> &[Range] {
        &self.ranges
    }

    fn evaluate(&mut self, fixings: &Fixings, prices: &[f64], violations: &mut [f64]) -> f64 {
        let window = self.window;
        let (link_prices, rest) = prices.split_at(self.links);
        let (stock_prices, slot_prices) = rest.split_at(window.order.len());
        let (unlinked, rest) = violations.split_at_mut(self.links);
        let (overdrawn, overloads) = rest.split_at_mut(window.order.len());
        let mut bound = self.constant;
        for ((stock, price), overdrawn) in self.stock.values().iter().zip(stock_prices).zip(&mut *overdrawn) {
            *overdrawn = -stock;
            bound -= price * stock;
        }
        self.effort = self.links;
        self.price_steps(fixings, link_prices, slot_prices);
        bound += match self.slots {
            Some(_) => self.fill_slots(fixings, (link_prices, slot_prices), unlinked, overloads),
            None => self.set_up_at_prices(fixings, slot_prices, unlinked, overloads),
        };
        for commodity in &self.commodities {
            bound += self.router.route(commodity, link_prices, stock_prices, |need, source| match source {
                Source::Stock => overdrawn[need.component.0] += need.quantity,
                Source::Lot(step) => {
                    unlinked[need.start + step] += 1.0;
                    let loads = &window.items[need.component].loads[step];
                    loads.iter().for_each(|load| overloads[load.slot] += load.unit * need.quantity);
                }
            });
        }
        bound
    }

    fn decisions(&self) -> &[f64] {
        &self.setups
    }

    fn work(&self) -> f64 {
        4e-9 * self.effort as f64
    }

    /// Rescales each stock's and slot's weight to its recent violations. Stock that stays overdrawn by a few units needs a
    /// high price, which a weight made for whole lots would take thousands of steps to reach.
    fn adapt_weights(&mut self, violations: &[f64]) {
        let all_setups: f64 = self.scales.iter().map(|(setup, _)| setup).sum();
        let setups_a_resource = all_setups / self.window.resources.max(1) as f64;
        let adapted = &self.window.slots[..self.adapted_slots];
        let of_slots = adapted.iter().map(|slot| (setups_a_resource, slot.capacity.max(1.0)));
        let priced = self.ranges[self.links..].iter_mut().zip(&violations[self.links..]);
        for ((range, violation), (setup, flow)) in priced.zip(self.scales.iter().copied().chain(of_slots)) {
            let square = violation.abs().clamp(LEAST_VIOLATION * flow, flow).powi(2);
            range.weight = setup / (MEMORY * setup / range.weight + (1.0 - MEMORY) * square);
        }
    }

    fn fix_by_reduced_cost(&self, fixings: &mut Fixings, room: f64) {
        for &component in self.window.order.iter().filter(|_| self.slots.is_none()) {
            let own = self.window.flat_steps(component);
            let (costs, setups, fixings) =
                (&self.reduced_costs[component], &self.setups[own.clone()], &mut fixings[own]);
            // A setup made only because one is due could give way to another.
            let made = (0..costs.len()).filter(|step| setups[*step] == 1.0 && fixings[*step].is_none());
            let forced = made.map(|step| costs[step]).fold(0.0, f64::max);
            for ((fixed, cost), setup) in fixings.iter_mut().zip(costs).zip(setups) {
                if fixed.is_none() && (if *setup == 1.0 { -cost } else { cost - forced }) > room {
                    *fixed = Some(*setup == 1.0);
                }
            }
        }
    }
}
