//! The linear relaxation of the installation-stock model, kept warm across cuts and nodes.

use super::Run;
use super::cuts::{Family, Separator};
use crate::mip::{LiveLp, LpOutcome, column};
use crate::planning::MethodError;
use crate::problems::multistage::formulations::echelon_terms::Echelon;
use crate::problems::multistage::formulations::requirements::Requirements;
use crate::problems::multistage::formulations::window::{Fixings, Window};
use crate::problems::multistage::formulations::{Formulated, installation};

/// What a relaxation says of the plans with some setups fixed.
#[derive(Clone, Copy, Debug)]
pub enum Bound {
    AtLeast(f64),
    Infeasible,
    OutOfTime,
}

pub struct Linear<'a> {
    window: &'a Window,
    formulated: Formulated,
    lp: LiveLp,
    fixings: Fixings,
    /// Of the latest optimal solve.
    values: Vec<f64>,
}

impl<'a> Linear<'a> {
    pub fn new(search: &Run<'_>, window: &'a Window, requirements: &Requirements) -> Result<Self, MethodError> {
        let formulated = installation(window, requirements);
        let lp = LiveLp::new(search.solver, &formulated.model)?;
        Ok(Self { window, formulated, lp, fixings: window.filled(None), values: Vec::new() })
    }

    /// Solves with these setups fixed. A solution whose setups are all whole is offered as a plan.
    pub fn bound(&mut self, search: &mut Run<'_>, fixings: &Fixings) -> Result<Bound, MethodError> {
        for (component, step) in self.window.cells() {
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
            search.offer(self.window.plan(&self.formulated.lots(self.window, &self.values)))?;
        }
        Ok(Bound::AtLeast(solution.objective))
    }

    /// Adds one cut a round, until none is violated or `most` are in. Returns the bound and their number.
    pub fn cut(
        &mut self,
        search: &mut Run<'_>,
        echelon: &Echelon,
        family: Family,
        most: usize,
    ) -> Result<(Bound, usize), MethodError> {
        let mut bound = self.solve(search)?;
        let mut count = 0;
        while count < most && matches!(bound, Bound::AtLeast(_)) {
            let separator = Separator { window: self.window, echelon, formulated: &self.formulated, as_printed: true };
            let Some(cut) = separator.most_violated(family, &self.values) else { break };
            self.lp.add_rows(&[cut])?;
            match self.solve(search)? {
                Bound::OutOfTime => break,
                tighter => bound = tighter,
            }
            count += 1;
        }
        Ok((bound, count))
    }
}
