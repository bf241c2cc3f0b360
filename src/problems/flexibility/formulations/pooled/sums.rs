//! The sums to branch on.
//!
//! Forbidding one guest in one period changes little, since the next period or another host does nearly as well. So the
//! branches are on counts over many periods: how many guests there are in all, how many an item has, and by when.

use super::{Linear, Pooled};
use crate::algorithms::branch_and_cut::{FRACTIONAL, Sum, Terms};
use crate::problems::flexibility::instance::Period;

fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}

impl Pooled<'_> {
    pub(super) fn list_families(&self) -> Vec<Vec<Terms>> {
        let mut families: Vec<Vec<Terms>> = Vec::new();
        let mut add = |count: &dyn Fn(Period) -> Linear| {
            families.push(self.pool.periods().map(|period| count(period).terms).collect());
        };
        add(&|period| self.over_items(|item| self.setups_as_guest((item, period))));
        add(&|period| self.over_items(|item| Linear::of(self.nodes[(item, period)].skipped)));
        add(&|period| self.over_items(|item| Linear::of(self.nodes[(item, period)].lodging)));
        for item in self.pool.items() {
            let guests = |period| self.over_items(|guest| self.visit(guest, item, period));
            add(&|period| self.hosted((item, period)).plus(1.0, &self.setups_as_guest((item, period))));
            add(&|period| guests(period).plus(-1.0, &self.hosted((item, period))));
            add(&|period| Linear::of(self.nodes[(item, period)].skipped));
            add(&|period| Linear::of(self.nodes[(item, period)].lodging));
            add(&|period| Linear::of(self.nodes[(item, period)].extra));
            for host in self.pool.items().filter(|host| *host != item) {
                add(&|period| self.visit(item, host, period));
            }
        }
        families.extend(self.links.iter().flat_map(|links| links.columns()).map(|column| vec![vec![(column, 1.0)]]));
        families
    }

    /// Of each family: its sum over all periods, and its most fractional one up to or from some period.
    pub(super) fn most_fractional_sums(&self, values: &[f64]) -> Vec<Sum> {
        let (mut sums, mut running) = (Vec::new(), Vec::new());
        for (number, family) in self.families.iter().enumerate() {
            let mut total = 0.0;
            running.clear();
            for terms in family {
                total += terms.iter().map(|(column, entry)| entry * values[*column]).sum::<f64>();
                running.push(total);
            }
            let whole = Sum { family: 2 * number, range: (0, family.len()), value: total };
            let parts = (1..family.len())
                .flat_map(|end| [((0, end), running[end - 1]), ((end, family.len()), total - running[end - 1])]);
            let part = parts
                .filter(|(_, value)| (value - total).abs() > FRACTIONAL)
                .max_by(|one, other| fraction(one.1).total_cmp(&fraction(other.1)))
                .map(|(range, value)| Sum { family: 2 * number + 1, range, value });
            sums.extend([Some(whole), part].into_iter().flatten().filter(|sum| fraction(sum.value) > FRACTIONAL));
        }
        sums
    }
}
