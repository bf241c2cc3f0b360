//! One study, resolved from its layers: top level, study, profile, command line.

use super::limits;
use super::settings::{Reach, Settings, distinct_levels, unknown_setting};
use crate::cell::Cell;
use crate::input::{Fields, InputError, Node};
use crate::mip::Solver;
use crate::problems::{AnyProblem, Limits, MethodInfo, Options, find_problem};
use indexmap::IndexMap;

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
            solvers: last("solvers").map_or(Ok(vec![Solver::Highs]), |solvers| {
                distinct_levels(solvers)?.into_iter().map(|solver| solver.choice(&Solver::NAMES)).collect()
            })?,
            limits: Vec::new(),
            skip: last("skip").map_or(Ok(false), Node::flag)?,
        };
        for layer in layers.iter().map(|(layer, _)| *layer).chain([command_line]) {
            study.limits.extend(layer.get("limits"));
            for (label, value) in layer.get("labels").map(Node::entries).transpose()?.unwrap_or_default() {
                study.labels.insert(label.to_owned(), Cell::from_value(value.value()));
            }
        }
        study.limits_for(&IndexMap::new())?;
        if let Instances::Generated(problem, _) = study.instances {
            study.methods_for(problem)?;
        }
        Ok(study)
    }

    /// The limits of an instance with these settings and labels.
    pub fn limits_for(&self, labels: &IndexMap<String, Cell>) -> Result<Limits, InputError> {
        let matches = |name: &str, levels: Node<'_>| {
            if let Instances::Generated(problem, _) = self.instances
                && !problem.settings().contains(&name)
                && !self.labels.contains_key(name)
            {
                return Err(unknown_setting(name, levels, problem.settings()));
            }
            let own = labels.get(name).map(Cell::to_string);
            Ok(levels.one_or_many().iter().any(|level| own == Some(Cell::from_value(level.value()).to_string())))
        };
        let mut limits = Limits::default();
        self.limits.iter().try_for_each(|layer| limits::apply(&mut limits, *layer, &matches))?;
        Ok(limits)
    }

    /// Files may be of several problems, so methods are looked up for each.
    pub fn methods_for(&self, problem: &dyn AnyProblem) -> Result<Vec<MethodChoice>, InputError> {
        let Some(methods) = self.methods else {
            return Ok(vec![MethodChoice::new(problem.methods()[0], None)?]);
        };
        let mut choices: Vec<MethodChoice> = Vec::new();
        for entry in distinct_levels(methods)? {
            for choice in MethodChoice::read(problem, entry)? {
                if choices.iter().any(|earlier| earlier.label == choice.label) {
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

/// A method with its options set.
#[derive(Clone, Debug)]
pub struct MethodChoice {
    pub label: String,
    pub info: MethodInfo,
    pub options: Options,
}

impl MethodChoice {
    pub fn new(info: MethodInfo, given: Option<&Fields<'_>>) -> Result<Self, InputError> {
        Ok(Self { label: info.name.to_owned(), info, options: info.resolve(given)? })
    }

    /// A name, or `{name, label, options}`, where a list as an option's value gives a method each.
    pub fn read(problem: &dyn AnyProblem, entry: Node<'_>) -> Result<Vec<Self>, InputError> {
        if !entry.is_map() {
            return Ok(vec![Self::new(problem.method(entry)?, None)?]);
        }
        let fields = entry.fields(&["name", "label", "options"])?;
        let info = problem.method(fields.required("name")?)?;
        let mut variants = vec![(Vec::new(), Vec::new())];
        if let Some(options) = fields.optional("options") {
            options.fields(&info.option_names())?;
            for (name, values) in options.entries()? {
                let levels = distinct_levels(values)?;
                let mut extended = Vec::new();
                for ((given, swept), level) in
                    variants.iter().flat_map(|variant| levels.iter().map(move |level| (variant, level)))
                {
                    let (mut given, mut swept): (Vec<_>, Vec<_>) = (Vec::clone(given), Vec::clone(swept));
                    given.push((name, *level));
                    if values.is_list() {
                        swept.push(format!("{name}={}", level.text()?));
                    }
                    extended.push((given, swept));
                }
                variants = extended;
            }
        }
        let label = fields.read("label", Node::text)?.unwrap_or_else(|| info.name.to_owned());
        let choose = |(given, swept): (Vec<_>, Vec<String>)| {
            let label = if swept.is_empty() { label.clone() } else { format!("{label}({})", swept.join(", ")) };
            Ok(Self { label, ..Self::new(info, Some(&Fields::gather(entry, given)))? })
        };
        variants.into_iter().map(choose).collect()
    }
}
