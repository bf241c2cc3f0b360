//! Arguments that several commands take, and the parsers of their values.

use super::mistaken::unless_instance;
use crate::experiment::{Experiment, MethodChoice, Overrides, Source};
use crate::input::{Document, InputError, suggest};
use crate::mip::Solver;
use crate::planning::AnyProblem;
use serde_json::{Map, Value, json};

#[derive(clap::Args)]
pub struct ExperimentArguments {
    /// A built-in name (see `lotlab list`) or a YAML file
    experiment: String,
    /// smoke, standard, thesis, or another that the experiment defines [default: standard]
    #[arg(long)]
    profile: Option<String>,
    /// Draw other instances than the experiment's seed gives
    #[arg(long)]
    seed: Option<u64>,
    /// Replace a generator setting, a factor's levels or `files`: base=1..3, items=4,6
    #[arg(long = "set", value_name = "KEY=VALUES", value_parser = pair)]
    settings: Vec<(String, String)>,
}

impl ExperimentArguments {
    pub fn open(&self, overrides: &Overrides) -> Result<Source, InputError> {
        Source::open(&self.experiment, overrides).map_err(|error| unless_instance(&self.experiment, error))
    }

    pub fn read<'a>(&self, source: &'a Source) -> Result<Experiment<'a>, InputError> {
        Experiment::read(source).map_err(|error| unless_instance(&self.experiment, error))
    }

    pub fn overrides(&self) -> Overrides {
        Overrides {
            profile: self.profile.clone(),
            seed: self.seed,
            settings: self.settings.clone(),
            ..Overrides::default()
        }
    }
}

/// The method that `--method` and `--option` give.
pub fn choose_method(
    problem: &dyn AnyProblem,
    name: &str,
    options: &[(String, String)],
) -> Result<MethodChoice, InputError> {
    let options: Map<String, Value> = options.iter().map(|(key, value)| (key.clone(), value.as_str().into())).collect();
    let entry = Document::from_value("--method", json!({"name": name, "options": options}));
    Ok(MethodChoice::read(problem, entry.root())?.remove(0))
}

pub fn pair(text: &str) -> Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE")?;
    Ok((key.trim().to_owned(), value.trim().to_owned()))
}

pub fn solver(text: &str) -> Result<Solver, String> {
    let found = Solver::NAMES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    found.map(|(_, solver)| solver).ok_or_else(|| suggest(text, Solver::NAMES.map(|(name, _)| name)))
}

pub fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|seconds: &f64| *seconds > 0.0 && seconds.is_finite())
        .ok_or("give a number of seconds above 0")
}

pub fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|gap| (0.0..1.0).contains(gap)).ok_or("give a fraction below 1: 0.01 for 1%")
}

pub fn count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|count| *count > 0).ok_or("give a whole number above 0")
}

/// Each job is a thread.
pub fn jobs(text: &str) -> Result<usize, &'static str> {
    count(text).ok().filter(|jobs| *jobs <= 4096).ok_or("give a whole number above 0, and up to 4096")
}
