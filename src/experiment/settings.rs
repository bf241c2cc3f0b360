//! A study's generator settings and factors, and their combinations.

use super::levels::check_levels;
use crate::input::{InputError, Node, suggest};
use crate::support::cell::Cell;
use indexmap::IndexMap;

/// Each study of each profile reads a factor anew, so a longer list waits until the runs are known to be few enough.
const SHORT_LIST: usize = 100;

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
    node: Node<'a>,
    /// How many levels the node lists. None where the node is itself the value.
    listed: Option<usize>,
    is_factor: bool,
}

impl<'a> Setting<'a> {
    fn count(&self) -> usize {
        self.listed.unwrap_or(1)
    }

    fn level(&self, index: usize) -> Node<'a> {
        if self.listed.is_some() { self.node.nth(index) } else { self.node }
    }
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
            let listed = is_factor.then(|| node.value().as_array().map_or(1, Vec::len));
            if listed.is_some_and(|count| count <= SHORT_LIST) {
                check_levels(node)?;
            }
            let was_factor = self.0.get(name).is_some_and(|setting| setting.is_factor);
            let is_factor = was_factor || (is_factor && !(one_level_is_fixed && listed == Some(1)));
            self.0.insert(name, Setting { node, listed, is_factor });
        }
        Ok(())
    }

    /// Of combinations, which may be more than any integer holds.
    pub fn count(&self) -> f64 {
        self.0.values().map(|setting| setting.count() as f64).product()
    }

    pub fn check_long_lists(&self) -> Result<(), InputError> {
        self.0
            .values()
            .filter(|setting| setting.count() > SHORT_LIST)
            .try_for_each(|setting| check_levels(setting.node))
    }

    /// A combination for each level of each short list, with the other settings at their first.
    pub fn samples(&self) -> Vec<usize> {
        let (mut samples, mut stride) = (Vec::new(), 1);
        for count in self.0.values().rev().map(Setting::count) {
            samples.extend((1..count).filter(|_| count <= SHORT_LIST).map(|level| level * stride));
            stride *= count;
        }
        samples
    }

    /// The setting with the most levels.
    pub fn widest(&self) -> Option<Node<'a>> {
        self.0.values().rev().max_by_key(|setting| setting.count()).map(|setting| setting.node)
    }

    /// The last setting runs fastest.
    pub fn combination(&self, mut index: usize) -> Combination<'a> {
        let mut levels = Combination::with_capacity(self.0.len());
        for (name, setting) in self.0.iter().rev() {
            levels.push((name, setting.level(index % setting.count())));
            index /= setting.count();
        }
        levels.reverse();
        levels
    }

    /// `studies` counts the experiment's.
    pub fn instance_name(&self, study: &str, studies: usize, levels: &Combination<'_>) -> String {
        let factors = levels.iter().filter(|(name, _)| self.0[name].is_factor);
        let mut parts: Vec<String> =
            factors.map(|(name, level)| format!("{name}-{}", Cell::from_value(level.value()))).collect();
        if studies > 1 || parts.is_empty() {
            parts.insert(0, study.to_owned());
        }
        parts.join("_")
    }
}
