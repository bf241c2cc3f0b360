//! The heuristic start: ways to find and improve a solution of one model, within a share of the time.

use super::anneal::anneal;

use super::dive::{dive, is_whole};
use super::regret::Regret;
use super::schedule::Schedule;
use crate::mip::{LiveLp, Model, SolveOptions, column};
use crate::planning::{MethodError, Search};
use crate::problems::lotsizing::LotSizing;
use crate::problems::lotsizing::formulations::Built;
use crate::problems::lotsizing::instance::{Item, Period, Plant};
use crate::support::grid::Grid;
use crate::support::random::Random;

/// The part of the time limit that the heuristic may take.
const TIME_SHARE: f64 = 0.5;
/// About as many free decisions as a solver searches in a second.
const SMALL_SEARCH: usize = 60;
/// Later nodes mostly serve a proof, which a heuristic does not need.
const SMALL_SEARCH_NODES: u64 = 100;

/// A column, and the value that it keeps.
type Kept = (usize, f64);

/// A setup, or a count of vehicles, which belongs to no item.
struct Decision {
    column: usize,
    item: Option<Item>,
    period: Period,
}

pub struct Start<'s, 'a> {
    pub search: &'s mut Search<'a, LotSizing>,
    built: &'s Built<'a>,
    /// The optimum of the model's relaxation.
    relaxed: Vec<f64>,
    deadline: f64,
    random: Random,
    /// A value for each column.
    pub best: Option<Vec<f64>>,
}

impl<'s, 'a> Start<'s, 'a> {
    pub fn new(search: &'s mut Search<'a, LotSizing>, built: &'s Built<'a>, relaxed: Vec<f64>) -> Self {
        let deadline = search.elapsed() + TIME_SHARE * search.remaining();
        Self { search, built, relaxed, deadline, random: Random::new(0, "annealing"), best: None }
    }

    pub fn seconds_left(&self) -> f64 {
        if self.search.finished() { 0.0 } else { (self.deadline - self.search.elapsed()).min(self.search.remaining()) }
    }

    pub fn dive(&mut self, relaxation: LiveLp) -> Result<(), MethodError> {
        let found = dive(&self.built.model, relaxation, self.relaxed.clone(), || self.seconds_left())?;
        self.best = found.filter(|values| self.search.offer((self.built.decode)(values)).is_ok());
        Ok(())
    }

    /// For one machine: cools from the rounded relaxation, and gives the setups their best lot sizes.
    pub fn anneal(&mut self) -> Result<(), MethodError> {
        let (instance, setups, seconds) = (self.search.instance, &self.built.setups, self.seconds_left());
        let mut values = self.relaxed.clone();
        let rounded = Schedule::new(instance, |item, period| values[column(setups[(item, Plant(0), period)])] > 0.5);
        if let Some(found) = anneal(instance, rounded, &mut self.random, seconds) {
            setups.iter().for_each(|((item, _, period), setup)| values[column(*setup)] = found[(item, period)].into());
            self.improve(&self.built.model.with_integers_fixed(&values), &self.search.solve_options(None))?;
        }
        Ok(())
    }

    /// How many setups and vehicles the relaxation leaves fractional.
    pub fn fractional(&self) -> usize {
        self.decisions().filter(|decision| !is_whole(self.relaxed[decision.column])).count()
    }

    /// Frees the setups of least regret: `breadth` times as many as the relaxation leaves fractional.
    pub fn search_doubtful(&mut self, regrets: &[Regret], breadth: f64) -> Result<(), MethodError> {
        let kept = regrets.get((breadth * self.fractional() as f64) as usize..).unwrap_or_default();
        // Otherwise the full search is no larger than this one.
        let objective = self.search.objective().unwrap_or(f64::INFINITY);
        if kept.first().is_some_and(|regret| regret.bound_otherwise < objective) {
            let choice = |regret: &Regret| (column(self.built.setups[regret.lot]), regret.set_up.into());
            self.search_with(&kept.iter().map(choice).collect::<Vec<_>>())?;
        }
        Ok(())
    }

    /// Keeps the decisions that are whole in the relaxation and the same in the best solution.
    pub fn search_near_relaxation(&mut self) -> Result<(), MethodError> {
        let agreed = |(at, value): &Kept| {
            is_whole(*value) && self.best.as_ref().is_none_or(|best| best[*at].round() == value.round())
        };
        let kept: Vec<Kept> =
            self.decisions().map(|Decision { column, .. }| (column, self.relaxed[column])).filter(agreed).collect();
        self.search_with(&kept).map(drop)
    }

    /// Fix-and-optimise: frees a few items or periods at a time, until a sweep of both gains nothing.
    pub fn sweep(&mut self) -> Result<(), MethodError> {
        let (instance, decisions) = (self.search.instance, self.decisions().count());

        let width = (SMALL_SEARCH * instance.periods / decisions).max(3);
        let group_size = (SMALL_SEARCH * instance.items.len() / decisions).max(2);
        let mut items: Vec<Item> = instance.items.all().collect();
        let mut improved = true;
        while std::mem::take(&mut improved) {
            self.random.shuffle(&mut items);
            for group in items.chunks(group_size).filter(|_| group_size < items.len()) {
                improved |= self.free(|decision| decision.item.is_some_and(|item| group.contains(&item)))?;
            }
            let firsts = (0..instance.periods.saturating_sub(width / 2)).step_by(width.div_ceil(2));
            for first in firsts.filter(|_| width < instance.periods) {
                improved |= self.free(|decision| (first..first + width).contains(&decision.period.0))?;
            }
        }
        Ok(())
    }

    fn decisions(&self) -> impl Iterator<Item = Decision> + use<'s> {
        let setups = self.built.setups.iter().map(|((item, _, period), setup)| (Some(item), period, setup));
        let vehicles =
            self.built.vehicles.iter().flat_map(Grid::iter).map(|((_, _, period), count)| (None, period, count));
        setups.chain(vehicles).map(|(item, period, variable)| Decision { column: column(*variable), item, period })
    }

    /// Searches over some decisions, with the rest as in the best solution.
    fn free(&mut self, is_free: impl Fn(&Decision) -> bool) -> Result<bool, MethodError> {
        let Some(best) = self.best.as_ref().filter(|_| self.seconds_left() > 0.0) else { return Ok(false) };
        let kept = self.decisions().filter(|decision| !is_free(decision));
        self.search_with(&kept.map(|decision| (decision.column, best[decision.column])).collect::<Vec<_>>())
    }

    fn search_with(&mut self, kept: &[Kept]) -> Result<bool, MethodError> {
        if self.seconds_left() <= 0.0 {
            return Ok(false);
        }
        let mut model = self.built.model.clone();
        kept.iter().for_each(|(at, value)| model.fix(*at, value.round()));
        let start = self.best.clone().filter(|best| kept.iter().all(|(at, value)| best[*at].round() == value.round()));
        let options = SolveOptions {
            seconds: self.seconds_left(),
            gap: self.search.limits.gap.min(1e-5),
            nodes: Some(SMALL_SEARCH_NODES),
            start: start.as_deref(),
            lean: true,
            ..SolveOptions::default()
        };
        self.improve(&model, &options)
    }

    /// Solves a restriction of the model, and says whether that found a better solution.
    fn improve(&mut self, model: &Model, options: &SolveOptions<'_>) -> Result<bool, MethodError> {
        let outcome = self.search.solve_restricted(model, options, &self.built.decode)?;
        let to_beat = self.best.as_ref().map(|best| model.objective(best)).map(|known| known - 1e-7 * known.abs());
        let better = outcome.objective.is_some_and(|found| to_beat.is_none_or(|to_beat| found < to_beat));
        if better {
            self.best = outcome.values;
        }
        Ok(better)
    }
}
