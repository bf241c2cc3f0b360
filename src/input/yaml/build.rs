//! Builds a value from the parser's events, and refuses repeated keys, infinities and growth without bounds.

use crate::input::locate::Step;
use crate::input::text::composed;
use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::fmt;

/// lotlab's deepest format has about ten levels.
const DEEPEST: usize = 64;
/// Values beyond one for each byte of the text, which only aliases can make.
const MOST_REPEATED: usize = 2_000_000;
/// A text counts as one more value for each this many bytes.
const BYTES_IN_A_VALUE: usize = 32;
pub const ALIAS_MEND: &str = "use fewer aliases, and none inside what another alias repeats";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Collection,
    Text,
    /// A number, a flag or null, whose spelling the parser drops.
    Typed,
}

pub struct Refusal {
    pub message: String,
    pub mend: &'static str,
    pub is_limit: bool,
    /// The innermost first.
    pub steps: Vec<Step>,
}

pub struct Builder<'a> {
    pub kinds: Vec<Kind>,
    /// When spelling: the kinds that the first parse found.
    known: Option<std::slice::Iter<'a, Kind>>,
    depth: usize,
    room: usize,
    pub refusal: Option<Refusal>,
}

impl<'a> Builder<'a> {
    pub fn new(text: &str, known: Option<&'a [Kind]>) -> Self {
        let known = known.map(<[Kind]>::iter);
        Self { kinds: Vec::new(), known, depth: 0, room: text.len() + MOST_REPEATED, refusal: None }
    }

    pub fn build(&mut self, text: &str) -> Result<Value, serde_yaml::Error> {
        self.deserialize(serde_yaml::Deserializer::from_str(text))
    }

    /// The parser adds the line to the error that this returns.
    fn refuse<E: de::Error>(&mut self, message: String, mend: &'static str, is_limit: bool) -> E {
        self.refusal = Some(Refusal { message, mend, is_limit, steps: Vec::new() });
        E::custom("refused")
    }

    fn under<E>(&mut self, step: Step, error: E) -> E {
        self.refusal.iter_mut().for_each(|refusal| refusal.steps.push(step.clone()));
        error
    }

    fn spend<E: de::Error>(&mut self, values: usize) -> Result<(), E> {
        let message = || format!("aliases repeat more than the limit of {MOST_REPEATED} values");
        self.room = self.room.checked_sub(values).ok_or_else(|| self.refuse(message(), ALIAS_MEND, true))?;
        Ok(())
    }

    fn note<E: de::Error>(&mut self, kind: Kind, value: impl Into<Value>) -> Result<Value, E> {
        self.kinds.push(kind);
        self.spend(1).map(|()| value.into())
    }

    fn enter<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        if self.depth > DEEPEST {
            let message = format!("is nested deeper than the limit of {DEEPEST} levels");
            return Err(self.refuse(message, "close each bracket, and use no alias inside its own anchor", true));
        }
        self.note(Kind::Collection, ()).map(drop)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Builder<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        match self.known.as_mut().and_then(Iterator::next) {
            None | Some(Kind::Collection) => deserializer.deserialize_any(self),
            Some(kind) => deserializer.deserialize_str(Scalar(|text: &str| {
                let is_plain = *kind == Kind::Text
                    || text == "~"
                    || (text.len() < 20 && text.bytes().all(|byte| byte.is_ascii_digit()));
                Ok(if is_plain { Value::Null } else { text.into() })
            })),
        }
    }
}

impl<'de> Visitor<'de> for &mut Builder<'_> {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a number, text, list or map")
    }
    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        self.note(Kind::Typed, ())
    }
    fn visit_none<E: de::Error>(self) -> Result<Value, E> {
        self.visit_unit()
    }
    fn visit_bool<E: de::Error>(self, flag: bool) -> Result<Value, E> {
        self.note(Kind::Typed, flag)
    }
    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Value, E> {
        self.note(Kind::Typed, number)
    }
    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Value, E> {
        self.note(Kind::Typed, number)
    }
    fn visit_i128<E: de::Error>(self, number: i128) -> Result<Value, E> {
        self.visit_f64(number as f64)
    }
    fn visit_u128<E: de::Error>(self, number: u128) -> Result<Value, E> {
        self.visit_f64(number as f64)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Value, E> {
        if !number.is_finite() {
            let mend = "write a finite number; where a limit is optional, leave it out for no limit";
            return Err(self.refuse(format!("{number} is not a finite number"), mend, false));
        }
        self.note(Kind::Typed, number)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
        self.spend(text.len() / BYTES_IN_A_VALUE)?;
        // An escape such as `\u0303` can bring an accent that decoding did not see.
        self.note(Kind::Text, composed(text.to_owned()))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, _: A) -> Result<Value, A::Error> {
        Err(self.refuse(
            "starts with `!`, which YAML takes for a tag".to_owned(),
            "remove it, or quote the text",
            false,
        ))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        self.enter()?;
        let mut values = Vec::new();
        while let Some(value) =
            list.next_element_seed(&mut *self).map_err(|error| self.under(Step::Index(values.len()), error))?
        {
            values.push(value);
        }
        self.depth -= 1;
        Ok(values.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        self.enter()?;
        let mut map = Map::new();
        loop {
            // Fails while the parser is at the key, so that the error carries the repeat's line.
            let new_key = Scalar(|key: &str| {
                let key = composed(key.trim().to_owned());
                if !map.contains_key(&key) {
                    return Ok(key);
                }
                let (message, steps) = (format!("the key `{key}` appears twice"), vec![Step::Key(key)]);
                self.refusal = Some(Refusal { message, mend: "keep one of the two", is_limit: false, steps });
                Err("refused")
            });
            let Some(key) = entries.next_key_seed(new_key)? else { break };
            self.spend(key.len() / BYTES_IN_A_VALUE)?;
            let value =
                entries.next_value_seed(&mut *self).map_err(|error| self.under(Step::Key(key.clone()), error))?;
            map.insert(key, value);
        }
        self.depth -= 1;
        Ok(merged(map).into())
    }
}

/// YAML's merge key takes a map or a list of maps. The map's own entries win, and then the earlier.
fn merged(mut map: Map<String, Value>) -> Map<String, Value> {
    let is_mergeable =
        |value: &Value| value.as_array().map_or(value.is_object(), |list| list.iter().all(Value::is_object));
    let sources = match map.get("<<").is_some_and(is_mergeable).then(|| map.shift_remove("<<")).flatten() {
        Some(Value::Array(list)) => list,
        other => Vec::from_iter(other),
    };
    for source in sources {
        let Value::Object(source) = source else { continue };
        for (key, value) in source {
            map.entry(key).or_insert(value);
        }
    }
    map
}

/// Hands a scalar's text, as it is written, to a function.
struct Scalar<F>(F);

impl<'de, T, F: FnOnce(&str) -> Result<T, &'static str>> DeserializeSeed<'de> for Scalar<F> {
    type Value = T;
    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<T, F: FnOnce(&str) -> Result<T, &'static str>> Visitor<'_> for Scalar<F> {
    type Value = T;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a plain key")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.0(text).map_err(E::custom)
    }
}
