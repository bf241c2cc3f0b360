//! The methods that a study names, each with its options.

use super::levels::distinct_levels;
use super::{PROGRAM, Program};
use crate::input::{Fields, InputError, Node};
use crate::planning::{AnyProblem, MethodInfo, Options};

/// In one study, once the lists of options are multiplied out.
pub const MOST_METHODS: usize = 1000;

/// How many methods an entry stands for.
pub fn count(entry: Node<'_>) -> f64 {
    let options = entry.get("options").and_then(|options| options.value().as_object());
    options.into_iter().flatten().map(|(_, values)| values.as_array().map_or(1, Vec::len) as f64).product()
}

/// A method with its options set.
#[derive(Clone, Debug)]
pub struct MethodChoice {
    pub label: String,
    pub info: MethodInfo,
    pub options: Options,
    pub program: Option<Program>,
}

impl MethodChoice {
    pub fn new(info: MethodInfo, given: Option<&Fields<'_>>) -> Result<Self, InputError> {
        Ok(Self { label: info.name.to_owned(), info, options: info.resolve(given)?, program: None })
    }

    /// `{name, command, uses}`, which suits any problem.
    pub(super) fn read_program(entry: Node<'_>) -> Result<Self, InputError> {
        let fields = entry.fields(&["name", "label", "command", "uses"])?;
        let label = fields.optional("label").map_or_else(|| fields.required("name"), Ok)?.text()?;
        Ok(Self { label, program: Some(Program::read(&fields)?), ..Self::new(PROGRAM, None)? })
    }

    /// A name, or `{name, label, options}`, where a list as an option's value gives a method each.
    pub fn read(problem: &dyn AnyProblem, entry: Node<'_>) -> Result<Vec<Self>, InputError> {
        if !entry.is_map() {
            return Ok(vec![Self::new(problem.method(entry)?, None)?]);
        }
        let fields = entry.fields(&["name", "label", "options", "command"])?;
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
                        swept.push(format!("{name}={}", level.word()?));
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
