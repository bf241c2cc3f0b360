//! The methods that a study names, each with its options.

use super::levels::{Variant, variants};
use super::{PROGRAM, Program};
use crate::input::{Fields, InputError, Node};
use crate::planning::{AnyProblem, MethodInfo, Options};

/// In one study, once the lists of options are multiplied out.
pub const MOST_METHODS: usize = 1000;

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
        let options = fields.optional("options");
        options.map(|options| options.fields(&info.option_names())).transpose()?;
        let label = fields.read("label", Node::text)?.unwrap_or_else(|| info.name.to_owned());
        let choose =
            |Variant { label, given }| Ok(Self { label, ..Self::new(info, Some(&Fields::gather(entry, given)))? });
        variants(&label, options)?.into_iter().map(choose).collect()
    }
}
