//! The multi-commodity relaxation: each demand is traced down every path of the structure to the lots that
//! serve it, and may use a lot only as far as that lot is set up.
//!
//! With those links, the opening stocks and the capacities priced, each demand is a dynamic programme of its
//! own. Any prices give a bound; the best give that of the multi-commodity linear programme.

use super::routing::{Commodity, Router, Source};
use crate::problems::multistage::formulations::requirements::Requirements;
use crate::problems::multistage::formulations::window::{ByStep, Fixings, Item, Window, net};
use crate::problems::multistage::instance::Component;
use crate::support::grid::Grid;

/// The share of a stock's mean square violation that one step keeps.
const MEMORY: f64 = 0.9;
/// Violations count as at least this share of a period's flow, which limits a weight's growth.
const LEAST_VIOLATION: f64 = 0.01;

/// How one price may move.
#[derive(Clone, Copy)]
pub struct Range {
    pub least: f64,
    pub most: f64,
    /// Turns a violation into a change of price, so that large and small quantities move in proportion.
    pub weight: f64,
}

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
    pub ranges: Vec<Range>,
    links: usize,
    /// Each component's mean setup cost and flow a period.
    scales: Vec<(f64, f64)>,
    /// Of the latest evaluation: 1 where set up, and what setting up costs at those prices.
    pub setups: ByStep,
    reduced_costs: ByStep,
}

impl<'a> Commodities<'a> {
    /// `None` where the structure has too many paths or periods.
    pub fn new(window: &'a Window, requirements: &Requirements) -> Option<Self> {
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
        let (setups, reduced_costs) = (window.filled(0.0), window.filled(0.0));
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
        };
        relaxation.ranges = relaxation.price_ranges();
        Some(relaxation)
    }

    /// Each weight is about a setup cost over the square of a typical violation.
    fn price_ranges(&self) -> Vec<Range> {
        let links = self.commodities.iter().flat_map(|commodity| &commodity.needs).flat_map(|need| {
            let (setup, flow) = self.scales[need.component.0];
            std::iter::repeat_n(
                Range { least: 0.0, most: f64::INFINITY, weight: setup * need.quantity / flow },
                need.steps,
            )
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

    /// Rescales each stock's weight to its recent violations. Stock that stays overdrawn by a few units needs a
    /// high price, which a weight made for whole lots would take thousands of steps to reach.
    pub fn adapt_weights(&mut self, violations: &[f64]) {
        let stocks = self.ranges[self.links..].iter_mut().zip(&violations[self.links..]);
        for ((range, violation), (setup, flow)) in stocks.zip(&self.scales) {
            let square = violation.abs().clamp(LEAST_VIOLATION * flow, *flow).powi(2);
            range.weight = setup / (MEMORY * setup / range.weight + (1.0 - MEMORY) * square);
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

    /// The bound at these prices, which is infinite if the fixed setups leave a demand unmet. Writes how far
    /// each priced constraint is violated.
    pub fn evaluate(&mut self, fixings: &Fixings, prices: &[f64], violations: &mut [f64]) -> f64 {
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
        for ((slot, price), overload) in window.slots.iter().zip(slot_prices).zip(&mut *overloads) {
            let overtime = slot.overtime_at(*price);
            *overload = -slot.free - overtime;
            bound += overtime * slot.overtime_cost + price * *overload;
        }
        self.price_steps(fixings, link_prices, slot_prices);
        for &component in &window.order {
            bound += self.choose_setups(component, &fixings[component], overloads);
        }
        for commodity in &self.commodities {
            for need in &commodity.needs {
                let links = unlinked[need.start..][..need.steps].iter_mut();
                links.zip(&self.setups[need.component]).for_each(|(violation, setup)| *violation = -setup);
            }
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

    fn price_steps(&mut self, fixings: &Fixings, link_prices: &[f64], slot_prices: &[f64]) {
        for (component, step) in self.window.cells() {
            let (setup, unit) = self.window.items[component].priced(step, slot_prices);
            self.reduced_costs[component][step] = setup;
            let is_closed = fixings[component][step] == Some(false);
            self.router.making[component][step] =
                if is_closed { f64::INFINITY } else { unit + self.router.to_end[component][step] };
        }
        for need in self.commodities.iter().flat_map(|commodity| &commodity.needs) {
            let costs = self.reduced_costs[need.component].iter_mut();
            costs.zip(&link_prices[need.start..][..need.steps]).for_each(|(cost, price)| *cost -= price);
        }
    }

    /// Sets up where the links' prices pay for it, and at least once by the first step that needs a lot.
    fn choose_setups(&mut self, component: Component, fixings: &[Option<bool>], overloads: &mut [f64]) -> f64 {
        let (costs, setups) = (&self.reduced_costs[component], &mut self.setups[component]);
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

    /// Fixes, as the latest evaluation has them, the setups whose reversal would raise its bound by over `room`.
    pub fn fix_by_reduced_cost(&self, fixings: &mut Fixings, room: f64) {
        for &component in &self.window.order {
            let (costs, setups) = (&self.reduced_costs[component], &self.setups[component]);
            // A setup made only because one is due could give way to another.
            let made = (0..costs.len()).filter(|step| setups[*step] == 1.0 && fixings[component][*step].is_none());
            let forced = made.map(|step| costs[step]).fold(0.0, f64::max);
            for ((fixed, cost), setup) in fixings[component].iter_mut().zip(costs).zip(setups) {
                if fixed.is_none() && (if *setup == 1.0 { -cost } else { cost - forced }) > room {
                    *fixed = Some(*setup == 1.0);
                }
            }
        }
    }
}
