//! What the search tree leaves to the problem: which setups matter most, and the nodes that the solver settles.

use super::Run;
use crate::algorithms::branching::Leaves;
use crate::algorithms::setup_search::Completion;
use crate::algorithms::volume::Fixings;
use crate::mip::{SolveOptions, Termination, column};
use crate::planning::MethodError;
use crate::problems::multistage::Multistage;
use crate::problems::multistage::formulations::{Setting, Window, facility_location_of};

pub struct Restrictions<'s, 'm> {
    pub setting: &'s Setting,
    pub completion: &'s Completion<'s, 'm, Multistage>,
}

impl Leaves<Multistage> for Restrictions<'_, '_> {
    fn round(&mut self, search: &mut Run<'_>, decisions: &[bool]) -> Result<(), MethodError> {
        self.completion.offer(search, decisions);
        Ok(())
    }

    fn settle(&mut self, search: &mut Run<'_>, fixings: &Fixings) -> Result<f64, MethodError> {
        let window = &self.setting.window;
        let is_open = |component| fixings[window.flat_steps(component)].contains(&None);
        let mut formulated = facility_location_of(self.setting, &is_open);
        for (component, step) in window.cells() {
            if let Some(fixed) = fixings[window.flat(component, step)] {
                formulated.model.fix(column(formulated.setup[component][step]), f64::from(fixed));
            }
        }
        let options = SolveOptions { lean: true, ..search.solve_options(None) };
        let outcome = search.solve_restricted(&formulated.model, &options, |values| formulated.plan(window, values))?;
        Ok(if outcome.termination == Termination::Infeasible { f64::INFINITY } else { outcome.bound.unwrap_or(0.0) })
    }
}

/// A setup's cost with its share of its inputs' setups.
pub fn stakes(window: &Window) -> Vec<f64> {
    let mut stakes = window.items.map(|item| item.setup_cost.clone());
    for &component in window.order.iter().rev() {
        let successors = &window.items[component].successors;
        let share = stakes[component].iter().sum::<f64>() / (window.steps * successors.len().max(1)) as f64;
        for link in successors {
            stakes[link.other].iter_mut().for_each(|stake| *stake += share);
        }
    }
    stakes.values().concat()
}
