//! The default method. Lot for lot with the best quantities is a first plan, and the multi-commodity relaxation gives
//! the bound and, by relax-and-fix, a second. Then searches for plans and for bounds take turns until the gap closes.

mod annealing;
mod bounds;
mod commodities;
mod covers;
mod ladders;
mod leaves;
mod pattern;
mod routing;
mod skips;
#[cfg(test)]
mod tests;
mod tightened;

use super::linear::{Bound, Linear};
use super::tree::record_root;
use super::{Run, offer_heuristic};
use crate::algorithms::branching::Branching;
use crate::algorithms::neighbourhoods::Neighbourhoods;
use crate::algorithms::portfolio::{Portfolio, Turn, Whole};
use crate::algorithms::setup_search::{Completion, SetupSearch};
use crate::algorithms::sharing::turn_seconds;
use crate::algorithms::volume::Ascent;
use crate::planning::MethodError;
use crate::problems::multistage::formulations::{Item, Setting, Window, installation};
use annealing::PatternSearch;
use bounds::{CapacityBound, EchelonBound};
use commodities::Commodities;
use leaves::{Restrictions, stakes};
use pattern::Pattern;
use std::cell::OnceCell;
use tightened::{Tightened, tightened};

/// Up to this many setups, the thesis's heuristics and a simplex on the whole model take only moments.
const FEW_SETUPS: usize = 1000;
/// The work of the rounds of cuts, for the setups to the power of 1.5.
const CUTTING_WORK: f64 = 3e-5;
/// Easy instances end within this much work, before a call of the solver is worth its overhead.
const QUICK: f64 = 0.1;
/// The tree has no cuts. It is the main search within the first gap, and beyond the second goes on only while its bound
/// is the best. Below that, it may lag by a part of its gap.
const NARROW_GAP: f64 = 0.06;
const WIDE_GAP: f64 = 0.08;
const MOST_LAG: f64 = 0.1;
/// Stock between levels leaves the solver's relaxation far below the tree's, so it waits this many times as long.
const WAIT_FOR_WEAK_CUTS: f64 = 6.0;
const PATTERNS: &str = "annealing of patterns";

pub fn solve<'a>(search: &mut Run<'a>) -> Result<(), MethodError> {
    let setting @ Setting { window, .. } = &Setting::new(search.instance);
    let plain = &search.build(|| installation(setting).labelled(window), |plain| &plain.model);
    let (completion, setups) = (&Completion::new(plain), plain.decisions.len());
    let (is_small, is_capacitated, free) = (setups <= FEW_SETUPS, !window.slots.is_empty(), window.filled(None));
    let heuristic = if is_small { offer_heuristic(search, window)? } else { None };
    completion.offer(search, &vec![true; setups]);
    if search.plan().is_none() && matches!(Linear::new(search, setting)?.bound(search, &free)?, Bound::Infeasible) {
        search.prove_infeasible("the resources cannot meet demand, even with fractional setups");
        return Ok(());
    }

    let (with_cuts, root_levels) = (OnceCell::new(), &OnceCell::<Vec<f64>>::new());
    let relaxed = || root_levels.get().map_or(&[][..], Vec::as_slice);
    let cut_once = |search: &mut Run<'_>| match with_cuts.get() {
        Some(known) => Ok::<&Tightened, MethodError>(known),
        None => tightened(search, setting, relaxed()).map(|fresh| with_cuts.get_or_init(|| fresh)),
    };
    let build = |search: &mut Run<'a>| Ok(cut_once(search)?.formulated.clone().labelled(window));
    let cutting = QUICK + CUTTING_WORK * (setups as f64).powf(1.5);
    let mut patterns = PatternSearch::new(search, window, completion);
    let (mut portfolio, mut tree_leads) = (Portfolio::new(), false);
    if let Some(mut relaxation) = Commodities::new(setting) {
        let (root, taken) = climb_and_dive(search, window, &mut relaxation);
        completion.offer(search, &taken);
        patterns.start = Some(window.by_step(|component, step| taken[window.flat(component, step)]));
        root_levels.get_or_init(|| root.levels.clone());
        if is_small && middle_levels(window).next().is_some() && !search.finished() {
            // The gap that a fair plan leaves tells which steps can close it.
            search.step(PATTERNS);
            search.within(turn_seconds(search), |search| patterns.advance(search))?;
            tree_leads = search.gap().is_some_and(|gap| gap <= NARROW_GAP);
        }
        if is_capacitated {
            let (start, mut bound) = ((relaxation.clone(), root.clone()), None);
            portfolio.bounds("period decomposition", if is_small { cutting } else { 0.0 }, move |search| {
                let needs_prices = is_small && !tree_leads;
                let slot_prices = if needs_prices { cut_once(search)?.slot_prices.as_deref() } else { None };
                let begin = || CapacityBound::new(start.0.clone(), start.1.clone(), slot_prices);
                Ok(bound.get_or_insert_with(begin).advance(search))
            });
        }
        let mut tree = Branching::new(search, relaxation.for_short_climbs(), root, stakes(window));
        let mut leaves = Restrictions { setting, completion };
        let branch = move |search: &mut Run<'a>| {
            let is_wide = search.gap().is_some_and(|gap| gap > WIDE_GAP);
            let is_hopeless = if is_wide { !is_small || tree.lag(search) > 0.0 } else { tree.lag(search) > MOST_LAG };
            if is_hopeless { Ok(Turn::Exhausted) } else { tree.advance(search, &mut leaves) }
        };
        if tree_leads {
            portfolio.tree("branching", branch);
        } else {
            // On a large instance, the searches for plans get their chance to narrow the gap first.
            portfolio.bounds("branching", if is_small { 0.0 } else { search.work() }, branch);
        }
    } else {
        let mut bound = EchelonBound::new(setting);
        bound.advance(search);
        portfolio.bounds("echelon relaxation", search.work(), move |search| Ok(bound.advance(search)));
    }
    search.bound().inspect(|bound| record_root(search, heuristic, *bound));

    // Where whole lots come close to the bound, long coolings of them find the best plans.
    let cool = move |search: &mut Run<'a>| patterns.advance(search);
    if tree_leads {
        portfolio.restarts(PATTERNS, cool);
    } else {
        portfolio.plans(PATTERNS, 0.0, cool);
    }
    if is_capacitated {
        let (mut annealing, first_turn) = (SetupSearch::new(search), if tree_leads { cutting } else { cutting / 10.0 });
        portfolio.plans("annealing of setups", first_turn, move |search| annealing.advance(search, plain, &[]));
    }
    let mut neighbourhoods = Neighbourhoods::new(search, plain);
    portfolio.plans("neighbourhoods", cutting / 2.0, move |search| neighbourhoods.advance(search, relaxed()));
    let wait = if tree_leads && middle_levels(window).any(|item| item.stock > 0.0) { WAIT_FOR_WEAK_CUTS } else { 1.0 };
    portfolio
        .run(search, Some(Whole { first_turn: wait * (QUICK + cutting) / 4.0, lean_above_gap: 0.0, build: &build }))
}

/// The components that have inputs and are inputs themselves. Without any, the solver's relaxation is as good as the tree's.
fn middle_levels(window: &Window) -> impl Iterator<Item = &Item> {
    window.items.values().iter().filter(|item| !item.successors.is_empty() && !item.predecessors.is_empty())
}

/// Proves the relaxation's bound. Returns its ascent, and the setups that relax-and-fix takes from there.
fn climb_and_dive(search: &mut Run<'_>, window: &Window, relaxation: &mut Commodities<'_>) -> (Ascent, Vec<bool>) {
    let lot_for_lot = Pattern::new(window, window.filled(true)).cost;
    let (prices, typical_cost) =
        (relaxation.first_prices(), search.objective().map_or(lot_for_lot, |cost| cost.min(lot_for_lot)));
    let mut root = Ascent::new(relaxation, prices, typical_cost);
    search.within(turn_seconds(search), |search| root.root(search, relaxation));
    let free = vec![None; root.levels.len()];
    let taken = search.within(turn_seconds(search) / 4.0, |search| root.dive(search, relaxation, free));
    (root, taken)
}
