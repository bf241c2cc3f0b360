//! What a checker finds.

use indexmap::IndexMap;
use std::fmt;

/// Ten times the solvers' own tolerance, and relative for numbers above 1.
const TOLERANCE: f64 = 1e-6;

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

#[derive(Clone, Debug, Default)]
pub struct Verdict {
    pub objective: f64,
    /// The objective's terms, such as `setup_cost`. Each is a column of the runs.
    pub costs: IndexMap<&'static str, f64>,
    /// Other figures of the plan, such as `capacity_use`. Each is a column too.
    pub measures: IndexMap<&'static str, f64>,
    pub violations: Vec<Violation>,
}

impl Verdict {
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
        self.require(rule, Self::at_most(value, limit), detail);
    }

    pub fn require_equal(&mut self, rule: &'static str, value: f64, target: f64, detail: impl FnOnce() -> String) {
        self.require(rule, Self::at_most(value, target) && Self::at_most(target, value), detail);
    }

    /// `value <= limit`, within the checkers' tolerance. False for a NaN.
    pub fn at_most(value: f64, limit: f64) -> bool {
        value <= limit + TOLERANCE * limit.abs().max(1.0)
    }

    #[cfg(test)]
    pub fn breaks(&self, rule: &str) -> bool {
        self.violations.iter().any(|violation| violation.rule == rule)
    }
}
