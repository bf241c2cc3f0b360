//! Writes YAML as people do, with short lists and maps on one line. serde_yaml gives each number a
//! line of its own, which turns a demand table into a thousand lines.

use serde_json::Value;

/// A whole number without its `.0`, so that equal data is equal text.
pub fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}

/// A value by period: one number where all periods agree.
pub fn series(values: impl IntoIterator<Item = f64>) -> Value {
    let values: Vec<f64> = values.into_iter().collect();
    match values.first() {
        Some(first) if values.iter().all(|value| value == first) => number(*first),
        _ => values.into_iter().map(number).collect(),
    }
}

pub fn by_period(values: &[f64]) -> Value {
    series(values.iter().copied())
}

pub fn to_yaml(value: &Value) -> String {
    let mut text = String::new();
    block(value, "", &mut text);
    text
}

fn block(value: &Value, indent: &str, text: &mut String) {
    let deeper = format!("{indent}  ");
    match value {
        Value::Object(map) => {
            for (key, child) in map {
                text.push_str(&format!("{indent}{}:", as_key(key, &format!("\n{indent}"))));
                if is_flat(child) {
                    text.push_str(&format!(" {}\n", to_inline_yaml(child)));
                } else {
                    text.push('\n');
                    block(child, if child.is_array() { indent } else { &deeper }, text);
                }
            }
        }
        Value::Array(list) => {
            for child in list {
                let mut entry = String::new();
                if is_flat(child) {
                    entry = to_inline_yaml(child) + "\n"
                } else {
                    block(child, &deeper, &mut entry)
                }
                text.push_str(&format!("{indent}- {}", entry.trim_start()));
            }
        }
        scalar => text.push_str(&(to_inline_yaml(scalar) + "\n")),
    }
}

fn is_flat(value: &Value) -> bool {
    let scalar = |child: &Value| !child.is_array() && !child.is_object();
    match value {
        Value::Array(list) => list.iter().all(scalar),
        Value::Object(map) => map.values().all(scalar),
        _ => true,
    }
}

/// On one line.
pub fn to_inline_yaml(value: &Value) -> String {
    match value {
        Value::String(text) => quoted(text),
        Value::Array(list) => format!("[{}]", list.iter().map(to_inline_yaml).collect::<Vec<_>>().join(", ")),
        Value::Object(map) => {
            let pairs: Vec<String> =
                map.iter().map(|(key, child)| format!("{}: {}", as_key(key, " "), to_inline_yaml(child))).collect();
            format!("{{{}}}", pairs.join(", "))
        }
        other => other.to_string(),
    }
}

/// YAML looks only so far for a key's colon, unless `?` announces the key.
fn as_key(text: &str, before_colon: &str) -> String {
    const LONGEST_PLAIN_KEY: usize = 1000;
    let key = quoted(text);
    if key.len() > LONGEST_PLAIN_KEY { format!("? {key}{before_colon}") } else { key }
}

/// Plain where any YAML reader, version 1.1 included, takes it for text; else a JSON string.
fn quoted(text: &str) -> String {
    const KEYWORDS: [&str; 9] = ["null", "true", "false", "yes", "no", "on", "off", "y", "n"];
    let plain = text.starts_with(char::is_alphabetic)
        && text.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter))
        && !KEYWORDS.contains(&text.to_lowercase().as_str());
    if plain {
        return text.to_owned();
    }
    // JSON leaves these bare, and YAML would refuse them or read them as spaces and line breaks.
    let escaped = |letter: char| match letter {
        '\u{7f}'..='\u{a0}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' => {
            format!("\\u{:04x}", u32::from(letter))
        }
        _ => letter.to_string(),
    };
    Value::from(text).to_string().chars().map(escaped).collect()
}

#[cfg(test)]
mod tests {
    use crate::input::{Document, to_yaml};
    use serde_json::json;

    #[test]
    fn awkward_names_and_nesting_survive_a_round_trip() {
        let value = json!({
            "names": ["no", "007", "a: b", "<script>", "São", "=1+1", "#", "a\u{85}\u{7f}\u{a0}\u{2028}b"],
            "long".repeat(300): {"key".repeat(400): 1},
            "12": {"deep": [[1, 2.5], [], [[1e-9]]], "empty": {}},
            "rows": [{"a": 1}, {"a": [1, 2], "b": {"c": [{"d": null}]}}],
        });
        assert_eq!(Document::parse("x", to_yaml(&value)).unwrap().root().value(), &value);
    }
}
