//! Edits a value at any of its nodes, also in ways that only its text can hold.

use crate::input::to_yaml;
use serde_json::Value;

/// Text that starts so is written bare, without the prefix: `.nan`, or a key for the second time.
const BARE: &str = "\u{2603}";

pub fn bare(text: &str) -> String {
    format!("{BARE}{text}")
}

pub fn render(value: &Value) -> String {
    let text = to_yaml(value);
    let opening = format!("\"{BARE}");
    let mut parts = text.split(&opening);
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| text + &part.replacen('"', "", 1))
}

/// The JSON pointer of every node, the root's first.
pub fn pointers(value: &Value) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(map) => {
            map.iter().map(|(key, child)| (key.replace('~', "~0").replace('/', "~1"), child)).collect()
        }
        Value::Array(list) => list.iter().enumerate().map(|(index, child)| (index.to_string(), child)).collect(),
        _ => Vec::new(),
    };
    let below = children
        .into_iter()
        .flat_map(|(step, child)| pointers(child).into_iter().map(move |rest| format!("/{step}{rest}")));
    std::iter::once(String::new()).chain(below).collect()
}

/// The text of `root` after `edit` has changed one node.
pub fn edited(root: &Value, pointer: &str, edit: impl FnOnce(&mut Value)) -> String {
    let mut root = root.clone();
    edit(root.pointer_mut(pointer).unwrap());
    render(&root)
}

pub fn rename_key(map: &mut Value, old: &str, new: &str) {
    let entries = std::mem::take(map.as_object_mut().unwrap()).into_iter();
    *map = entries.map(|(key, child)| (if key == old { new.to_owned() } else { key }, child)).collect();
}
