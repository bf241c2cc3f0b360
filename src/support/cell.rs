//! One value in a table of runs or of plan details.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Cell {
    #[default]
    Missing,
    Flag(bool),
    Whole(i64),
    Number(f64),
    Text(String),
}

impl Cell {
    /// To six decimals, which drops the digits that sums of decimal fractions leave behind.
    pub fn rounded(value: f64) -> Self {
        ((value * 1e6).round() / 1e6).into()
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Whole(whole) => Some(*whole as f64),
            Self::Number(number) => Some(*number),
            Self::Flag(flag) => Some(f64::from(u8::from(*flag))),
            Self::Missing | Self::Text(_) => None,
        }
    }

    /// A factor's level or a setting. A list or map becomes its JSON text.
    pub fn from_value(value: &Value) -> Self {
        match value {
            Value::Null => Self::Missing,
            Value::Bool(flag) => Self::Flag(*flag),
            Value::Number(number) => {
                number.as_i64().map(Self::Whole).or(number.as_f64().map(Self::Number)).unwrap_or_default()
            }
            Value::String(text) => Self::Text(text.clone()),
            Value::Array(_) | Value::Object(_) => Self::Text(value.to_string()),
        }
    }
}

/// Levels match by this text, so that `20` and `"20"` are one level.
impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => Ok(()),
            Self::Flag(flag) => flag.fmt(out),
            Self::Whole(whole) => whole.fmt(out),
            Self::Number(number) => number.fmt(out),
            Self::Text(text) => text.fmt(out),
        }
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        // Adding 0 turns the -0 of an empty sum into 0.
        if number.is_finite() { Self::Number(number + 0.0) } else { Self::Missing }
    }
}

impl From<usize> for Cell {
    fn from(whole: usize) -> Self {
        Self::Whole(whole as i64)
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}
