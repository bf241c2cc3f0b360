//! A parsed YAML (or JSON) file that can still point at its own lines.

use super::locate::{Step, address, describe, line_of, path_to};
use super::table::Origins;
use super::yaml::Yaml;
use super::{InputError, read_text};
use serde_json::Value;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

#[derive(Debug)]
pub struct Document {
    content: Arc<Content>,
    pub(super) origins: Origins,
    /// By each value's address.
    spellings: OnceLock<HashMap<usize, String>>,
}

#[derive(Clone, Debug)]
struct Content {
    path: PathBuf,
    yaml: Option<Arc<Yaml>>,
    value: Value,
    /// Where the value stands in the text, if it is only a part of it.
    prefix: Vec<Step>,
}

impl Content {
    fn steps_to(&self, address: usize) -> Vec<Step> {
        [self.prefix.clone(), path_to(&self.value, address).unwrap_or_default()].concat()
    }

    fn line_and_key(&self, address: usize) -> (Option<usize>, String) {
        let steps = self.steps_to(address);
        (self.yaml.as_ref().and_then(|yaml| line_of(&yaml.text, &steps)), describe(&steps))
    }
}

impl Document {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(path, read_text(path)?)
    }

    /// `path` names the text in errors, and its folder anchors the paths that the text gives.
    pub fn parse(path: impl AsRef<Path>, text: impl Into<String>) -> Result<Self, InputError> {
        let path = path.as_ref().to_owned();
        // Word processors and web pages leave no-break spaces where plain ones were typed.
        let (yaml, value) = Yaml::parse(&path, text.into().replace('\u{a0}', " "))?;
        Ok(Self::new(Content { path, yaml: Some(Arc::new(yaml)), value, prefix: Vec::new() }, Origins::default()))
    }

    /// A document that lotlab built itself. Its errors have a key but no line.
    pub fn from_value(path: impl AsRef<Path>, value: Value) -> Self {
        Self::new(Content { path: path.as_ref().to_owned(), yaml: None, value, prefix: Vec::new() }, Origins::default())
    }

    /// Values that were read from cells.
    pub(super) fn from_tables(path: &Path, value: Value, origins: Origins) -> Self {
        Self::new(Content { path: path.to_owned(), yaml: None, value, prefix: Vec::new() }, origins)
    }

    fn new(content: Content, origins: Origins) -> Self {
        Self { content: Arc::new(content), origins, spellings: OnceLock::new() }
    }

    pub(super) fn value(&self) -> &Value {
        &self.content.value
    }

    pub(super) fn is_users_own(&self) -> bool {
        self.content.yaml.is_some()
    }

    pub fn path(&self) -> &Path {
        &self.content.path
    }

    /// For expanding shorthands in place. Errors in added values point at the shorthand's line.
    pub fn value_mut(&mut self) -> &mut Value {
        self.spellings.take();
        &mut Arc::make_mut(&mut self.content).value
    }

    /// A document for `part` alone, with `value` in its place.
    pub(super) fn with_tables(&self, part: &Value, value: Value, origins: Origins) -> Self {
        let Content { path, yaml, .. } = &*self.content;
        let prefix = self.content.steps_to(address(part));
        Self::new(Content { path: path.clone(), yaml: yaml.clone(), value, prefix }, origins)
    }

    pub(super) fn error_at(&self, value: &Value, about_key: bool, message: String, mend: String) -> InputError {
        self.origins.error(value, about_key, &message, &mend).unwrap_or_else(|| {
            let (content, address) = (Arc::clone(&self.content), address(value));
            InputError::new(self.path(), message, mend).at_spot(move || content.line_and_key(address))
        })
    }

    /// How the text writes a value that the parser took for a number, a flag or null. A plain whole number has none.
    pub(super) fn spelling(&self, value: &Value) -> Option<&str> {
        let Content { yaml, value: root, prefix, .. } = &*self.content;
        let yaml = yaml.as_ref().filter(|_| !self.origins.has(value))?;
        let gather = || {
            let mut open = vec![(root, prefix.iter().fold(yaml.spellings(), |twin, step| step.within(twin)))];
            let mut spellings = HashMap::new();
            while let Some(pair) = open.pop() {
                match pair {
                    (Value::Object(map), twin) => open.extend(map.iter().map(|(key, child)| (child, &twin[key]))),
                    // In a list that has grown, the positions have shifted.
                    (Value::Array(list), Value::Array(twin)) if list.len() == twin.len() => {
                        open.extend(list.iter().zip(twin));
                    }
                    (value, Value::String(text)) => drop(spellings.insert(address(value), text.clone())),
                    _ => {}
                }
            }
            spellings
        };
        self.spellings.get_or_init(gather).get(&address(value)).map(String::as_str)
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

    #[test]
    fn a_name_keeps_its_spelling_through_aliases_and_merges() {
        let names = ["1.10", "1e3", "+5", "0x1F", "True", "null", "7", "007", "1.0", "123456789012345678901234"];
        let text = format!("a: &a {{names: [{}]}}\nb: {{<<: [{{x: 1.50}}, *a], x: [2.50]}}", names.join(", "));
        let document = Document::parse("a.yaml", text).unwrap();
        let texts = |key| {
            let list = document.root().get("b").unwrap().get(key).unwrap().list().unwrap();
            list.into_iter().map(|name| name.text().unwrap()).collect::<Vec<_>>()
        };
        assert_eq!((texts("names"), texts("x")), (names.map(str::to_owned).to_vec(), vec!["2.50".to_owned()]));
    }

    #[test]
    fn brackets_in_text_are_no_nesting() {
        let text = format!("a: |\n  {}\nb: 1\n", "[".repeat(2000));
        assert_eq!(Document::parse("a.yaml", text).unwrap().root().value()["b"], 1);
    }

    #[test]
    fn text_that_has_no_value_is_explained() {
        for (text, expected) in [
            ("# only a comment\n", "a.yaml: is empty"),
            ("a: 1\nb: x\u{7}\n", "line 2: control characters"),
            ("a: 1\n---\nb: 2\n", "line 2"),
            ("a:\n- b: !kg 5\n", "line 2, a[1].b: starts with `!`"),
            ("a: &a [*a]\n", "line 1, a: is nested deeper"),
        ] {
            let message = Document::parse("a.yaml", text).unwrap_err().to_string();
            assert!(message.contains(expected), "{message}");
        }
    }
}
