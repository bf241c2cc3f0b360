//! Turns names from users' files into names of files.

use super::guard::LONGEST_NAME;
use std::collections::HashSet;

/// Leaves room for a number and an extension.
const LONGEST_STEM: usize = LONGEST_NAME - 20;

/// `name` with only the characters that every file system takes, and not too many.
pub fn safe_file_name(name: &str) -> String {
    let safe: String = name
        .chars()
        .map(|letter| if letter.is_alphanumeric() || "-_.".contains(letter) { letter } else { '_' })
        .collect();
    let mut safe = if safe.is_empty() || safe.starts_with('.') { format!("_{safe}") } else { safe };
    safe.truncate(safe.floor_char_boundary(LONGEST_STEM));
    safe
}

/// Safe names that differ from each other, even where capitals do not count.
#[derive(Default)]
pub struct FileNames(HashSet<String>);

impl FileNames {
    pub fn add(&mut self, name: &str) -> String {
        let stem = safe_file_name(name);
        let (mut name, mut number) = (stem.clone(), self.0.len());
        while !self.0.insert(name.to_lowercase()) {
            name = format!("{stem}_{number}");
            number += 1;
        }
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_look_alike_get_a_file_each() {
        let mut names = FileNames::default();
        let given = ["a_b_2", "a/b", "a b", "A_B", "", "..", "../x"].map(|name| names.add(name));
        assert_eq!(given, ["a_b_2", "a_b", "a_b_3", "A_B_4", "_", "_..", "_.._x"]);
        let long = ["1", "2"].map(|end| names.add(&("é".repeat(300) + end)));
        assert!(long[0] != long[1] && long.iter().all(|name| name.len() + ".yaml".len() <= LONGEST_NAME));
    }
}
