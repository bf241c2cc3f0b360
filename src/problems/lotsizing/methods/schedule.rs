//! A pattern of setups on one machine, priced quickly enough for local search.
//!
//! Working back from the end, each setup makes all that is pending. Where time runs out, the items that
//! are cheapest to move to their previous setup give way. That is near the linear programme's answer,
//! and never below it.

use crate::problems::lotsizing::instance::{Instance, Item, Period, Plant, Site};
use crate::support::grid::Grid;
use std::ops::{Add, Sub};

#[derive(Clone, Copy, Default)]
pub struct Price {
    pub cost: f64,
    /// Setup time beyond capacity, plus the units that found no room.
    pub excess: f64,
}

impl Add for Price {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { cost: self.cost + other.cost, excess: self.excess + other.excess }
    }
}

impl Sub for Price {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { cost: self.cost - other.cost, excess: self.excess - other.excess }
    }
}

/// An item in a period. A period's slots lie side by side, as the inner loop reads them.
struct Slot {
    demand: f64,
    setup_cost: f64,
    setup_time: f64,
    unit_cost: f64,
    unit_time: f64,
    /// Of a unit that arrives from the period before.
    holding_cost: f64,
    set_up: bool,
}

#[derive(Clone)]
struct Priced {
    price: Price,
    /// By item, what earlier periods must make.
    pending: Vec<f64>,
}

pub struct Schedule {
    slots: Vec<Vec<Slot>>,
    capacity: Vec<f64>,
    /// By period, with an empty one after the last.
    current: Vec<Priced>,
    /// The periods that the last `try_flips` changed, as they would become.
    trial: Vec<Priced>,
    tried: std::ops::Range<usize>,
    /// Work space: the items of an overloaded period, by the cost of freeing a unit of time.
    yielding: Vec<(f64, usize)>,
}

impl Schedule {
    pub fn new(instance: &Instance, set_up: impl Fn(Item, Period) -> bool) -> Self {
        let slot = |item, period: Period| {
            let (lot, before) = ((item, Plant(0), period), period.0.checked_sub(1));
            Slot {
                demand: instance.demand[(item, Site(0), period)],
                setup_cost: instance.setup_cost[lot],
                setup_time: instance.setup_time[lot],
                unit_cost: instance.unit_cost[lot],
                unit_time: instance.unit_time[lot],
                holding_cost: before.map_or(0.0, |before| instance.holding_cost[(item, Site(0), Period(before))]),
                set_up: set_up(item, period),
            }
        };
        let empty =
            vec![Priced { price: Price::default(), pending: vec![0.0; instance.items.len()] }; instance.periods + 1];
        let mut schedule = Self {
            slots: instance
                .horizon()
                .map(|period| instance.items.all().map(|item| slot(item, period)).collect())
                .collect(),
            capacity: instance.capacity.values().to_vec(),
            current: empty.clone(),
            trial: empty,
            tried: 0..0,
            yielding: Vec::new(),
        };
        schedule.reprice(0, instance.periods - 1);
        schedule.keep();
        schedule
    }

    pub fn price(&self) -> Price {
        self.current.iter().fold(Price::default(), |sum, period| sum + period.price)
    }

    pub fn is_set_up(&self, item: Item, period: Period) -> bool {
        self.slots[period.0][item.0].set_up
    }

    pub fn setups(&self) -> Grid<(Item, Period), bool> {
        Grid::from_fn([self.slots[0].len(), self.slots.len()], |(item, period)| self.is_set_up(item, period))
    }

    /// Adds or removes these setups, and returns the change in price. Follow it with `keep`, or `flip` back.
    pub fn try_flips(&mut self, flips: &[(Item, Period)]) -> Price {
        self.flip(flips);
        let (mut first, mut last) = (usize::MAX, 0);
        for (item, Period(period)) in flips {
            // The item's next setup now has another one before it.
            let next = (period + 1..self.slots.len()).find(|later| self.slots[*later][item.0].set_up);
            (first, last) = (first.min(*period), last.max(next.unwrap_or(*period)));
        }
        self.reprice(first, last)
    }

    pub fn flip(&mut self, flips: &[(Item, Period)]) {
        flips.iter().for_each(|(item, period)| self.slots[period.0][item.0].set_up ^= true);
    }

    pub fn keep(&mut self) {
        self.current[self.tried.clone()].swap_with_slice(&mut self.trial[self.tried.clone()]);
    }

    /// Prices from `last` back to `first`, and on until the change has died out.
    fn reprice(&mut self, first: usize, last: usize) -> Price {
        let mut change = Price::default();
        for period in (0..=last).rev() {
            let mut pending = std::mem::take(&mut self.trial[period].pending);
            pending.copy_from_slice(&if period == last { &self.current } else { &self.trial }[period + 1].pending);
            let price = self.fill(period, &mut pending);
            change = change + (price - self.current[period].price);
            let unchanged = pending == self.current[period].pending;
            (self.trial[period], self.tried) = (Priced { price, pending }, period..last + 1);
            if period <= first && unchanged {
                break;
            }
        }
        change
    }

    fn fill(&mut self, period: usize, pending: &mut [f64]) -> Price {
        let slots = &self.slots[period];
        let (mut cost, mut overload) = (0.0, -self.capacity[period]);
        for (slot, units) in slots.iter().zip(pending.iter_mut()) {
            *units += slot.demand;
            if slot.set_up {
                overload += slot.setup_time + slot.unit_time * *units;
            }
        }
        self.yielding.clear();
        if overload > 0.0 {
            let takes_time = |item: &usize| slots[*item].set_up && slots[*item].unit_time > 0.0;
            let costs = (0..slots.len()).filter(takes_time).map(|item| (moving_cost(&self.slots, item, period), item));
            self.yielding.extend(costs);
            self.yielding.sort_unstable_by(|first, second| first.0.total_cmp(&second.0));
        }
        // From here an entry holds the units that its item moves back.
        for (moved, item) in &mut self.yielding {
            *moved = pending[*item].min(overload.max(0.0) / slots[*item].unit_time);
            overload -= *moved * slots[*item].unit_time;
        }
        for (slot, units) in slots.iter().zip(pending.iter_mut()) {
            if slot.set_up {
                cost += slot.setup_cost + slot.unit_cost * std::mem::take(units);
            }
            cost += slot.holding_cost * *units;
        }
        for (moved, item) in &self.yielding {
            pending[*item] = *moved;
            cost += (slots[*item].holding_cost - slots[*item].unit_cost) * moved;
        }
        let unmade: f64 = if period == 0 { pending.iter().sum() } else { 0.0 };
        Price { cost, excess: overload.max(0.0) + unmade }
    }
}

/// What it costs to free a unit of time in `period` by making the item at its previous setup.
fn moving_cost(slots: &[Vec<Slot>], item: usize, period: usize) -> f64 {
    let here = &slots[period][item];
    let mut holding_cost = here.holding_cost;
    for earlier in slots[..period].iter().rev().map(|slots| &slots[item]) {
        if earlier.set_up {
            return (earlier.unit_cost + holding_cost - here.unit_cost) / here.unit_time;
        }
        holding_cost += earlier.holding_cost;
    }
    f64::INFINITY
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::planning::testing::{assert_close, generate};
    use crate::problems::lotsizing::LotSizing;
    use crate::support::random::Random;

    #[test]
    fn repricing_a_few_periods_equals_pricing_afresh() {
        let instance = generate::<LotSizing>(1, "{items: 4, periods: 10, load: 100}");
        let (mut schedule, mut random) = (Schedule::new(&instance, |_, _| true), Random::new(1, "flips"));
        for _ in 0..300 {
            let flips = [(); 2].map(|()| (Item(random.below(4)), Period(random.below(10))));
            let expected = schedule.price() + schedule.try_flips(&flips);
            let afresh = Schedule::new(&instance, |item, period| schedule.is_set_up(item, period)).price();
            assert_close(expected.cost, afresh.cost);
            assert_close(expected.excess, afresh.excess);
            if random.chance(0.5) { schedule.keep() } else { schedule.flip(&flips) }
        }
    }
}
