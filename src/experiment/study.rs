//! One study, resolved from its layers: top level, study, profile, command line.

use super::levels::{distinct_levels, variant_count};
use super::methods::MOST_METHODS;
use super::settings::{Reach, Settings, unknown_setting};
use super::solvers::read_solvers;
use super::{MethodChoice, limits};
use crate::input::{InputError, Node};
use crate::mip::Solver;
use crate::planning::{AnyProblem, Limits};
use crate::problems::find_problem;
use crate::support::cell::Cell;
use indexmap::{IndexMap, IndexSet};
use std::collections::HashSet;

pub const STUDY_KEYS: [&str; 10] =
    ["problem", "generator", "factors", "files", "instances", "labels", "methods", "solvers", "limits", "skip"];

pub enum Instances<'a> {
    Generated(&'static dyn AnyProblem, Settings<'a>),
    Files(Node<'a>),
    InPlace(Node<'a>),
}

pub struct Study<'a> {
    pub name: String,
    pub node: Node<'a>,
    pub instances: Instances<'a>,
    pub labels: IndexMap<String, Cell>,
    pub methods: Option<Node<'a>>,
    /// The entries with a `command` in any layer, which `--method` may also name. Each is read once.
    programs: Vec<(Node<'a>, MethodChoice)>,
    pub solvers: Vec<Solver>,
    /// Each layer's `limits`, in order.
    limits: Vec<Node<'a>>,
    pub skip: bool,
}

impl<'a> Study<'a> {
    /// Later layers override earlier ones, and `command_line` all of them.
    pub fn resolve(
        name: String,
        node: Node<'a>,
        layers: &[(Node<'a>, Reach)],
        command_line: Node<'a>,
    ) -> Result<Self, InputError> {
        let written = |key: &str| layers.iter().rev().find_map(|(layer, _)| layer.get(key));
        let last = |key: &str| command_line.get(key).or_else(|| written(key));
        let instances = match (written("files").and(last("files")), written("instances"), written("problem")) {
            (Some(files), None, _) => Instances::Files(files),
            (None, Some(instances), _) => Instances::InPlace(instances),
            (Some(files), Some(_), _) => {
                return Err(files.error("stands beside `instances`", "give each its own study"));
            }
            (None, None, Some(problem)) => {
                let problem = find_problem(problem)?;
                let mut settings = Settings::default();
                for (layer, reach) in layers {
                    settings.apply(*layer, *reach, problem.settings(), false)?;
                }
                settings.apply(command_line, Reach::Known, problem.settings(), true)?;
                Instances::Generated(problem, settings)
            }
            (None, None, None) => {
                return Err(node.error("names no instances", "add `problem:` with `factors:`, or `files:`"));
            }
        };
        if let Some(ignored) = node.get("factors").or(node.get("generator"))
            && !matches!(instances, Instances::Generated(..))
        {
            return Err(ignored
                .error("has no effect on instances that are given", "remove it, or give the generator its own study"));
        }
        let mut study = Self {
            name,
            node,
            instances,
            labels: IndexMap::new(),
            methods: last("methods"),
            programs: Vec::new(),
            solvers: read_solvers(last("solvers"), command_line.get("solver_options"))?,
            limits: Vec::new(),
            skip: last("skip").map_or(Ok(false), Node::flag)?,
        };
        for layer in layers.iter().map(|(layer, _)| *layer).chain([command_line]) {
            study.limits.extend(layer.get("limits"));
            let entries = layer.get("methods").map(Node::one_or_many).unwrap_or_default();
            for entry in entries.into_iter().filter(|entry| entry.get("command").is_some()) {
                study.programs.push((entry, MethodChoice::read_program(entry)?));
            }
            for (label, value) in layer.get("labels").map(Node::entries).transpose()?.unwrap_or_default() {
                study.labels.insert(label.to_owned(), Cell::from_value(value.value()));
            }
        }
        if let Some(methods) = study.methods.filter(|_| study.method_count() > MOST_METHODS as f64) {
            let message = format!("makes {} methods, above the limit of {MOST_METHODS}", study.method_count());
            return Err(methods.error(message, "list fewer values of the options"));
        }
        study.limits_for(&IndexMap::new())?;
        if let Instances::Generated(problem, _) = study.instances {
            study.methods_for(problem)?;
        }
        Ok(study)
    }

    pub fn method_count(&self) -> f64 {
        self.methods.map_or(1.0, |methods| methods.one_or_many().into_iter().map(variant_count).sum())
    }

    /// Where to report that the study has too many instances.
    pub fn widest(&self) -> Node<'a> {
        match &self.instances {
            Instances::Generated(_, settings) => settings.widest().unwrap_or(self.node),
            Instances::Files(node) | Instances::InPlace(node) => *node,
        }
    }

    /// An error about solving one of the study's instances.
    pub fn instance_error(&self, instance: &str, message: String, mend: &str) -> InputError {
        self.node.error(format!("for the instance `{instance}`, {message}"), mend)
    }

    /// The limits of an instance with these settings and labels.
    pub fn limits_for(&self, labels: &IndexMap<String, Cell>) -> Result<Limits, InputError> {
        let matches = |name: &str, levels: Node<'_>| {
            if let Instances::Generated(problem, _) = self.instances
                && !problem.settings().contains(&name)
                && !self.labels.contains_key(name)
            {
                let known: Vec<&str> =
                    problem.settings().iter().copied().chain(self.labels.keys().map(String::as_str)).collect();
                return Err(unknown_setting(name, levels, &known));
            }
            let own = labels.get(name).map(Cell::to_string);
            Ok(levels.one_or_many().iter().any(|level| own == Some(Cell::from_value(level.value()).to_string())))
        };
        let mut limits = Limits::default();
        self.limits.iter().try_for_each(|layer| limits::apply(&mut limits, *layer, &matches))?;
        Ok(limits)
    }

    /// The program that an entry of `methods` declares, or names.
    fn program(&self, entry: Node<'_>) -> Option<MethodChoice> {
        let name = entry.text().ok();
        let mut programs = self.programs.iter().rev();
        let found =
            programs.find(|(node, choice)| node.value() == entry.value() || name.as_ref() == Some(&choice.label));
        found.map(|(_, choice)| choice.clone())
    }

    /// Files may be of several problems, so methods are looked up for each.
    pub fn methods_for(&self, problem: &dyn AnyProblem) -> Result<Vec<MethodChoice>, InputError> {
        let Some(methods) = self.methods else {
            return Ok(vec![MethodChoice::new(problem.methods()[0], None)?]);
        };
        let (mut choices, mut labels) = (Vec::new(), HashSet::new());
        for entry in distinct_levels(methods)? {
            for choice in
                self.program(entry).map_or_else(|| MethodChoice::read(problem, entry), |found| Ok(vec![found]))?
            {
                if !labels.insert(choice.label.clone()) {
                    return Err(
                        entry.error(format!("two methods are called `{}`", choice.label), "give each its own `label`")
                    );
                }
                choices.push(choice);
            }
        }
        Ok(choices)
    }
}

pub fn known_settings(studies: &[Study<'_>]) -> Vec<&'static str> {
    let settings = studies.iter().flat_map(|study| match study.instances {
        Instances::Generated(problem, _) => problem.settings(),
        Instances::Files(_) | Instances::InPlace(_) => &[],
    });
    settings.copied().collect::<IndexSet<_>>().into_iter().collect()
}
