//! A study's generator settings and factors, and their combinations.

use super::source::MOST_INSTANCES;
use crate::cell::Cell;
use crate::input::{InputError, Node, suggest};
use indexmap::IndexMap;
use std::collections::HashSet;

/// How far a layer's settings reach.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Written for this study: an unknown setting is an error.
    Own,
    /// Written for all studies: skipped where the generator does not know it.
    Known,
    /// A profile's: its factors also skip the studies that do not set them.
    Present,
}

struct Setting<'a> {
    levels: Vec<Node<'a>>,
    is_factor: bool,
}

#[derive(Default)]
pub struct Settings<'a>(IndexMap<&'a str, Setting<'a>>);

/// One level of each setting.
pub type Combination<'a> = Vec<(&'a str, Node<'a>)>;

/// The settings that a layer gives, each with whether it is a factor.
pub fn written(layer: Node<'_>) -> Result<Vec<(&str, Node<'_>, bool)>, InputError> {
    let mut settings = Vec::new();
    for (key, is_factor) in [("generator", false), ("factors", true)] {
        let entries = layer.get(key).map(Node::entries).transpose()?.unwrap_or_default();
        settings.extend(entries.into_iter().map(|(name, node)| (name, node, is_factor)));
    }
    Ok(settings)
}

pub fn unknown_setting(name: &str, node: Node<'_>, known: &[&str]) -> InputError {
    node.error(format!("no generator here has a setting `{name}`"), suggest(name, known))
}

impl<'a> Settings<'a> {
    pub fn apply(
        &mut self,
        layer: Node<'a>,
        reach: Reach,
        known: &[&str],
        one_level_is_fixed: bool,
    ) -> Result<(), InputError> {
        for (name, node, is_factor) in written(layer)? {
            if !known.contains(&name) && reach == Reach::Own {
                return Err(unknown_setting(name, node, known));
            }
            if !known.contains(&name) || (is_factor && reach == Reach::Present && !self.0.contains_key(name)) {
                continue;
            }
            let levels = if is_factor { distinct_levels(node)? } else { vec![node] };
            let was_factor = self.0.get(name).is_some_and(|setting| setting.is_factor);
            let is_factor = was_factor || (is_factor && !(one_level_is_fixed && levels.len() == 1));
            self.0.insert(name, Setting { levels, is_factor });
            if self.0.values().map(|setting| setting.levels.len() as f64).product::<f64>() > MOST_INSTANCES as f64 {
                return Err(node.error(format!("makes more than {MOST_INSTANCES} instances"), "use fewer levels"));
            }
        }
        Ok(())
    }

    pub fn is_factor(&self, name: &str) -> bool {
        self.0[name].is_factor
    }

    /// The last setting runs fastest.
    pub fn combinations(&self) -> Vec<Combination<'a>> {
        self.0.iter().fold(vec![Vec::new()], |combinations, (name, setting)| {
            let extend = |combination: &Combination<'a>| -> Vec<Combination<'a>> {
                setting.levels.iter().map(|level| [combination.as_slice(), &[(*name, *level)]].concat()).collect()
            };
            combinations.iter().flat_map(extend).collect()
        })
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
