//! Lists of levels, and the ranges among them.

use crate::input::{InputError, Node};
use crate::support::cell::Cell;
use serde_json::Value;
use std::collections::HashSet;
use std::num::IntErrorKind;
use std::ops::RangeInclusive;

/// Twenty times the largest campaign that has been measured. Each run's record is held in memory.
pub const MOST_RUNS: usize = 200_000;

/// An end that no integer holds is taken for the largest.
pub fn range(level: &Value) -> Option<RangeInclusive<usize>> {
    let (first, last) = level.as_str()?.split_once("..")?;
    let end = |text: &str| match text.trim().parse::<usize>() {
        Err(error) => (*error.kind() == IntErrorKind::PosOverflow).then_some(usize::MAX),
        Ok(end) => Some(end),
    };
    Some(end(first)?..=end(last)?)
}

/// The ranges that `Source` could spell out are gone by now.
pub fn check_levels(node: Node<'_>) -> Result<(), InputError> {
    let levels = node.one_or_many();
    match levels.iter().find_map(|level| Some((level, range(level.value())?))) {
        Some((level, range)) if range.is_empty() => {
            Err(level.error("is an empty range", "put the smaller number first"))
        }
        Some((level, _)) => {
            Err(level
                .error(format!("makes more levels than the limit of {MOST_RUNS} runs allows"), "use a shorter range"))
        }
        None => distinct_levels(node).map(drop),
    }
}

/// The entries of a list that must hold at least one, and none twice.
pub fn distinct_levels(node: Node<'_>) -> Result<Vec<Node<'_>>, InputError> {
    let levels = node.one_or_many();
    let mut seen = HashSet::new();
    if let Some(repeat) = levels.iter().find(|level| !seen.insert(Cell::from_value(level.value()).to_string())) {
        return Err(repeat.error(format!("{} appears twice", repeat.value()), "keep one"));
    }
    if levels.is_empty() {
        return Err(node.error("is empty", "list at least one entry"));
    }
    Ok(levels)
}
