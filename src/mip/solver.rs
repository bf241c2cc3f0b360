//! The solvers by name, each with a user's options.

use super::back_ends;
use super::interface::{BackEnd, SolverError, Tuning};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    Highs,
    Cbc,
    Scip,
    Gurobi,
    Cplex,
}

/// What a user made of a solver.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Variant {
    label: Option<String>,
    /// By name.
    options: Vec<(String, String)>,
}

static PLAIN: Variant = Variant { label: None, options: Vec::new() };

impl Variant {
    /// Each is kept once and for good, so that a `Solver` can be copied into every call and thread.
    fn kept(self) -> &'static Self {
        static KEPT: Mutex<BTreeSet<&Variant>> = Mutex::new(BTreeSet::new());
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let variant = kept.get(&self).copied().unwrap_or_else(|| Box::leak(Box::new(self)));
        kept.insert(variant);
        variant
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub struct Solver {
    kind: Kind,
    variant: &'static Variant,
}

/// A plain solver is just its name, in stores and in keys.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Written {
    Plain(Kind),
    Tuned { name: Kind, label: Option<String>, options: BTreeMap<String, String> },
}

impl From<Written> for Solver {
    fn from(written: Written) -> Self {
        match written {
            Written::Plain(kind) => Self::plain(kind),
            Written::Tuned { name, label, options } => Self::plain(name).varied(label, options),
        }
    }
}

impl From<Solver> for Written {
    fn from(Solver { kind, variant }: Solver) -> Self {
        if *variant == PLAIN {
            return Self::Plain(kind);
        }
        Self::Tuned { name: kind, label: variant.label.clone(), options: variant.options.iter().cloned().collect() }
    }
}

#[expect(non_upper_case_globals, reason = "they read as the choices that they are")]
impl Solver {
    pub const Highs: Self = Self::plain(Kind::Highs);
    pub const Cbc: Self = Self::plain(Kind::Cbc);
}

impl Solver {
    pub const NAMES: [(&'static str, Self); 5] = [
        ("highs", Self::Highs),
        ("cbc", Self::Cbc),
        ("scip", Self::plain(Kind::Scip)),
        ("gurobi", Self::plain(Kind::Gurobi)),
        ("cplex", Self::plain(Kind::Cplex)),
    ];

    const fn plain(kind: Kind) -> Self {
        Self { kind, variant: &PLAIN }
    }

    fn varied(self, label: Option<String>, options: BTreeMap<String, String>) -> Self {
        let label = label.filter(|label| label != self.name());
        Self { variant: Variant { label, options: options.into_iter().collect() }.kept(), ..self }
    }

    /// The solvers in this build. The others are looked for only when they are named.
    #[cfg(test)]
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Highs, Self::Cbc].into_iter().filter(|solver| solver.version().is_ok())
    }

    /// With these options, once the solver has accepted them.
    pub fn tuned(self, label: Option<String>, options: BTreeMap<String, String>) -> Result<Self, SolverError> {
        static ACCEPTED: Mutex<Vec<Solver>> = Mutex::new(Vec::new());
        let tuned = self.varied(label, options);
        let mut accepted = ACCEPTED.lock().unwrap_or_else(PoisonError::into_inner);
        if tuned.tuning().is_empty() || accepted.contains(&tuned) {
            return Ok(tuned);
        }
        let back_end = self.back_end()?;
        let is_reserved = |option: &str| back_end.reserved_options().iter().any(|own| own.eq_ignore_ascii_case(option));
        if let Some((option, _)) = tuned.tuning().iter().find(|(option, _)| is_reserved(option)) {
            return Err(SolverError::BadOption {
                option: option.clone(),
                message: format!("`{option}` would change when a run stops or what it proves, which lotlab decides"),
                mend: "use `--time-limit` and `--gap`, or an experiment's `limits`".to_owned(),
            });
        }
        back_end.check(tuned.tuning())?;
        accepted.push(tuned);
        Ok(tuned)
    }

    /// The same solver without options or a label, to compare with `Solver::Highs` and the like.
    pub fn untuned(self) -> Self {
        Self::plain(self.kind)
    }

    /// All that decides a result.
    pub fn unlabelled(self) -> Self {
        self.varied(None, self.tuning().iter().cloned().collect())
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self.kind as usize].0
    }

    /// What tables call it.
    pub fn label(self) -> &'static str {
        self.variant.label.as_deref().unwrap_or(self.name())
    }

    pub fn tuning(self) -> Tuning {
        &self.variant.options
    }

    /// Whether it solves in a process of its own.
    pub fn has_adapter(self) -> bool {
        !matches!(self.kind, Kind::Highs | Kind::Cbc)
    }

    /// Rises when a change in how lotlab drives the solver makes its stored answers suspect.
    pub fn settings_revision(self) -> Option<u32> {
        // CBC runs without flow cover cuts and preprocessing, which could each cut the optimum off.
        (self.kind == Kind::Cbc).then_some(2)
    }

    /// Fails where the solver is absent.
    pub fn version(self) -> Result<String, SolverError> {
        self.back_end()?.version()
    }

    /// Loads the solver now, so that its first solve takes no longer than the others.
    pub fn prepare(self) -> Result<(), SolverError> {
        self.back_end()?.prepare()
    }

    pub(super) fn back_end(self) -> Result<&'static dyn BackEnd, SolverError> {
        Ok(match self.kind {
            Kind::Highs => &back_ends::HighsBackEnd,
            #[cfg(feature = "cbc")]
            Kind::Cbc => &back_ends::CbcBackEnd,
            #[cfg(not(feature = "cbc"))]
            Kind::Cbc => return Err(SolverError::CbcNotBuilt),
            Kind::Scip => &back_ends::SCIP,
            Kind::Gurobi => &back_ends::GUROBI,
            Kind::Cplex => &back_ends::CPLEX,
        })
    }
}
