//! Typed access to a document's values. Every failure points at the value's line.

use super::table::Origins;
use super::{Document, Gaps, InputError, suggest};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// Solvers treat numbers near 1e15 and above as infinite or refuse them.
const LARGEST_NUMBER: f64 = 1e14;

#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    document: &'a Document,
    value: &'a Value,
}

impl<'a> Node<'a> {
    pub(super) fn new(document: &'a Document, value: &'a Value) -> Self {
        Self { document, value }
    }

    pub fn value(self) -> &'a Value {
        self.value
    }

    pub fn error(self, message: impl Into<String>, mend: impl Into<String>) -> InputError {
        self.document.error_at(self.value, false, message.into(), mend.into())
    }

    /// An error about the name under which this value stands. In a table, that is another column.
    pub(super) fn key_error(self, message: String, mend: String) -> InputError {
        self.document.error_at(self.value, true, message, mend)
    }

    pub fn is_from_table(self) -> bool {
        self.document.origins.has(self.value)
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

    /// A map whose keys are names.
    pub fn entries(self) -> Result<Vec<(&'a str, Node<'a>)>, InputError> {
        let map = self.value.as_object().ok_or_else(|| self.expected("a map", "write `key: value` pairs"))?;
        Ok(map.iter().map(|(key, value)| (key.as_str(), Self { value, ..self })).collect())
    }

    /// A map whose keys are all among `known`.
    pub fn fields(self, known: &[&str]) -> Result<Fields<'a>, InputError> {
        let entries = self.entries()?;
        match entries.iter().find(|(key, _)| !known.contains(key)) {
            // In `{cost: 1,5}` YAML reads the decimals as a key of their own.
            Some((key, node)) if node.value.is_null() && key.parse::<f64>().is_ok() => {
                Err(node
                    .error(format!("stray number `{key}`"), "write decimals with a point, and no thousands separator"))
            }
            Some((key, node)) => Err(node.error(format!("unknown key `{key}`"), suggest(key, known))),
            None => Ok(Fields { owner: self, entries }),
        }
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
        // Not through `list`, whose error would search the whole document for its line.
        self.value
            .as_array()
            .map_or_else(|| vec![self], |list| list.iter().map(|value| Self { value, ..self }).collect())
    }

    /// Text; a name may also be typed as a bare number.
    pub fn text(self) -> Result<String, InputError> {
        match self.value {
            Value::String(text) if !text.trim().is_empty() => Ok(text.trim().to_owned()),
            Value::Number(_) | Value::Bool(_) => Ok(self.value.to_string()),
            _ => Err(self.expected("a name or text", "write a word, in quotes if it holds punctuation")),
        }
    }

    /// A path, taken from the folder of the file that gives it.
    pub fn path(self) -> Result<PathBuf, InputError> {
        Ok(self.document.path().parent().unwrap_or(Path::new("")).join(self.text()?))
    }

    /// The value paired with the word written here.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, InputError> {
        let word = self.text()?;
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&word));
        found.map(|(_, value)| *value).ok_or_else(|| {
            self.error(format!("unknown value `{word}`"), suggest(&word, choices.iter().map(|(name, _)| name)))
        })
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
            Some(number) if number.abs() <= LARGEST_NUMBER => Ok(number),
            Some(number) => Err(self.error(
                format!("{number:e} is too large to solve with"),
                "use larger units, so that every number is below 1e14",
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

    /// An amount for each period: one number for all, or a list that starts at period 1.
    pub fn series(self, periods: usize) -> Result<Vec<f64>, InputError> {
        if !self.is_list() {
            return Ok(vec![self.amount()?; periods]);
        }
        let entries = self.list()?;
        if let Some(gaps) = self.document.origins.gaps(self.value) {
            return self.series_with_gaps(&entries, periods, gaps);
        }
        if entries.len() != periods {
            return Err(self.error(
                format!("has {} values for {periods} periods", entries.len()),
                format!("give one number, or a list of {periods} (decimals take a point, not a comma)"),
            ));
        }
        entries.into_iter().map(Node::amount).collect()
    }

    /// A table has rows only for the periods that it gives.
    fn series_with_gaps(self, entries: &[Self], periods: usize, gaps: Gaps) -> Result<Vec<f64>, InputError> {
        if let Some(beyond) = entries.iter().skip(periods).find(|entry| !entry.value.is_null()) {
            return Err(beyond.key_error(
                format!("is beyond period {periods}, the last for this value"),
                "remove the row, or plan more `periods`".to_owned(),
            ));
        }
        let amount = |period: usize| match (entries.get(period).filter(|entry| !entry.value.is_null()), gaps) {
            (Some(entry), _) => entry.amount(),
            (None, Gaps::Zero) => Ok(0.0),
            (None, Gaps::Unlimited) => Ok(f64::INFINITY),
            (None, Gaps::Refused) => Err(self.error(
                format!("is given by period, but not for period {}", period + 1),
                format!("give it for each of {periods} periods, or once with a blank period"),
            )),
        };
        (0..periods).map(amount).collect()
    }
}

/// Named values whose keys have been checked.
#[derive(Clone, Debug)]
pub struct Fields<'a> {
    owner: Node<'a>,
    entries: Vec<(&'a str, Node<'a>)>,
}

impl<'a> Fields<'a> {
    /// Values gathered from several places. A later entry overrides an earlier one, and a missing
    /// key is reported at `owner`.
    pub fn gather(owner: Node<'a>, entries: Vec<(&'a str, Node<'a>)>) -> Self {
        Self { owner, entries }
    }

    pub fn optional(&self, key: &str) -> Option<Node<'a>> {
        self.entries
            .iter()
            .rev()
            .find(|(name, _)| *name == key)
            .map(|(_, node)| *node)
            .filter(|node| !node.value.is_null())
    }

    pub fn required(&self, key: &str) -> Result<Node<'a>, InputError> {
        self.optional(key).ok_or_else(|| {
            let mend = if self.owner.is_from_table() {
                format!("fill in the column `{key}`")
            } else {
                format!("add `{key}:` and its value")
            };
            self.owner.error(format!("`{key}` is missing"), mend)
        })
    }

    /// Reads `key` if it is there: `fields.read("unit_cost", Node::amount)?.unwrap_or(0.0)`.
    pub fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(Node<'a>) -> Result<T, InputError>,
    ) -> Result<Option<T>, InputError> {
        self.optional(key).map(read).transpose()
    }
}
