//! The search for sets of places that a solution supplies, or empties, by a sliver of a setup.
//!
//! With one plant for each item and period, a set of places lacks some time or has some left over: its *need*. A plan
//! meets that need by *slack* that costs money, or by whole *moves* of at most a plant each. `Side` lists both. A set holds
//! one run of periods for each item, and the search improves one item's run at a time.

use super::{Place, Pooled};
use crate::problems::flexibility::instance::{Item, Period};

const SWEEPS: usize = 3;
const SETS_A_STEP: usize = 4;
const MOST_ITEMS_FOR_ALL_SETS: usize = 8;
/// Values below this are rounding.
pub const TRACE: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Slack is overtime and stock that enters. Moves are plants gained, and setups as the guest of a place outside.
    Lack,
    /// Slack is idle time and stock that leaves. Moves are plants given up, and guests from outside. Time runs backwards here,
    /// which makes this the mirror of the other side.
    Surplus,
}

/// The steps of each item, from the first to one past the last. A step is a period in its side's order.
pub type Set = Vec<(usize, usize)>;

pub fn contains(set: &Set, item: usize, step: usize) -> bool {
    (set[item].0..set[item].1).contains(&step)
}

/// `f64::ceil` is a call into the C library on most processors.
fn ceiling(value: f64) -> f64 {
    let whole = value as i64 as f64;
    if whole < value { whole + 1.0 } else { whole }
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub need: f64,
    pub moves: f64,
    pub slack: f64,
}

impl Tally {
    pub fn plus(self, weight: f64, other: Self) -> Self {
        Self {
            need: self.need + weight * other.need,
            moves: self.moves + weight * other.moves,
            slack: self.slack + weight * other.slack,
        }
    }

    /// The moves that would meet the whole need, and what the last of them has left to meet.
    pub fn rounded(self, plant: f64) -> (f64, f64) {
        let moves = ceiling(self.need / plant);
        (moves, self.need - plant * (moves - 1.0))
    }

    fn violation(self, plant: f64) -> f64 {
        let (moves, remainder) = self.rounded(plant);
        remainder * (moves - self.moves) - self.slack
    }
}

/// A guest at a host. It helps a set that holds `helped` and not `other`.
#[derive(Clone, Copy)]
pub struct Arc {
    pub helped: usize,
    pub other: usize,
    pub step: usize,
    pub count: f64,
    pub time: f64,
    /// Its slack in a set that holds both.
    pub within: f64,
}

impl Arc {
    /// From outside, it counts as a move or as slack, whichever helps less where a move is worth `remainder`.
    pub fn help(&self, is_within: bool, remainder: f64) -> Tally {
        if is_within {
            Tally { slack: self.within, ..Tally::default() }
        } else if self.time < remainder * self.count {
            Tally { slack: self.time, ..Tally::default() }
        } else {
            Tally { moves: self.count, ..Tally::default() }
        }
    }
}

/// A solution as one side sees it. Lists are by item and then step.
pub struct View {
    pub side: Side,
    pub horizon: usize,
    pub own: Vec<Vec<Tally>>,
    /// The slack of a run that starts here.
    pub stock: Vec<Vec<f64>>,
    pub arcs: Vec<Arc>,
    /// About what a move can be worth.
    plant: f64,
    running: Vec<Tally>,
}

impl View {
    pub fn new(pooled: &Pooled<'_>, side: Side, values: &[f64]) -> Self {
        let (items, horizon) = (pooled.pool.items, pooled.pool.horizon);
        let free = pooled.nodes.values().iter().map(|node| node.free);
        let plant = free.sum::<f64>() / (items * horizon) as f64;
        let (own, stock) = (vec![Vec::new(); items], vec![Vec::new(); items]);
        let mut view = Self { side, horizon, own, stock, arcs: Vec::new(), plant, running: Vec::new() };
        for (item, step) in (0..items).flat_map(|item| (0..horizon).map(move |step| (item, step))) {
            let place @ (_, period) = view.place(item, step);
            let node = &pooled.nodes[place];
            let gained = values[node.extra] - values[node.skipped] - values[node.lodging];
            let before = period.0.checked_sub(1).map(|before| pooled.nodes[(place.0, Period(before))].closing_stock);
            let (sign, slack, stock) = match side {
                Side::Lack => (1.0, node.overtime, before),
                Side::Surplus => (-1.0, node.idle, Some(node.closing_stock)),
            };
            view.own[item].push(Tally {
                need: sign * (node.demand - node.free),
                moves: sign * gained,
                slack: values[slack],
            });
            view.stock[item].push(stock.map_or(0.0, |stock| values[stock]));
            for host in 0..items {
                let Some(visit) = pooled.visits[(place.0, Item(host), period)] else { continue };
                let (count, lot) = (values[visit.bare] + values[visit.filled], node.guest_lot * values[visit.filled]);
                let setups = node.setup * count;
                let arc = match side {
                    Side::Lack => Arc { helped: item, other: host, step, count, time: lot, within: 0.0 },
                    Side::Surplus => Arc { helped: host, other: item, step, count, time: lot + setups, within: setups },
                };
                view.arcs.extend((count > TRACE).then_some(arc));
            }
        }
        view
    }

    pub fn place(&self, item: usize, step: usize) -> Place {
        (Item(item), Period(if self.side == Side::Lack { step } else { self.horizon - 1 - step }))
    }

    /// The places that a fraction of a move helps.
    pub fn seeds(&self) -> Vec<(usize, usize)> {
        let is_fractional = |moves: f64| (moves - moves.round()).abs() > 1e-3;
        let mut moves: Vec<Vec<f64>> =
            self.own.iter().map(|own| own.iter().map(|tally| tally.moves).collect()).collect();
        self.arcs.iter().for_each(|arc| moves[arc.helped][arc.step] += arc.count);
        let places = (0..self.own.len()).flat_map(|item| (0..self.horizon).map(move |step| (item, step)));
        places.filter(|(item, step)| is_fractional(moves[*item][*step])).collect()
    }

    /// The sets within one step, by falling violation.
    pub fn sets_of_step(&self, step: usize) -> Vec<Set> {
        let (items, arcs): (usize, Vec<&Arc>) =
            (self.own.len(), self.arcs.iter().filter(|arc| arc.step == step).collect());
        let mut violated = Vec::new();
        for bits in (1..1 << items.min(MOST_ITEMS_FOR_ALL_SETS)).filter(|_| !arcs.is_empty()) {
            let (holds, mut sum) = (|item: usize| bits >> item & 1 == 1, Tally::default());
            for item in (0..items).filter(|item| holds(*item)) {
                sum = sum.plus(1.0, self.own[item][step]);
                sum.slack += self.stock[item][step];
            }
            let remainder = sum.rounded(self.plant).1;
            for arc in arcs.iter().filter(|arc| holds(arc.helped)) {
                sum = sum.plus(1.0, arc.help(holds(arc.other), remainder));
            }
            let violation = sum.violation(self.plant);
            violated.extend((violation > TRACE).then_some((violation / remainder.sqrt(), bits)));
        }
        violated.sort_by(|one, other| other.0.total_cmp(&one.0));
        let set =
            |bits: u64| (0..items).map(|item| if bits >> item & 1 == 1 { (step, step + 1) } else { (0, 0) }).collect();
        violated.into_iter().take(SETS_A_STEP).map(|(_, bits)| set(bits)).collect()
    }

    /// Improves `set` for as long as one item's run can, and keeps `seed` in it. Returns the runs that it tried.
    pub fn improve(&mut self, set: &mut Set, seed: (usize, usize)) -> usize {
        let (items, mut unchanged, mut tried) = (set.len(), 0, 0);
        for item in (0..SWEEPS * items).map(|turn| (seed.0 + turn) % items) {
            let run = self.best_run(set, item, (item == seed.0).then_some(seed.1));
            unchanged = if std::mem::replace(&mut set[item], run) == run { unchanged + 1 } else { 1 };
            tried += self.horizon * self.horizon / 2 + 4 * self.arcs.len();
            if unchanged == items {
                break;
            }
        }
        tried
    }

    /// The run of `item` that is violated most together with the other items' runs.
    fn best_run(&mut self, set: &Set, item: usize, kept: Option<usize>) -> (usize, usize) {
        let (mut rest, mut need) = (Tally::default(), 0.0);
        for (other, &(first, end)) in set.iter().enumerate().filter(|(_, run)| run.0 < run.1) {
            let start = Tally { slack: self.stock[other][first], ..Tally::default() };
            let run = self.own[other][first..end].iter().fold(start, |sum, own| sum.plus(1.0, *own));
            need += run.need;
            rest = rest.plus(f64::from(other != item), run);
        }
        let remainder = if need == 0.0 { 0.0 } else { Tally { need, ..rest }.rounded(self.plant).1 };
        self.running.clear();
        self.running.push(Tally::default());
        self.running.extend(&self.own[item]);
        for arc in &self.arcs {
            let adds = |has_item: bool| {
                let holds = |end: usize| if end == item { has_item } else { contains(set, end, arc.step) };
                if holds(arc.helped) { arc.help(holds(arc.other), remainder) } else { Tally::default() }
            };
            let without = adds(false);
            rest = rest.plus(1.0, without);
            if arc.helped == item || arc.other == item {
                self.running[arc.step + 1] = self.running[arc.step + 1].plus(1.0, adds(true)).plus(-1.0, without);
            }
        }
        for step in 1..=self.horizon {
            self.running[step] = self.running[step].plus(1.0, self.running[step - 1]);
        }
        let mut best = (if kept.is_some() { f64::NEG_INFINITY } else { rest.violation(self.plant) }, (0, 0));
        for first in 0..kept.map_or(self.horizon, |kept| kept + 1) {
            let mut before = rest.plus(-1.0, self.running[first]);
            before.slack += self.stock[item][first];
            for end in kept.unwrap_or(0).max(first) + 1..=self.horizon {
                let violation = before.plus(1.0, self.running[end]).violation(self.plant);
                if violation > best.0 + TRACE {
                    best = (violation, (first, end));
                }
            }
        }
        best.1
    }
}
