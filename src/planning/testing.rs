//! Helpers for the problems' tests.

pub use super::diagnosis::diagnose;
use super::{Event, Limits, Options, Problem, Recipe, Search, Solvable, Verdict};
use crate::input::{Document, InputError, gather_warnings, read_text, to_yaml};
use crate::mip::{Model, SolveOptions, Solver};
use indexmap::IndexMap;
use std::path::{Path, PathBuf};

pub struct Solved<P: Problem> {
    pub plan: Option<P::Plan>,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub infeasible: Option<String>,
    pub metrics: IndexMap<String, f64>,
}

impl<P: Problem> Solved<P> {
    /// The objective, which the bound must meet.
    #[track_caller]
    pub fn optimum(&self) -> f64 {
        let objective = self.objective.expect("a plan");
        assert_close(self.bound.expect("a bound"), objective);
        objective
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-4 + 1e-6 * expected.abs(), "found {found}, expected {expected}");
}

/// Pairs of old and new text.
pub type Edits<'a> = &'a [(&'a str, &'a str)];

/// Replaces the first occurrence of each old text, which must be there.
#[track_caller]
pub fn edited(text: &str, edits: Edits<'_>) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "no `{old}` in {text}");
        text.replacen(old, new, 1)
    })
}

pub fn try_parse<P: Problem>(yaml: &str) -> Result<P::Instance, InputError> {
    P::read(Document::parse("test.yaml", yaml)?.root())
}

/// Reading fails with a message that holds the expected text.
#[track_caller]
pub fn assert_refused<P: Problem>(yaml: &str, expected: &str) {
    let message = try_parse::<P>(yaml).err().expect(expected).to_string();
    assert!(message.contains(expected), "{message}");
}

/// Also shows that the instance survives being written and read.
#[track_caller]
pub fn parse<P: Problem>(yaml: &str) -> P::Instance {
    let written = P::write(&try_parse::<P>(yaml).unwrap_or_else(|error| panic!("{error}")));
    let again = try_parse::<P>(&to_yaml(&written)).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(P::write(&again), written);
    again
}

/// Reading gives one warning for each expected text, and no other.
#[track_caller]
pub fn assert_warnings<P: Problem>(yaml: &str, expected: &[&str]) {
    let (_, warnings) = gather_warnings(|| try_parse::<P>(yaml).unwrap_or_else(|error| panic!("{error}")));
    let as_expected = warnings.iter().zip(expected).all(|(warning, text)| warning.contains(text));
    assert!(warnings.len() == expected.len() && as_expected, "{warnings:#?}");
}

/// Reads a file of this repository.
pub fn load<P: Problem>(path: &str) -> P::Instance {
    parse::<P>(&read_text(&Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap())
}

/// `settings` is a YAML map.
pub fn generate<P: Problem>(seed: u64, settings: &str) -> P::Instance {
    let document = Document::parse("settings", settings).unwrap();
    let recipe = Recipe { seed, settings: document.root().fields(P::SETTINGS).unwrap() };
    P::generate(&recipe).unwrap_or_else(|error| panic!("{error}")).instance
}

/// Checks a plan written as YAML.
pub fn check<P: Problem>(instance: &P::Instance, plan: &str) -> Verdict {
    let document = Document::parse("plan.yaml", plan).unwrap();
    P::check(instance, &P::read_plan(instance, document.root()).unwrap_or_else(|error| panic!("{error}")))
}

/// Runs a method to a gap of 0, with its default options.
#[track_caller]
pub fn solve<P: Solvable>(instance: &P::Instance, method: &str, solver: Solver) -> Solved<P> {
    solve_with::<P>(instance, method, "{}", solver, Limits { seconds: 600.0, gap: 0.0, ..Limits::default() })
}

/// `options` is a YAML map. Also shows that the plan survives being written and read.
#[track_caller]
pub fn solve_with<P: Solvable>(
    instance: &P::Instance,
    method: &str,
    options: &str,
    solver: Solver,
    limits: Limits,
) -> Solved<P> {
    let method = P::METHODS.iter().find(|known| known.info.name == method).expect("a known method");
    let given = Document::parse("options", options).unwrap();
    let options = method.info.resolve(Some(&given.root().fields(&method.info.option_names()).unwrap())).unwrap();
    let mut solved = Solved {
        plan: None,
        objective: None,
        bound: None,
        infeasible: P::evidently_infeasible(instance),
        metrics: IndexMap::new(),
    };
    if solved.infeasible.is_some() {
        return solved;
    }
    let mut written = None;
    let mut report = |event| match event {
        Event::Plan { objective, plan } => (solved.objective, written) = (Some(objective), Some(plan)),
        Event::Bound(bound) => solved.bound = Some(bound),
        Event::Metric(name, value) => drop(solved.metrics.insert(name, value)),
        Event::Infeasible(reason) => solved.infeasible = Some(reason),
        Event::Note(_) | Event::Step(_) | Event::Unbounded => {}
    };
    let rescaled = P::rescaled(instance);
    let mut search = Search::<P>::new(instance, solver, &options, limits, &mut report).in_units(rescaled.as_ref());
    if let Err(error) = (method.run)(&mut search) {
        panic!("{} on {}: {error}", method.info.name, solver.name());
    }
    if let (Some(written), Some(objective)) = (written, solved.objective) {
        let plan = P::read_plan(instance, Document::from_value("plan", written).root().of_any_size())
            .unwrap_or_else(|error| panic!("{error}"));
        let verdict = P::check(instance, &plan);
        assert_eq!(verdict.violations, []);
        assert_close(verdict.objective, objective);
        solved.plan = Some(plan);
    }
    solved
}

/// What HiGHS finds for a model, or None if it has no solution.
pub fn optimum_of(model: &Model) -> Option<f64> {
    Solver::Highs.solve(model, &SolveOptions::default()).unwrap().objective
}

/// What a user is told to change, with time to spare.
pub fn diagnosis<P: Problem>(instance: &P::Instance, solver: Solver) -> Vec<String> {
    diagnose::<P>(instance, solver, 600.0, 0.0)
}

/// One amount of a diagnosis, as a user reads it.
#[derive(Debug)]
pub struct Advice {
    /// Such as `the capacity of Saw`.
    pub subject: String,
    /// Negative where it is to be lowered.
    pub amount: f64,
    /// From 0, which is also for none.
    pub period: usize,
}

fn advice(lines: &[String]) -> Vec<Advice> {
    let mut advice = Vec::new();
    for (action, extents) in lines.iter().filter_map(|line| line.strip_prefix("to mend: ")?.split_once(" by ")) {
        let (verb, subject) = action.split_once(' ').unwrap();
        for extent in extents.split(", by ") {
            let (amount, period) = extent.split_once(" in period ").unwrap_or((extent, "1"));
            let amount = amount.parse::<f64>().unwrap() * if verb == "lower" { -1.0 } else { 1.0 };
            advice.push(Advice { subject: subject.to_owned(), amount, period: period.parse::<usize>().unwrap() - 1 });
        }
    }
    advice
}

/// If the instance is infeasible, the amounts of its diagnosis give it a plan, and a little less of them does not.
/// Returns whether it was infeasible.
#[track_caller]
pub fn assert_diagnosis_mends<P: Solvable<Instance: Clone>>(
    instance: &P::Instance,
    method: &str,
    solver: Solver,
    apply: impl Fn(&mut P::Instance, &Advice),
) -> bool {
    if solve::<P>(instance, method, solver).infeasible.is_none() {
        return false;
    }
    let lines = diagnosis::<P>(instance, solver);
    for (share, suffices) in [(1.0, true), (0.99, false)] {
        let mut changed = instance.clone();
        for advice in advice(&lines) {
            apply(&mut changed, &Advice { amount: share * advice.amount, ..advice });
        }
        let solved = solve::<P>(&changed, method, solver);
        assert_eq!(solved.plan.is_some(), suffices, "{share} of {lines:#?} on {}", P::write(instance));
    }
    true
}

/// Runs a part of a method on HiGHS, with time to spare and no gap.
pub fn with_search<P: Problem, T>(instance: &P::Instance, work: impl FnOnce(&mut Search<'_, P>) -> T) -> T {
    let (options, mut ignore) = (Options::default(), drop);
    let limits = Limits { seconds: 600.0, gap: 0.0, ..Limits::default() };
    work(&mut Search::new(instance, Solver::Highs, &options, limits, &mut ignore))
}

#[track_caller]
pub fn assert_bound(bound: f64, optimum: f64) {
    assert!(bound <= optimum + 1e-4 + 1e-6 * optimum.abs(), "the bound {bound} is above the optimum {optimum}");
}

/// A row of `tests/cases/expected.csv`.
pub struct Case {
    pub path: String,
    pub status: String,
    /// An interval that holds the optimum.
    pub optimum: Option<(f64, f64)>,
}

pub fn cases(prefix: &str) -> Vec<Case> {
    let case = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        Case {
            path: format!("tests/cases/{}", cells[0]),
            status: cells[1].to_owned(),
            optimum: cells[2].parse().ok().zip(cells[3].parse().ok()),
        }
    };
    let cases: Vec<Case> = include_str!("../../tests/cases/expected.csv")
        .lines()
        .filter(|line| line.starts_with(prefix))
        .map(case)
        .collect();
    assert!(!cases.is_empty());
    cases
}

/// A folder of public benchmark files under `$LOTLAB_DATA`. They cannot be shipped, so without them
/// this says, past the test harness's capture, that the test is skipped.
pub fn public_data(folder: &str) -> Option<PathBuf> {
    use std::io::Write;
    let path = std::env::var_os("LOTLAB_DATA").map(|root| Path::new(&root).join(folder)).filter(|path| path.is_dir());
    if path.is_none() {
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        writeln!(std::io::stderr(), "SKIPPED {test}: set LOTLAB_DATA to a folder that holds {folder}/").unwrap();
    }
    path
}
