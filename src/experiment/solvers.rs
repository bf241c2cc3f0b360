//! The solvers that a study names, each with its options.

use super::levels::{Variant, distinct_levels, variant_count, variants};
use crate::input::{InputError, Node};
use crate::mip::{Solver, SolverError};
use std::collections::BTreeMap;

/// Each is tried on its solver before anything is solved.
const MOST_VARIANTS: f64 = 1000.0;

/// Each entry is a name, or `{name, label, options}`, where a list as an option's value gives a solver each.
/// `typed` has the command line's options, which go to all of them.
pub fn read_solvers(entries: Option<Node<'_>>, typed: Option<Node<'_>>) -> Result<Vec<Solver>, InputError> {
    let typed = typed.map(Node::entries).transpose()?.unwrap_or_default();
    let Some(entries) = entries else { return Ok(vec![tuned(Solver::Highs, None, &typed)?]) };
    let mut solvers: Vec<Solver> = Vec::new();
    for entry in distinct_levels(entries)? {
        let name = if entry.is_map() { entry.fields(&["name", "label", "options"])?.required("name")? } else { entry };
        let solver = name.choice(&Solver::NAMES)?;
        let label = entry.get("label").map_or(Ok(solver.name().to_owned()), Node::text)?;
        if variant_count(entry) > MOST_VARIANTS {
            return Err(entry.error(format!("makes more than {MOST_VARIANTS} solvers"), "list fewer values"));
        }
        for Variant { label, given } in variants(&label, entry.get("options"))? {
            if solvers.iter().any(|other| other.label() == label) {
                return Err(entry.error(format!("two solvers are called `{label}`"), "give each its own `label`"));
            }
            solvers.push(tuned(solver, Some(label), &[given, typed.clone()].concat())?);
        }
    }
    Ok(solvers)
}

/// A later value of an option replaces an earlier one.
fn tuned(solver: Solver, label: Option<String>, given: &[(&str, Node<'_>)]) -> Result<Solver, InputError> {
    let texts = given.iter().map(|(option, value)| Ok(((*option).to_owned(), value.text()?)));
    solver.tuned(label, texts.collect::<Result<BTreeMap<_, _>, InputError>>()?).map_err(|error| {
        let is_at_fault = |name: &str| matches!(&error, SolverError::BadOption { option, .. } if option == name);
        // Without options nothing is tried, so there is a first.
        let (_, place) = given.iter().rev().find(|(name, _)| is_at_fault(name)).unwrap_or(&given[0]);
        let (message, mend) = error.message_and_mend();
        place.error(message, mend)
    })
}
