//! The volume algorithm (Barahona and Anbil, 2000), which climbs a Lagrangian bound. It steps along an average of
//! subgradients, and the same average of decisions estimates the relaxation's solution.

use super::portfolio::Turn;
use crate::planning::{Problem, Search};

/// Coarse averages move fast, and fine ones end within about 0.02% of the best bound. Each proves its own.
const AT_THE_ROOT: [Effort; 4] = [
    Effort { iterations: 20, blend: 0.1, patience: 20 },
    Effort { iterations: 230, blend: 0.1, patience: 20 },
    Effort { iterations: 250, blend: 0.05, patience: 20 },
    Effort { iterations: 700, blend: 0.02, patience: 20 },
];
/// A climb that goes on for as long as it gains does so in turns of these efforts.
const COARSE_TURN: Effort = Effort { iterations: 100, blend: 0.07, patience: 20 };
const FINE_TURN: Effort = Effort { iterations: 100, blend: 0.02, patience: 20 };
const AFTER_FIXING: Effort = Effort { iterations: 40, blend: 0.1, patience: 10 };
const AFTER_MUCH_FIXING: Effort = Effort { iterations: 300, blend: 0.07, patience: 15 };
/// The first steps aim at this share of a plan's cost, and a climb is over once they aim at less than the other.
const FIRST_STRIDE: f64 = 0.002;
const LAST_STRIDE: f64 = 1e-5;
/// A climb from known prices takes strides this much shorter.
const SECOND_CLIMB: f64 = 0.3;
/// Relative to the bound, between one stall and the next.
const LEAST_RISE: f64 = 2e-5;
/// The stride's change after a step that raises the bound, and after a run of steps that do not.
const GROWTH: f64 = 1.1;
const DECAY: f64 = 0.66;
/// Decisions that the relaxation takes at least this far, or this far from whole, count as decided.
const DECIDED: f64 = 0.1;
/// Each step of a dive fixes one in this many undecided decisions.
const BATCH: usize = 20;
const WORK_A_PRICE: f64 = 7e-9;

/// Yes-or-no decisions that a search has fixed.
pub type Fixings = [Option<bool>];

/// A minimisation whose hard constraints are priced. Any prices within their ranges give a bound.
pub trait Relaxation {
    fn ranges(&self) -> &[Range];

    /// The bound at these prices, which is infinite if no plan keeps to the fixings. Writes how far each priced
    /// constraint is violated.
    fn evaluate(&mut self, fixings: &Fixings, prices: &[f64], violations: &mut [f64]) -> f64;

    /// Of the latest evaluation: each decision from 0 to 1, and the work that it took.
    fn decisions(&self) -> &[f64];
    fn work(&self) -> f64;

    fn adapt_weights(&mut self, _violations: &[f64]) {}

    /// Fixes, as the latest evaluation has them, the decisions whose reversal would raise its bound by over `room`.
    fn fix_by_reduced_cost(&self, _fixings: &mut Fixings, _room: f64) {}
}

/// How one price may move.
#[derive(Clone, Copy)]
pub struct Range {
    pub least: f64,
    pub most: f64,
    /// Turns a violation into a change of price, so that large and small quantities move in proportion.
    pub weight: f64,
}

/// How one climb proceeds.
#[derive(Clone, Copy)]
pub struct Effort {
    pub iterations: usize,
    /// The newest subgradient's share of the average.
    pub blend: f64,
    /// The stride shrinks after this many steps that fail to raise the bound.
    pub patience: usize,
}

/// A point of the ascent, from which a climb with more fixed decisions can carry on.
#[derive(Clone)]
pub struct Ascent {
    pub bound: f64,
    /// How far each decision is taken, from 0 to 1.
    pub levels: Vec<f64>,
    pub prices: Vec<f64>,
    /// The rise of the bound that a step aims at.
    pub stride: f64,
    direction: Vec<f64>,
    /// About what a plan costs.
    typical_cost: f64,
    /// The bound when the stride last ran out.
    last_stall: f64,
}

impl Ascent {
    /// Starts with nothing fixed. `typical_cost` is that of some plan, feasible or not.
    pub fn new(relaxation: &mut impl Relaxation, prices: Vec<f64>, typical_cost: f64) -> Self {
        let (free, mut direction) = (vec![None; relaxation.decisions().len()], vec![0.0; prices.len()]);
        let bound = relaxation.evaluate(&free, &prices, &mut direction);
        let (levels, stride) = (relaxation.decisions().to_vec(), FIRST_STRIDE * typical_cost);
        Self { bound, levels, prices, stride, direction, typical_cost, last_stall: f64::NEG_INFINITY }
    }

    /// Goes on from these prices, after the relaxation has changed.
    pub fn anew(&self, relaxation: &mut impl Relaxation) -> Self {
        Self::new(relaxation, self.prices.clone(), SECOND_CLIMB * self.typical_cost)
    }

    /// Climbs most of the way, and proves the bound.
    pub fn root<P: Problem>(&mut self, search: &mut Search<'_, P>, relaxation: &mut impl Relaxation) {
        AT_THE_ROOT.into_iter().for_each(|effort| self.climb_and_prove(search, relaxation, effort));
    }

    /// One turn of a long climb.
    pub fn advance<P: Problem>(&mut self, search: &mut Search<'_, P>, relaxation: &mut impl Relaxation) -> Turn {
        let is_coarse = self.stride > 0.05 * FIRST_STRIDE * self.typical_cost;
        let effort = if is_coarse { COARSE_TURN } else { FINE_TURN };
        let before = self.stride;
        self.climb_and_prove(search, relaxation, effort);
        if self.stride >= LAST_STRIDE * self.typical_cost && (self.stride != before || search.finished()) {
            return Turn::Again;
        }
        // Short steps can stall far from the top, so long ones get another chance while that helps.
        let has_risen = self.bound - self.last_stall > LEAST_RISE * self.bound.abs();
        (self.last_stall, self.stride) = (self.bound, FIRST_STRIDE / 3.0 * self.typical_cost);
        if has_risen { Turn::Again } else { Turn::Exhausted }
    }

    fn climb_and_prove<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        relaxation: &mut impl Relaxation,
        effort: Effort,
    ) {
        // On an infeasible instance the bound rises without end.
        let enough = search.objective().unwrap_or(1e4 * self.typical_cost);
        self.climb(search, relaxation, &vec![None; self.levels.len()], effort, enough);
        search.prove(self.bound.min(enough).max(0.0));
    }

    /// Relax-and-fix: takes the decisions that the relaxation takes furthest, and climbs again, until it leaves none
    /// undecided. Returns those taken.
    pub fn dive<P: Problem>(
        &self,
        search: &mut Search<'_, P>,
        relaxation: &mut impl Relaxation,
        mut fixings: Vec<Option<bool>>,
    ) -> Vec<bool> {
        let mut ascent = self.clone();
        loop {
            let level = |decision: &usize| ascent.levels[*decision];
            let mut wanted: Vec<_> =
                (0..fixings.len()).filter(|at| fixings[*at].is_none() && level(at) > DECIDED).collect();
            wanted.sort_by(|one, other| level(other).total_cmp(&level(one)));
            let sure = wanted.partition_point(|decision| level(decision) > 1.0 - DECIDED);
            let undecided = wanted.len() - sure;
            wanted[..sure + undecided.div_ceil(BATCH)].iter().for_each(|decision| fixings[*decision] = Some(true));
            if undecided == 0 || search.finished() {
                let is_taken = |(fixed, level): (&Option<bool>, &f64)| fixed.unwrap_or(*level > 0.4);
                return fixings.iter().zip(&ascent.levels).map(is_taken).collect();
            }
            ascent.follow(search, relaxation, &fixings);
        }
    }

    /// A short climb after more decisions have been fixed.
    pub fn follow<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        relaxation: &mut impl Relaxation,
        fixings: &Fixings,
    ) {
        let enough = 2.0 * search.objective().unwrap_or(f64::INFINITY);
        self.stride = 1e-4 * self.typical_cost;
        self.climb(search, relaxation, fixings, AFTER_FIXING, enough);
    }

    /// A longer one, which ends once the bound shows that no plan with these fixings costs less than `cost`.
    pub fn follow_far<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        relaxation: &mut impl Relaxation,
        fixings: &Fixings,
        cost: f64,
    ) {
        self.stride = FIRST_STRIDE / 2.0 * self.typical_cost;
        self.climb(search, relaxation, fixings, AFTER_MUCH_FIXING, cost);
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.prices[..]) + size_of_val(&self.levels[..])
    }

    /// Stops once the bound reaches `enough`. Below that, it leaves the relaxation evaluated at the best prices.
    pub fn climb<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        relaxation: &mut impl Relaxation,
        fixings: &Fixings,
        effort: Effort,
        enough: f64,
    ) {
        let (mut trial, mut violations) = (self.prices.clone(), self.direction.clone());
        self.bound = relaxation.evaluate(fixings, &self.prices, &mut violations);
        let mut failures = 0;
        for _ in 0..effort.iterations {
            search.spend(relaxation.work() + WORK_A_PRICE * trial.len() as f64);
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
                trial.iter_mut().zip(&self.direction).zip(&self.prices).zip(relaxation.ranges())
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
    fn blend(&mut self, relaxation: &impl Relaxation, violations: &[f64], share: f64) -> f64 {
        // An average left to decay would reach subnormal numbers, which are a hundred times slower.
        let blend = |mean: &mut f64, latest: f64| {
            let blended = *mean + share * (latest - *mean);
            *mean = if blended.abs() < 1e-30 { 0.0 } else { blended };
        };
        self.levels.iter_mut().zip(relaxation.decisions()).for_each(|(mean, latest)| blend(mean, *latest));
        let mut length = 0.0;
        for (((slope, violation), price), range) in
            self.direction.iter_mut().zip(violations).zip(&self.prices).zip(relaxation.ranges())
        {
            blend(slope, *violation);
            let is_free = ((*slope > 0.0) & (*price < range.most)) | ((*slope < 0.0) & (*price > range.least));
            length += f64::from(is_free) * range.weight * *slope * *slope;
        }
        length
    }
}
