//! The terminal's width, and text folded to fit it.

use console::{Term, measure_text_width};
use std::sync::OnceLock;

/// For a terminal that does not tell its size.
const USUAL_COLUMNS: usize = 80;

static COLUMNS: OnceLock<usize> = OnceLock::new();

/// The program calls this as it starts. The library never does, so its text depends on no terminal.
pub fn measure() {
    let terminal = Term::stdout();
    if terminal.is_term() {
        let asked = std::env::var("COLUMNS").ok().and_then(|text| text.parse().ok()).filter(|columns| *columns > 0);
        let own = terminal.size_checked().map(|(_, columns)| usize::from(columns));
        COLUMNS.get_or_init(|| asked.or(own).unwrap_or(USUAL_COLUMNS));
    }
}

/// None if standard output is a pipe or a file.
pub fn columns() -> Option<usize> {
    COLUMNS.get().copied()
}

/// Breaks long lines between words. A longer word, such as a path, stays whole so that it can be copied.
pub fn fold(text: &str, columns: usize) -> String {
    text.split('\n').map(|line| fold_line(line, columns)).collect::<Vec<_>>().join("\n")
}

fn fold_line(line: &str, columns: usize) -> String {
    if measure_text_width(line) <= columns {
        return line.to_owned();
    }
    // Two spaces start a column, as in `  name  description`, and the rest hangs under its start.
    let starts = line.rmatch_indices("  ").map(|(gap, _)| gap + 2).filter(|start| !line[*start..].starts_with(' '));
    let start = starts.into_iter().find(|start| measure_text_width(&line[..*start]) <= columns / 2).unwrap_or(0);
    let (mut folded, mut used) = (line[..start].to_owned(), measure_text_width(&line[..start]));
    let margin = line.len() - line.trim_start_matches(' ').len();
    if start == 0 && margin > 0 {
        used = margin.min(columns / 4);
        folded = " ".repeat(used);
    }
    // An entry of a list hangs a little further in, so that the next entry stands out.
    let is_entry = start == margin && (1..=4).contains(&margin);
    let indent = if is_entry { used + 2 } else { used };
    for (place, word) in line[start..].split(' ').filter(|word| !word.is_empty()).enumerate() {
        let width = measure_text_width(word);
        if place > 0 && used + 1 + width <= columns {
            folded.push(' ');
            used += 1;
        } else if used + width > columns || place > 0 {
            used = indent.min(columns.saturating_sub(width));
            folded.truncate(folded.trim_end_matches(' ').len());
            if !folded.is_empty() {
                folded.push('\n');
            }
            folded += &" ".repeat(used);
        }
        folded += word;
        used += width;
    }
    folded
}

/// A table's cell in lines of at most `columns`, broken inside a word only if it must be.
pub fn fold_cell(text: &str, columns: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for line in fold_line(text, columns).split('\n') {
        let mut piece = String::new();
        for letter in line.chars() {
            if !piece.is_empty() && measure_text_width(&format!("{piece}{letter}")) > columns {
                lines.push(std::mem::take(&mut piece));
            }
            piece.push(letter);
        }
        lines.push(piece);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::{fold, fold_cell};

    #[test]
    fn a_description_hangs_under_its_start_and_short_lines_stay() {
        assert_eq!(fold("a   b\n\n  name  one two three four\n", 20), "a   b\n\n  name  one two\n        three four\n");
        assert_eq!(fold("one two three four", 9), "one two\nthree\nfour");
        assert_eq!(fold("  one two three four", 12), "  one two\n    three\n    four");
        assert_eq!(fold("  objective              12.5", 20), "  objective 12.5");
        assert_eq!(fold("                 one two", 20), "     one two");
    }

    #[test]
    fn width_is_what_a_terminal_shows_and_a_path_stays_whole() {
        assert_eq!(fold("\u{1b}[1mbold\u{1b}[0m text", 9), "\u{1b}[1mbold\u{1b}[0m text");
        assert_eq!(fold("北京 工厂", 8), "北京\n工厂");
        assert_eq!(fold("  plan  out/store/plans/0123.json", 20), "  plan\nout/store/plans/0123.json");
        assert_eq!(fold_cell("北京工厂 A", 5), ["北京", "工厂", "A"]);
    }
}
