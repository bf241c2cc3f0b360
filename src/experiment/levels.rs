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

/// How many methods or solvers an entry stands for.
pub fn variant_count(entry: Node<'_>) -> f64 {
    let options = entry.get("options").and_then(|options| options.value().as_object());
    options.into_iter().flatten().map(|(_, values)| values.as_array().map_or(1, Vec::len) as f64).product()
}

/// One value for each of an entry's options.
pub struct Variant<'a> {
    /// Names the values that were chosen from a list.
    pub label: String,
    pub given: Vec<(&'a str, Node<'a>)>,
}

/// Multiplies out the options that have a list as their value.
pub fn variants<'a>(label: &str, options: Option<Node<'a>>) -> Result<Vec<Variant<'a>>, InputError> {
    let mut variants = vec![(Vec::new(), Vec::new())];
    for (name, values) in options.map(Node::entries).transpose()?.unwrap_or_default() {
        let (levels, mut extended) = (distinct_levels(values)?, Vec::new());
        for (variant, level) in variants.iter().flat_map(|variant| levels.iter().map(move |level| (variant, level))) {
            let (mut given, mut swept): (Vec<_>, Vec<String>) = variant.clone();
            given.push((name, *level));
            if values.is_list() {
                swept.push(format!("{name}={}", level.word()?));
            }
            extended.push((given, swept));
        }
        variants = extended;
    }
    let labelled = |(given, swept): (_, Vec<String>)| {
        let label = if swept.is_empty() { label.to_owned() } else { format!("{label}({})", swept.join(", ")) };
        Variant { label, given }
    };
    Ok(variants.into_iter().map(labelled).collect())
}
