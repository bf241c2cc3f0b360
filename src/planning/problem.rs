//! What a problem gives the harness.

use super::{Change, Decodable, Elastic, ModelSizes, Size, Verdict};
use crate::input::{Fields, InputError, Node, PlanLayout, Table};
use crate::mip::Sense;
use crate::support::cell::Cell;
use crate::support::random::Random;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::path::Path;

pub trait Problem: Sized + 'static {
    type Instance: Send + Sync;
    type Plan: Clone + Send;

    /// The value of `problem:` in files.
    const NAME: &'static str;
    const SUMMARY: &'static str;
    /// The newest version of the instance and plan formats. Files without `version:` are version 1.
    const FORMAT_VERSION: usize = 1;
    /// What the generator reads. Each may be a factor or a fixed setting of an experiment.
    const SETTINGS: &'static [&'static str];
    /// The parts of an instance that a file may leave to a table. `read` sees them filled in.
    const TABLES: &'static [Table] = &[];
    /// Which of `plan_tables` are read back, and how they are shown.
    const PLAN_LAYOUT: &'static PlanLayout = &PlanLayout::PLAIN;
    /// The columns that the checker, the methods and the generator may add to a run, separated by spaces. A metric
    /// that names any other is refused before anything is solved.
    const FIGURES: &'static str = "";
    /// Whether its models may have any shape, so that even a solver's integer optimum needs a second opinion.
    const HAS_USERS_MODELS: bool = false;

    /// The columns of a table that belong to other models than this file's, so that no hint names them.
    fn foreign_columns(_root: Node<'_>, _table: &str) -> Vec<&'static str> {
        Vec::new()
    }

    /// `root` also holds `problem` and perhaps `version`, which are already checked.
    fn read(root: Node<'_>) -> Result<Self::Instance, InputError>;

    /// Reads a file in one of the field's own formats, if the text is in one.
    fn recognise(_path: &Path, _text: &str) -> Option<Result<Self::Instance, InputError>> {
        None
    }

    /// The whole instance as a map that `read` takes back, without `problem` and `version`. Workers
    /// solve this form and run keys hash it, so equal instances must give equal maps.
    fn write(instance: &Self::Instance) -> Value;

    fn generate(recipe: &Recipe<'_>) -> Result<Generated<Self::Instance>, InputError>;

    /// What `generate` would make of these settings, without drawing it. Refuses an instance that is too large.
    fn size_to_generate(settings: &Fields<'_>) -> Result<Size, InputError>;

    /// Refuses only what cannot be understood. Breaking the problem's rules is for `check` to find.
    fn read_plan(instance: &Self::Instance, root: Node<'_>) -> Result<Self::Plan, InputError>;

    /// Reads a plan in another program's format, if the text is in one.
    fn recognise_plan(_instance: &Self::Instance, _path: &Path, _text: &str) -> Option<Result<Self::Plan, InputError>> {
        None
    }

    /// A map that `read_plan` takes back, without `problem` and `version`.
    fn write_plan(instance: &Self::Instance, plan: &Self::Plan) -> Value;

    /// Recomputes feasibility and cost from the instance and the plan, with no formulation's code.
    fn check(instance: &Self::Instance, plan: &Self::Plan) -> Verdict;

    /// The instance in units that suit the solvers, unless its own do.
    fn rescaled(instance: &Self::Instance) -> Option<Rescaled<Self>>;

    /// The plan as a planner reads it.
    fn plan_tables(instance: &Self::Instance, plan: &Self::Plan) -> Vec<PlanTable>;

    /// The default method's model, for `export` and for a user's program to solve.
    fn whole_model(_instance: &Self::Instance) -> Option<Decodable<'_, Self::Plan>> {
        None
    }

    /// `root` has the rows of each table of decisions, under its name. Those may be just the lists of a plan file.
    fn plan_from_tables(instance: &Self::Instance, root: Node<'_>) -> Result<Self::Plan, InputError> {
        Self::read_plan(instance, root)
    }

    fn model_sizes(_instance: &Self::Instance) -> ModelSizes {
        ModelSizes::default()
    }

    fn sense(_instance: &Self::Instance) -> Sense {
        Sense::Minimise
    }

    /// Why no plan exists, where a glance at the data shows it. No method runs then.
    fn evidently_infeasible(_instance: &Self::Instance) -> Option<String> {
        None
    }

    /// What gives an infeasible instance a plan, where a glance shows all of it.
    fn evident_changes(_instance: &Self::Instance) -> Vec<Change> {
        Vec::new()
    }

    /// The limits that may stretch to give an infeasible instance a plan, where a glance does not show what will.
    fn elastic(_instance: &Self::Instance) -> Option<Elastic<'_, Self::Instance, Self::Plan>> {
        None
    }

    /// The instance's place among those that it can share plans and bounds with.
    fn family(_instance: &Self::Instance) -> Option<Family> {
        None
    }
}

/// An instance with the same plans, in the units that its methods work in.
pub struct Rescaled<P: Problem> {
    pub instance: P::Instance,
    pub cost_factor: f64,
    /// What every plan costs in the given instance on top of its cost in this one, in the given units.
    pub constant: f64,
    /// With 1 it takes a plan of the given instance to this one, and with -1 back.
    pub convert: Convert<P>,
}

type Convert<P> = Box<dyn Fn(&mut <P as Problem>::Plan, i32)>;

/// What to generate: the experiment's seed, its fixed settings and one level of each factor.
pub struct Recipe<'a> {
    pub seed: u64,
    pub settings: Fields<'a>,
}

impl Recipe<'_> {
    /// A stream named for the factors that shape the data drawn from it, and for no others.
    pub fn stream(&self, purpose: &str) -> Random {
        Random::new(self.seed, purpose)
    }
}

pub struct Generated<I> {
    pub instance: I,
    /// Facts about the drawing, such as a count of redraws. Each becomes a column of the runs.
    pub facts: Vec<(&'static str, f64)>,
}

impl<I> From<I> for Generated<I> {
    fn from(instance: I) -> Self {
        Self { instance, facts: Vec::new() }
    }
}

/// Instances that differ only in how much they allow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Family {
    /// Equal for all members.
    pub key: String,
    /// More allows more.
    pub rank: f64,
    /// Whether this member allows every plan of each member of no higher rank, at the same cost, so
    /// that its bounds hold for them.
    pub relaxes_lower_ranks: bool,
}

#[derive(Clone, Debug)]
pub struct PlanTable {
    pub name: &'static str,
    pub columns: &'static [&'static str],
    pub rows: Vec<Vec<Cell>>,
}
