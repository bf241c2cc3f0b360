//! The volume algorithm (Barahona and Anbil, 2000) on the multi-commodity relaxation. It steps along an average
//! of subgradients, and the same average of setups estimates the linear programme's solution.

use super::Run;
use super::commodities::Commodities;
use crate::problems::multistage::formulations::window::{ByStep, Fixings};

/// Coarse averages move fast, and fine ones end within about 0.02% of the linear programme.
const AT_THE_ROOT: [Effort; 3] = [
    Effort { iterations: 250, blend: 0.1, patience: 20 },
    Effort { iterations: 250, blend: 0.05, patience: 20 },
    Effort { iterations: 700, blend: 0.02, patience: 20 },
];
/// The first steps aim at this share of a plan's cost.
const FIRST_STRIDE: f64 = 0.002;
/// The stride's change after a step that raises the bound, and after a run of steps that do not.
const GROWTH: f64 = 1.1;
const DECAY: f64 = 0.66;

/// How one climb proceeds.
#[derive(Clone, Copy)]
pub struct Effort {
    pub iterations: usize,
    /// The newest subgradient's share of the average.
    pub blend: f64,
    /// The stride shrinks after this many steps that fail to raise the bound.
    pub patience: usize,
}

/// A point of the ascent, from which a climb with more fixed setups can carry on.
#[derive(Clone)]
pub struct Ascent {
    pub bound: f64,
    /// How far each setup is made, from 0 to 1.
    pub setups: ByStep,
    /// The rise of the bound that a step aims at.
    stride: f64,
    prices: Vec<f64>,
    direction: Vec<f64>,
}

impl Ascent {
    /// Climbs with nothing fixed, and proves the bound. `typical_cost` is that of some plan, feasible or not.
    pub fn root(search: &mut Run<'_>, relaxation: &mut Commodities<'_>, free: &Fixings, typical_cost: f64) -> Self {
        let (prices, mut direction) = (relaxation.first_prices(), vec![0.0; relaxation.ranges.len()]);
        let bound = relaxation.evaluate(free, &prices, &mut direction);
        let stride = FIRST_STRIDE * search.objective().unwrap_or(typical_cost);
        let mut ascent = Self { bound, prices, setups: relaxation.setups.clone(), direction, stride };
        // On an infeasible instance the bound rises without end.
        let enough = search.objective().unwrap_or(100.0 * typical_cost);
        for effort in AT_THE_ROOT {
            ascent.climb(search, relaxation, free, effort, enough);
            search.prove(ascent.bound.min(enough).max(0.0));
        }
        ascent
    }

    pub fn aim(&mut self, stride: f64) {
        self.stride = stride;
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.prices[..])
    }

    /// Stops once the bound reaches `enough`. Below that, it leaves the relaxation evaluated at the best prices.
    pub fn climb(
        &mut self,
        search: &Run<'_>,
        relaxation: &mut Commodities<'_>,
        fixings: &Fixings,
        effort: Effort,
        enough: f64,
    ) {
        let (mut trial, mut violations) = (self.prices.clone(), self.direction.clone());
        self.bound = relaxation.evaluate(fixings, &self.prices, &mut violations);
        let mut failures = 0;
        for _ in 0..effort.iterations {
            if self.bound >= enough {
                return;
            }
            relaxation.adapt_weights(&violations);
            let length = self.blend(relaxation, &violations, effort.blend);
            if length < 1e-18 || search.finished() {
                break;
            }
            let step = self.stride / length;
            for (((trial, slope), price), range) in
                trial.iter_mut().zip(&self.direction).zip(&self.prices).zip(&relaxation.ranges)
            {
                *trial = (price + step * range.weight * slope).max(range.least).min(range.most);
            }
            let bound = relaxation.evaluate(fixings, &trial, &mut violations);
            if bound > self.bound {
                (self.bound, failures) = (bound, 0);
                std::mem::swap(&mut self.prices, &mut trial);
                self.stride *= GROWTH;
            } else {
                failures += 1;
                self.stride *= if failures % effort.patience == 0 { DECAY } else { 1.0 };
            }
        }
        relaxation.evaluate(fixings, &self.prices, &mut violations);
    }

    /// Takes the latest evaluation into the averages. Returns the direction's weighted squared length over the
    /// prices that can follow it.
    fn blend(&mut self, relaxation: &Commodities<'_>, violations: &[f64], share: f64) -> f64 {
        for (component, latest) in relaxation.setups.iter() {
            self.setups[component].iter_mut().zip(latest).for_each(|(mean, latest)| *mean += share * (latest - *mean));
        }
        let mut length = 0.0;
        for (((slope, violation), price), range) in
            self.direction.iter_mut().zip(violations).zip(&self.prices).zip(&relaxation.ranges)
        {
            *slope += share * (violation - *slope);
            // An average left to decay would reach subnormal numbers, which are a hundred times slower.
            *slope = if slope.abs() < 1e-30 { 0.0 } else { *slope };
            let is_free = ((*slope > 0.0) & (*price < range.most)) | ((*slope < 0.0) & (*price > range.least));
            length += f64::from(is_free) * range.weight * *slope * *slope;
        }
        length
    }
}
