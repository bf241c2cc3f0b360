//! Every back end against exact arithmetic, on the whole way that a model file takes.

use super::exact::{Truth, solve_exactly};
use super::random::random_model;
use crate::mip::{Model, Solver, write_lp};
use crate::planning::Solvable;
use crate::planning::{Event, Limits, Options, Problem, Search};
use crate::problems::model_file::ModelFile;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// Those that the environment names, or else those of this build.
fn solvers() -> Vec<Solver> {
    let names = std::env::var("LOTLAB_DIFFERENTIAL_SOLVERS").unwrap_or_default();
    let named = |name: &str| Solver::NAMES.into_iter().find(|(own, _)| *own == name).expect("a solver's name").1;
    if names.is_empty() { Solver::available().collect() } else { names.split(',').map(named).collect() }
}

#[derive(Debug)]
struct Answer {
    verdict: Truth,
    /// The run says that its plan needs the checker's tolerance.
    admits_tolerance: bool,
}

/// The run's verdict, or what it said in place of one.
fn answer(model: &Model, solver: Solver) -> Result<Answer, String> {
    let (options, limits) = (Options::default(), Limits { seconds: 20.0, ..Limits::default() });
    let (mut verdict, mut objective, mut bound, mut notes) = (None, None, None, Vec::new());
    let mut report = |event| match event {
        Event::Plan { objective: found, .. } => objective = Some(found),
        Event::Bound(proven) => bound = Some(proven),
        Event::Infeasible(_) => verdict = Some(Truth::Infeasible),
        Event::Unbounded => verdict = Some(Truth::Unbounded),
        Event::Note(note) => notes.push(note),
        _ => {}
    };
    let rescaled = ModelFile::rescaled(model);
    let mut search = Search::<ModelFile>::new(model, solver, &options, limits, &mut report).in_units(rescaled.as_ref());
    search.run(ModelFile::METHODS[0].run).map_err(|error| error.to_string())?;
    let verdict = match (verdict, objective, bound) {
        (Some(Truth::Infeasible), None, _) => Ok(Truth::Infeasible),
        (Some(Truth::Unbounded), ..) => Ok(Truth::Unbounded),
        (None, Some(objective), Some(bound)) if is_close(objective, bound) => Ok(Truth::Optimal(objective)),
        _ => Err(format!("{verdict:?} with plan {objective:?} and bound {bound:?} {notes:?}")),
    }?;
    Ok(Answer { verdict, admits_tolerance: notes.iter().any(|note| note.contains("only within the tolerance")) })
}

/// Twice the default gap.
fn is_close(one: f64, other: f64) -> bool {
    (one - other).abs() <= 2e-6 * one.abs().max(1.0)
}

fn agrees(verdict: Truth, truth: Truth) -> bool {
    match (verdict, truth) {
        (Truth::Optimal(found), Truth::Optimal(optimum)) => is_close(found, optimum),
        _ => verdict == truth,
    }
}

/// No double tells some models from one whose twelfth digits differ. A run may then give that one's better
/// plan, if it says so.
fn is_admitted(answer: &Answer, truth: Truth, model: &Model) -> bool {
    let is_better = match (answer.verdict, truth) {
        (Truth::Optimal(found), Truth::Optimal(optimum)) => model.sense.sign() * (found - optimum) < 0.0,
        (found, truth) => matches!(found, Truth::Optimal(_)) && truth == Truth::Infeasible,
    };
    is_better && answer.admits_tolerance
}

/// `make differential` runs 20,000.
#[test]
fn every_back_end_agrees_with_exact_arithmetic_on_tiny_random_models() {
    let (first, count) = (setting("LOTLAB_DIFFERENTIAL_SEED", 0), setting("LOTLAB_DIFFERENTIAL_MODELS", 300));
    let (mut optimal, mut infeasible, mut unbounded, mut undecided) = (0, 0, 0, 0);
    let (mut admitted, mut wrong) = (0, 0);
    for seed in first.. {
        if optimal + infeasible + unbounded == count {
            break;
        }
        let model = random_model(seed);
        let Some(truth) = solve_exactly(&model) else {
            undecided += 1;
            continue;
        };
        match truth {
            Truth::Optimal(_) => optimal += 1,
            Truth::Infeasible => infeasible += 1,
            Truth::Unbounded => unbounded += 1,
        }
        for solver in solvers() {
            let answer = answer(&model, solver);
            match &answer {
                Ok(answer) if agrees(answer.verdict, truth) => continue,
                Ok(answer) if is_admitted(answer, truth, &model) => admitted += 1,
                _ => wrong += 1,
            }
            let mut file = Vec::new();
            write_lp(&model, &mut file).unwrap();
            let file = String::from_utf8(file).unwrap();
            println!("seed {seed} on {}: {answer:?}, but it is {truth:?}\n{file}", solver.name());
        }
    }
    println!("{optimal} optimal, {infeasible} infeasible, {unbounded} unbounded; {undecided} without an exact answer");
    println!("{wrong} wrong answers, and {admitted} that hold only within the tolerance and say so");
    assert!(wrong == 0 && 2000 * admitted <= count);
    assert!([optimal, infeasible, unbounded].iter().all(|kind| 50 * kind >= count), "the draws lack a verdict");
}
