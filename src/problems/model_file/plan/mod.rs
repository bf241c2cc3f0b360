//! A value for each variable, and its file.

mod tables;

pub use tables::{LAYOUT, tables};

use crate::input::{InputError, Names, Node, number};
use crate::mip::{Model, read_solution};
use serde_json::{Value, json};
use std::path::Path;

/// How far from a whole number an integer variable may lie.
pub const INTEGRALITY: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Plan {
    /// By column.
    pub values: Vec<f64>,
}

impl Plan {
    /// A solver's values, with the integers made whole.
    pub fn rounded(model: &Model, values: &[f64]) -> Self {
        Self { values: model.rounded(values) }
    }

    fn nonzeros<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = (String, f64)> + 'a {
        let values = model.columns.iter().zip(&self.values).filter(|(_, value)| **value != 0.0);
        values.map(|(column, value)| (column.name.to_string(), *value))
    }
}

pub fn read(model: &Model, root: Node<'_>) -> Result<Plan, InputError> {
    read_values(model, root.fields(&["problem", "version", "values"])?.required("values")?)
}

pub fn from_tables(model: &Model, root: Node<'_>) -> Result<Plan, InputError> {
    read_values(model, root.fields(&["variables"])?.required("variables")?)
}

/// A variable that the list leaves out is 0.
fn read_values(model: &Model, list: Node<'_>) -> Result<Plan, InputError> {
    let names = Names::<usize>::new("variable", model.columns.iter().map(|column| column.name.to_string()));
    let mut values = vec![None; names.len()];
    for entry in list.list()? {
        let fields = entry.fields(&["variable", "value"])?;
        let column = names.find(fields.required("variable")?)?;
        if values[column].replace(fields.required("value")?.number()?).is_some() {
            return Err(entry.error(format!("`{}` has two values", &names[column]), "keep one"));
        }
    }
    Ok(Plan { values: values.into_iter().map(Option::unwrap_or_default).collect() })
}

/// Any file that is not lotlab's own plan is taken for a solver's solution.
pub fn recognise(model: &Model, path: &Path, text: &str) -> Option<Result<Plan, InputError>> {
    let is_yaml = path.extension().is_some_and(|ending| ending == "yaml" || ending == "yml");
    let is_own = is_yaml || ["values:", "\"values\"", "problem:", "\"problem\""].iter().any(|key| text.contains(key));
    (!is_own).then(|| read_solution(path, text, model).map(|values| Plan { values }))
}

pub fn write(model: &Model, plan: &Plan) -> Value {
    let entries = plan.nonzeros(model).map(|(name, value)| json!({"variable": name, "value": number(value)}));
    json!({"values": entries.collect::<Value>()})
}
