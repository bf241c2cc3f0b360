//! One change to an instance, as its user is told of it.

use super::Tolerance;
use indexmap::IndexMap;

/// More would bury the rest of the answer. Solving again after these changes names the others.
const MOST_LINES: usize = 50;
/// Of an amount that may be more than is needed, and of one that may not.
const ROUNDED_DIGITS: i32 = 6;
const EXACT_DIGITS: usize = 12;

#[derive(Clone, Debug)]
pub struct Change {
    /// Such as `raise the capacity of Saw`.
    action: String,
    /// Such as `by 12 in period 3`.
    extent: Option<String>,
}

impl Change {
    /// One that has no amount.
    pub fn new(action: String) -> Self {
        Self { action, extent: None }
    }

    /// For an upper limit, where a little more does no harm.
    pub fn raise(limit: String, amount: f64) -> Self {
        Self { action: format!("raise {limit}"), extent: Some(format!("by {}", rounded_up(amount))) }
    }

    /// Up or down by just this much, for a side of a balance or a value that must not pass 0.
    pub fn shift(value: String, amount: f64) -> Self {
        let verb = if amount > 0.0 { "raise" } else { "lower" };
        let size = with_digits(amount.abs(), EXACT_DIGITS);
        Self { action: format!("{verb} {value}"), extent: Some(format!("by {size}")) }
    }

    /// `period` counts from 0.
    pub fn in_period(self, period: usize) -> Self {
        Self { extent: self.extent.map(|extent| format!("{extent} in period {}", period + 1)), ..self }
    }
}

/// How far `used` passes `limit`, if by more than a solver's rounding.
pub fn overrun(used: f64, limit: f64, tolerance: Tolerance) -> Option<f64> {
    Some(used - limit).filter(|amount| tolerance.notices(*amount) && *amount > 1e-10 * limit.abs())
}

fn with_digits(amount: f64, digits: usize) -> f64 {
    format!("{amount:.*e}", digits - 1).parse().unwrap_or(amount)
}

fn rounded_up(amount: f64) -> f64 {
    // A solver gives 12.000000001 for 12.
    let noise = (1e-8 * amount).min(2e-8).max(1e-11 * amount);
    let step = 10_f64.powi(amount.log10().floor() as i32 + 1 - ROUNDED_DIGITS);
    with_digits(((amount - noise) / step).ceil() * step, EXACT_DIGITS)
}

/// A line for each thing to change, with all its periods.
pub fn describe(changes: Vec<Change>) -> Vec<String> {
    let mut extents = IndexMap::<String, Vec<String>>::new();
    changes.into_iter().for_each(|change| extents.entry(change.action).or_default().extend(change.extent));
    let line = |(action, extents): (&String, &Vec<String>)| {
        format!("to mend: {action} {}", extents.join(", ")).trim_end().to_owned()
    };
    let mut lines: Vec<String> = extents.iter().take(MOST_LINES).map(line).collect();
    if extents.len() > MOST_LINES {
        lines.push(format!(
            "to mend: {} more things, which solving again after these changes names",
            extents.len() - MOST_LINES
        ));
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_round_up_but_not_for_noise() {
        let amounts = [12.000_000_001, 11.999_999_999, 100.0 / 3.0, 1e-7 / 3.0, 1_234_561.0, 1000.0];
        assert_eq!(amounts.map(rounded_up), [12.0, 12.0, 33.3334, 3.33334e-8, 1_234_570.0, 1000.0]);
    }

    #[test]
    fn one_line_has_all_periods_of_a_limit() {
        let saw = |amount, period| Change::raise("the saw".to_owned(), amount).in_period(period);
        let changes = vec![saw(2.0, 0), Change::shift("the floor".to_owned(), -1.0 / 3.0), saw(0.5, 3)];
        let lines = [
            "to mend: raise the saw by 2 in period 1, by 0.5 in period 4",
            "to mend: lower the floor by 0.333333333333",
        ];
        assert_eq!(describe(changes), lines);
    }
}
