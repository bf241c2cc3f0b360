//! One machine's items, and each item's cheapest schedule when time and setups have prices.
//!
//! This is Wagner and Whitin's recursion, but for several items in step, which lets the processor work on them at once.
//! The search spends most of its time here.

use crate::problems::lotsizing::instance::{Instance, Item, Period, Plant, Site};
use crate::support::vectors::with_wide_vectors;
use std::array::from_fn;
use std::ops::Range;

/// A schedule keeps its periods as the bits of one word.
pub const MOST_PERIODS: usize = 64;
const LANES: usize = 4;
/// Costs are scaled to give about this, which suits the simplex method's tolerances.
const SCALED_OPTIMUM: f64 = 100.0;

/// A number for each item of a batch.
type Lanes = [f64; LANES];

/// When an item is set up, and which of those setups make a lot. A lot lasts until the next.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    pub item: usize,
    pub setups: u64,
    lots: u64,
}

/// The periods in which an item must be set up, and those in which it must not.
#[derive(Clone, Copy, Default)]
pub struct Fixed {
    pub on: u64,
    pub off: u64,
}

impl Fixed {
    pub fn set(&mut self, period: usize, is_on: bool) {
        *(if is_on { &mut self.on } else { &mut self.off }) |= 1 << period;
    }

    pub fn allows(self, schedule: &Schedule) -> bool {
        schedule.setups & self.on == self.on && schedule.setups & self.off == 0
    }
}

pub fn periods_of(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let period = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(period)
    })
}

/// A batch in one period. Loads are shares of the period's capacity.
#[derive(Clone, Default)]
struct Stage {
    setup_cost: Lanes,
    setup_load: Lanes,
    /// With holding to the end of the horizon. What that overstates is the same for every plan.
    unit_cost: Lanes,
    unit_load: Lanes,
    /// The demand of the periods before, and with this one's.
    due_before: Lanes,
    due: Lanes,
}

/// Its rows are each period's load, then each period's count of setups, and then each item's share of schedules.
pub struct Machine {
    pub items: usize,
    pub periods: usize,
    batches: Vec<Vec<Stage>>,
    /// 1 for each period, or 0 for one without time.
    pub capacities: Vec<f64>,
    cost_unit: f64,
    overstated: f64,
}

/// The recursion's work space, with its result for the latest batch.
pub struct Recursion {
    /// A lot made in a period, up to some later one, costs `bases` plus `slopes` times the demand due by then.
    bases: [Lanes; MOST_PERIODS],
    slopes: [Lanes; MOST_PERIODS],
    /// Of meeting the demand before each period.
    least: [Lanes; MOST_PERIODS + 1],
    /// What a lot adds for its setup: 0 where that is made anyway, since it is fixed or its price pays for it.
    setups: [Lanes; MOST_PERIODS],
    costs: Lanes,
}

impl Default for Recursion {
    fn default() -> Self {
        let (lines, least) = ([[0.0; LANES]; MOST_PERIODS], [[0.0; LANES]; MOST_PERIODS + 1]);
        Self { bases: lines, slopes: lines, least, setups: lines, costs: [0.0; LANES] }
    }
}

impl Recursion {
    pub fn cost(&self, item: usize) -> f64 {
        self.costs[item % LANES]
    }

    #[inline(always)]
    fn price(&mut self, stages: &[Stage], fixed: [Fixed; LANES], load_prices: &[f64], count_prices: &[f64]) {
        let (on, off, mut paid) = (fixed.map(|own| own.on), fixed.map(|own| own.off), [0.0; LANES]);
        for (period, stage) in stages.iter().enumerate() {
            let (load_price, count_price, bit) = (load_prices[period], count_prices[period], 1 << period);
            for lane in 0..LANES {
                let priced = stage.setup_cost[lane] - load_price * stage.setup_load[lane] - count_price;
                let setup = if off[lane] & bit != 0 { f64::INFINITY } else { priced };
                let anyway = if (on[lane] & bit != 0) | (setup < 0.0) { priced } else { 0.0 };
                paid[lane] += anyway;
                self.setups[period][lane] = setup - anyway;
                self.slopes[period][lane] = stage.unit_cost[lane] - load_price * stage.unit_load[lane];
            }
        }
        self.costs = paid;
    }

    #[inline(always)]
    fn walk(&mut self, stages: &[Stage]) {
        let mut least = [0.0; LANES];
        for (period, Stage { due_before, due, .. }) in stages.iter().enumerate() {
            let (setup, slope) = (self.setups[period], self.slopes[period]);
            self.bases[period] = from_fn(|lane| least[lane] + (setup[lane] - slope[lane] * due_before[lane]));
            let skipped = from_fn(|lane| if due[lane] == due_before[lane] { least[lane] } else { f64::INFINITY });
            let mut best = [f64::INFINITY; LANES];
            for (base, slope) in self.bases[..=period].iter().zip(&self.slopes[..=period]) {
                best = lower(best, from_fn(|lane| base[lane] + slope[lane] * due[lane]));
            }
            least = lower(best, skipped);
            self.least[period + 1] = least;
        }
        self.costs = from_fn(|lane| self.costs[lane] + least[lane]);
    }
}

#[inline(always)]
fn lower(one: Lanes, other: Lanes) -> Lanes {
    from_fn(|lane| if other[lane] < one[lane] { other[lane] } else { one[lane] })
}

impl Machine {
    /// For an instance without stock on hand, whose optimum is about `known`.
    pub fn new(instance: &Instance, known: f64) -> Self {
        let (items, periods) = (instance.items.len(), instance.periods);
        let (cost_unit, mut overstated) = (known.max(1e-9) / SCALED_OPTIMUM, 0.0);
        let mut batches = vec![vec![Stage::default(); periods]; items.div_ceil(LANES)];
        for (item, period) in (0..items).flat_map(|item| (0..periods).map(move |period| (Item(item), Period(period)))) {
            let (lot, place) = ((item, Plant(0), period), |period| (item, Site(0), Period(period)));
            let to_end: f64 = (period.0..periods).map(|held| instance.holding_cost[place(held)]).sum();
            let capacity = Some(instance.capacity[(Plant(0), period)]).filter(|time| *time > 0.0).unwrap_or(1.0);
            let (stage, lane) = (&mut batches[item.0 / LANES][period.0], item.0 % LANES);
            stage.setup_cost[lane] = instance.setup_cost[lot] / cost_unit;
            stage.setup_load[lane] = instance.setup_time[lot] / capacity;
            stage.unit_cost[lane] = (instance.unit_cost[lot] + to_end) / cost_unit;
            stage.unit_load[lane] = instance.unit_time[lot] / capacity;
            stage.due_before[lane] = (0..period.0).map(|due| instance.demand[place(due)]).sum();
            stage.due[lane] = (0..=period.0).map(|due| instance.demand[place(due)]).sum();
            overstated += to_end * instance.demand[place(period.0)];
        }
        let capacities = instance.capacity.values().iter().map(|time| f64::from(*time > 0.0)).collect();
        Self { items, periods, batches, capacities, cost_unit, overstated }
    }

    pub fn rows(&self) -> usize {
        self.item_row(self.items)
    }

    pub fn count_row(&self, period: usize) -> usize {
        self.periods + period
    }

    pub fn item_row(&self, item: usize) -> usize {
        2 * self.periods + item
    }

    /// The instance's cost for a scaled one.
    pub fn cost(&self, scaled: f64) -> f64 {
        self.cost_unit * scaled - self.overstated
    }

    /// A cost at which to give a node up while there is no plan.
    pub fn far_above(&self) -> f64 {
        10.0 * SCALED_OPTIMUM * self.cost_unit
    }

    pub fn scaled(&self, cost: f64) -> f64 {
        (cost + self.overstated) / self.cost_unit
    }

    pub fn batches(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let items = self.items;
        (0..items).step_by(LANES).map(move |first| first..items.min(first + LANES))
    }

    /// Writes the schedule's entries in the rows, and returns its cost.
    pub fn column(&self, schedule: &Schedule, entries: &mut Vec<(usize, f64)>) -> f64 {
        let (stages, lane, mut cost) = (&self.batches[schedule.item / LANES], schedule.item % LANES, 0.0);
        entries.clear();
        for period in periods_of(schedule.setups) {
            let (stage, from_here) = (&stages[period], schedule.lots >> period);
            let next_lot = self.periods.min(period + 1 + (from_here >> 1).trailing_zeros() as usize);
            let lot = if from_here & 1 == 1 { stages[next_lot - 1].due[lane] - stage.due_before[lane] } else { 0.0 };
            cost += stage.setup_cost[lane] + stage.unit_cost[lane] * lot;
            entries.push((period, stage.setup_load[lane] + stage.unit_load[lane] * lot));
            entries.push((self.count_row(period), 1.0));
        }
        entries.push((self.item_row(schedule.item), 1.0));
        cost
    }

    /// Finds each item's least cost, less what its loads and setups earn at `prices`. It is infinite if `fixed` leaves
    /// some demand without a lot.
    pub fn recurse(&self, batch: &Range<usize>, fixed: &[Fixed], prices: &[f64], recursion: &mut Recursion) {
        let fixed: [Fixed; LANES] = from_fn(|lane| fixed.get(batch.start + lane).copied().unwrap_or_default());
        let (stages, (load_prices, count_prices)) = (&self.batches[batch.start / LANES], prices.split_at(self.periods));
        with_wide_vectors(
            #[inline(always)]
            || {
                recursion.price(stages, fixed, load_prices, count_prices);
                recursion.walk(stages);
            },
        );
    }

    /// The schedule that has the item's least cost in the recursion of its batch.
    pub fn cheapest(&self, item: usize, Recursion { bases, slopes, least, setups, .. }: &Recursion) -> Schedule {
        let (stages, lane) = (&self.batches[item / LANES], item % LANES);
        let (mut lots, mut end) = (0, self.periods);
        while end > 0 {
            let due = stages[end - 1].due[lane];
            let is_best = |made: &usize| bases[*made][lane] + slopes[*made][lane] * due == least[end][lane];
            // Without such a lot, the last period has no demand and is skipped.
            let made = (0..end).rev().find(is_best);
            lots |= made.map_or(0, |made| 1 << made);
            end = made.unwrap_or(end - 1);
        }
        let anyway: u64 = (0..self.periods).map(|period| u64::from(setups[period][lane] == 0.0) << period).sum();
        Schedule { item, setups: lots | anyway, lots }
    }
}
