//! The default method: a quick plan, a bound and a second plan from period decomposition, and then searches for plans
//! and bounds in turn, beside the solver's own. On one machine those are branch-and-price.

use super::schedules::{self, Machine, ScheduleSearch};
use super::{backward, relaxation, uncapacitated};
use crate::algorithms::labelled::Labelled;
use crate::algorithms::neighbourhoods::Neighbourhoods;
use crate::algorithms::portfolio::{Portfolio, Turn, Whole};
use crate::algorithms::setup_search::{Completion, SetupSearch};
use crate::algorithms::sharing::turn_seconds;
use crate::mip::{LiveLp, Solver};
use crate::planning::{MethodError, Search};
use crate::problems::lotsizing::LotSizing;
use crate::problems::lotsizing::formulations::{Form, build, reformulation_size};
use crate::problems::lotsizing::instance::Instance;
use std::cell::LazyCell;

type Run<'a> = Search<'a, LotSizing>;

/// Beyond this many variables the reformulation's first relaxation takes longer than its bound is worth.
const LARGEST_USEFUL_REFORMULATION: usize = 200_000;
/// Up to this many its relaxation takes only moments, and is solved for the run's `lp_bound`.
const SMALL_REFORMULATION: usize = 5000;
/// Up to this many setups, HiGHS's own cuts reach the reformulation's bound, and it then searches a far smaller model.
const FEW_SETUPS: usize = 150;
/// Within this gap the relaxation says much about where the good plans are, which the solver's heuristics use.
const WIDE_GAP: f64 = 0.01;
/// The solver's work before its first bound, for the reformulation's variables to the power of 1.5.
const SOLVERS_WORK: f64 = 5e-7;
/// While there is no plan, the first bound and relax-and-fix get this many times less time.
const HASTE: f64 = 12.0;

pub fn form(instance: &Instance) -> Option<Form> {
    (reformulation_size(instance) <= LARGEST_USEFUL_REFORMULATION).then_some(Form::FacilityLocation)
}

pub fn run<'a>(search: &mut Run<'a>) -> Result<(), MethodError> {
    let instance = search.instance;
    // Only stock that can travel is left on hand here. The formulations know of it, but no decomposition does.
    let has_stock = instance.has_stock_on_hand();
    if has_stock {
        // Such a plan may leave no room for that stock.
        let _ = backward::plan(&instance.netted().instance).map(|plan| search.offer(plan));
    } else if uncapacitated::try_without_capacity(search) {
        return Ok(());
    } else if let Some(plan) = backward::plan(instance) {
        search.offer(plan)?;
    }
    let haste = if search.plan().is_some() { 1.0 } else { HASTE };
    let (size, setups) = (reformulation_size(instance), instance.setup_cost.values().len());
    let mut root = (!has_stock).then(|| relaxation::periods(instance)).flatten().map(|mut periods| {
        let mut ascent = periods.first_ascent();
        search.within(turn_seconds(search) / haste, |search| ascent.root(search, &mut periods));
        (periods, ascent)
    });
    let lagrangian = root.as_ref().map(|(_, ascent)| ascent.bound).filter(|_| size > SMALL_REFORMULATION);
    if search.leads() && lagrangian.is_none() {
        let mut relaxation = LiveLp::new(search.solver, &build(instance, form(instance)).model)?;
        search.within(turn_seconds(search), |search| super::relax(search, &mut relaxation))?;
    }
    let plain = &search.build(|| build(instance, None).labelled(), |plain| &plain.model);
    let relaxed = &root.as_ref().map_or(Vec::new(), |(_, ascent)| ascent.levels[..setups].to_vec());
    let (mut annealing, completion) = (SetupSearch::new(search), LazyCell::new(|| Completion::new(plain)));
    if let Some((periods, ascent)) = &mut root {
        let free = vec![None; ascent.levels.len()];
        let taken = search.within(turn_seconds(search) / 2.0 / haste, |search| ascent.dive(search, periods, free));
        completion.offer(search, &taken[..setups]);
        annealing.start_from(search, taken[..setups].to_vec());
    }

    record_start(search, lagrangian);
    let build = |search: &mut Run<'a>| {
        record_start(search, lagrangian);
        Ok(whole(search))
    };
    let (mut neighbourhoods, first_turn) = (Neighbourhoods::new(search, plain), SOLVERS_WORK * (size as f64).powf(1.5));
    let known = search.objective().or(search.bound());
    let machine = known.filter(|_| schedules::suits(instance)).map(|known| Machine::new(instance, known));
    let mut portfolio = Portfolio::new();
    let has_tree = machine.is_some();
    portfolio.plans("annealing of setups", 0.0, move |search| match search.plan() {
        // The tree's neighbourhoods gain faster, but they need a plan.
        Some(_) if has_tree => Ok(Turn::Exhausted),
        _ => annealing.advance(search, plain, relaxed),
    });
    if let Some(machine) = &machine {
        let [mut whole, mut near] = [(); 2].map(|()| ScheduleSearch::new(machine, &completion));
        portfolio.tree("branch-and-price", move |search| Ok(whole.prove(search)));
        portfolio.plans("neighbourhoods", 0.0, move |search| {
            neighbourhoods.advance_by(search, relaxed, |search, held| near.search_within(search, held))
        });
    } else {
        portfolio.plans("neighbourhoods", 1e-5 * size as f64, move |search| neighbourhoods.advance(search, relaxed));
        if let Some((mut periods, ascent)) = root {
            let mut ascent = periods.tighten(&ascent);
            portfolio.bounds("period decomposition", 0.02, move |search| Ok(ascent.advance(search, &mut periods)));
        }
    }
    let lean_above_gap = match plain.model.columns.iter().filter(|column| column.integer).count() {
        // Annealing knows no vehicles or links.
        integers if integers > setups => f64::INFINITY,
        0..=FEW_SETUPS => 0.0,
        _ => WIDE_GAP,
    };
    portfolio.run(search, Some(Whole { first_turn, lean_above_gap, build: &build }))
}

/// The Lagrangian bound counts as the relaxation's value only once there is a plan. Without any, it rises without end.
fn record_start(search: &mut Run<'_>, lagrangian: Option<f64>) {
    if let Some(objective) = search.objective() {
        lagrangian.inspect(|bound| search.record("lp_bound", *bound));
        search.record("start_objective", objective);
        search.record("start_seconds", search.elapsed());
    }
}

/// The model for the solver's own search.
fn whole<'a>(search: &Run<'a>) -> Labelled<'a, LotSizing> {
    let instance = search.instance;
    let is_small = instance.setup_cost.values().len() <= FEW_SETUPS;
    let cuts_suffice = is_small
        && instance.transport.is_none()
        && instance.flexibility.is_none()
        && search.solver.untuned() == Solver::Highs;
    build(instance, form(instance).filter(|_| !cuts_suffice)).labelled()
}
