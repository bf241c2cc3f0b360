//! The linear programme that mixes each item's schedules, solved by the dual simplex method.
//!
//! It has a few rows, and a column for every schedule. No list of those is kept: the recursion finds the schedule that
//! enters. So the prices are right for all schedules after each pivot, and a solve may stop at any time.

use super::machine::{Fixed, Machine, Recursion, Schedule, periods_of};
use crate::algorithms::inverse::Inverse;

const FEASIBLE: f64 = 1e-8;
const OPTIMAL: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-7;
/// For a pair of periods in a batch's recursion, and for an entry of the inverse.
const WORK_A_PAIR: f64 = 1.5e-9;
const WORK_AN_ENTRY: f64 = 4e-10;

/// What a branch decides.
#[derive(Clone, Copy, Debug)]
pub enum Choice {
    Setup {
        item: usize,
        period: usize,
    },
    /// How many items are set up in a period.
    Count {
        period: usize,
    },
}

#[derive(Clone, Copy)]
enum Variable {
    /// Of a row.
    Activity(usize),
    Share(Schedule),
}

/// Where a row's activity stands.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Basic,
    Lower,
    Upper,
}

#[derive(Clone)]
struct Rules {
    fixed: Vec<Fixed>,
    /// The least and the most setups of each period.
    counts: Vec<[u16; 2]>,
}

/// All that is needed to go on later.
#[derive(Clone)]
pub struct Snapshot {
    rules: Rules,
    schedules: Vec<Schedule>,
    sides: Vec<Side>,
}

#[derive(Clone)]
pub struct Master<'m> {
    machine: &'m Machine,
    rules: Rules,
    sides: Vec<Side>,
    basis: Vec<Variable>,
    values: Vec<f64>,
    prices: Vec<f64>,
    inverse: Inverse,
    /// It rises towards the optimum, but proves nothing.
    pub objective: f64,
}

/// What all of a tree's programmes share.
#[derive(Default)]
pub struct Workspace {
    recursion: Recursion,
    entries: Vec<(usize, f64)>,
    direction: Vec<f64>,
    moved_prices: Vec<f64>,
    pub work: f64,
}

impl Workspace {
    fn recurse(&mut self, master: &Master<'_>, batch: &std::ops::Range<usize>) {
        master.machine.recurse(batch, &master.rules.fixed, &self.moved_prices, &mut self.recursion);
        self.work += WORK_A_PAIR * master.machine.periods.pow(2) as f64;
    }

    fn move_prices(&mut self, prices: &[f64], step: f64) {
        self.moved_prices.clear();
        self.moved_prices.extend(prices.iter().zip(&self.direction).map(|(price, slope)| price + step * slope));
    }
}

impl Snapshot {
    /// Each item on the schedule that would be best without capacity.
    pub fn first(machine: &Machine, fixed: Vec<Fixed>) -> Self {
        let (mut recursion, mut schedules) = (Recursion::default(), Vec::new());
        for batch in machine.batches() {
            machine.recurse(&batch, &fixed, &vec![0.0; machine.rows()], &mut recursion);
            schedules.extend(batch.map(|item| machine.cheapest(item, &recursion)));
        }
        let side = |row| if row < machine.item_row(0) { Side::Basic } else { Side::Lower };
        let rules = Rules { fixed, counts: vec![[0, machine.items as u16]; machine.periods] };
        Self { rules, schedules, sides: (0..machine.rows()).map(side).collect() }
    }

    pub fn bytes(&self) -> usize {
        let Self { rules: Rules { fixed, counts }, schedules, sides } = self;
        size_of::<Self>()
            + size_of_val(&fixed[..])
            + size_of_val(&counts[..])
            + size_of_val(&schedules[..])
            + sides.len()
    }
}

impl<'m> Master<'m> {
    pub fn resume(machine: &'m Machine, Snapshot { rules, schedules, sides }: Snapshot, space: &mut Workspace) -> Self {
        let (rows, mut inverse) = (machine.rows(), Inverse::default());
        inverse.reserve(rows);
        (0..rows).for_each(|_| inverse.push(std::iter::empty()));
        let (basis, prices) = ((0..rows).map(Variable::Activity).collect(), vec![0.0; rows]);
        let mut master = Self { machine, rules, sides, basis, values: Vec::new(), prices, inverse, objective: 0.0 };
        schedules.into_iter().for_each(|schedule| master.enter_basis(schedule, space));
        for (position, variable) in master.basis.iter().enumerate() {
            match variable {
                Variable::Activity(row) => master.sides[*row] = Side::Basic,
                Variable::Share(schedule) => {
                    let cost = machine.column(schedule, &mut space.entries);
                    let entries = master.inverse.row(position);
                    master.prices.iter_mut().zip(entries).for_each(|(price, entry)| *price += cost * entry);
                }
            }
        }
        let resting: Vec<(usize, f64)> = (0..rows).filter_map(|row| Some((row, master.level(row)?))).collect();
        master.values = master.inverse.solve(&resting);
        master.prove(space);
        space.work += WORK_AN_ENTRY * std::mem::take(&mut master.inverse.effort) as f64;
        master
    }

    /// In place of an activity that is to leave. A schedule that depends on the others stays out.
    fn enter_basis(&mut self, schedule: Schedule, space: &mut Workspace) {
        self.machine.column(&schedule, &mut space.entries);
        let solved = self.inverse.solve(&space.entries);
        let may_leave =
            |at: &usize| matches!(self.basis[*at], Variable::Activity(row) if self.sides[row] != Side::Basic);
        let largest = (0..solved.len()).filter(may_leave).max_by(|a, b| solved[*a].abs().total_cmp(&solved[*b].abs()));
        if let Some(position) = largest.filter(|position| solved[*position].abs() > LEAST_PIVOT) {
            self.inverse.exchange(position, &solved);
            self.basis[position] = Variable::Share(schedule);
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut schedules: Vec<Schedule> = self.shares().map(|(schedule, _)| *schedule).collect();
        schedules.shrink_to_fit();
        Snapshot { rules: self.rules.clone(), schedules, sides: self.sides.clone() }
    }

    fn shares(&self) -> impl Iterator<Item = (&Schedule, f64)> {
        self.basis.iter().zip(&self.values).filter_map(|(variable, value)| match variable {
            Variable::Share(schedule) => Some((schedule, *value)),
            Variable::Activity(_) => None,
        })
    }

    /// How far each item is set up in each period, item after item.
    pub fn setups(&self) -> Vec<f64> {
        let (periods, mut setups) = (self.machine.periods, vec![0.0; self.machine.items * self.machine.periods]);
        for (schedule, share) in self.shares() {
            periods_of(schedule.setups).for_each(|period| setups[schedule.item * periods + period] += share);
        }
        setups
    }

    /// Keeps a choice whose `value` is fractional to the whole numbers below it, or to those above.
    pub fn branch(&mut self, choice: Choice, value: f64, is_up: bool) {
        match (choice, is_up) {
            (Choice::Setup { item, period }, _) => self.rules.fixed[item].set(period, is_up),
            (Choice::Count { period }, false) => self.rules.counts[period][1] = value.floor() as u16,
            (Choice::Count { period }, true) => self.rules.counts[period][0] = value.ceil() as u16,
        }
    }

    fn row_bounds(&self, row: usize) -> [f64; 2] {
        match row.checked_sub(self.machine.periods) {
            None => [f64::NEG_INFINITY, self.machine.capacities[row]],
            Some(period) => self.rules.counts.get(period).map_or([1.0, 1.0], |count| count.map(f64::from)),
        }
    }

    /// Of a row whose activity is not basic.
    fn level(&self, row: usize) -> Option<f64> {
        (self.sides[row] != Side::Basic).then(|| self.row_bounds(row)[usize::from(self.sides[row] == Side::Upper)])
    }

    /// How far a basic variable lies above its upper bound, or, as a negative number, below its lower one.
    fn excess(&self, position: usize) -> f64 {
        let [lower, upper] = match &self.basis[position] {
            Variable::Activity(row) => self.row_bounds(*row),
            Variable::Share(schedule) if self.rules.fixed[schedule.item].allows(schedule) => [0.0, f64::INFINITY],
            Variable::Share(_) => [0.0, 0.0],
        };
        self.values[position] - self.values[position].max(lower).min(upper)
    }

    /// The Lagrangian bound at the periods' present prices, which holds whatever the rounding so far. The items' prices
    /// and the objective go on from it.
    pub fn prove(&mut self, space: &mut Workspace) -> f64 {
        self.objective = 0.0;
        for row in 0..self.machine.item_row(0) {
            let [lower, upper] = self.row_bounds(row);
            let price = if lower.is_finite() { self.prices[row] } else { self.prices[row].min(0.0) };
            self.prices[row] = price;
            self.objective += price * if price > 0.0 { lower } else { upper };
        }
        space.moved_prices.clone_from(&self.prices);
        for batch in self.machine.batches() {
            space.recurse(self, &batch);
            for item in batch {
                self.prices[self.machine.item_row(item)] = space.recursion.cost(item);
                self.objective += space.recursion.cost(item);
            }
        }
        self.objective
    }

    pub fn is_optimal(&self) -> bool {
        self.steepest_edge().is_none()
    }

    /// Stops short of the optimum at `cutoff`, after `most_pivots`, or where rounding leaves no pivot.
    pub fn solve(&mut self, cutoff: f64, most_pivots: usize, space: &mut Workspace) {
        for _ in 0..most_pivots {
            let Some(position) = self.steepest_edge().filter(|_| self.objective < cutoff) else { break };
            if !self.pivot(position, cutoff, space) {
                break;
            }
        }
        space.work += WORK_AN_ENTRY * (std::mem::take(&mut self.inverse.effort) + self.values.len().pow(2)) as f64;
    }

    fn steepest_edge(&self) -> Option<usize> {
        let (mut steepest, mut best) = (None, 0.0);
        for (position, length) in self.inverse.squared_lengths.iter().enumerate() {
            let excess = self.excess(position);
            if excess.abs() > FEASIBLE && excess * excess > best * length {
                (steepest, best) = (Some(position), excess * excess / length);
            }
        }
        steepest
    }

    /// Moves the variable at `position` to its bound and out of the basis. False if nothing can take its place before the
    /// objective passes `cutoff`.
    fn pivot(&mut self, position: usize, cutoff: f64, space: &mut Workspace) -> bool {
        let excess = self.excess(position);
        space.direction.clear();
        space.direction.extend(self.inverse.row(position).iter().map(|entry| excess.signum() * entry));
        let to_cutoff = (cutoff - self.objective + 1e3 * OPTIMAL) / excess.abs();
        let mut test = RatioTest { longest: to_cutoff, step: to_cutoff, entering: None };
        self.try_activities(&mut test, &space.direction);
        self.try_schedules(&mut test, space);
        self.prices.iter_mut().zip(&space.direction).for_each(|(price, slope)| *price += test.step * slope);
        self.objective += test.step * excess.abs();
        let Some(entering) = test.entering else { return false };
        let (solved, level) = match entering {
            Variable::Activity(row) => (self.inverse.solve(&[(row, -1.0)]), self.level(row)),
            Variable::Share(schedule) => {
                self.machine.column(&schedule, &mut space.entries);
                (self.inverse.solve(&space.entries), None)
            }
        };
        let change = excess / solved[position];
        self.values.iter_mut().zip(&solved).for_each(|(value, entry)| *value -= change * entry);
        self.values[position] = level.unwrap_or(0.0) + change;
        self.inverse.exchange(position, &solved);
        if let Variable::Activity(row) = entering {
            self.sides[row] = Side::Basic;
        }
        if let Variable::Activity(row) = std::mem::replace(&mut self.basis[position], entering) {
            self.sides[row] = if excess > 0.0 { Side::Upper } else { Side::Lower };
        }
        true
    }

    /// A row's price must keep the sign of its side.
    fn try_activities(&self, test: &mut RatioTest, direction: &[f64]) {
        for row in (0..self.machine.item_row(0)).filter(|row| self.sides[*row] != Side::Basic) {
            let ([lower, upper], sign) =
                (self.row_bounds(row), if self.sides[row] == Side::Lower { 1.0 } else { -1.0 });
            if lower < upper {
                test.consider(Variable::Activity(row), sign * self.prices[row], -sign * direction[row]);
            }
        }
    }

    /// No schedule may become cheaper than its item's price. One that is, at the longest step so far, shortens the step,
    /// until none is left (Dinkelbach, 1967).
    fn try_schedules(&self, test: &mut RatioTest, space: &mut Workspace) {
        space.move_prices(&self.prices, test.longest);
        for batch in self.machine.batches() {
            loop {
                space.recurse(self, &batch);
                let mut is_shorter = false;
                for item in batch.clone() {
                    if space.recursion.cost(item) < space.moved_prices[self.machine.item_row(item)] - 2.0 * OPTIMAL {
                        let schedule = self.machine.cheapest(item, &space.recursion);
                        let cost = self.machine.column(&schedule, &mut space.entries);
                        let product =
                            |vector: &[f64]| space.entries.iter().map(|(row, entry)| vector[*row] * entry).sum::<f64>();
                        is_shorter |= test.consider(
                            Variable::Share(schedule),
                            cost - product(&self.prices),
                            product(&space.direction),
                        );
                    }
                }
                if !is_shorter {
                    break;
                }
                space.move_prices(&self.prices, test.longest);
            }
        }
    }
}

/// How far the prices can move before some variable's reduced cost reaches 0.
struct RatioTest {
    /// With the tolerance, which among near ties favours the variable with the largest rate.
    longest: f64,
    step: f64,
    entering: Option<Variable>,
}

impl RatioTest {
    /// Whether this variable, whose reduced cost falls at `rate`, is the first so far to reach 0.
    fn consider(&mut self, variable: Variable, reduced_cost: f64, rate: f64) -> bool {
        let longest = (reduced_cost.max(0.0) + OPTIMAL) / rate;
        let is_first = rate > LEAST_PIVOT && longest < self.longest;
        if is_first {
            *self = Self { longest, step: reduced_cost.max(0.0) / rate, entering: Some(variable) };
        }
        is_first
    }
}
