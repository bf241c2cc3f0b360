//! The instance as formulations and methods see it: only what is still to be decided.
//!
//! Step `k` of a component is the `k`-th period of its window. The lot of that step arrives in time for the
//! demand of that step, so lead times vanish, except that a step may feed an earlier step of a successor.

use crate::problems::multistage::instance::{Component, Instance, Resource, Usage};
use crate::problems::multistage::plan::{Lot, Plan};
use crate::support::grid::Grid;

/// A value for each component and step.
pub type ByStep<T = f64> = Grid<Component, Vec<T>>;

/// Setups that a search has fixed on or off.
pub type Fixings = ByStep<Option<bool>>;

/// Smaller quantities are rounding noise.
pub const NOISE: f64 = 1e-9;

pub struct Window {
    pub steps: usize,
    /// Successors first.
    pub order: Vec<Component>,
    pub items: Grid<Component, Item>,
    /// By period, then resource.
    pub slots: Vec<Slot>,
    pub resources: usize,
}

pub struct Item {
    pub offset: usize,
    /// What the opening stock and the committed periods leave.
    pub stock: f64,
    /// Independent demand, and what successors' committed lots take.
    pub demand: Vec<f64>,
    pub setup_cost: Vec<f64>,
    pub unit_cost: Vec<f64>,
    pub holding_cost: Vec<f64>,
    pub successors: Vec<Link>,
    pub predecessors: Vec<Link>,
    /// What a lot at each step takes from the slots.
    pub loads: Vec<Vec<Load>>,
}

/// The successor's step `k` takes `units` a unit from the predecessor's step `k + shift`. Where that lies past
/// the predecessor's window, it is left to a later plan and costs nothing here.
#[derive(Clone, Copy)]
pub struct Link {
    pub other: Component,
    pub units: f64,
    pub shift: usize,
}

#[derive(Clone, Copy)]
pub struct Load {
    pub slot: usize,
    pub setup: f64,
    pub unit: f64,
}

/// One resource in one period.
pub struct Slot {
    pub key: (Resource, usize),
    pub capacity: f64,
    /// Regular capacity that the committed lots leave; negative where they need overtime.
    pub free: f64,
    pub overtime_limit: f64,
    pub overtime_cost: f64,
}

impl Item {
    /// A step's setup and unit cost, with the slots that it loads paid for at these prices.
    pub fn priced(&self, step: usize, slot_prices: &[f64]) -> (f64, f64) {
        self.loads[step].iter().fold((self.setup_cost[step], self.unit_cost[step]), |(setup, unit), load| {
            (setup + slot_prices[load.slot] * load.setup, unit + slot_prices[load.slot] * load.unit)
        })
    }
}

impl Slot {
    /// Above the cost of unlimited overtime, a price would make a relaxation unbounded.
    pub fn highest_price(&self) -> f64 {
        if self.overtime_limit.is_finite() { f64::INFINITY } else { self.overtime_cost }
    }

    /// The overtime worth buying when capacity has this price.
    pub fn overtime_at(&self, price: f64) -> f64 {
        if price > self.overtime_cost { self.overtime_limit } else { 0.0 }
    }
}

impl Window {
    pub fn new(instance: &Instance) -> Self {
        let (structure, resources) = (&instance.structure, instance.resources.len());
        let committed = instance.committed();
        let mut items = Grid::from_fn([instance.components.len()], |component: Component| {
            let (part, starts) = (&instance.parts[component], instance.window(component));
            let arrivals = starts.start + structure.lead_time[component]..starts.end + structure.lead_time[component];
            let link = |&(other, units): &(Component, f64)| Link {
                other,
                units,
                shift: structure.offset[other] - arrivals.start,
            };
            let load = |usage: &Usage, period: usize| Load {
                slot: period * resources + usage.resource.0,
                setup: usage.setup[period],
                unit: usage.unit[period],
            };
            let loads = |period: usize| part.usage.iter().map(|usage| load(usage, period)).collect();
            Item {
                offset: starts.start,
                stock: instance.stock_after(&committed, component, starts.start).max(0.0),
                demand: arrivals.clone().map(|period| instance.withdrawal(&committed, component, period)).collect(),
                setup_cost: part.setup_cost[starts.clone()].to_vec(),
                unit_cost: part.unit_cost[starts.clone()].to_vec(),
                holding_cost: part.holding_cost[arrivals.clone()].to_vec(),
                successors: structure.used_in[component].iter().map(link).collect(),
                predecessors: Vec::new(),
                loads: starts.map(loads).collect(),
            }
        });
        for &component in &structure.order {
            for link in items[component].successors.clone() {
                items[link.other].predecessors.push(Link { other: component, ..link });
            }
        }
        Self { steps: instance.periods, order: structure.order.clone(), items, slots: slots(instance), resources }
    }

    pub fn filled<T: Clone>(&self, value: T) -> ByStep<T> {
        self.items.map(|_| vec![value.clone(); self.steps])
    }

    pub fn by_step<T>(&self, mut value: impl FnMut(Component, usize) -> T) -> ByStep<T> {
        Grid::from_fn(self.items.shape(), |component| (0..self.steps).map(|step| value(component, step)).collect())
    }

    /// Every component and step, successors first.
    pub fn cells(&self) -> impl Iterator<Item = (Component, usize)> + Clone {
        self.order.iter().flat_map(|&component| (0..self.steps).map(move |step| (component, step)))
    }

    /// A step's place in a list by component and then step.
    pub fn flat(&self, component: Component, step: usize) -> usize {
        component.0 * self.steps + step
    }

    pub fn flat_steps(&self, component: Component) -> std::ops::Range<usize> {
        self.flat(component, 0)..self.flat(component, self.steps)
    }

    /// The successors' steps that a component's step feeds, with the units that each takes.
    pub fn feeds(&self, component: Component, step: usize) -> impl Iterator<Item = (Component, usize, f64)> {
        let links = self.items[component].successors.iter();
        links.filter_map(move |link| Some((link.other, step.checked_sub(link.shift)?, link.units)))
    }

    /// The predecessors' steps that a component's step draws on, with the units that it takes of each.
    pub fn draws(&self, component: Component, step: usize) -> impl Iterator<Item = (Component, usize, f64)> {
        let links = self.items[component].predecessors.iter();
        links.map(move |link| (link.other, step + link.shift, link.units)).filter(|(_, step, _)| *step < self.steps)
    }

    /// The demand on a step, given the successors' lots.
    pub fn requirement(&self, lots: &ByStep, component: Component, step: usize) -> f64 {
        let used = self.feeds(component, step).map(|(successor, step, units)| units * lots[successor][step]);
        self.items[component].demand[step] + used.sum::<f64>()
    }

    /// Writes the stock after each step, negative where the lots fall short.
    pub fn fill_stock(&self, lots: &ByStep, stock: &mut ByStep) {
        for &component in &self.order {
            let mut level = self.items[component].stock;
            for (step, (after, lot)) in stock[component].iter_mut().zip(&lots[component]).enumerate() {
                level += lot - self.requirement(lots, component, step);
                *after = level;
            }
        }
    }

    pub fn plan(&self, lots: &ByStep) -> Plan {
        let lot = |(component, step): (Component, usize)| {
            let exact = lots[component][step];
            // Solvers return 119.99999999999997 for 120.
            let rounded = (exact * 1e6).round() / 1e6;
            let quantity = if (rounded - exact).abs() <= 1e-12 * exact { rounded } else { exact };
            (quantity > NOISE).then_some(Lot { component, period: self.items[component].offset + step, quantity })
        };
        Plan { lots: self.cells().filter_map(lot).collect() }
    }

    pub fn lots(&self, plan: &Plan) -> ByStep {
        let mut lots = self.filled(0.0);
        for lot in &plan.lots {
            lots[lot.component][lot.period - self.items[lot.component].offset] = lot.quantity;
        }
        lots
    }
}

fn slots(instance: &Instance) -> Vec<Slot> {
    let load = instance.committed_load();
    let slot = |key @ (resource, period): (Resource, usize)| {
        let supply = &instance.supplies[resource];
        let (capacity, overtime_limit) = (supply.capacity[period], supply.overtime_limit[period]);
        // A real overload stops the run before any method starts, so this only absorbs rounding.
        let free = (capacity - load[key]).max(-overtime_limit);
        Slot { key, capacity, free, overtime_limit, overtime_cost: supply.overtime_cost[period] }
    };
    let keys =
        (0..instance.calendar()).flat_map(|period| instance.resources.all().map(move |resource| (resource, period)));
    keys.map(slot).collect()
}

/// Takes stock off the earliest demands.
pub fn net(demands: impl IntoIterator<Item = f64>, mut stock: f64) -> impl Iterator<Item = f64> {
    demands.into_iter().map(move |demand| {
        let covered = demand.min(stock);
        stock -= covered;
        if demand - covered > NOISE.max(1e-12 * demand) { demand - covered } else { 0.0 }
    })
}
