//! The one error for bad input: the file, the place, what is wrong and the mend.

use std::fmt;
use std::path::Path;

#[derive(Debug, Clone, thiserror::Error)]
pub struct InputError {
    source_name: String,
    line: Option<usize>,
    key: Option<String>,
    message: String,
    mend: String,
}

impl InputError {
    /// `source` is a file, or the flag that carried the value.
    pub fn new(source: impl AsRef<Path>, message: impl Into<String>, mend: impl Into<String>) -> Self {
        Self {
            source_name: source.as_ref().display().to_string(),
            line: None,
            key: None,
            message: message.into(),
            mend: mend.into(),
        }
    }

    /// Lines count from 1.
    pub fn at_line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    /// A key path such as `items[2].setup_cost`, or a column.
    pub fn at_key(mut self, key: impl Into<String>) -> Self {
        self.key = Some(key.into()).filter(|key| !key.is_empty());
        self
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.source_name)?;
        if let Some(line) = self.line {
            write!(out, ", line {line}")?;
        }
        if let Some(key) = &self.key {
            write!(out, ", {key}")?;
        }
        write!(out, ": {}\n  to mend: {}", self.message, self.mend)
    }
}

/// The mend for an unknown word: its nearest neighbour, if one is near, and the choices.
pub fn suggest<S: AsRef<str>>(word: &str, choices: impl IntoIterator<Item = S>) -> String {
    /// Longer lists would bury the message.
    const MOST_LISTED: usize = 24;
    let choices: Vec<String> = choices.into_iter().map(|choice| choice.as_ref().to_owned()).collect();
    if choices.is_empty() {
        return "remove it: nothing is accepted here".to_owned();
    }
    let mut listed = choices[..choices.len().min(MOST_LISTED)].join(", ");
    if choices.len() > MOST_LISTED {
        listed.push_str(", ...");
    }
    let distance = |choice: &&String| strsim::damerau_levenshtein(&word.to_lowercase(), &choice.to_lowercase());
    match choices.iter().min_by_key(distance).filter(|nearest| distance(nearest) <= word.len() / 3) {
        Some(nearest) => format!("did you mean `{nearest}`? Use one of: {listed}"),
        None => format!("use one of: {listed}"),
    }
}
