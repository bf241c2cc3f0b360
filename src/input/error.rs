//! The one error for bad input: the file, the place, what is wrong and the mend.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// Gives a value's line and key. That takes a parse, which waits until an error is shown: readers make and drop
/// many errors as they try a value's forms.
type Spot = dyn Fn() -> (Option<usize>, String) + Send + Sync;

#[derive(Clone, thiserror::Error)]
pub struct InputError {
    source_name: Box<str>,
    line: Option<usize>,
    key: Option<String>,
    spot: Option<Arc<Spot>>,
    message: String,
    mend: String,
}

impl InputError {
    /// `source` is a file, or the flag that carried the value.
    pub fn new(source: impl AsRef<Path>, message: impl Into<String>, mend: impl Into<String>) -> Self {
        Self::unplaced(source.as_ref(), message.into(), mend.into())
    }

    fn unplaced(source: &Path, message: String, mend: String) -> Self {
        Self { source_name: source.display().to_string().into(), line: None, key: None, spot: None, message, mend }
    }

    pub(super) fn empty(path: &Path) -> Self {
        Self::new(path, "is empty", "check that the file was saved or copied whole")
    }

    pub(super) fn at_spot(mut self, spot: impl Fn() -> (Option<usize>, String) + Send + Sync + 'static) -> Self {
        self.spot = Some(Arc::new(spot));
        self
    }

    pub(super) fn into_message_and_mend(self) -> (String, String) {
        (self.message, self.mend)
    }

    /// Another complaint about the same place.
    pub(super) fn saying(&self, message: impl Into<String>, mend: impl Into<String>) -> Self {
        Self { message: message.into(), mend: mend.into(), ..self.clone() }
    }

    /// Lines count from 1.
    pub fn at_line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    /// A key path such as `items[2].setup_cost`, or a column.
    pub fn at_key(mut self, key: impl Into<String>) -> Self {
        self.key = Some(key.into());
        self
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.source_name)?;
        let (line, key) = self.spot.as_ref().map(|spot| spot()).unwrap_or_default();
        if let Some(line) = self.line.or(line) {
            write!(out, ", line {line}")?;
        }
        match self.key.as_ref().unwrap_or(&key) {
            key if key.is_empty() => {}
            key => write!(out, ", {}", legible(key))?,
        }
        write!(out, ": {}", legible(&self.message))?;
        if self.mend.is_empty() { Ok(()) } else { write!(out, "\n  to mend: {}", legible(&self.mend)) }
    }
}

impl fmt::Debug for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// Messages quote the input, which may be endless or hold what a terminal would hide or obey.
fn legible(text: &str) -> String {
    const LONGEST: usize = 2000;
    let mut shown = String::new();
    for (count, letter) in text.chars().enumerate() {
        match letter {
            _ if count == LONGEST => return shown + "...",
            _ if letter.is_control() && letter != '\n' => shown.extend(letter.escape_default()),
            _ => shown.push(letter),
        }
    }
    shown
}

/// The choice that `word` is most likely a slip for.
pub(super) fn nearest<'c>(word: &str, choices: &mut dyn Iterator<Item = &'c str>) -> Option<&'c str> {
    /// The distance takes time and memory in the product of the two lengths.
    const LONGEST: usize = 100;
    let (word, reach) = (word.to_lowercase(), word.len() / 3);
    let near = choices.filter(|choice| word.len() <= LONGEST && choice.len().abs_diff(word.len()) <= 2 * reach);
    let distances = near.map(|choice| (strsim::damerau_levenshtein(&word, &choice.to_lowercase()), choice));
    distances.filter(|(distance, _)| *distance <= reach).min_by_key(|(distance, _)| *distance).map(|(_, choice)| choice)
}

/// The mend for an unknown word: its nearest neighbour, if one is near, and the choices.
pub fn suggest<S: AsRef<str>>(word: &str, choices: impl IntoIterator<Item = S>) -> String {
    suggest_among(word, &mut choices.into_iter().map(|choice| choice.as_ref().to_owned()))
}

fn suggest_among(word: &str, choices: &mut dyn Iterator<Item = String>) -> String {
    /// More choices, or more text, would bury the message.
    const MOST_LISTED: usize = 24;
    const MOST_BYTES: usize = 400;
    let choices: Vec<String> = choices.collect();
    let Some((first, others)) = choices.split_first() else {
        return "remove it: nothing is accepted here".to_owned();
    };
    let mut listed = first.clone();
    for (index, choice) in others.iter().enumerate() {
        if index + 1 == MOST_LISTED || listed.len() + choice.len() > MOST_BYTES {
            listed.push_str(", ...");
            break;
        }
        listed.push_str(&format!(", {choice}"));
    }
    match nearest(word, &mut choices.iter().map(String::as_str)) {
        Some(nearest) => format!("did you mean `{nearest}`? Use one of: {listed}"),
        None => format!("use one of: {listed}"),
    }
}

#[cfg(test)]
mod tests {
    use super::suggest;

    #[test]
    fn a_list_of_choices_is_cut_by_their_number_and_by_their_length() {
        let listed = |choices: Vec<String>| suggest("?", choices).split(", ").count();
        assert_eq!(suggest("?", ["jam", "honey"]), "use one of: jam, honey");
        assert_eq!(listed(vec!["jam".to_owned(); 24]), 24);
        assert_eq!(listed(vec!["jam".to_owned(); 90]), 24 + 1);
        assert_eq!(listed(vec!["j".repeat(150); 24]), 2 + 1);
    }
}
