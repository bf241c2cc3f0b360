//! The linear relaxation of the installation-stock model, kept warm across cuts and nodes.

use super::Run;
use super::cuts::{Family, Separator};
use crate::mip::{LiveLp, LpOutcome, column};
use crate::planning::MethodError;
use crate::problems::multistage::formulations::{Fixings, Formulated, Setting, installation};

/// What a relaxation says of the plans with some setups fixed.
#[derive(Clone, Copy, Debug)]
pub enum Bound {
    AtLeast(f64),
    Infeasible,
    OutOfTime,
}

/// What the rounds of cuts come to.
pub struct Rounds {
    pub bound: Bound,
    pub cuts: usize,
}

pub struct Linear<'a> {
    setting: &'a Setting,
    formulated: Formulated,
    lp: LiveLp,
    fixings: Fixings,
    /// Of the latest optimal solve.
    values: Vec<f64>,
}

impl<'a> Linear<'a> {
    pub fn new(search: &Run<'_>, setting: &'a Setting) -> Result<Self, MethodError> {
        let formulated = installation(setting);
        let lp = LiveLp::new(search.solver, &formulated.model)?;
        Ok(Self { setting, formulated, lp, fixings: setting.window.filled(None), values: Vec::new() })
    }

    /// Solves with these setups fixed. A solution whose setups are all whole is offered as a plan.
    pub fn bound(&mut self, search: &mut Run<'_>, fixings: &Fixings) -> Result<Bound, MethodError> {
        for (component, step) in self.setting.window.cells() {
            let fixed = fixings[component][step];
            if std::mem::replace(&mut self.fixings[component][step], fixed) != fixed {
                let (lower, upper) = (f64::from(fixed == Some(true)), f64::from(fixed != Some(false)));
                self.lp.set_bounds(column(self.formulated.setup[component][step]), lower, upper)?;
            }
        }
        self.solve(search)
    }

    fn solve(&mut self, search: &mut Run<'_>) -> Result<Bound, MethodError> {
        let solution = match self.lp.solve(search.remaining())? {
            LpOutcome::Optimal(solution) => solution,
            // No cost is negative, so "unbounded or infeasible" means the latter.
            LpOutcome::Infeasible | LpOutcome::Unbounded => return Ok(Bound::Infeasible),
            LpOutcome::Stopped => return Ok(Bound::OutOfTime),
        };
        self.values = solution.values;
        let mut setups = self.formulated.setup.values().iter().flatten().map(|setup| self.values[column(*setup)]);
        if setups.all(|setup| (setup - setup.round()).abs() < 1e-12) {
            search.offer(self.formulated.plan(&self.setting.window, &self.values))?;
        }
        Ok(Bound::AtLeast(solution.objective))
    }

    /// Adds one cut of `family` a round, until none is violated or `most` are in.
    pub fn cut(&mut self, search: &mut Run<'_>, family: Option<Family>, most: usize) -> Result<Rounds, MethodError> {
        let Setting { window, echelon, .. } = self.setting;
        let (mut bound, mut count) = (self.solve(search)?, 0);
        while count < most && matches!(bound, Bound::AtLeast(_)) {
            let separator = Separator { window, echelon, formulated: &self.formulated, as_printed: true };
            let Some(cut) = family.and_then(|family| separator.most_violated(family, &self.values)) else { break };
            self.lp.add_rows(&[cut])?;
            match self.solve(search)? {
                Bound::OutOfTime => break,
                tighter => bound = tighter,
            }
            count += 1;
        }
        search.record("cuts", count as f64);
        Ok(Rounds { bound, cuts: count })
    }
}
