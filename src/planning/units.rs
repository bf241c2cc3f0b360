//! Other units for an instance whose numbers are extreme.
//!
//! The solvers' tolerances, and those of the methods, are absolute and suit everyday magnitudes. So a
//! method sees the instance in units that have them, and its plans are converted back and checked as
//! given. Every factor is a power of two, which changes no digit. An ordinary instance stays as it is.

pub use super::problem::Rescaled;
use super::{Problem, Tolerance};
use std::ops::RangeInclusive;

/// A limit counts as none once it is this many times all that could ever be asked of it.
const FAR: f64 = 1024.0;
/// Only a limit that never binds can grow to this, and solvers still take it for a number.
const LARGEST: f64 = 1e19;

/// The binary exponents of the least, the median and the greatest of some numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    least: i32,
    typical: i32,
    most: i32,
}

/// Where one kind of number should lie, in binary exponents.
struct Range {
    /// A typical number in this range needs no change, and any other moves to `target`.
    ordinary: RangeInclusive<i32>,
    target: i32,
    /// The least is raised to the start of this, unless that takes the greatest past its end.
    extremes: RangeInclusive<i32>,
    /// No outlier pushes the typical number below this.
    lowest_typical: i32,
}

const AMOUNTS: Range = Range { ordinary: -3..=17, target: 6, extremes: -12..=30, lowest_typical: -8 };
const COSTS: Range = Range { ordinary: -1..=30, target: 9, extremes: -4..=50, lowest_typical: -4 };
/// The greatest number stays below this exponent, unless the least needs the room.
const COMFORTABLE: i32 = 30;
/// A number this many binary digits below both 1 and the greatest is most likely a spreadsheet's rounding.
const ROUNDING: i32 = 37;
/// No units resolve a number this many binary digits below the typical one.
const DUST: i32 = 44;

impl Spread {
    /// Of the finite numbers other than 0, whatever their sign.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        const BIAS: i32 = 1023;
        let (mut counts, mut first, mut last) = ([0_u32; 2047], usize::MAX, 0);
        for value in values.into_iter().filter(|value| value.is_finite() && *value != 0.0) {
            let biased = (value.abs().to_bits() >> 52) as usize;
            counts[biased] += 1;
            (first, last) = (first.min(biased), last.max(biased));
        }
        Self::of_counts(counts.get(first..=last)?, first as i32 - BIAS)
    }

    /// `counts` has the numbers of each exponent from `first` to the greatest.
    fn of_counts(counts: &[u32], first: i32) -> Option<Self> {
        let most = first + counts.len() as i32 - 1;
        let present = || (first..).zip(counts).filter(|(_, count)| **count > 0);
        // Rounding in place of the zeros of a sparse table must not pass for the typical number.
        let real = || present().filter(|(exponent, _)| *exponent > -ROUNDING || *exponent > most - ROUNDING);
        let (half, mut seen) = (real().map(|(_, count)| count).sum::<u32>().div_ceil(2), 0);
        let (typical, _) = real().find(|(_, count)| {
            seen += **count;
            seen >= half
        })?;
        let (least, _) = present().find(|(exponent, _)| *exponent > typical - DUST)?;
        Some(Self { least, typical, most })
    }

    fn shift(self, range: &Range) -> i32 {
        let centred = if !range.ordinary.contains(&self.typical) { range.target - self.typical } else { 0 };
        let lowered = centred.min(COMFORTABLE - self.most);
        let within = lowered.max(range.extremes.start() - self.least).min(range.extremes.end() - self.most);
        within.max(range.lowest_typical - self.typical)
    }
}

fn power(exponent: i32) -> f64 {
    2_f64.powi(exponent.clamp(-1000, 1000))
}

/// About the median of the numbers other than 0, or 0.
pub fn typical(values: impl IntoIterator<Item = f64>) -> f64 {
    Spread::of(values).map_or(0.0, |spread| power(spread.typical))
}

/// The factor for quantities such as these demands.
pub fn quantity_factor(demands: impl IntoIterator<Item = f64>) -> f64 {
    Spread::of(demands).map_or(1.0, |spread| power(spread.shift(&AMOUNTS)))
}

/// The factor for hours, budgets and the like, of which a plan uses `typical` at a time.
pub fn usage_factor(typical: f64) -> f64 {
    Spread::of([typical]).map_or(1.0, |spread| power(spread.shift(&Range { ordinary: -3..=23, ..AMOUNTS })))
}

/// The factor for costs. `terms` has what each kind of cost typically comes to, for one setup or one
/// typical quantity, which is `quantity` in the new units.
pub fn cost_factor(terms: impl IntoIterator<Item = f64>, quantity: f64) -> f64 {
    let terms: Vec<f64> = terms.into_iter().filter(|term| term.is_finite() && *term != 0.0).map(f64::abs).collect();
    let most = terms.iter().copied().fold(0.0, f64::max);
    // Beside the greatest, a double cannot even hold the rest, whatever the plan.
    let exponents = terms.iter().filter(|term| **term > most * power(-64)).map(|term| term.log2().floor() as i32);
    let mut exponents: Vec<i32> = exponents.collect();
    exponents.sort_unstable();
    let (Some(&least), Some(&most)) = (exponents.first(), exponents.last()) else { return 1.0 };
    let spread = Spread { least, typical: exponents[(exponents.len() - 1) / 2], most };
    // A cost for each unit must stay well above the solvers' tolerance too.
    let floor = (quantity.max(1.0).log2() as i32 - 14).max(*COSTS.extremes.start());
    power(spread.shift(&Range { extremes: floor..=*COSTS.extremes.end(), ..COSTS }))
}

/// The costs of each kind, such as all holding costs.
type Kinds<'v> = Vec<Vec<&'v mut f64>>;

/// Edits a copy of an instance, and knows whether that changed anything.
#[derive(Default)]
pub struct Rescaling {
    changed: bool,
}

impl Rescaling {
    pub fn multiply<'v>(&mut self, factor: f64, values: impl IntoIterator<Item = &'v mut f64>) {
        if factor != 1.0 {
            self.changed = true;
            for value in values.into_iter().filter(|value| value.is_finite() && **value != 0.0) {
                *value = (*value * factor).clamp(-LARGEST, LARGEST);
            }
        }
    }

    /// Puts `instead` for the limits far above `reach`, which no sensible plan passes.
    pub fn replace_far<'v>(&mut self, reach: f64, instead: f64, limits: impl IntoIterator<Item = &'v mut f64>) {
        for limit in limits.into_iter().filter(|limit| limit.is_finite() && reach > 0.0 && **limit > FAR * reach) {
            (*limit, self.changed) = (instead, true);
        }
    }

    /// Clears the demands that the checker takes for rounding, which a formulation would set up for.
    pub fn clear_dust<'v>(&mut self, typical: f64, demands: impl IntoIterator<Item = &'v mut f64>) {
        let is_dust = |demand: f64| demand > 0.0 && Tolerance::around(typical).for_demand(demand).at_most(demand, 0.0);
        for demand in demands.into_iter().filter(|demand| is_dust(**demand)) {
            (*demand, self.changed) = (0.0, true);
        }
    }

    /// Rescales kinds of `fixed` costs, and kinds of `rates` on quantities that are typically `amount` and
    /// are multiplied by `quantity`. Returns the cost factor.
    pub fn costs(&mut self, fixed: Kinds<'_>, rates: Kinds<'_>, amount: f64, quantity: f64) -> f64 {
        self.costs_of_kinds(vec![(fixed, 1.0, 1.0), (rates, amount, quantity)], amount * quantity)
    }

    /// Likewise for costs on several things, each with its typical amount and its factor.
    pub fn costs_of_kinds(&mut self, groups: Vec<(Kinds<'_>, f64, f64)>, quantity: f64) -> f64 {
        let terms = groups.iter().flat_map(|(kinds, amount, _)| {
            kinds.iter().map(move |costs| amount * typical(costs.iter().map(|cost| **cost)))
        });
        let cost = cost_factor(terms, quantity);
        for (kinds, _, factor) in groups {
            self.multiply(cost / factor, kinds.into_iter().flatten());
        }
        cost
    }

    pub fn has_changed(&self) -> bool {
        self.changed
    }

    /// For an edit of another kind.
    pub fn note_change(&mut self, changed: bool) {
        self.changed |= changed;
    }

    pub fn finish<P: Problem>(
        self,
        instance: P::Instance,
        cost_factor: f64,
        convert: impl Fn(&mut P::Plan, i32) + 'static,
    ) -> Option<Rescaled<P>> {
        self.changed.then(|| Rescaled { instance, cost_factor, constant: 0.0, convert: Box::new(convert) })
    }
}

/// Converts a plan's amounts by `factor`, in the `direction` of `Rescaled::convert`.
pub fn convert<'v>(factor: f64, direction: i32, amounts: impl IntoIterator<Item = &'v mut f64>) {
    amounts.into_iter().for_each(|amount| *amount = if direction > 0 { *amount * factor } else { *amount / factor });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn everyday_numbers_keep_their_units() {
        assert_eq!(quantity_factor([0.0, 0.5, 120.0, 90_000.0]), 1.0);
        assert_eq!(quantity_factor([5.5e-17, 5.5e-17, 5.5e-17, 120.0]), 1.0);
        assert_eq!(cost_factor([900.0, 60.0, 0.0, 1e8], 100.0), 1.0);
        assert_eq!((usage_factor(1.0), usage_factor(0.0), quantity_factor([])), (1.0, 1.0, 1.0));
    }

    #[test]
    fn extreme_numbers_move_to_where_solvers_resolve_them() {
        for scale in [1e-290, 1e-9, 1e11] {
            assert!((32.0..256.0).contains(&(100.0 * scale * quantity_factor([100.0 * scale, 130.0 * scale]))));
        }
        assert!(1e-7 * quantity_factor([1e-7, 100.0, 130.0]) > 1e-4);
        assert!(1e-9 * cost_factor([1e-9, 40.0, 900.0], 100.0) > 0.01);
    }
}
