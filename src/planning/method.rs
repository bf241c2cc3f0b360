//! A way to solve a problem, and its options.

use super::{Problem, Search, Violation};
use crate::input::{Fields, InputError, Node};
use crate::mip::{Model, SolverError};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub struct Method<P: Problem> {
    pub info: MethodInfo,
    pub run: fn(&mut Search<'_, P>) -> Result<(), MethodError>,
    /// The whole model behind the method, for `lotlab export`.
    pub model: Option<fn(&P::Instance) -> Model>,
}

#[derive(Clone, Copy, Debug)]
pub struct MethodInfo {
    pub name: &'static str,
    pub summary: &'static str,
    /// Part of each run's key: raise it with any change that should make stored runs stale.
    pub revision: u32,
    pub options: &'static [MethodOption],
    /// Whether a campaign passes plans and bounds between this method's runs on one `Family`.
    pub shares: bool,
}

impl MethodInfo {
    pub const fn new(name: &'static str, revision: u32, summary: &'static str) -> Self {
        Self { name, summary, revision, options: &[], shares: false }
    }

    pub const fn with_options(self, options: &'static [MethodOption]) -> Self {
        Self { options, ..self }
    }

    pub const fn sharing(self) -> Self {
        Self { shares: true, ..self }
    }

    pub fn option_names(&self) -> Vec<&'static str> {
        self.options.iter().map(MethodOption::name).collect()
    }

    /// Checks the options that a user gave, and fills in the rest.
    pub fn resolve(&self, given: Option<&Fields<'_>>) -> Result<Options, InputError> {
        let resolve = |option: &MethodOption| {
            let node = given.and_then(|given| given.optional(option.name()));
            Ok((option.name().to_owned(), node.map_or_else(|| Ok(option.default()), |node| option.read(node))?))
        };
        self.options.iter().map(resolve).collect::<Result<_, _>>().map(Options)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum MethodOption {
    /// One of several words; the first is the default.
    Word {
        name: &'static str,
        words: &'static [&'static str],
    },
    Whole {
        name: &'static str,
        default: usize,
        least: usize,
    },
}

impl MethodOption {
    pub fn name(&self) -> &'static str {
        let (Self::Word { name, .. } | Self::Whole { name, .. }) = self;
        name
    }

    pub fn default(&self) -> String {
        match self {
            Self::Word { words, .. } => words[0].to_owned(),
            Self::Whole { default, .. } => default.to_string(),
        }
    }

    fn read(&self, node: Node<'_>) -> Result<String, InputError> {
        match self {
            Self::Word { words, .. } => {
                Ok(node.choice(&words.iter().map(|word| (*word, *word)).collect::<Vec<_>>())?.to_owned())
            }
            Self::Whole { least, .. } => Ok(node.whole(*least, u32::MAX as usize)?.to_string()),
        }
    }
}

/// A checked value for each option that the method declares.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Options(pub IndexMap<String, String>);

impl Options {
    pub fn word(&self, name: &str) -> &str {
        self.0.get(name).expect("the method declares this option")
    }

    pub fn whole(&self, name: &str) -> usize {
        self.word(name).parse().expect("the method declares this option as a whole number")
    }
}

/// How the message of `MethodError::OutOfRange` begins.
pub const OUT_OF_RANGE: &str = "the numbers lie too far apart to solve with";

#[derive(Debug, thiserror::Error)]
pub enum MethodError {
    #[error(transparent)]
    Solver(#[from] SolverError),
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("the checker rejected the method's plan: {}", .0.first().map_or("its cost is not a number".to_owned(), Violation::to_string))]
    Rejected(Vec<Violation>),
    #[error("a verified plan is better than the solver's bound")]
    Refuted,
    /// A numerical failure that the instance's numbers explain.
    #[error("{OUT_OF_RANGE}: {extremes}, and {cause}")]
    OutOfRange { extremes: String, cause: Box<Self> },
    /// The method is not for this kind of instance. The text says which method is.
    #[error("{0}")]
    NotApplicable(String),
}
