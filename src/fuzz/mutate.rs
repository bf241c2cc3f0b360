//! Seeded damage to a file's structure, words and bytes.

use super::tree::{bare, pointers, rename_key, render};
use crate::support::random::Random;
use serde_json::{Value, json};

/// At the edges of the readers' ranges and of the integer types.
#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "1", "2", "3", "5", "40", "-1", "-0.0", "0.5", "1.10", "007", "1e-320", "1e-7", "1001", "2001", "10001", "4294967295",
    "4294967296", "1e14", "-1e14", "1e20", "-1e30", "1e308", "1e999", "9223372036854775807", "18446744073709551615",
    "18446744073709551616", ".nan", ".inf", "nan", "inf", "-inf", "1,5", "1.200", "1e", "0x10",
];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "", "null", "~", "true", "no", "none", "é", "e\u{301}", "\u{1f600}", "\u{a0}", "\u{2028}", "\u{85}", "\u{feff}", "\0", "\t", "\n",
    "\r", "[]", "{}", "[", "]", "{", "}", "(", ")", "'", "\"", ":", ",", ";", "-", "+", "*", "/", "#", "\\", "$", "|", ">", "<=", "=", "? ",
    "&a ", "*a", "<<", "!x ", "!!int ", "---", "1..3", "3..1", "0..18446744073709551615", "table", "free", "RANGES", "'MARKER'",
];

pub fn pick<'a, T>(random: &mut Random, choices: &'a [T]) -> &'a T {
    &choices[random.below(choices.len())]
}

fn word(random: &mut Random, words: &[&'static str]) -> &'static str {
    words[random.below(words.len())]
}

/// Mostly one change, so that the reader gets far.
fn changes(random: &mut Random) -> usize {
    *pick(random, &[1, 1, 1, 2, 2, 4])
}

/// YAML with changed nodes, or now and then with changed text.
pub fn yaml(random: &mut Random, value: &Value) -> Vec<u8> {
    if random.chance(0.2) {
        return text(random, &render(value));
    }
    let mut value = value.clone();
    (0..changes(random)).for_each(|_| change_node(random, &mut value));
    render(&value).into_bytes()
}

fn change_node(random: &mut Random, root: &mut Value) {
    let places = pointers(root);
    let place = pick(random, &places);
    // A node under the same key elsewhere is likely to fit, and so to reach the rules behind the syntax.
    let kin: Vec<&String> =
        places.iter().filter(|other| other.rsplit('/').next() == place.rsplit('/').next()).collect();
    let donor = if random.chance(0.6) { *pick(random, &kin) } else { pick(random, &places) };
    let (donor_key, donor) = (donor.rsplit('/').next().unwrap().to_owned(), root.pointer(donor).unwrap().clone());
    let node = root.pointer_mut(place).unwrap();
    match (random.below(10), &mut *node) {
        (0..=5, Value::Number(_)) | (0, _) => *node = bare(word(random, NUMBERS)).into(),
        (1, _) => {
            *node = if random.chance(0.5) { bare(word(random, WORDS)).into() } else { json!(word(random, WORDS)) }
        }
        (2..=4, Value::Array(list)) if !list.is_empty() => drop(list.remove(random.below(list.len()))),
        (5..=6, Value::Array(list)) if !list.is_empty() => list.push(pick(random, list).clone()),
        (7, Value::Array(list)) => random.shuffle(list),
        (8, Value::Array(list)) => list.clear(),
        (choice @ 2..=5, Value::Object(map)) if !map.is_empty() => {
            let key = map.keys().nth(random.below(map.len())).unwrap().clone();
            if choice == 5 { rename_key(node, &key, &donor_key) } else { drop(map.shift_remove(&key)) }
        }
        (6..=8, Value::Object(map)) => drop(map.insert(donor_key, donor)),
        (9, _) => *node = if random.chance(0.5) { json!([node.take()]) } else { json!({donor_key: node.take()}) },
        _ => *node = donor,
    }
}

/// Text with changed lines and words, now and then in another encoding or with changed bytes.
pub fn text(random: &mut Random, text: &str) -> Vec<u8> {
    let text = (0..changes(random)).fold(text.to_owned(), |text, _| change_text(random, &text));
    let mut bytes = match random.below(30) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => text.replace('\n', "\r\n").replace(',', ";").into_bytes(),
        _ => text.into_bytes(),
    };
    while random.chance(0.1) && !bytes.is_empty() {
        let place = random.below(bytes.len());
        if random.chance(0.3) { bytes.truncate(place) } else { bytes[place] = random.below(256) as u8 }
    }
    bytes
}

pub fn change_text(random: &mut Random, text: &str) -> String {
    let is_word = |letter: char| letter.is_alphanumeric() || "._".contains(letter);
    let by_line = random.chance(0.3);
    let mut parts: Vec<&str> = match by_line {
        true => text.split_inclusive('\n').collect(),
        false => text
            .split_inclusive(|letter| !is_word(letter))
            .flat_map(|part| <[&str; 2]>::from(part.split_at(part.trim_end_matches(|letter| !is_word(letter)).len())))
            .filter(|part| !part.is_empty())
            .collect(),
    };
    if parts.is_empty() {
        return String::new();
    }
    let (place, other) = (random.below(parts.len()), random.below(parts.len()));
    let numbers: Vec<usize> = (0..parts.len()).filter(|place| parts[*place].parse::<f64>().is_ok()).collect();
    match random.below(if by_line { 4 } else { 10 }) {
        0 => drop(parts.remove(place)),
        1 => parts.insert(place, parts[other]),
        2 => parts.swap(place, other),
        3 => parts[place] = parts[other],
        4 => parts.insert(place, word(random, WORDS)),
        5 => parts[place] = word(random, WORDS),
        _ => parts[if numbers.is_empty() { place } else { *pick(random, &numbers) }] = word(random, NUMBERS),
    }
    parts.concat()
}
