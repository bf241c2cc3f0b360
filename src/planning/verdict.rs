//! What a checker finds.

use crate::support::cell::Cell;
use indexmap::IndexMap;
use std::fmt;

/// Ten times the solvers' own tolerance, and relative for numbers above their unit.
const TOLERANCE: f64 = 1e-6;
/// However small a demand is, no more than this share of it may go unmet.
const UNMET_SHARE: f64 = 1e-3;
/// Below this share of the unit a demand is a spreadsheet's rounding.
const DUST: f64 = 1e-11;

#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    /// The rule's name, as the problem's page lists it.
    pub rule: &'static str,
    pub detail: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.rule, self.detail)
    }
}

/// How closely numbers of one kind must agree.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    /// The size below which the tolerance no longer shrinks.
    unit: f64,
}

impl Default for Tolerance {
    fn default() -> Self {
        Self { unit: 1.0 }
    }
}

impl Tolerance {
    /// For sums of an instance's own numbers, which carry no solver's rounding.
    pub const RELATIVE: Self = Self { unit: 0.0 };

    /// For numbers that are typically this large. It comes from the instance, so no plan can widen it.
    pub fn around(typical: f64) -> Self {
        if typical > 0.0 { Self { unit: typical.min(1.0) } } else { Self::default() }
    }

    /// For these numbers once they are multiplied by about `rate`.
    pub fn times(self, rate: f64) -> Self {
        Self::around(self.unit * rate)
    }

    /// For meeting `demand`, which may be far below the typical one.
    pub fn for_demand(self, demand: f64) -> Self {
        Self { unit: (UNMET_SHARE * demand).max(DUST * self.unit).min(TOLERANCE * self.unit) / TOLERANCE }
    }

    /// Whether an amount is more than rounding.
    pub fn notices(self, amount: f64) -> bool {
        !self.at_most(amount, 0.0)
    }

    /// An amount for a table, without the digits that are only rounding.
    pub fn cell(self, amount: f64) -> Cell {
        self.rounded(amount, 6).into()
    }

    /// Like `cell`, for an amount that is read back: a third keeps enough digits that sums of thirds still check.
    pub fn decision(self, amount: f64) -> Cell {
        let round = self.rounded(amount, 4);
        let is_round = round != 0.0 && round == self.rounded(amount, 7);
        Cell::from(if is_round { round } else { self.rounded(amount, 9) })
    }

    fn rounded(self, amount: f64, decimals: i32) -> f64 {
        let scale = 10_f64.powi((-self.unit.log10()).clamp(0.0, 290.0) as i32 + decimals);
        Some((amount * scale).round() / scale).filter(|rounded| rounded.is_finite()).unwrap_or(amount)
    }

    /// `value <= limit`, nearly. False for a NaN.
    pub fn at_most(self, value: f64, limit: f64) -> bool {
        value <= limit + TOLERANCE * limit.abs().max(self.unit)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Verdict {
    pub objective: f64,
    /// The objective's terms, such as `setup_cost`. Each is a column of the runs.
    pub costs: IndexMap<&'static str, f64>,
    /// Other figures of the plan, such as `capacity_use`. Each is a column too.
    pub measures: IndexMap<&'static str, f64>,
    pub violations: Vec<Violation>,
    /// For quantities, and so for `require_at_most` and `require_equal`.
    pub tolerance: Tolerance,
}

impl Verdict {
    /// For an instance whose quantities are typically this large.
    pub fn around(typical: f64) -> Self {
        Self { tolerance: Tolerance::around(typical), ..Self::default() }
    }

    pub fn is_feasible(&self) -> bool {
        self.violations.is_empty() && self.objective.is_finite()
    }

    /// Adds `amount` to a term and to the objective.
    pub fn charge(&mut self, term: &'static str, amount: f64) {
        *self.costs.entry(term).or_default() += amount;
        self.objective += amount;
    }

    /// Adds `amount` to a term that the objective subtracts: a cost, where it is a profit.
    pub fn deduct(&mut self, term: &'static str, amount: f64) {
        *self.costs.entry(term).or_default() += amount;
        self.objective -= amount;
    }

    pub fn measure(&mut self, name: &'static str, value: f64) {
        self.measures.insert(name, value);
    }

    pub fn require(&mut self, rule: &'static str, holds: bool, detail: impl FnOnce() -> String) {
        if !holds {
            self.violations.push(Violation { rule, detail: detail() });
        }
    }

    pub fn require_at_most(&mut self, rule: &'static str, value: f64, limit: f64, detail: impl FnOnce() -> String) {
        self.require(rule, self.tolerance.at_most(value, limit), detail);
    }

    pub fn require_equal(&mut self, rule: &'static str, value: f64, target: f64, detail: impl FnOnce() -> String) {
        self.require(rule, self.tolerance.at_most(value, target) && self.tolerance.at_most(target, value), detail);
    }

    /// `value <= limit`, within the tolerance for everyday numbers.
    pub fn at_most(value: f64, limit: f64) -> bool {
        Tolerance::default().at_most(value, limit)
    }

    #[cfg(test)]
    pub fn breaks(&self, rule: &str) -> bool {
        self.violations.iter().any(|violation| violation.rule == rule)
    }
}
