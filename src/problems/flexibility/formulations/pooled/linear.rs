//! A linear expression over column numbers. Cuts are written too often to go through good_lp's hash maps.

use crate::algorithms::branch_and_cut::Terms;
use crate::mip::{Name, Row};

#[derive(Clone, Default)]
pub struct Linear {
    pub constant: f64,
    pub terms: Terms,
}

impl Linear {
    pub fn of(column: usize) -> Self {
        Self { constant: 0.0, terms: vec![(column, 1.0)] }
    }

    pub fn plus(mut self, weight: f64, other: &Self) -> Self {
        self.add(weight, other);
        self
    }

    pub fn add(&mut self, weight: f64, other: &Self) {
        self.constant += weight * other.constant;
        self.terms.extend(other.terms.iter().map(|(column, entry)| (*column, weight * entry)));
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.constant + self.terms.iter().map(|(column, entry)| entry * values[*column]).sum::<f64>()
    }

    pub fn at_most(mut self, family: &'static str, most: f64) -> Row {
        self.terms.sort_unstable_by_key(|(column, _)| *column);
        self.terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            kept.1 += if is_same { next.1 } else { 0.0 };
            is_same
        });
        self.terms.retain(|(_, entry)| *entry != 0.0);
        self.terms.shrink_to_fit();
        Row {
            name: Name::indexed(family, &[]),
            lower: f64::NEG_INFINITY,
            upper: most - self.constant,
            terms: self.terms,
        }
    }

    pub fn at_least(&self, family: &'static str, least: f64) -> Row {
        Self::default().plus(-1.0, self).at_most(family, -least)
    }
}
