//! Plans from fixed setups: relax-and-fix builds one, and fix-and-optimise improves one.

use super::Run;
use super::commodities::Commodities;
use super::volume::{Ascent, Effort};
use crate::mip::{Outcome, SolveOptions, column};
use crate::planning::MethodError;
use crate::problems::multistage::formulations::facility_location;
use crate::problems::multistage::formulations::requirements::Requirements;
use crate::problems::multistage::formulations::window::{ByStep, Fixings, Window};
use crate::problems::multistage::instance::Component;
use crate::support::random::Random;

/// Setups that the relaxation makes at least this far, or this far from whole, count as decided.
const DECIDED: f64 = 0.1;
/// Each step of relax-and-fix fixes one in this many undecided setups.
const BATCH: usize = 20;
const AFTER_FIXING: Effort = Effort { iterations: 40, blend: 0.1, patience: 10 };

/// The setups that one fix-and-optimise step frees, and its node limit: a solve then takes a fraction of a second.
const FREED_SETUPS: usize = 36;
const NODES: u64 = 50;
/// Fix-and-optimise hands over after this many steps in a row that gain nothing.
const PATIENCE: usize = 2;

/// Fixes on the setups that the relaxation makes furthest, and solves it again, until it leaves none undecided.
pub fn relax_and_fix(
    search: &Run<'_>,
    window: &Window,
    relaxation: &mut Commodities<'_>,
    root: &Ascent,
) -> ByStep<bool> {
    let (mut fixings, mut ascent) = (window.filled(None), root.clone());
    loop {
        let level = |(component, step): &(Component, usize)| ascent.setups[*component][*step];
        let mut wanted: Vec<_> =
            window.cells().filter(|cell| fixings[cell.0][cell.1].is_none() && level(cell) > DECIDED).collect();
        wanted.sort_by(|a, b| level(b).total_cmp(&level(a)));
        let sure = wanted.partition_point(|cell| level(cell) > 1.0 - DECIDED);
        let undecided = wanted.len() - sure;
        for &(component, step) in &wanted[..sure + undecided.div_ceil(BATCH)] {
            fixings[component][step] = Some(true);
        }
        if undecided == 0 || search.finished() {
            return window.by_step(|component, step| fixings[component][step].is_some());
        }
        let enough = search.objective().unwrap_or(f64::INFINITY);
        ascent.aim(1e-4 * root.bound.abs());
        ascent.climb(search, relaxation, &fixings, AFTER_FIXING, 2.0 * enough);
    }
}

/// Hands the solver the facility-location model with some setups fixed.
pub struct Restrictions<'a> {
    window: &'a Window,
    requirements: &'a Requirements,
    random: Random,
}

impl<'a> Restrictions<'a> {
    pub fn new(window: &'a Window, requirements: &'a Requirements) -> Self {
        Self { window, requirements, random: Random::new(0, "fix-and-optimise") }
    }

    /// The outcome's bound holds for these fixings only.
    pub fn solve(
        &self,
        search: &mut Run<'_>,
        fixings: &Fixings,
        start: Option<&ByStep>,
        nodes: Option<u64>,
    ) -> Result<Outcome, MethodError> {
        let window = self.window;
        let mut formulated =
            facility_location(window, self.requirements, |component| fixings[component].contains(&None));
        for (component, step) in window.cells() {
            if let Some(fixed) = fixings[component][step] {
                formulated.model.fix(column(formulated.setup[component][step]), f64::from(fixed));
            }
        }
        let start = start.map(|lots| formulated.start(window, lots));
        let options = SolveOptions { nodes, lean: true, ..search.solve_options(start.as_deref()) };
        search.solve_restricted(&formulated.model, &options, |values| window.plan(&formulated.lots(window, values)))
    }

    /// Frees a few linked components over a few periods, keeps the best plan's other setups, and solves.
    pub fn fix_and_optimise(&mut self, search: &mut Run<'_>) -> Result<(), MethodError> {
        let mut failures = 0;
        while let Some(plan) = search.plan().filter(|_| failures < PATIENCE && !search.finished()) {
            let (lots, before) = (self.window.lots(plan), search.objective());
            let length = [3, 6, 12][self.random.below(3)].min(self.window.steps);
            let first = self.random.below(self.window.steps - length + 1);
            let freed = self.neighbours(FREED_SETUPS / length);
            let fixings = self.window.by_step(|component, step| {
                let is_free = freed.contains(&component) && (first..first + length).contains(&step);
                (!is_free).then_some(lots[component][step] > 0.0)
            });
            self.solve(search, &fixings, Some(&lots), Some(NODES))?;
            failures = if search.objective() < before.map(|cost| cost * (1.0 - 1e-4)) { 0 } else { failures + 1 };
        }
        Ok(())
    }

    /// Random components, linked to each other as far as the structure allows.
    fn neighbours(&mut self, count: usize) -> Vec<Component> {
        let mut chosen: Vec<Component> = Vec::new();
        while chosen.len() < count.min(self.window.order.len()) {
            let items = chosen.iter().map(|component| &self.window.items[*component]);
            let linked = items.flat_map(|item| item.successors.iter().chain(&item.predecessors)).map(|link| link.other);
            let mut candidates: Vec<Component> = linked.filter(|other| !chosen.contains(other)).collect();
            if candidates.is_empty() {
                candidates.extend(self.window.order.iter().filter(|other| !chosen.contains(other)));
            }
            chosen.push(candidates[self.random.below(candidates.len())]);
        }
        chosen
    }
}
