//! A parsed YAML (or JSON) file that can still point at its own lines.

use super::locate::{Step, describe, line_of, path_to};
use super::table::Origins;
use super::{InputError, Node, read_text};
use serde::de::{self, Deserialize, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::fmt;
use std::path::{Path, PathBuf};

#[derive(Debug)]
pub struct Document {
    path: PathBuf,
    text: Option<String>,
    value: Value,
    /// Where the value stands in the text, if it is only a part of it.
    prefix: Vec<Step>,
    pub(super) origins: Origins,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(path, read_text(path)?)
    }

    /// `path` names the text in errors, and its folder anchors the paths that the text gives.
    pub fn parse(path: impl AsRef<Path>, text: impl Into<String>) -> Result<Self, InputError> {
        let path = path.as_ref();
        // Word processors and web pages leave no-break spaces where plain ones were typed.
        let text = text.into().replace('\u{a0}', " ");
        let Strict(value) = serde_yaml::from_str(&text).map_err(|error| syntax_error(path, &error))?;
        Ok(Self { text: Some(text), ..Self::from_value(path, value) })
    }

    /// A document that lotlab built itself. Its errors have a key but no line.
    pub fn from_value(path: impl AsRef<Path>, value: Value) -> Self {
        Self { path: path.as_ref().to_owned(), text: None, value, prefix: Vec::new(), origins: Origins::default() }
    }

    pub fn root(&self) -> Node<'_> {
        Node::new(self, &self.value)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// For expanding shorthands in place. Errors in added values point at the shorthand's line.
    pub fn value_mut(&mut self) -> &mut Value {
        &mut self.value
    }

    /// A document for `part` alone, with `value` in its place.
    pub(super) fn with_tables(&self, part: &Value, value: Value, origins: Origins) -> Self {
        Self { path: self.path.clone(), text: self.text.clone(), value, prefix: self.steps_to(part), origins }
    }

    fn steps_to(&self, value: &Value) -> Vec<Step> {
        [self.prefix.clone(), path_to(&self.value, value).unwrap_or_default()].concat()
    }

    pub(super) fn error_at(&self, value: &Value, about_key: bool, message: String, mend: String) -> InputError {
        if let Some(error) = self.origins.error(value, about_key, &message, &mend) {
            return error;
        }
        let path = self.steps_to(value);
        let error = InputError::new(&self.path, message, mend).at_key(describe(&path));
        match self.text.as_deref().and_then(|text| line_of(text, &path)) {
            Some(line) => error.at_line(line),
            None => error,
        }
    }
}

fn syntax_error(path: &Path, error: &serde_yaml::Error) -> InputError {
    let message = error.to_string();
    let mend = if message.contains("appears twice") {
        "keep one of the two"
    } else if message.contains("not a finite") {
        "write a finite number; where a limit is optional, leave it out for no limit"
    } else if message.contains("more than one document") {
        "keep one document a file: remove the `---` between them"
    } else {
        "correct the YAML there: indent with spaces, put a space after each colon, and close brackets and quotes"
    };
    let located = InputError::new(path, message, mend);
    match error.location() {
        Some(location) => located.at_line(location.line()),
        None => located,
    }
}

/// A value with no repeated key, which a plain map would let the last one win, and no infinity.
struct Strict(Value);

impl<'de> Deserialize<'de> for Strict {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(StrictVisitor).map(Strict)
    }
}

struct StrictVisitor;

impl<'de> Visitor<'de> for StrictVisitor {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a number, text, list or map")
    }
    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }
    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }
    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(flag.into())
    }
    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(number.into())
    }
    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(number.into())
    }
    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Value, E> {
        if number.is_finite() { Ok(number.into()) } else { Err(E::custom(format!("{number} is not a finite number"))) }
    }
    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut values = Vec::new();
        while let Some(Strict(value)) = list.next_element()? {
            values.push(value);
        }
        Ok(values.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut map = Map::new();
        while let Some(key) = entries.next_key_seed(NewKey(&map))? {
            map.insert(key, entries.next_value::<Strict>()?.0);
        }
        // YAML's merge key: the map's own entries win.
        if let Some(Value::Object(_)) = map.get("<<")
            && let Some(Value::Object(merged)) = map.shift_remove("<<")
        {
            for (key, value) in merged {
                map.entry(key).or_insert(value);
            }
        }
        Ok(map.into())
    }
}

/// Fails while the parser is at the key, so that the error carries the repeat's line.
struct NewKey<'a>(&'a Map<String, Value>);

impl<'de> de::DeserializeSeed<'de> for NewKey<'_> {
    type Value = String;
    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for NewKey<'_> {
    type Value = String;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a plain key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<String, E> {
        let key = key.trim();
        if self.0.contains_key(key) {
            Err(E::custom(format!("the key `{key}` appears twice")))
        } else {
            Ok(key.to_owned())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Document;

    const TEXT: &str = "periods: 2\nitems:\n- name: A\n  cost: [1,\n    -2]\nplants:\n  P: 1\n";

    #[test]
    fn an_error_names_the_file_line_key_and_mend() {
        let document = Document::parse("a.yaml", TEXT).unwrap();
        let item = document.root().get("items").unwrap().list().unwrap()[0];
        let message = item.get("cost").unwrap().series(2).unwrap_err().to_string();
        assert!(message.starts_with("a.yaml, line 5, items[1].cost[2]: -2 is negative\n  to mend:"), "{message}");
    }

    #[test]
    fn an_unknown_key_is_found_on_its_own_line_with_a_suggestion() {
        let document = Document::parse("a.yaml", TEXT).unwrap();
        let message = document.root().fields(&["periods", "items", "plant"]).unwrap_err().to_string();
        assert!(message.contains("line 6") && message.contains("did you mean `plant`"), "{message}");
    }

    #[test]
    fn repeated_keys_and_infinities_are_refused_with_their_line() {
        for text in ["a: 1\nb: 2\na: 3\n", "a: 1\nb: 2\nc: .inf\n", "a: 1\nb: 2\nc: [.nan]\n"] {
            let message = Document::parse("a.yaml", text).unwrap_err().to_string();
            assert!(message.starts_with("a.yaml, line 3"), "{message}");
        }
    }
}
