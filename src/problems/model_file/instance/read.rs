//! Reads a model from YAML.

use crate::input::{Fields, InputError, Names, Node};
use crate::mip::{Column, Model, Name, Row, Sense};

const SENSES: [(&str, Sense); 4] = [
    ("minimise", Sense::Minimise),
    ("maximise", Sense::Maximise),
    ("minimize", Sense::Minimise),
    ("maximize", Sense::Maximise),
];

/// Solvers take a limit from here on for none.
const LARGEST_LIMIT: f64 = 1e20;

pub fn read(root: Node<'_>) -> Result<Model, InputError> {
    let fields = root.fields(&["problem", "version", "sense", "constant", "variables", "constraints"])?;
    let variables = fields.required("variables")?;
    let names = Names::<usize>::read("variable", variables)?;
    let constraints = fields.list("constraints")?;
    if !constraints.is_empty() {
        Names::<usize>::read("constraint", fields.required("constraints")?)?;
    }
    Ok(Model {
        sense: fields.read("sense", |sense| sense.choice(&SENSES))?.unwrap_or_default(),
        offset: fields.read("constant", Node::number)?.unwrap_or(0.0),
        columns: variables.list()?.into_iter().map(read_variable).collect::<Result<_, _>>()?,
        rows: constraints.into_iter().map(|node| read_constraint(node, &names)).collect::<Result<_, _>>()?,
    })
}

fn read_variable(node: Node<'_>) -> Result<Column, InputError> {
    let fields = node.fields(&["name", "objective", "lower", "upper", "integer"])?;
    Ok(Column {
        name: Name::Text(fields.required("name")?.text()?.into()),
        cost: fields.read("objective", Node::number)?.unwrap_or(0.0),
        lower: read_limit(&fields, "lower", f64::NEG_INFINITY)?.unwrap_or(0.0),
        upper: read_limit(&fields, "upper", f64::INFINITY)?.unwrap_or(f64::INFINITY),
        integer: fields.flag_or("integer", false)?,
    })
}

fn read_constraint(node: Node<'_>, variables: &Names<usize>) -> Result<Row, InputError> {
    let fields = node.fields(&["name", "terms", "lower", "upper"])?;
    let lower = read_limit(&fields, "lower", f64::NEG_INFINITY)?.unwrap_or(f64::NEG_INFINITY);
    let upper = read_limit(&fields, "upper", f64::INFINITY)?.unwrap_or(f64::INFINITY);
    if lower > upper {
        return Err(node.error("has `lower` above `upper`", "swap them"));
    } else if lower.is_infinite() && upper.is_infinite() {
        return Err(node.error("restricts nothing", "add `lower:` or `upper:`, or both for an equation"));
    }
    let mut terms = Vec::new();
    for (column, coefficient) in variables.entries(fields.required("terms")?)? {
        terms.extend(Some((column, coefficient.number()?)).filter(|(_, coefficient)| *coefficient != 0.0));
    }
    terms.sort_unstable_by_key(|(column, _)| *column);
    Ok(Row { name: Name::Text(fields.required("name")?.text()?.into()), lower, upper, terms })
}

/// A number, or the word `none`, which gives `absent`.
fn read_limit(fields: &Fields<'_>, key: &str, absent: f64) -> Result<Option<f64>, InputError> {
    fields.read(key, |node| match node.value().as_f64() {
        Some(limit) if limit.abs() >= LARGEST_LIMIT && limit.signum() == absent.signum() => Ok(absent),
        Some(limit) if limit.abs() < LARGEST_LIMIT => Ok(limit),
        _ if node.choice(&[("none", ())]).is_ok() => Ok(absent),
        _ => node.number(),
    })
}
