//! Typed access to a document's values. Every failure points at the value's line.

use super::error::nearest;
use super::table::Origins;
use super::{Document, Gaps, InputError, suggest};
use serde_json::Value;
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

/// Solvers treat numbers near 1e15 and above as infinite or refuse them.
const LARGEST_NUMBER: f64 = 1e14;

#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    document: &'a Document,
    value: &'a Value,
    largest: f64,
}

impl Document {
    pub fn root(&self) -> Node<'_> {
        Node { document: self, value: self.value(), largest: LARGEST_NUMBER }
    }
}

impl<'a> Node<'a> {
    /// For a plan, whose lots add up many of an instance's numbers.
    pub fn of_any_size(self) -> Self {
        Self { largest: f64::MAX, ..self }
    }

    pub fn value(self) -> &'a Value {
        self.value
    }

    pub fn error(self, message: impl Into<String>, mend: impl Into<String>) -> InputError {
        self.document.error_at(self.value, false, message.into(), mend.into())
    }

    /// Warns about this value, unless it is in a copy that lotlab made, as a worker's and a store's instances are.
    pub fn warn(self, message: impl Into<String>, mend: impl Into<String>) {
        if self.document.is_users_own() {
            self.error(message, mend).warn();
        }
    }

    /// The same complaint, about this value: for errors in what lotlab made from it.
    pub fn adopt(self, error: InputError) -> InputError {
        let (message, mend) = error.into_message_and_mend();
        self.error(message, mend)
    }

    /// An error about the name under which this value stands. In a table, that is another column.
    pub(super) fn key_error(self, message: String, mend: String) -> InputError {
        self.document.error_at(self.value, true, message, mend)
    }

    pub fn is_from_table(self) -> bool {
        self.document.origins.has(self.value)
    }

    pub(super) fn gaps(self) -> Option<Gaps> {
        self.document.origins.gaps(self.value)
    }

    /// Null, and not as a word that could be a name.
    pub(super) fn is_blank(self) -> bool {
        self.value.is_null() && self.document.spelling(self.value).is_none()
    }

    pub(super) fn with_tables(self, value: Value, origins: Origins) -> Document {
        self.document.with_tables(self.value, value, origins)
    }

    fn expected(self, what: &str, mend: &str) -> InputError {
        let found = match self.value {
            Value::Null => "nothing".to_owned(),
            Value::Array(_) => "a list".to_owned(),
            Value::Object(_) => "a map".to_owned(),
            Value::String(text) => format!("`{}`", text.chars().take(60).collect::<String>()),
            other => format!("`{other}`"),
        };
        self.error(format!("expected {what}, found {found}"), mend)
    }

    pub fn is_map(self) -> bool {
        self.value.is_object()
    }

    pub fn is_list(self) -> bool {
        self.value.is_array()
    }

    /// The value under `key`, if this is a map that has one.
    pub fn get(self, key: &str) -> Option<Node<'a>> {
        self.value.get(key).filter(|value| !value.is_null()).map(|value| Self { value, ..self })
    }

    /// The value under a key that is needed before the other keys can be checked, so that a slip in it shows here.
    pub fn require(self, key: &str, missing: impl FnOnce() -> InputError) -> Result<Node<'a>, InputError> {
        self.unless_misspelt(key)?.ok_or_else(missing)
    }

    fn unless_misspelt(self, key: &str) -> Result<Option<Node<'a>>, InputError> {
        if let Some(value) = self.value.get(key) {
            return Ok(Some(Self { value, ..self }).filter(|node| !node.is_blank()));
        }
        let mut keys = self.value.as_object().into_iter().flat_map(|map| map.keys().map(String::as_str));
        let Some(slip) = nearest(key, &mut keys) else { return Ok(None) };
        let misspelt = Self { value: &self.value[slip], ..self };
        Err(misspelt.error(format!("unknown key `{slip}`"), format!("did you mean `{key}`?")))
    }

    /// A map whose keys are names.
    pub fn entries(self) -> Result<Vec<(&'a str, Node<'a>)>, InputError> {
        let map = self.value.as_object().ok_or_else(|| self.expected("a map", "write `key: value` pairs"))?;
        Ok(map.iter().map(|(key, value)| (key.as_str(), Self { value, ..self })).collect())
    }

    pub fn list(self) -> Result<Vec<Node<'a>>, InputError> {
        let list = self
            .value
            .as_array()
            .ok_or_else(|| self.expected("a list", "write `[a, b]`, or a `- ` line for each entry"))?;
        Ok(list.iter().map(|value| Self { value, ..self }).collect())
    }

    /// A list's entries, or a lone value as a list of one.
    pub fn one_or_many(self) -> Vec<Node<'a>> {
        self.value
            .as_array()
            .map_or_else(|| vec![self], |list| list.iter().map(|value| Self { value, ..self }).collect())
    }

    /// One entry of `one_or_many`, without listing the rest.
    pub fn nth(self, index: usize) -> Node<'a> {
        self.value.as_array().map_or(self, |list| Self { value: &list[index], ..self })
    }

    /// Text as it is written: a name may be a bare `1.10`, `True` or `null`.
    pub fn text(self) -> Result<String, InputError> {
        let spelling = if self.value.is_string() { None } else { self.document.spelling(self.value) };
        spelling.map_or_else(|| self.word(), |spelling| Ok(spelling.to_owned()))
    }

    /// Text, or a number or flag in its usual spelling.
    pub fn word(self) -> Result<String, InputError> {
        match self.value {
            Value::String(text) if !text.trim().is_empty() => Ok(text.trim().to_owned()),
            Value::Number(_) | Value::Bool(_) => Ok(self.value.to_string()),
            _ => Err(self.expected("a name or text", "write a word, in quotes if it holds punctuation")),
        }
    }

    /// Of the file that gives this value.
    pub fn folder(self) -> &'a Path {
        self.document.path().parent().unwrap_or(Path::new(""))
    }

    /// A path, taken from the folder of the file that gives it.
    pub fn path(self) -> Result<PathBuf, InputError> {
        let (folder, text) = (self.folder(), self.text()?);
        // Windows separates with backslashes, and macOS keeps accents apart in the names of files.
        let slashed = text.replace('\\', "/");
        let mut forms = [&text, &slashed, &slashed.nfd().collect()].map(|form| folder.join(form)).into_iter();
        Ok(forms.find(|path| path.exists()).unwrap_or_else(|| folder.join(text)))
    }

    /// The value paired with the word written here.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, InputError> {
        let words: Vec<&str> = choices.iter().map(|(word, _)| *word).collect();
        Ok(choices[self.place_among(&words)?].1)
    }

    fn place_among(self, words: &[&str]) -> Result<usize, InputError> {
        let word = self.word()?;
        let found = words.iter().position(|known| known.eq_ignore_ascii_case(&word));
        found.ok_or_else(|| self.error(format!("unknown value `{word}`"), suggest(&word, words)))
    }

    pub fn flag(self) -> Result<bool, InputError> {
        self.choice(&[("true", true), ("false", false), ("yes", true), ("no", false)])
    }

    /// A number of either sign.
    pub fn number(self) -> Result<f64, InputError> {
        let number = match self.value {
            Value::Number(number) => number.as_f64(),
            Value::String(text) => text.trim().parse().ok().filter(|number: &f64| number.is_finite()),
            _ => None,
        };
        match number {
            Some(number) if number.abs() <= self.largest => Ok(number),
            Some(number) => Err(self.error(
                format!("{number:e} is too large to solve with"),
                "use larger units, so that every number is below 1e14; where a limit is optional, leave it out for none",
            )),
            None => {
                Err(self.expected("a number", "write digits with a decimal point, and no unit or thousands separator"))
            }
        }
    }

    /// A number that is not negative.
    pub fn amount(self) -> Result<f64, InputError> {
        let number = self.number()?;
        if number < 0.0 {
            return Err(self.error(format!("{number} is negative"), "write 0 or more"));
        }
        Ok(number)
    }

    /// A number from `least` to `most`.
    pub fn between(self, least: f64, most: f64) -> Result<f64, InputError> {
        let number = self.number()?;
        if !(least..=most).contains(&number) {
            return Err(
                self.error(format!("{number} is not allowed here"), format!("write a number from {least} to {most}"))
            );
        }
        Ok(number)
    }

    /// A whole number from `least` to `most`.
    pub fn whole(self, least: usize, most: usize) -> Result<usize, InputError> {
        let number = self.number()?;
        if number.fract() != 0.0 || number < least as f64 || number > most as f64 {
            return Err(self.error(
                format!("{number} is not allowed here"),
                format!("write a whole number from {least} to {most}"),
            ));
        }
        Ok(number as usize)
    }
}
