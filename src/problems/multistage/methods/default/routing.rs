//! One commodity: a demand, its needs down every path of the structure, and the cheapest way to serve them.

use crate::problems::multistage::formulations::{ByStep, Window};
use crate::problems::multistage::instance::Component;
use crate::support::grid::Grid;

/// Paths can grow exponentially. Beyond this many prices, the relaxation is not built.
const MOST_PRICES: usize = 1_000_000;
/// In place of a step: the need is met from opening stock, or does not arise within the window.
const FROM_STOCK: usize = usize::MAX;
const NOT_NEEDED: usize = usize::MAX - 1;

/// One demand's need for a component, along one path.
#[derive(Clone, Copy)]
pub struct Need {
    pub component: Component,
    pub quantity: f64,
    /// How many steps can serve it, and where the prices of its links to their setups start.
    pub steps: usize,
    pub start: usize,
    /// The need that this one goes into, by its place in the tree, and the shift between their steps.
    parent: usize,
    shift: usize,
}

#[derive(Clone)]
pub struct Commodity {
    /// Parents first.
    pub needs: Vec<Need>,
    /// Final stock that may be worth making, rather than a demand.
    is_surplus: bool,
}

impl Commodity {
    /// A demand due at a step, or a surplus if `due` is `None`. `links` counts the prices of all commodities;
    /// the result is `None` once they are too many.
    pub fn new(
        window: &Window,
        component: Component,
        due: Option<usize>,
        quantity: f64,
        links: &mut usize,
    ) -> Option<Self> {
        let steps = due.map_or(window.steps, |due| due + 1);
        let mut needs = vec![Need { component, quantity, steps, start: 0, parent: 0, shift: 0 }];
        let mut parent = 0;
        while let Some(need) = needs.get_mut(parent) {
            need.start = *links;
            *links += need.steps;
            let need = *need;
            let inputs = window.items[need.component].predecessors.iter().filter(|link| link.shift < window.steps);
            needs.extend(inputs.map(|link| Need {
                component: link.other,
                quantity: need.quantity * link.units,
                steps: (need.steps + link.shift).min(window.steps),
                start: 0,
                parent,
                shift: link.shift,
            }));
            if *links + needs.len() * window.steps > MOST_PRICES {
                return None;
            }
            parent += 1;
        }
        Some(Self { needs, is_surplus: due.is_none() })
    }
}

/// The dynamic programme. A unit is charged its holding to the end when it is made, and given back the part from
/// the step at which it is used.
#[derive(Clone)]
pub struct Router {
    steps: usize,
    /// The cost of holding a unit from each step to the end.
    pub to_end: ByStep,
    /// The cost of making a unit, with resources and that holding; infinite where the setup is fixed off.
    pub making: ByStep,
    /// How many steps can draw on the opening stock.
    stocked_steps: Grid<Component, usize>,
    /// By need and step: what its inputs cost if it is made then, and its source if it is due then.
    inputs: Vec<f64>,
    sources: Vec<usize>,
    chosen: Vec<usize>,
}

/// Where a need comes from.
pub enum Source {
    Lot(usize),
    Stock,
}

impl Router {
    pub fn new(window: &Window, stocked_steps: Grid<Component, usize>) -> Self {
        Self {
            steps: window.steps,
            to_end: window.by_step(|component, step| window.items[component].holding_cost[step..].iter().sum()),
            making: window.filled(0.0),
            stocked_steps,
            inputs: Vec::new(),
            sources: Vec::new(),
            chosen: Vec::new(),
        }
    }

    /// Returns the least cost of the commodity, and tells `take` the source of each need that arises.
    pub fn route(
        &mut self,
        commodity: &Commodity,
        link_prices: &[f64],
        stock_prices: &[f64],
        mut take: impl FnMut(&Need, Source),
    ) -> f64 {
        let (needs, steps) = (&commodity.needs, self.steps);
        self.inputs.clear();
        self.inputs.resize(needs.len() * steps, 0.0);
        self.sources.resize(self.sources.len().max(self.inputs.len()), 0);
        let mut cost = 0.0;
        for (place, need) in needs.iter().enumerate().rev() {
            cost = self.price(place, need, &link_prices[need.start..][..need.steps], stock_prices[need.component.0]);
        }
        if commodity.is_surplus {
            cost += needs[0].quantity * self.to_end[needs[0].component][steps - 1];
            if cost >= 0.0 {
                return 0.0;
            }
        }
        self.chosen.clear();
        for (place, need) in needs.iter().enumerate() {
            let due = if place == 0 { need.steps - 1 } else { self.chosen[need.parent].saturating_add(need.shift) };
            let source = if due < steps { self.sources[place * steps + due] } else { NOT_NEEDED };
            self.chosen.push(source);
            match source {
                NOT_NEEDED => {}
                FROM_STOCK => take(need, Source::Stock),
                step => take(need, Source::Lot(step)),
            }
        }
        cost
    }

    /// Adds what a need costs, for each step at which it may be due, to its parent's inputs. Returns the last.
    fn price(&mut self, place: usize, need: &Need, link_prices: &[f64], stock_price: f64) -> f64 {
        let (above, own) = self.inputs.split_at_mut(place * self.steps);
        let (making, to_end) = (&self.making[need.component][..need.steps], &self.to_end[need.component][..need.steps]);
        let sources = &mut self.sources[place * self.steps..][..need.steps];
        let (stocked_steps, from_stock) = (self.stocked_steps[need.component], need.quantity * stock_price);
        let (mut made, mut cost) = ((f64::INFINITY, 0), 0.0);
        for step in 0..need.steps {
            let here = need.quantity * making[step] + link_prices[step] + own[step];
            if here < made.0 {
                made = (here, step);
            }
            (cost, sources[step]) =
                if step < stocked_steps && from_stock < made.0 { (from_stock, FROM_STOCK) } else { made };
            cost -= need.quantity * to_end[step];
            if place > 0 && step >= need.shift {
                above[need.parent * self.steps + step - need.shift] += cost;
            }
        }
        cost
    }
}
