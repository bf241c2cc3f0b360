//! The search for plans on plants that differ only in transport: annealing chooses the loads, and then their plants.

use super::anneal::Annealer;
use super::construct::price;
use super::placement::place;
use super::{Search, best_plan};
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::pooled::{Detours, Load};
use crate::problems::flexibility::instance::{Links, Setup};
use crate::problems::flexibility::plan::Plan;
use crate::support::grid::Grid;

/// One round of annealing in this many goes on from its own best setups, whatever the relaxation suggests.
const ROUNDS_A_REHEAT: usize = 3;
/// Each new placement of the best plan's loads is twice as long as the last, this many times.
const DOUBLINGS: usize = 4;

pub struct Planner<'a> {
    detours: &'a Detours<'a>,
    annealer: Annealer<'a>,
    rounds: usize,
    placements: usize,
    /// What the bounds suggest: good links for transport alone, and setups to anneal from.
    pub links: Option<Links>,
    pub setups: Option<Grid<Setup, bool>>,
}

impl<'a> Planner<'a> {
    /// The few links of `first_plan` leave the budget free for sharing work.
    pub fn new<'s: 'a>(search: &Search<'s>, detours: &'a Detours<'a>, first_plan: &Plan) -> Self {
        let annealer = Annealer::new(search, first_plan, false);
        Self { detours, annealer, rounds: 0, placements: 0, links: None, setups: None }
    }

    pub fn anneal(&mut self, search: &mut Search<'_>) -> Result<(), MethodError> {
        self.rounds += 1;
        let has_gained = match self.setups.take().filter(|_| self.rounds % ROUNDS_A_REHEAT != 2) {
            Some(setups) => self.annealer.round_from(search, setups)?,
            None => self.annealer.round(search)?,
        };
        let state = &self.annealer.state;
        if has_gained { self.realise_on(search, &state.best_loads, Some(state.best_links()), 1) } else { Ok(()) }
    }

    /// Looks for better plants for the plan's loads.
    pub fn place_again(&mut self, search: &mut Search<'_>, plan: &Plan) -> Result<(), MethodError> {
        let effort = 1 << self.placements.min(DOUBLINGS);
        self.placements += 1;
        self.realise_on(search, &Load::all_of(search.instance, &plan.production()), None, effort)
    }

    pub fn realise(&self, search: &mut Search<'_>, loads: &[Load]) -> Result<(), MethodError> {
        self.realise_on(search, loads, None, 1)
    }

    /// `fitting` are links that the loads are known to fit on.
    fn realise_on(
        &self,
        search: &mut Search<'_>,
        loads: &[Load],
        fitting: Option<Links>,
        effort: usize,
    ) -> Result<(), MethodError> {
        let known: Vec<Links> =
            [fitting, Some(best_plan(search).links.clone()), self.links.clone()].into_iter().flatten().collect();
        match place(search, self.detours, loads, &known, effort)? {
            Some(setups) if setups != best_plan(search).setups => price(search, &setups),
            _ => Ok(()),
        }
    }
}
