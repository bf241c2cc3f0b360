//! The default method. The multi-commodity relaxation gives the bound and, by relax-and-fix, a first plan. Then
//! annealing, fix-and-optimise and a search tree take turns, for longer each round, until the gap closes.

mod annealing;
mod branching;
mod commodities;
mod fixing;
mod pattern;
mod routing;
mod volume;

use super::lagrangian::Lagrangian;
use super::linear::{Bound, Linear};
use super::tree::record_root;
use super::{Run, offer_smoothed, smoothing, whole};
use crate::mip::{Outcome, SolveOptions};
use crate::planning::MethodError;
use crate::problems::multistage::formulations::echelon_terms::Echelon;
use crate::problems::multistage::formulations::requirements::Requirements;
use crate::problems::multistage::formulations::window::Window;
use annealing::Annealing;
use branching::Branching;
use commodities::Commodities;
use fixing::{Restrictions, relax_and_fix};
use pattern::Pattern;
use std::time::Instant;
use volume::Ascent;

/// The first round's annealing moves for each setup, and its nodes: they take about equally long.
const FIRST_SWEEPS: usize = 100;
const FIRST_NODES: u64 = 10;
/// Annealing gains little from runs longer than this round's, so later rounds only give the tree more.
const LAST_LONGER_ANNEALING: usize = 5;
const LAST_LONGER_TREE: usize = 7;
/// Easy instances end within these rounds, before a solver call is worth its overhead.
const QUICK_ROUNDS: usize = 3;
/// When a round of the tree leaves this share of the gap on an instance with this few setups, the solver gets a
/// turn, and further ones while its cuts give the better bound.
const STALLED: f64 = 0.9;
const FEW_SETUPS: usize = 200;
/// Starting temperatures, in turn, as shares of the mean setup cost.
const HEATS: [f64; 3] = [0.15, 0.3, 0.5];
/// Subgradient steps of the echelon bound, which stands in where the structure has too many paths.
const ECHELON_ITERATIONS: usize = 2000;

pub fn solve(search: &mut Run<'_>) -> Result<(), MethodError> {
    let began = Instant::now();
    let window = Window::new(search.instance);
    let requirements = Requirements::new(&window);
    let relaxation = Commodities::new(&window, &requirements);
    let mut linear = Linear::new(search, &window, &requirements)?;
    search.record_model(linear.model(), began);
    let free = window.filled(None);
    let heuristic = offer_smoothed(search, &window, &free, smoothing::ALL)?;
    if search.plan().is_none() && matches!(linear.bound(search, &free)?, Bound::Infeasible) {
        search.prove_infeasible("the resources cannot meet demand, even with fractional setups");
        return Ok(());
    }
    let mut start = window.filled(true);
    let mut tree = None;
    if let Some(mut relaxation) = relaxation {
        let lot_for_lot = Pattern::new(&window, start).cost;
        let root = Ascent::root(search, &mut relaxation, &free, lot_for_lot);
        start = relax_and_fix(search, &window, &mut relaxation, &root);
        linear.offer_setups(search, |component, step| start[component][step])?;
        tree = Some(Branching::new(search, &window, relaxation, root));
    } else {
        prove_echelon_bound(search, &window, &requirements);
    }
    search.bound().inspect(|bound| record_root(search, heuristic, *bound));
    let (mut annealing, mut restrictions) = (Annealing::new(&window), Restrictions::new(&window, &requirements));
    let mut solver_may_help = tree.is_some() && window.cells().count() <= FEW_SETUPS;
    for round in 0.. {
        if search.finished() {
            break;
        }
        let sweeps = FIRST_SWEEPS << round.min(LAST_LONGER_ANNEALING);
        annealing.run(search, &mut linear, start.clone(), HEATS[round % HEATS.len()], sweeps)?;
        if round >= QUICK_ROUNDS && search.plan().is_none() {
            // A gap of 1 stops the solver at its first plan.
            solve_whole(search, 1.0, search.limits.nodes)?;
            if search.plan().is_none() {
                break;
            }
        }
        if round >= QUICK_ROUNDS {
            restrictions.fix_and_optimise(search)?;
        }
        let gap = search.gap();
        match &mut tree {
            Some(tree) if tree.is_done(search) => break,
            Some(tree) => {
                tree.explore(search, &mut linear, &restrictions, FIRST_NODES << round.min(LAST_LONGER_TREE))?
            }
            None if round >= LAST_LONGER_ANNEALING => {
                return solve_whole(search, search.limits.gap, search.limits.nodes).map(drop);
            }
            None => {}
        }
        if solver_may_help && round >= 2 && !search.finished() && search.gap() > gap.map(|gap| STALLED * gap) {
            let ours = search.bound();
            let nodes = (FIRST_NODES << round.min(32)).min(search.limits.nodes.unwrap_or(u64::MAX));
            solver_may_help = solve_whole(search, search.limits.gap, Some(nodes))?.bound > ours;
        }
        if let Some(plan) = search.plan() {
            start = window.lots(plan).map(|lots| lots.iter().map(|lot| *lot > 0.0).collect());
        }
    }
    Ok(())
}

fn solve_whole(search: &mut Run<'_>, gap: f64, nodes: Option<u64>) -> Result<Outcome, MethodError> {
    let formulated = whole::facility_location(search.instance);
    whole::solve(search, &formulated, SolveOptions { gap, nodes, ..search.solve_options(None) })
}

fn prove_echelon_bound(search: &mut Run<'_>, window: &Window, requirements: &Requirements) {
    let mut lagrangian = Lagrangian::new(window, requirements, &Echelon::new(search.instance, window));
    let mut prices = lagrangian.zero_prices();
    if let Bound::AtLeast(bound) = lagrangian.bound(search, &window.filled(None), &mut prices, ECHELON_ITERATIONS) {
        search.prove(bound);
    }
}
