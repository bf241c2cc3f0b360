//! A way to solve a problem, and its options.

use super::{MethodError, Options, Problem, Search};
use crate::input::{Fields, InputError, Node};
use crate::mip::Model;

/// A problem with its methods.
pub trait Solvable: Problem {
    /// The first is the default, and is named `default`.
    const METHODS: &'static [Method<Self>];

    /// The whole model behind a method, for `lotlab export`.
    fn model(instance: &Self::Instance, method: &str) -> Option<Model> {
        match Self::METHODS.iter().position(|known| known.info.name == method)? {
            0 => Some(Self::whole_model(instance)?.model),
            other => Some(Self::METHODS[other].model?(instance)),
        }
    }
}

pub struct Method<P: Problem> {
    pub info: MethodInfo,
    pub run: fn(&mut Search<'_, P>) -> Result<(), MethodError>,
    model: Option<fn(&P::Instance) -> Model>,
}

impl<P: Problem> Method<P> {
    /// Gives the method a model to export. The default method's is `Problem::whole_model`.
    pub const fn exporting(self, model: fn(&P::Instance) -> Model) -> Self {
        Self { model: Some(model), ..self }
    }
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
    /// Whether several threads can run it side by side.
    pub is_parallel: bool,
}

impl MethodInfo {
    pub const fn new(name: &'static str, revision: u32, summary: &'static str) -> Self {
        Self { name, summary, revision, options: &[], shares: false, is_parallel: false }
    }

    pub const fn with_options(self, options: &'static [MethodOption]) -> Self {
        Self { options, ..self }
    }

    pub const fn sharing(self) -> Self {
        Self { shares: true, ..self }
    }

    pub const fn parallel(self) -> Self {
        Self { is_parallel: true, ..self }
    }

    pub const fn run_by<P: Problem>(self, run: fn(&mut Search<'_, P>) -> Result<(), MethodError>) -> Method<P> {
        Method { info: self, run, model: None }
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
