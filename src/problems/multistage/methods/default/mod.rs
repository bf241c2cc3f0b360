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
use crate::problems::multistage::formulations::{Setting, Window, installation};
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
/// The tree has no cuts, so it closes no gap as wide as this.
const WIDE_GAP: f64 = 0.08;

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
    let mut portfolio = Portfolio::new();
    if let Some(mut relaxation) = Commodities::new(setting) {
        let (root, taken) = climb_and_dive(search, window, &mut relaxation);
        completion.offer(search, &taken);
        patterns.start = Some(window.by_step(|component, step| taken[window.flat(component, step)]));
        root_levels.get_or_init(|| root.levels.clone());
        if is_capacitated {
            let (start, mut bound) = ((relaxation.clone(), root.clone()), None);
            portfolio.bounds("period decomposition", if is_small { cutting } else { 0.0 }, move |search| {
                let slot_prices = if is_small { cut_once(search)?.slot_prices.as_deref() } else { None };
                let begin = || CapacityBound::new(start.0.clone(), start.1.clone(), slot_prices);
                Ok(bound.get_or_insert_with(begin).advance(search))
            });
        }
        let mut tree = Branching::new(search, relaxation, root, stakes(window));
        let mut leaves = Restrictions { setting, completion };
        portfolio.bounds("branching", 0.0, move |search| {
            let is_hopeless = search.work() > 3.0 * cutting && search.gap().is_some_and(|gap| gap > WIDE_GAP);
            if is_hopeless { Ok(Turn::Exhausted) } else { tree.advance(search, &mut leaves) }
        });
    } else {
        let mut bound = EchelonBound::new(setting);
        bound.advance(search);
        portfolio.bounds("echelon relaxation", search.work(), move |search| Ok(bound.advance(search)));
    }
    search.bound().inspect(|bound| record_root(search, heuristic, *bound));

    portfolio.plans("annealing of patterns", 0.0, move |search| patterns.advance(search));
    if is_capacitated {
        let mut annealing = SetupSearch::new(search);
        portfolio.plans("annealing of setups", cutting / 10.0, move |search| annealing.advance(search, plain, &[]));
    }
    let mut neighbourhoods = Neighbourhoods::new(search, plain);
    portfolio.plans("neighbourhoods", cutting / 2.0, move |search| neighbourhoods.advance(search, relaxed()));
    portfolio.run(search, Some(Whole { first_turn: (QUICK + cutting) / 4.0, lean_above_gap: 0.0, build: &build }))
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
