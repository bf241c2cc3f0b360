//! The default method: quick plans, a strong formulation, a heuristic start, then the solver's search.

use super::regret::{Regret, regrets};
use super::start::Start;
use super::{backward, build_recorded, relax, uncapacitated};
use crate::mip::{LiveLp, Model, Name, SolveOptions, Solver, column};
use crate::planning::{MethodError, Search};
use crate::problems::lotsizing::LotSizing;
use crate::problems::lotsizing::formulations::{Built, Form, build, reformulation_size};
use crate::problems::lotsizing::instance::Instance;

/// Beyond this many variables the reformulation's first relaxation takes longer than its bound is worth.
const LARGEST_USEFUL_REFORMULATION: usize = 200_000;
/// Up to this many setups and vehicles, the start is good enough to do without the solver's heuristics.
const FEW_DECISIONS: usize = 150;
/// Beyond this gap the relaxation says little about where the good plans are.
const WIDE_GAP: f64 = 0.01;
/// With a larger share of fractional setups, searching the doubtful ones is slow and finds little.
const FEW_FRACTIONAL: f64 = 0.125;
/// Several short coolings found better plans than one long one.
const COOLINGS: usize = 8;

pub fn form(instance: &Instance) -> Option<Form> {
    (reformulation_size(instance) <= LARGEST_USEFUL_REFORMULATION).then_some(Form::FacilityLocation)
}

pub fn run(search: &mut Search<'_, LotSizing>) -> Result<(), MethodError> {
    let instance = search.instance;
    if instance.has_stock_on_hand() {
        return super::leave_to_solver(search, form(instance));
    }
    if uncapacitated::try_without_capacity(search) {
        return Ok(());
    }
    if let Some(plan) = backward::plan(instance) {
        search.offer(plan)?;
    }
    let built = build_recorded(search, form(instance));
    let mut relaxation = LiveLp::new(search.solver, &built.model)?;
    let Some(relaxed) = relax(search, &mut relaxation)? else { return finish(search, built, None, &[]) };
    let mut start = Start::new(search, &built, relaxed);
    let regrets = if instance.kind.has_one_machine() {
        let regrets = regrets(instance, &time_prices(&built.model, &relaxation), || start.seconds_left() <= 0.0);
        start_one_machine(&mut start, &regrets)?;
        regrets
    } else {
        start.dive(relaxation)?;
        start.search_near_relaxation()?;
        start.sweep()?;
        Vec::new()
    };
    let best = start.best;
    finish(search, built, best, &regrets)
}

fn time_prices(model: &Model, relaxation: &LiveLp) -> Vec<f64> {
    let priced = model.rows.iter().zip(relaxation.duals());
    let capacities = priced.filter(|(row, _)| matches!(row.name, Name::Indexed { family: "capacity", .. }));
    capacities.map(|(_, dual)| (-dual).max(0.0)).collect()
}

fn start_one_machine(start: &mut Start<'_, '_>, regrets: &[Regret]) -> Result<(), MethodError> {
    if is_small(start.search.instance) {
        return (0..COOLINGS).try_for_each(|_| start.anneal());
    }
    let mostly_whole = start.fractional() as f64 <= FEW_FRACTIONAL * regrets.len() as f64;
    if mostly_whole {
        start.search_doubtful(regrets, 1.5)?;
    }
    for _ in 0..COOLINGS / 2 {
        if start.search.gap().is_none_or(|gap| gap > WIDE_GAP) {
            start.anneal()?;
        }
    }
    start.sweep()?;
    if mostly_whole {
        start.search_doubtful(regrets, 3.0)?;
    }
    Ok(())
}

fn is_small(instance: &Instance) -> bool {
    let vehicles = instance.transport.as_ref().map_or(0, |transport| transport.vehicle_cost.values().len());
    instance.setup_cost.values().len() + vehicles <= FEW_DECISIONS
}

/// The solver's search for the optimum, from the solution `best` of `built`.
fn finish<'a>(
    search: &mut Search<'a, LotSizing>,
    mut built: Built<'a>,
    mut best: Option<Vec<f64>>,
    regrets: &[Regret],
) -> Result<(), MethodError> {
    if let Some(objective) = search.objective() {
        search.record("start_objective", objective);
        search.record("start_seconds", search.elapsed());
    }
    if search.finished() {
        return Ok(());
    }
    let instance = search.instance;
    if is_small(instance)
        && search.solver.untuned() == Solver::Highs
        && instance.transport.is_none()
        && instance.flexibility.is_none()
    {
        // HiGHS reaches the reformulation's bound by its own cuts here, and then searches a far smaller model.
        let plain = build(instance, None);
        best = best.map(|values| with_same_setups(&plain, &built, &values));
        built = plain;
    }
    let to_beat = search.objective().map_or(f64::INFINITY, |objective| objective + 1e-6 * objective.abs().max(1.0));
    // The best plan keeps to these choices, so the model still holds the optimum.
    for regret in regrets.iter().filter(|regret| regret.bound_otherwise > to_beat) {
        built.model.fix(column(built.setups[regret.lot]), regret.set_up.into());
    }
    // After annealing, a wide gap is the bound's doing, and the solver's heuristics would only take its time.
    let annealed = instance.kind.has_one_machine() && search.gap().is_some_and(|gap| gap > WIDE_GAP);
    let options = SolveOptions {
        lean: best.is_some() && (is_small(instance) || annealed),
        ..search.solve_options(best.as_deref())
    };
    search.solve_exact(&built.model, &options, &built.decode).map(drop)
}

/// A start for `target`, whose other columns the solver recomputes.
fn with_same_setups(target: &Built<'_>, source: &Built<'_>, values: &[f64]) -> Vec<f64> {
    let mut start = vec![0.0; target.model.columns.len()];
    target.setups.iter().for_each(|(lot, setup)| start[column(*setup)] = values[column(source.setups[lot])]);
    start
}
