//! The two long climbs for a bound: the multi-commodity relaxation under tight capacity, and the echelon relaxation
//! where the structure has too many paths for that.

use super::Run;
use super::commodities::Commodities;
use crate::algorithms::portfolio::Turn;
use crate::algorithms::volume::Ascent;
use crate::problems::multistage::formulations::{Setting, Window};
use crate::problems::multistage::methods::lagrangian::{Lagrangian, Prices};
use crate::problems::multistage::methods::linear::Bound;

/// The echelon relaxation's turns take twice as many subgradient steps each, from the first number to the last.
const FIRST_ITERATIONS: usize = 100;
const LAST_ITERATIONS: usize = 3200;
const WORK_A_SETUP: f64 = 1.2e-7;

/// Climbs with the slots priced for as long as that gains, and then with each slot as a knapsack.
pub struct CapacityBound<'w> {
    relaxation: Commodities<'w>,
    ascent: Ascent,
    is_tight: bool,
}

impl<'w> CapacityBound<'w> {
    /// Where capacity is tight its prices climb very slowly, so those of a linear programme are the better start.
    pub fn new(mut relaxation: Commodities<'w>, mut ascent: Ascent, slot_prices: Option<&[f64]>) -> Self {
        if let Some(slot_prices) = slot_prices {
            relaxation.set_slot_prices(&mut ascent.prices, slot_prices);
            ascent = ascent.anew(&mut relaxation);
        }
        Self { relaxation, ascent, is_tight: false }
    }

    pub fn advance(&mut self, search: &mut Run<'_>) -> Turn {
        if self.ascent.advance(search, &mut self.relaxation) == Turn::Again {
            return Turn::Again;
        }
        if std::mem::replace(&mut self.is_tight, true) || !self.relaxation.tighten() {
            return Turn::Exhausted;
        }
        self.ascent = self.ascent.anew(&mut self.relaxation);
        Turn::Again
    }
}

pub struct EchelonBound<'w> {
    window: &'w Window,
    lagrangian: Lagrangian<'w>,
    prices: Prices,
    iterations: usize,
}

impl<'w> EchelonBound<'w> {
    pub fn new(setting: &'w Setting) -> Self {
        let lagrangian = Lagrangian::new(setting);
        Self { window: &setting.window, prices: lagrangian.zero_prices(), lagrangian, iterations: FIRST_ITERATIONS }
    }

    pub fn advance(&mut self, search: &mut Run<'_>) -> Turn {
        let free = self.window.filled(None);
        if let Bound::AtLeast(bound) = self.lagrangian.bound(search, &free, &mut self.prices, self.iterations) {
            search.prove(bound);
        }
        search.spend(WORK_A_SETUP * (self.iterations * self.window.cells().count()) as f64);
        self.iterations *= 2;
        if self.iterations > LAST_ITERATIONS { Turn::Exhausted } else { Turn::Again }
    }
}
