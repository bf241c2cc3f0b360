//! Finds where a value stands in YAML text. Only errors ask, so parsing keeps no positions.

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Key(String),
    Index(usize),
}

impl Step {
    /// Null where there is nothing.
    pub fn within<'v>(&self, value: &'v Value) -> &'v Value {
        match self {
            Self::Key(key) => &value[key],
            Self::Index(index) => &value[index],
        }
    }
}

/// Tells a value from its equals, while its document is left unchanged.
pub fn address(value: &Value) -> usize {
    std::ptr::from_ref(value).addr()
}

/// The steps from `root` to the value at the address `target`.
pub fn path_to(root: &Value, target: usize) -> Option<Vec<Step>> {
    if address(root) == target {
        return Some(Vec::new());
    }
    let (step, mut rest) = match root {
        Value::Object(map) => {
            map.iter().find_map(|(key, child)| path_to(child, target).map(|rest| (Step::Key(key.clone()), rest)))
        }
        Value::Array(list) => list
            .iter()
            .enumerate()
            .find_map(|(index, child)| path_to(child, target).map(|rest| (Step::Index(index), rest))),
        _ => None,
    }?;
    rest.insert(0, step);
    Some(rest)
}

/// `items[2].setup_cost`, with list entries counted from 1 like periods.
pub fn describe(path: &[Step]) -> String {
    let mut text = String::new();
    for step in path {
        match step {
            Step::Key(key) if text.is_empty() => text.push_str(key),
            Step::Key(key) => text.push_str(&format!(".{key}")),
            Step::Index(index) => text.push_str(&format!("[{}]", index + 1)),
        }
    }
    text
}

/// The line of `path`, or of its nearest ancestor that the text spells out.
///
/// The parser reports a position only with an error, so this walks to the place and raises one.
pub fn line_of(text: &str, path: &[Step]) -> Option<usize> {
    (0..=path.len()).rev().find_map(|depth| {
        let error = Walk(&path[..depth]).deserialize(serde_yaml::Deserializer::from_str(text)).err()?;
        error.location().map(|location| location.line())
    })
}

struct Walk<'a>(&'a [Step]);

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();
    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// Scalars fall to the default methods, which raise the error.
impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("the place looked for")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let [Step::Index(index), rest @ ..] = self.0 else {
            return Err(de::Error::custom("here"));
        };
        for _ in 0..*index {
            list.next_element::<IgnoredAny>()?;
        }
        list.next_element_seed(Walk(rest)).map(drop)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let [Step::Key(wanted), rest @ ..] = self.0 else {
            return Err(de::Error::custom("here"));
        };
        while let Some(found) = map.next_key_seed(KeyMatch { wanted, stop: rest.is_empty() })? {
            if found {
                map.next_value_seed(Walk(rest))?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}

/// Stops at the key itself when it ends the path: a block value starts on a later line.
struct KeyMatch<'a> {
    wanted: &'a str,
    stop: bool,
}

impl<'de> DeserializeSeed<'de> for KeyMatch<'_> {
    type Value = bool;
    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for KeyMatch<'_> {
    type Value = bool;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<bool, E> {
        let found = key.trim() == self.wanted;
        if found && self.stop { Err(E::custom("here")) } else { Ok(found) }
    }
}
