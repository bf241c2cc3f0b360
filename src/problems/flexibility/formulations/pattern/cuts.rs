//! Cuts for the pattern model.
//!
//! The relaxation lends a sliver of one plant to another item and pays a sliver of a setup. But for a
//! set of items and a run of periods,
//!
//! ```text
//! capacity x plant-periods that make any of them + slack >= their demand's time + a setup each period
//! ```
//!
//! where slack is their opening stock, overtime and the setups that they save. The plant-periods are a
//! whole number, so rounding gives: either one more plant-period, or slack for the remainder. Runs that
//! start together share their slack, and their cuts are mixed into one (Günlük and Pochet, 2001).

use super::Pattern;
use super::sets::ItemSet;
use crate::mip::{Row, column};
use crate::problems::flexibility::instance::{Item, Period};
use crate::support::grid::Grid;
use good_lp::{Expression, IntoAffineExpression, Variable};

/// Up to this many items every set is tried; beyond, the small sets and their complements.
const MOST_ITEMS_FOR_ALL_SETS: usize = 10;
/// As a share of a plant's capacity. Smaller violations only make the LP crawl.
const LEAST_VIOLATION: f64 = 2e-4;
const CUTS_A_ROUND: usize = 40;
/// More cuts of one set are nearly parallel.
const CUTS_A_SET: usize = 3;

/// The runs that start in one period, at one solution. Lists are by a run's length less one.
struct Runs<'r> {
    pattern: &'r Pattern<'r>,
    first: Period,
    capacity: f64,
    items: Vec<Vec<ItemRun>>,
    overflow: Vec<f64>,
    values: &'r [f64],
}

#[derive(Clone, Copy)]
struct ItemRun {
    need: f64,
    slack: f64,
    /// The slack of a unit of opening stock or overtime.
    unit_weight: f64,
    /// Whether the slack counts saved setups by `skipped`, or `unit_weight` covers them.
    counts_skips: bool,
}

/// The rounding of one run.
#[derive(Clone, Copy)]
struct Step {
    last: usize,
    remainder: f64,
    plants_needed: f64,
    shortfall: f64,
}

/// A violated cut before it is written out.
struct Candidate {
    violation: f64,
    first: Period,
    set: ItemSet,
    last: usize,
    steps: Vec<Step>,
    on_links: bool,
}

fn value_of(expression: &Expression, values: &[f64]) -> f64 {
    expression.constant()
        + expression
            .linear_coefficients()
            .map(|(variable, coefficient)| coefficient * values[column(variable)])
            .sum::<f64>()
}

fn sum_of(variables: &[Variable], values: &[f64]) -> f64 {
    variables.iter().map(|variable| values[column(*variable)]).sum()
}

impl Pattern<'_> {
    /// The cuts that `values` violates most.
    pub fn separate(&self, values: &[f64]) -> Vec<Row> {
        let runs: Vec<Runs<'_>> = self.pool.periods().map(|first| Runs::new(self, first, values)).collect();
        let mut found = Vec::new();
        for set in self.candidate_sets() {
            let plants: Vec<f64> =
                self.stages.iter().map(|stage| sum_of(&stage.patterns.touching(set, values), values)).collect();
            let linked = self.links.as_ref().map(|links| sum_of(&links.touching(set, values), values));
            let before = found.len();
            for runs in runs.iter().filter(|runs| runs.capacity > 0.0) {
                found.extend(runs.best_mixing(set, &plants[runs.first.0..]));
                found.extend(linked.and_then(|linked| runs.best_link_rounding(set, linked)));
            }
            found[before..].sort_by(|first: &Candidate, second| second.violation.total_cmp(&first.violation));
            found.truncate(before + CUTS_A_SET);
        }
        found.sort_by(|first, second| second.violation.total_cmp(&first.violation));
        let stock_cuts = self.pool.demand.keys().filter_map(|(item, period)| self.stock_cut(item, period, values));
        found
            .iter()
            .take(CUTS_A_ROUND)
            .map(|candidate| runs[candidate.first.0].write(candidate))
            .chain(stock_cuts)
            .collect()
    }

    fn candidate_sets(&self) -> Vec<ItemSet> {
        let all = (1 << self.pool.items) - 1;
        if self.pool.items <= MOST_ITEMS_FOR_ALL_SETS {
            return (1..=all).map(ItemSet).collect();
        }
        ItemSet::small(self.pool.items).flat_map(|set| [set, ItemSet(all ^ set.0)]).chain([ItemSet(all)]).collect()
    }

    /// Stock covers demand until the item's next setup (Pochet and Wolsey, 1994).
    fn stock_cut(&self, item: Item, first: Period, values: &[f64]) -> Option<Row> {
        let stock = self.opening_stock(item, first)?;
        let (mut idle, mut covered) = (Expression::from(1), Expression::default());
        for period in self.pool.periods().skip(first.0) {
            idle += self.stages[period.0].skipped[item] - 1;
            if value_of(&idle, values) <= 0.0 {
                break;
            }
            covered.add_mul(self.pool.demand[(item, period)], &idle);
        }
        let required = value_of(&covered, values);
        (required - values[column(stock)] > 1e-3 * required.max(1.0))
            .then(|| Row::lowered("stock_cover", (item, first), &covered.leq(stock)))
    }
}

impl<'r> Runs<'r> {
    fn new(pattern: &'r Pattern<'r>, first: Period, values: &'r [f64]) -> Self {
        let capacity = pattern.pool.capacity.values()[first.0..].iter().copied().fold(0.0, f64::max);
        let overflow = pattern.stages[first.0..].iter().scan(0.0, |sum, stage| {
            *sum += value_of(&stage.overflow, values);
            Some(*sum)
        });
        let mut runs = Self { pattern, first, capacity, items: Vec::new(), overflow: overflow.collect(), values };
        runs.items = pattern.pool.items().map(|item| runs.follow_item(item)).collect();
        runs
    }

    fn periods(&self) -> impl Iterator<Item = Period> + Clone + use<> {
        self.pattern.pool.periods().skip(self.first.0)
    }

    /// The relaxation can raise `skipped` for nothing, which weakens a cut that counts it. Where an item
    /// nearly fills a plant there is a better count: with fewer setups than periods, it lacks much of a
    /// plant's capacity for each, which stock or overtime must supply.
    fn follow_item(&self, item: Item) -> Vec<ItemRun> {
        let (pool, value) = (self.pattern.pool, |variable| self.values[column(variable)]);
        let least = |times: &Grid<(Item, Period), f64>| {
            self.periods().map(|period| times[(item, period)]).fold(f64::INFINITY, f64::min)
        };
        let (unit_time, setup_time) = (least(&pool.unit_time), least(&pool.setup_time));
        let free = self.capacity - setup_time;
        let (mut demand_time, mut skips, mut lack) = (0.0, 0.0, free);
        let mut supplied = self.pattern.opening_stock(item, self.first).map_or(0.0, value);
        let extend = |(earlier, period): (usize, Period)| {
            let stage = &self.pattern.stages[period.0];
            demand_time += unit_time * pool.demand[(item, period)];
            supplied += value(stage.overtime_lot[item]);
            skips += value(stage.skipped[item]);
            lack = lack.min(demand_time - earlier as f64 * free);
            let need = demand_time + (earlier + 1) as f64 * setup_time;
            let by_skips = ItemRun {
                need,
                slack: unit_time * supplied + setup_time * skips,
                unit_weight: unit_time,
                counts_skips: true,
            };
            if lack <= setup_time {
                return by_skips;
            }
            let unit_weight = unit_time * (1.0 + setup_time / lack);
            let by_lack = ItemRun { need, slack: unit_weight * supplied, unit_weight, counts_skips: false };
            if by_lack.slack < by_skips.slack { by_lack } else { by_skips }
        };
        self.periods().enumerate().map(extend).collect()
    }

    fn need_and_slack(&self, set: ItemSet, last: usize) -> (f64, f64) {
        set.items()
            .map(|item| self.items[item.0][last])
            .fold((0.0, self.overflow[last]), |(need, slack), run| (need + run.need, slack + run.slack))
    }

    /// `plants` counts the plants that make any of the set, by period from the first.
    fn best_mixing(&self, set: ItemSet, plants: &[f64]) -> Option<Candidate> {
        let (mut front, mut best, mut plant_periods): (Vec<Step>, Option<Candidate>, f64) = (Vec::new(), None, 0.0);
        for (last, plants) in plants.iter().enumerate() {
            plant_periods += plants;
            let (need, slack) = self.need_and_slack(set, last);
            Step::new(last, need, self.capacity, plant_periods).join(&mut front);
            let violation = rises(&front).map(|(rise, step)| rise * step.shortfall).sum::<f64>() - slack;
            if violation > best.as_ref().map_or(LEAST_VIOLATION * self.capacity, |best| best.violation) {
                best =
                    Some(Candidate { violation, first: self.first, set, last, steps: front.clone(), on_links: false });
            }
        }
        best
    }

    /// The same rounding on the plants linked to the set, each of which serves every period of a run.
    fn best_link_rounding(&self, set: ItemSet, linked: f64) -> Option<Candidate> {
        let round = |last: usize| {
            let (need, slack) = self.need_and_slack(set, last);
            let step = Step::new(last, need, self.capacity * (last + 1) as f64, linked);
            (step.remainder * step.shortfall - slack, step)
        };
        let (violation, step) =
            (0..self.overflow.len()).map(round).max_by(|first, second| first.0.total_cmp(&second.0))?;
        (violation > LEAST_VIOLATION * self.capacity).then(|| Candidate {
            violation,
            first: self.first,
            set,
            last: step.last,
            steps: vec![step],
            on_links: true,
        })
    }

    fn write(&self, candidate: &Candidate) -> Row {
        let Pattern { pool, stages, links, .. } = self.pattern;
        let stages = &stages[self.first.0..=self.first.0 + candidate.last];
        let mut supply: Expression = stages.iter().map(|stage| &stage.overflow).sum();
        for item in candidate.set.items() {
            let run = self.items[item.0][candidate.last];
            let units =
                stages.iter().map(|stage| stage.overtime_lot[item]).chain(self.pattern.opening_stock(item, self.first));
            units.for_each(|units| supply.add_mul(run.unit_weight, units));
            for (stage, period) in stages.iter().zip(self.periods()).filter(|_| run.counts_skips) {
                supply.add_mul(pool.setup_time[(item, period)], stage.skipped[item]);
            }
        }
        let mut required = 0.0;
        for (rise, step) in rises(&candidate.steps) {
            required += rise * step.plants_needed;
            let counts: Vec<_> = if candidate.on_links {
                links.iter().collect()
            } else {
                stages[..=step.last].iter().map(|stage| &stage.patterns).collect()
            };
            counts
                .iter()
                .flat_map(|counts| counts.touching(candidate.set, self.values))
                .for_each(|count| supply.add_mul(rise, count));
        }
        Row::lowered("capacity_cover", (), &supply.geq(required))
    }
}

impl Step {
    fn new(last: usize, need: f64, capacity: f64, plants: f64) -> Self {
        let plants_needed = (need / capacity).ceil();
        Self {
            last,
            remainder: need - capacity * (plants_needed - 1.0),
            plants_needed,
            shortfall: plants_needed - plants,
        }
    }

    /// `front` keeps the steps that no other beats in both remainder and shortfall, by rising remainder.
    fn join(self, front: &mut Vec<Step>) {
        let beats =
            |first: &Step, second: &Step| first.remainder >= second.remainder && first.shortfall >= second.shortfall;
        if self.shortfall > 1e-6 && !front.iter().any(|other| beats(other, &self)) {
            front.retain(|other| !beats(&self, other));
            front.insert(front.partition_point(|other| other.remainder < self.remainder), self);
        }
    }
}

/// Each step with its remainder's rise over the one before.
fn rises(front: &[Step]) -> impl Iterator<Item = (f64, &Step)> {
    front.iter().scan(0.0, |previous, step| Some((step.remainder - std::mem::replace(previous, step.remainder), step)))
}
