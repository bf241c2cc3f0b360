//! The Lagrangian bound of section 3.2. With the inter-echelon and capacity constraints priced, each component
//! is a Wagner-Whitin problem over its echelon demand.

use super::Run;
use super::linear::Bound;
use super::sequential::price_of_setup;
use crate::algorithms::wagner_whitin::{Stage, WagnerWhitin};
use crate::problems::multistage::formulations::{ByStep, Fixings, Setting, Slot, Window, net};
use crate::problems::multistage::instance::Component;
use crate::support::grid::Grid;

/// Camerini, Fratta and Maffioli's (1975) choice for how far to bend a subgradient towards the last direction.
const DEFLECTION: f64 = 1.5;
/// The step halves when the bound has not risen for this share of the iterations.
const PATIENCE: f64 = 0.04;
/// Without a plan, steps aim this far above the best bound.
const BLIND_TARGET: f64 = 0.1;

/// One for each component and step (its stock is not negative), then one for each slot (its capacity holds).
pub type Prices = Vec<f64>;

pub struct Lagrangian<'a> {
    window: &'a Window,
    /// Echelon demand, net of the opening echelon stock.
    demand: ByStep,
    /// The most final echelon stock that a component needs to make.
    surplus: Grid<Component, f64>,
    ceilings: Prices,
    programme: WagnerWhitin,
    stages: Vec<Stage>,
    lots: ByStep,
    stock: ByStep,
    subgradient: Vec<f64>,
}

impl<'a> Lagrangian<'a> {
    pub fn new(Setting { window, requirements, echelon }: &'a Setting) -> Self {
        let shape = window.items.shape();
        let demand: ByStep = Grid::from_fn(shape, |component| {
            net(echelon.demand[component].clone(), echelon.opening[component]).collect()
        });
        let surplus = Grid::from_fn(shape, |component| {
            (requirements.most[component][0] - demand[component].iter().sum::<f64>()).max(0.0)
        });
        let stock_ceilings = window.items.values().iter().flat_map(|item| {
            std::iter::repeat_n(if item.successors.is_empty() { 0.0 } else { f64::INFINITY }, window.steps)
        });
        let ceilings: Prices = stock_ceilings.chain(window.slots.iter().map(Slot::highest_price)).collect();
        Self {
            window,
            demand,
            surplus,
            programme: WagnerWhitin::default(),
            stages: Vec::new(),
            lots: window.filled(0.0),
            stock: window.filled(0.0),
            subgradient: vec![0.0; ceilings.len()],
            ceilings,
        }
    }

    pub fn zero_prices(&self) -> Prices {
        vec![0.0; self.ceilings.len()]
    }

    /// Deflected subgradient steps from `best_prices`, which are left at those of the best bound.
    pub fn bound(&mut self, search: &Run<'_>, fixings: &Fixings, best_prices: &mut Prices, iterations: usize) -> Bound {
        let (mut prices, mut direction) = (best_prices.clone(), self.zero_prices());
        let (mut best, mut pace, mut idle) = (f64::NEG_INFINITY, 1.0, 0);
        let patience = ((PATIENCE * iterations as f64) as usize).clamp(3, 50);
        for _ in 0..iterations {
            let Some(value) = self.evaluate(fixings, &prices) else { return Bound::Infeasible };
            if value > best {
                (best, idle) = (value, 0);
                best_prices.clone_from(&prices);
            } else if idle + 1 == patience {
                (pace, idle) = (pace / 2.0, 0);
            } else {
                idle += 1;
            }
            let target = search.objective().unwrap_or(best + BLIND_TARGET * best.abs().max(1.0));
            let length = self.deflect(&prices, &mut direction);
            if best >= target || length < 1e-12 || search.remaining() <= 0.0 {
                break;
            }
            let step = pace * (target - value) / length;
            for ((price, slope), ceiling) in prices.iter_mut().zip(&direction).zip(&self.ceilings) {
                *price = (*price + step * slope).clamp(0.0, *ceiling);
            }
        }
        Bound::AtLeast(best)
    }

    /// Turns `direction` into the next one, and returns its squared length.
    fn deflect(&mut self, prices: &[f64], direction: &mut [f64]) -> f64 {
        for ((slope, price), ceiling) in self.subgradient.iter_mut().zip(prices).zip(&self.ceilings) {
            if (*slope < 0.0 && *price <= 0.0) || (*slope > 0.0 && price >= ceiling) {
                *slope = 0.0;
            }
        }
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let against = dot(&self.subgradient, direction);
        let kept = if against < 0.0 { -DEFLECTION * against / dot(direction, direction) } else { 0.0 };
        direction.iter_mut().zip(&self.subgradient).for_each(|(old, slope)| *old = slope + kept * *old);
        dot(direction, direction)
    }

    /// The relaxation's value and subgradient. `None` means that the fixed setups leave some demand unmet.
    fn evaluate(&mut self, fixings: &Fixings, prices: &[f64]) -> Option<f64> {
        let window = self.window;
        for &component in &window.order {
            self.plan_component(component, &fixings[component], prices)?;
        }
        window.fill_stock(&self.lots, &mut self.stock);
        let cells = prices.len() - window.slots.len();
        let (shortages, overloads) = self.subgradient.split_at_mut(cells);
        let mut cost = 0.0;
        for ((overload, slot), price) in overloads.iter_mut().zip(&window.slots).zip(&prices[cells..]) {
            let overtime = slot.overtime_at(*price);
            cost += overtime * slot.overtime_cost;
            *overload = -slot.free - overtime;
        }
        for (component, step) in window.cells() {
            let (item, lot, stock) =
                (&window.items[component], self.lots[component][step], self.stock[component][step]);
            cost += item.holding_cost[step] * stock;
            shortages[window.flat(component, step)] = -stock;
            if lot > 0.0 || fixings[component][step] == Some(true) {
                cost += item.setup_cost[step] + item.unit_cost[step] * lot;
                item.loads[step].iter().for_each(|load| overloads[load.slot] += load.setup + load.unit * lot);
            }
        }
        Some(cost + prices.iter().zip(&self.subgradient).map(|(price, violation)| price * violation).sum::<f64>())
    }

    fn plan_component(&mut self, component: Component, fixings: &[Option<bool>], prices: &[f64]) -> Option<()> {
        let (window, item) = (self.window, &self.window.items[component]);
        let slot_prices = &prices[prices.len() - window.slots.len()..];
        let holding = |component: Component, step: usize| {
            window.items[component].holding_cost[step] - prices[window.flat(component, step)]
        };
        self.stages.clear();
        self.stages.extend((0..window.steps).map(|step| {
            let (setup_cost, unit_cost) = item.priced(step, slot_prices);
            let inputs: f64 =
                window.draws(component, step).map(|(input, step, units)| units * holding(input, step)).sum();
            Stage {
                demand: self.demand[component][step],
                setup_cost: price_of_setup(fixings[step], setup_cost),
                unit_cost,
                holding_cost: holding(component, step) - inputs,
            }
        }));
        let cost = self.programme.solve(&self.stages, &mut self.lots[component])?;
        // Prices can make final stock pay. The cost is concave in it, so none or the most is best.
        let surplus = self.surplus[component];
        let kept_to_end =
            self.stages.iter().fold(f64::INFINITY, |least, stage| least.min(stage.unit_cost) + stage.holding_cost);
        if surplus > 0.0 && kept_to_end < 0.0 {
            let last = self.stages.last_mut()?;
            last.demand += surplus;
            let last_holding = last.holding_cost * surplus;
            let spare = &mut self.stock[component];
            if self.programme.solve(&self.stages, spare).is_some_and(|with_surplus| with_surplus + last_holding < cost)
            {
                self.lots[component].copy_from_slice(spare);
            }
        }
        Some(())
    }
}
