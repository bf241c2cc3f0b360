//! For plants that differ only in transport: the planner's steps, and branch-and-cut on the pooled model or its clusters.

use super::clusters::{Clusters, spare_links};
use super::horizon::Horizon;
use super::planner::Planner;
use super::relaxation::periods;
use super::{Search, best_plan};
use crate::algorithms::branch_and_cut::{Scaled, Tree};
use crate::algorithms::portfolio::{Portfolio, Turn};
use crate::algorithms::sharing::turn_seconds;
use crate::planning::MethodError;
use crate::problems::flexibility::check::check;
use crate::problems::flexibility::formulations::pooled::{Detours, Pool, Pooled, floor};
use crate::problems::flexibility::plan::Plan;
use crate::support::random::Random;
use std::cell::{Cell, RefCell};
use std::time::Instant;

const TREE: &str = "branch-and-cut on the pooled model";
/// Once the bound can rise no more, a step for plans ends after this many turns without a gain.
const LAST_TURNS: usize = 2;
/// About the work that each other step gets before the general method's bound is tried.
const GENERAL_WAIT: f64 = 1.0;
/// A node closes just inside the asked gap, so that rounding cannot leave the run outside it.
const PART_OF_GAP: f64 = 0.999;

pub fn solve(search: &mut Search<'_>, pool: &Pool, first_plan: &Plan) -> Result<(), MethodError> {
    let (instance, began) = (search.instance, Instant::now());
    let detours = Detours::new(instance);
    let (pooled, model, waiting) = Pooled::whole(pool, &detours);
    search.record_model(&model, began);
    let (mut planner, mut horizon) = (Planner::new(search, &detours, first_plan), Horizon::new(&detours));

    // A relative's loads often fit this budget once they change plants.
    let plans = search.hints.iter().chain([first_plan]).map(|plan| (check(instance, plan).objective, plan));
    let cheapest = plans.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(first_plan, |(_, plan)| plan).clone();
    search.within(turn_seconds(search), |search| planner.place_again(search, &cheapest))?;
    let clusters = spare_links(instance).filter(|_| !search.finished()).map(|spare_links| {
        let cut = search.within(turn_seconds(search), |search| horizon.thorough_cut(search, &pooled, &mut planner));
        Clusters::new(pool, spare_links, cut, floor(instance))
    });

    let model = Scaled::new(model, waiting, search.objective().unwrap_or(0.0));
    let mut whole = WholeTree { tree: Tree::new(&model), pooled, horizon, random: search.random("guests") };
    let (planner, has_bound_ended) = (&RefCell::new(planner), &Cell::new(false));
    let last_bound = |turn: Turn| {
        has_bound_ended.set(turn != Turn::Again);
        turn
    };
    let mut portfolio = Portfolio::new();
    if let Some(mut clusters) = clusters {
        portfolio.tree("clusters of plants", move |search| clusters.advance(search, &planner.borrow()).map(last_bound));
        // The clusters' bound means little until most of them have had a turn.
        portfolio.bounds(TREE, 0.0, |search| match has_bound_ended.get() {
            true => Ok(Turn::Exhausted),
            false => whole.advance(search, &mut planner.borrow_mut()),
        });
    } else {
        portfolio.tree(TREE, |search| whole.advance(search, &mut planner.borrow_mut()).map(last_bound));
    }
    let anneal = |search: &mut Search<'_>| planner.borrow_mut().anneal(search);
    portfolio.plans("annealing of loads", 0.02, until_fruitless(has_bound_ended, anneal));
    let place = |search: &mut Search<'_>| planner.borrow_mut().place_again(search, &best_plan(search).clone());
    portfolio.plans("plants for the loads", 0.03, until_fruitless(has_bound_ended, place));
    portfolio.bounds("period decomposition", GENERAL_WAIT, give_way_to_a_better_bound);
    portfolio.run(search, None)
}

/// Where transport weighs most, or items spread over many plants, the general method's bound is the better one.
fn give_way_to_a_better_bound(search: &mut Search<'_>) -> Result<Turn, MethodError> {
    let (mut periods, before) = (periods(search.instance), search.bound());
    periods.first_ascent().root(search, &mut periods);
    Ok(if search.bound() > before { Turn::Concluded } else { Turn::Exhausted })
}

fn until_fruitless<'s, 'a>(
    has_bound_ended: &'s Cell<bool>,
    mut step: impl FnMut(&mut Search<'a>) -> Result<(), MethodError> + 's,
) -> impl FnMut(&mut Search<'a>) -> Result<Turn, MethodError> + 's {
    let mut fruitless = 0;
    move |search| {
        let before = search.objective();
        step(search)?;
        fruitless = if search.objective() == before && has_bound_ended.get() { fruitless + 1 } else { 0 };
        Ok(if fruitless < LAST_TURNS { Turn::Again } else { Turn::Exhausted })
    }
}

/// The search of the pooled model of all items and plants.
struct WholeTree<'a> {
    tree: Tree<'a>,
    pooled: Pooled<'a>,
    horizon: Horizon<'a>,
    random: Random,
}

impl WholeTree<'_> {
    fn advance(&mut self, search: &mut Search<'_>, planner: &mut Planner<'_>) -> Result<Turn, MethodError> {
        if self.horizon.is_due(search, self.tree.is_exhausted()) {
            let cut = self.horizon.cut(search, &self.pooled, planner);
            self.pooled.adopt(cut);
            self.tree.reopen();
        } else if self.tree.is_exhausted() || search.limits.nodes.is_some_and(|most| self.tree.nodes >= most) {
            return Ok(Turn::Exhausted);
        }
        let cutoff = search.objective().unwrap_or(f64::INFINITY) * (1.0 - PART_OF_GAP * search.limits.gap);
        let solution = self.tree.advance(search, &mut self.pooled, cutoff);
        search.prove(self.tree.bound());
        planner.setups = self.pooled.draw_setups(&self.tree.latest, &mut self.random);
        if let Some((_, values)) = solution.filter(|_| !search.finished()) {
            planner.realise(search, &self.pooled.loads(&values))?;
        }
        Ok(Turn::Again)
    }
}
