//! Shares a run's effort among rival steps by what each has lately gained.
//!
//! Effort is counted in the work units of `Search::spend`, not by the clock, so the same gains give the same turns.

use crate::planning::{Problem, Search};

/// The part of the remaining time that one turn may take, so that no step can starve those after it.
pub const LONGEST_TURN: f64 = 0.35;
/// A step that gains slowly has this weight, and the one that gains fastest has 1 more.
const LEAST_WEIGHT: f64 = 0.4;
/// That weight is halved once one part in this many of all the work has gone to the step without a gain.
const IMPATIENCE: f64 = 20.0;
/// How much of a step's rate of gain outlives its next turn.
const MEMORY: f64 = 0.6;
/// A rate that would close only this much of the gap in all the work so far earns little weight.
const SLOW_GAIN: f64 = 0.003;

/// A search tree's gains come in leaps, and only it can end a run, so it counts as this many steps.
pub const TREES_WEIGHT: f64 = 4.0;

/// The most that one turn may take by the clock.
pub fn turn_seconds<P: Problem>(search: &Search<'_, P>) -> f64 {
    LONGEST_TURN * search.remaining()
}

#[derive(Default)]
pub struct Shares {
    accounts: Vec<Account>,
}

#[derive(Default)]
struct Account {
    spent: f64,
    next_turn: f64,
    /// Fading sums over its turns.
    recent_gain: f64,
    recent_work: f64,
    /// The work since its last gain.
    idle: f64,
    /// How many more steps it counts as.
    favour: f64,
    is_closed: bool,
}

impl Account {
    fn rate(&self) -> f64 {
        if self.recent_work > 0.0 { self.recent_gain / self.recent_work } else { 0.0 }
    }
}

impl Shares {
    pub fn among(steps: usize) -> Self {
        Self { accounts: (0..steps).map(|_| Account::default()).collect() }
    }

    /// Adds a step, and returns its number. A step with a long first turn waits until the others have had as much.
    pub fn open(&mut self, first_turn: f64) -> usize {
        self.accounts.push(Account { next_turn: first_turn, ..Account::default() });
        self.accounts.len() - 1
    }

    /// Lets a step count as several, or as a part of one. One that counts as several may go long without a gain.
    pub fn favour(&mut self, step: usize, weight: f64) {
        self.accounts[step].favour = weight - 1.0;
    }

    /// Sets the work of a step's first turn, unless it has had that turn.
    pub fn expect(&mut self, step: usize, first_turn: f64) {
        if self.accounts[step].spent == 0.0 {
            self.accounts[step].next_turn = first_turn;
        }
    }

    pub fn is_open(&self, step: usize) -> bool {
        !self.accounts[step].is_closed
    }

    pub fn close(&mut self, step: usize) {
        self.accounts[step].is_closed = true;
    }

    /// The step that would be least ahead of its share after one more turn.
    pub fn next(&self) -> Option<usize> {
        let open = || self.accounts.iter().enumerate().filter(|(_, account)| !account.is_closed);
        let all_work: f64 = self.accounts.iter().map(|account| account.spent).sum();
        let fastest = open().map(|(_, account)| account.rate()).fold(SLOW_GAIN / all_work.max(1e-9), f64::max);
        let lead = |account: &Account| {
            let idle = if account.favour > 0.0 { 0.0 } else { account.idle / all_work.max(1e-9) };
            let patience = LEAST_WEIGHT / (1.0 + IMPATIENCE * idle);
            let weight = (1.0 + account.favour) * (patience + account.rate() / fastest);
            (account.spent + account.next_turn) / weight
        };
        open().min_by(|(_, one), (_, other)| lead(one).total_cmp(&lead(other))).map(|(step, _)| step)
    }

    /// Books a turn that took `work` and closed the part `gain` of the gap.
    pub fn book(&mut self, step: usize, work: f64, gain: f64) {
        // A turn without work must not come again for ever.
        let (account, work) = (&mut self.accounts[step], work.max(1e-5));
        // Many short turns fade the past no faster than one of their total length.
        let memory = MEMORY.powf((10.0 * work / (account.spent + work)).min(1.0));
        account.recent_gain = memory * account.recent_gain + gain;
        account.idle = if gain > 0.0 { 0.0 } else { account.idle + work };
        account.recent_work = memory * account.recent_work + work;
        (account.spent, account.next_turn) = (account.spent + work, work);
    }
}

/// Where a search stood before a turn.
pub struct Standing {
    work: f64,
    objective: Option<f64>,
    bound: Option<f64>,
}

impl Standing {
    pub fn of<P: Problem>(search: &Search<'_, P>) -> Self {
        Self { work: search.work(), objective: search.objective(), bound: search.bound() }
    }

    pub fn has_worked<P: Problem>(&self, search: &Search<'_, P>) -> bool {
        search.work() > self.work
    }

    /// Books what the search has spent and gained since.
    pub fn book<P: Problem>(&self, search: &Search<'_, P>, shares: &mut Shares, step: usize) {
        shares.book(step, search.work() - self.work, self.gain(search));
    }

    /// The part of the gap that has closed since. A first plan or bound counts as all of it.
    pub fn gain<P: Problem>(&self, search: &Search<'_, P>) -> f64 {
        let gap = (self.objective.unwrap_or(0.0) - self.bound.unwrap_or(0.0)).abs().max(1e-9);
        let closed = |before: Option<f64>, now: Option<f64>| match (before, now) {
            (Some(before), Some(now)) => (now - before).abs() / gap,
            (None, Some(_)) => 1.0,
            (_, None) => 0.0,
        };
        (closed(self.objective, search.objective()) + closed(self.bound, search.bound())).min(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The work that each step gets in 1000 turns, each step with the same work and gain in every turn.
    fn work_given(steps: &[(f64, f64)]) -> Vec<f64> {
        let mut shares = Shares::default();
        steps.iter().for_each(|(work, _)| _ = shares.open(*work));
        for _ in 0..1000 {
            let step = shares.next().unwrap();
            shares.book(step, steps[step].0, steps[step].1);
        }
        shares.accounts.iter().map(|account| account.spent).collect()
    }

    #[test]
    fn a_step_that_gains_gets_most_of_the_work_and_one_that_does_not_still_gets_some() {
        let given = work_given(&[(1.0, 0.0), (1.0, 0.01)]);
        assert!((6.0..15.0).contains(&(given[1] / given[0])), "{given:?}");
    }

    #[test]
    fn idle_steps_get_equal_work_however_long_their_turns() {
        let given = work_given(&[(1.0, 0.0), (20.0, 0.0), (1e6, 0.0)]);
        assert!((given[0] - given[1]).abs() <= 20.0 && given[2] == 0.0, "{given:?}");
    }
}
