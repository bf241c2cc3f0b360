//! Reads the values that several parts of a file share.

use super::{Centre, CentreData, Ends, Instance, Roster};
use crate::input::{Fields, InputError, Node};
use indexmap::IndexMap;
use std::hash::Hash;

/// The model has variables for every instant, so a slip of the finger must not fill the memory.
pub const MOST_INSTANTS: usize = 1000;

/// An instant of the plan, counted from 0.
pub fn instant(node: Node<'_>, instants: usize) -> Result<usize, InputError> {
    Ok(node.whole(1, instants)? - 1)
}

/// The entries of an optional list of flat records.
pub fn records<'a>(list: Option<Node<'a>>, keys: &[&str]) -> Result<Vec<(Node<'a>, Fields<'a>)>, InputError> {
    let entries = list.map_or(Ok(Vec::new()), Node::list)?;
    entries.into_iter().map(|entry| Ok((entry, entry.fields(keys)?))).collect()
}

pub fn positive(node: Node<'_>) -> Result<f64, InputError> {
    Some(node.amount()?).filter(|amount| *amount >= 1e-6).ok_or_else(|| {
        node.error("is 0, or too near it to solve with", "write 0.000001 or more, in smaller units if need be")
    })
}

pub fn insert_once<K: Hash + Eq, V>(
    map: &mut IndexMap<K, V>,
    key: K,
    value: V,
    entry: Node<'_>,
    what: &str,
) -> Result<(), InputError> {
    match map.insert(key, value) {
        Some(_) => Err(entry.error(format!("repeats an earlier {what}"), "keep one of the two")),
        None => Ok(()),
    }
}

/// Two different centres.
pub fn pair(fields: &Fields<'_>, keys: [&str; 2], centres: &Roster<Centre, CentreData>) -> Result<Ends, InputError> {
    let second = fields.required(keys[1])?;
    let ends = (centres.find(fields.required(keys[0])?)?, centres.find(second)?);
    if ends.0 == ends.1 {
        return Err(second.error(format!("is the same centre as `{}`", keys[0]), "name two different centres"));
    }
    Ok(ends)
}

/// The lane that `from` and `to` name.
pub fn known_lane(entry: Node<'_>, fields: &Fields<'_>, instance: &Instance) -> Result<Ends, InputError> {
    let ends = pair(fields, ["from", "to"], &instance.centres)?;
    if instance.lanes.contains_key(&ends) { Ok(ends) } else { Err(no_lane(entry, ends, &instance.centres)) }
}

pub fn no_lane(place: Node<'_>, (from, to): Ends, centres: &Roster<Centre, CentreData>) -> InputError {
    place.error(
        format!("no lane goes from `{}` to `{}`", centres.name(from), centres.name(to)),
        "add it to `lanes`, or give the opposite lane `both_ways: true`",
    )
}
