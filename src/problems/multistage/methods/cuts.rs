//! The V1, V2 and V3 cuts of section 2.2 on the installation-stock model, separated as in section 2.3.
//!
//! V1 for a component, a last step q and a set S of steps up to q:
//! `sum over S of x(t) + sum over the rest of D(t..q) y(t) >= D(1..q) - E(0)`.
//! V3 adds to a component's stock after q, which is not negative, a V1 of each successor times its units. V2 is
//! V3 with one set for all successors.

use crate::mip::{Row, column};
use crate::problems::multistage::formulations::{Echelon, Formulated, Link, Window};
use crate::problems::multistage::instance::Component;
use good_lp::{Expression, constraint};

/// A cut must be violated by this share of its echelon demand: ten times the solvers' tolerance.
const LEAST_VIOLATION: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    V1,
    V2,
    V3,
}

pub struct Separator<'a> {
    pub window: &'a Window,
    pub echelon: &'a Echelon,
    pub formulated: &'a Formulated,
    /// The thesis's restrictions: q is neither the first step nor the last, and S holds the first step.
    pub as_printed: bool,
}

/// A cut's left side less its right side: a constant, and terms by variable.
#[derive(Default)]
struct Cut {
    constant: f64,
    terms: Vec<(good_lp::Variable, f64)>,
}

impl Cut {
    fn row(&self) -> Row {
        let left: Expression = self.terms.iter().map(|(variable, factor)| *factor * *variable).sum();
        Row::lowered("cut", (), &constraint!(left + self.constant >= 0))
    }
}

impl Separator<'_> {
    /// The cut that `values` violates most, as a share of the component's echelon demand up to q.
    pub fn most_violated(&self, family: Family, values: &[f64]) -> Option<Row> {
        self.violated(family, values).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cut)| cut.row())
    }

    /// The most violated cut for each component and q.
    pub fn all_violated(&self, family: Family, values: &[f64]) -> Vec<Row> {
        self.violated(family, values).map(|(_, cut)| cut.row()).collect()
    }

    fn violated(&self, family: Family, values: &[f64]) -> impl Iterator<Item = (f64, Cut)> {
        let margin = usize::from(self.as_printed);
        let cells = self.window.cells().filter(move |(_, last)| (margin..self.window.steps - margin).contains(last));
        cells.filter_map(move |(component, last)| {
            let demand: f64 = self.echelon.demand[component][..=last].iter().sum();
            let cut = self.tightest(family, component, last, values);
            let terms = cut.terms.iter().map(|(variable, factor)| factor * values[column(*variable)]);
            let violation = -(cut.constant + terms.sum::<f64>()) / demand.max(1.0);
            (violation > LEAST_VIOLATION).then_some((violation, cut))
        })
    }

    fn tightest(&self, family: Family, component: Component, last: usize, values: &[f64]) -> Cut {
        let mut cut = Cut::default();
        let successors = &self.window.items[component].successors;
        match family {
            Family::V1 => self.add_v1(&mut cut, &[Link { other: component, units: 1.0, shift: 0 }], last, values),
            Family::V2 => self.add_v1(&mut cut, successors, last, values),
            Family::V3 => successors.chunks(1).for_each(|one| self.add_v1(&mut cut, one, last, values)),
        }
        if family != Family::V1 {
            cut.terms.push((self.formulated.stock[component][last], 1.0));
        }
        cut
    }

    /// Adds the V1 of each link's component, times its units, all with the one set S that is tightest at `values`.
    /// S leaves out at least one step.
    fn add_v1(&self, cut: &mut Cut, links: &[Link], last: usize, values: &[f64]) {
        let Formulated { lot, setup, .. } = self.formulated;
        let ahead = |link: &Link| {
            let demands = self.echelon.demand[link.other][..=last].iter().enumerate().rev();
            demands.scan(0.0, |ahead, (step, demand)| {
                *ahead += demand;
                Some((step, *ahead))
            })
        };
        // What taking each step out of S gains.
        let mut gain = vec![0.0; last + 1];
        for link in links {
            for (step, ahead) in ahead(link) {
                gain[step] += link.units
                    * (values[column(lot[link.other][step])] - ahead * values[column(setup[link.other][step])]);
            }
        }
        let first = usize::from(self.as_printed);
        let surely_out = (first..=last).max_by(|a, b| gain[*a].total_cmp(&gain[*b]));
        for link in links {
            cut.constant += link.units * self.echelon.opening[link.other];
            for (step, ahead) in ahead(link) {
                let is_out = step >= first && (gain[step] >= 0.0 || Some(step) == surely_out);
                let (variables, units) = if is_out { (setup, link.units * ahead) } else { (lot, link.units) };
                cut.terms.push((variables[link.other][step], units));
                cut.constant -= link.units * self.echelon.demand[link.other][step];
            }
        }
    }
}
