//! What every back end takes and gives.

use super::{Model, Row};
use crate::input::suggest;
use serde::Deserialize;

#[derive(Clone, Debug, thiserror::Error)]
pub enum SolverError {
    #[cfg(not(feature = "cbc"))]
    #[error(
        "this lotlab was built without CBC\n  to mend: use `--solver highs`, or install CBC (apt install coinor-libcbc-dev, \
         dnf install coin-or-Cbc-devel, or brew install cbc) and then lotlab again, with its default `cbc` feature"
    )]
    CbcNotBuilt,
    #[error("{solver} failed: {detail}")]
    Failed { solver: &'static str, detail: String },
    /// Its package or its licence is missing, or the licence does not cover the model.
    #[error("{message}\n  to mend: {mend}")]
    Unavailable { message: String, mend: String },
    #[error("{message}\n  to mend: {mend}")]
    BadOption { option: String, message: String, mend: String },
}

impl SolverError {
    pub(super) fn unknown_option(solver: &str, option: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut known: Vec<String> = known.into_iter().map(|name| name.as_ref().to_owned()).collect();
        // Only the first of thousands are listed, so those that hold the word go there.
        known.sort_by_cached_key(|name| (!name.to_lowercase().contains(&option.to_lowercase()), name.len()));
        let message = format!("{solver} has no option `{option}`");
        Self::BadOption { option: option.to_owned(), message, mend: suggest(option, known) }
    }

    pub(super) fn bad_value(solver: &str, option: &str, value: &str, mend: impl Into<String>) -> Self {
        let message = format!("{solver} does not take `{value}` for `{option}`");
        Self::BadOption { option: option.to_owned(), message, mend: mend.into() }
    }

    /// For an error that has a place in a file.
    pub fn message_and_mend(&self) -> (String, String) {
        let text = self.to_string();
        let (message, mend) = text.split_once("\n  to mend: ").unwrap_or((&text, "choose another solver"));
        (message.to_owned(), mend.to_owned())
    }
}

#[derive(Clone, Debug)]
pub struct SolveOptions<'a> {
    /// Wall-clock limit.
    pub seconds: f64,
    /// Stop once |objective - bound| / |objective| is at most this.
    pub gap: f64,
    pub nodes: Option<u64>,
    /// A value for every column. Only the integer ones need be right: the rest are then recomputed.
    pub start: Option<&'a [f64]>,
    /// Skip restarts and the solver's own costly heuristics, which dominate on small models that
    /// come with a good start.
    pub lean: bool,
    /// Whether HiGHS tries branches before it trusts its estimates. Costly where the LP is slow.
    pub strong_branching: bool,
}

impl Default for SolveOptions<'_> {
    fn default() -> Self {
        Self { seconds: f64::INFINITY, gap: 0.0, nodes: None, start: None, lean: false, strong_branching: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Termination {
    /// Within the asked gap.
    Optimal,
    /// A limit or the observer stopped the search, with or without a solution.
    Stopped,
    Infeasible,
    Unbounded,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub termination: Termination,
    pub values: Option<Vec<f64>>,
    /// The objective of `values`, constant included.
    pub objective: Option<f64>,
    /// Proven for this model, in its own sense, constant included.
    pub bound: Option<f64>,
    pub nodes: u64,
}

impl Outcome {
    pub(super) fn empty(termination: Termination) -> Self {
        Self { termination, values: None, objective: None, bound: None, nodes: 0 }
    }
}

/// Watches a search. Every solver calls it as it goes but CBC, whose C interface has no such hook.
pub trait Observer {
    fn solution(&mut self, _values: &[f64]) {}
    fn bound(&mut self, _bound: f64) {}
    /// The simplex iterations and nodes so far, as a measure of work that does not depend on the machine.
    fn effort(&mut self, _iterations: u64, _nodes: u64) {}
    fn should_stop(&mut self) -> bool {
        false
    }
}

impl Observer for () {}

#[derive(Clone, Debug)]
pub struct LpSolution {
    /// In the model's own sense, constant included.
    pub objective: f64,
    pub values: Vec<f64>,
    /// Simplex iterations of this solve.
    pub iterations: u64,
}

#[derive(Clone, Debug)]
pub enum LpOutcome {
    Optimal(LpSolution),
    Infeasible,
    Unbounded,
    Stopped,
}

/// How a back end is set up for one solve. Anything but the usual is slower, and serves to confirm or
/// mend an answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Setup {
    /// No presolve, and no cuts where they can be turned off: most wrong answers come from those.
    pub bare: bool,
    /// An integer variable may lie 1e-9 from a whole number at most.
    pub strict_integers: bool,
    /// Rows, bounds and reduced costs hold to 1e-9 in place of 1e-7.
    pub strict_rows: bool,
}

impl Setup {
    pub const USUAL: Self = Self { bare: false, strict_integers: false, strict_rows: false };

    pub fn row_tolerance(self) -> f64 {
        if self.strict_rows { 1e-9 } else { 1e-7 }
    }
}

/// A user's options and their values. They override lotlab's usual settings, but not an unusual `Setup`.
pub type Tuning = &'static [(String, String)];

/// One solver. Several threads may call it at once.
pub(super) trait BackEnd: Sync {
    /// Fails where the solver is absent.
    fn version(&self) -> Result<String, SolverError>;

    fn prepare(&self) -> Result<(), SolverError> {
        Ok(())
    }

    /// Those for limits and gaps, and those that would make its bounds false.
    fn reserved_options(&self) -> &'static [&'static str];

    /// Refuses an option or a value that the solver does not take.
    fn check(&self, tuning: Tuning) -> Result<(), SolverError>;

    /// One search of a model with integers. `Unbounded` may also stand for "or infeasible".
    fn search(
        &self,
        model: &Model,
        options: &SolveOptions<'_>,
        setup: Setup,
        tuning: Tuning,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SolverError>;

    /// Loads the linear relaxation.
    fn load_lp(&self, model: &Model, setup: Setup, tuning: Tuning) -> Result<Box<dyn LpBackEnd>, SolverError>;
}

/// A loaded linear programme. It always minimises and knows no constant.
pub(super) trait LpBackEnd {
    fn add_rows(&mut self, rows: &[Row]) -> Result<(), SolverError>;
    fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), SolverError>;
    fn solve(&mut self, seconds: f64) -> Result<LpOutcome, SolverError>;
    fn duals(&self) -> Vec<f64>;
    fn prefer_interior_point(&mut self) -> Result<(), SolverError> {
        Ok(())
    }
}
