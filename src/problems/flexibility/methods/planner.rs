//! The search for plans on plants that differ only in transport: annealing chooses the loads, and an
//! assignment then chooses their plants.

use super::anneal::Annealer;
use super::construct::price;
use super::placement::{place, place_on};
use super::{Search, best_plan, clusters};
use crate::algorithms::sharing::{Shares, Standing, TREES_WEIGHT};
use crate::planning::MethodError;
use crate::problems::flexibility::check::check;
use crate::problems::flexibility::formulations::assignment::Load;
use crate::problems::flexibility::instance::Links;
use crate::problems::flexibility::plan::Plan;

/// The two that share the time.
const PLANS: usize = 0;
const BOUND: usize = 1;

pub struct Planner<'a> {
    annealer: Annealer<'a>,
    /// The best links for transport alone.
    transport_links: Links,
    /// A solution of the pattern model that is yet to become a plan.
    pub pending: Option<Vec<Load>>,
    shares: Shares,
    /// When the bound's turn began, and how the search stood then.
    resumed: (f64, Standing),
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
        let mut annealer = Annealer::new(search, first_plan, false);
        if annealer.round_in_a_turn(search)? {
            price(search, &annealer.state.best)?;
        }
        let (mut shares, resumed) = (Shares::among(2), (search.elapsed(), Standing::of(search)));
        shares.favour(BOUND, TREES_WEIGHT);
        Ok(Self { annealer, transport_links: first_plan.links.clone(), pending: None, shares, resumed })
    }

    /// Tries its own loads on these links, and a relative's, which often fit once they change plants.
    pub fn adopt_links(&mut self, search: &mut Search<'_>, links: Links) -> Result<(), MethodError> {
        self.transport_links = links;
        place_on(search, &self.annealer.state.best_loads, &self.transport_links)?;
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
        self.book(search, BOUND);
        if self.shares.next() != Some(PLANS) || search.finished() {
            return Ok(());
        }
        if let Some(loads) = self.pending.take() {
            self.realise(search, &loads, None)?;
        }
        if self.annealer.round_in_a_turn(search)? {
            self.realise(search, &self.annealer.state.best_loads, Some(self.annealer.state.best_links()))?;
        }
        self.book(search, PLANS);
        Ok(())
    }

    /// By the clock, since the bound's many kinds of solves count no work.
    fn book(&mut self, search: &Search<'_>, step: usize) {
        let (began, before) = std::mem::replace(&mut self.resumed, (search.elapsed(), Standing::of(search)));
        self.shares.book(step, search.elapsed() - began, before.gain(search));
    }
}
