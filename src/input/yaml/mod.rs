//! Parses YAML text into a value, and explains what is wrong with text that has none.

mod build;
mod trials;

use super::InputError;
use super::locate::describe;
use build::{ALIAS_MEND, Builder, Kind, Refusal};
use serde_json::Value;
use std::path::Path;
use std::sync::OnceLock;

/// Text that has been parsed once.
#[derive(Debug)]
pub struct Yaml {
    pub text: String,
    /// Of each value, in the parser's order.
    kinds: Vec<Kind>,
    spellings: OnceLock<Value>,
}

impl Yaml {
    pub fn parse(path: &Path, text: String) -> Result<(Self, Value), InputError> {
        for length in trials::starts(&text) {
            let mut builder = Builder::new(&text, None);
            if let Err(error) = builder.build(&text[..text.floor_char_boundary(length)])
                && builder.refusal.as_ref().is_some_and(|refusal| refusal.is_limit)
            {
                return Err(explain(path, &text, &error, builder.refusal));
            }
        }
        let mut builder = Builder::new(&text, None);
        match builder.build(&text) {
            Ok(Value::Null) => Err(InputError::empty(path)),
            Ok(value) => Ok((Self { text, kinds: builder.kinds, spellings: OnceLock::new() }, value)),
            Err(error) => Err(explain(path, &text, &error, builder.refusal)),
        }
    }

    /// The value's twin, which holds the text of each scalar such as `1.10`, `True` or `null`, and null for the rest.
    /// It costs a second parse, which only names that look like something else call for.
    pub fn spellings(&self) -> &Value {
        let build = || Builder::new(&self.text, Some(&self.kinds)).build(&self.text).unwrap_or_default();
        self.spellings.get_or_init(build)
    }
}

fn explain(path: &Path, text: &str, error: &serde_yaml::Error, refusal: Option<Refusal>) -> InputError {
    let Some(Refusal { message, mend, is_limit, mut steps }) = refusal else { return syntax_error(path, text, error) };
    steps.reverse();
    if is_limit {
        steps.truncate(1);
    }
    let line = error.location().map_or(1, |location| location.line());
    InputError::new(path, message, mend).at_line(line).at_key(describe(&steps))
}

fn syntax_error(path: &Path, text: &str, error: &serde_yaml::Error) -> InputError {
    let line_of = |found: &dyn Fn(&str) -> bool| text.lines().position(found).map(|index| index + 1);
    let is_control = |letter: char| {
        letter.is_control() && !"\t\r\u{85}".contains(letter) || letter > '\u{fffd}' && letter < '\u{10000}'
    };
    let message = error.to_string();
    let (line, mend) = if message.contains("control characters") {
        (line_of(&|line| line.contains(is_control)), "remove the invisible character, and save the file as UTF-8")
    } else if message.contains("repetition limit") {
        let message = "aliases repeat the text more than a hundredfold, which is the limit";
        return InputError::new(path, message, ALIAS_MEND).at_line(line_of(&|line| line.contains('*')).unwrap_or(1));
    } else if message.contains("more than one document") {
        let last = text.lines().zip(1..).filter(|(line, _)| line.starts_with("---")).last();
        (last.map(|(_, number)| number), "keep one document a file: remove the `---` between them")
    } else {
        (
            None,
            "correct the YAML there: indent with spaces, put a space after each colon, and close brackets and quotes",
        )
    };
    InputError::new(path, message, mend).at_line(line.or(error.location().map(|location| location.line())).unwrap_or(1))
}
