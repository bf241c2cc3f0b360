//! The search for plans on plants that differ only in transport: annealing chooses the loads, and an
//! assignment then chooses their plants.

use super::anneal::Annealer;
use super::construct::price;
use super::placement::{place, place_on};
use super::{Search, best_plan, clusters};
use crate::planning::MethodError;
use crate::problems::flexibility::check::check;
use crate::problems::flexibility::formulations::assignment::Load;
use crate::problems::flexibility::instance::Links;
use crate::problems::flexibility::plan::Plan;

/// The most of the remaining time for one round of annealing.
const ROUND_SHARE: f64 = 0.25;
/// After a turn, the bound gets this many times as long for each turn in a row that found nothing.
const PAUSE_FACTOR: f64 = 3.0;

pub struct Planner<'a> {
    annealer: Annealer<'a>,
    /// The best links for transport alone.
    transport_links: Links,
    /// A solution of the pattern model that is yet to become a plan.
    pub pending: Option<Vec<Load>>,
    next_turn: f64,
    idle_turns: u32,
}

/// The best plan of the family, if it beats this run's and so breaks this run's link rules. Under the
/// tightest budgets it would be no guide.
pub fn cheapest_hint<'s>(search: &'s Search<'_>) -> Option<&'s Plan> {
    let costs = search.hints.iter().map(|plan| (check(search.instance, plan).objective, plan));
    let (cost, plan) = costs.min_by(|first, second| first.0.total_cmp(&second.0))?;
    (cost < search.objective()? && clusters::spare_links(search.instance).is_none()).then_some(plan)
}

impl<'a> Planner<'a> {
    /// Anneals once from `first_plan`, whose few links leave the budget free for sharing work.
    pub fn new(search: &mut Search<'a>, first_plan: &Plan) -> Result<Self, MethodError> {
        let mut annealer = Annealer::new(search.instance, first_plan, false);
        if annealer.round(ROUND_SHARE * search.remaining()) {
            price(search, &annealer.best)?;
        }
        Ok(Self { annealer, transport_links: first_plan.links.clone(), pending: None, next_turn: 0.0, idle_turns: 0 })
    }

    /// Tries its own loads on these links, and a relative's, which often fit once they change plants.
    pub fn adopt_links(&mut self, search: &mut Search<'_>, links: Links) -> Result<(), MethodError> {
        self.transport_links = links;
        place_on(search, &self.annealer.best_loads, &self.transport_links)?;
        match cheapest_hint(search).filter(|_| !search.finished()) {
            Some(hint) => self.realise(search, &Load::all_of(search.instance, &hint.production()), None),
            None => Ok(()),
        }
    }

    /// Tries the links at hand before searching for others, from `known` if the loads fit those.
    pub fn realise(&self, search: &mut Search<'_>, loads: &[Load], known: Option<Links>) -> Result<(), MethodError> {
        let own = best_plan(search).links.clone();
        let fits = place_on(search, loads, &self.transport_links)? || place_on(search, loads, &own)?;
        if fits { Ok(()) } else { place(search, loads, &known.unwrap_or(own)) }
    }

    /// Works on the plans if it is their turn.
    pub fn take_turn(&mut self, search: &mut Search<'_>) -> Result<(), MethodError> {
        let began = search.elapsed();
        if began < self.next_turn || search.finished() {
            return Ok(());
        }
        let before = search.objective();
        if let Some(loads) = self.pending.take() {
            self.realise(search, &loads, None)?;
        }
        if self.annealer.round(ROUND_SHARE * search.remaining()) {
            self.realise(search, &self.annealer.best_loads, Some(self.annealer.best_links()))?;
        }
        self.idle_turns = if search.objective() == before { self.idle_turns + 1 } else { 0 };
        self.next_turn =
            search.elapsed() + (search.elapsed() - began) * (PAUSE_FACTOR * f64::from(self.idle_turns)).max(1.0);
        Ok(())
    }
}
