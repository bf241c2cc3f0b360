//! Splits an LP file into tokens, and settles the words that can be read two ways: `gen` as a heading or a
//! variable, and `make-a` as a name or a difference.

use super::draft::Warnings;
use super::fault::{Fault, Located};
use super::lp_tokens::{Kind, Section, Token, heading, scan, without_comment};
use super::lp_writers::{PULP_HEADINGS, Writer};
use std::collections::{HashMap, HashSet};

pub fn tokens<'a>(text: &'a str, writer: Writer, warnings: &mut Warnings) -> Result<Vec<Token<'a>>, Located> {
    let lines: Vec<Line<'_>> = text.lines().zip(1..).filter_map(Line::new).collect();
    let mut splitter = Splitter { writer, usage: Usage::of(&lines), lines: &lines, tokens: Vec::new(), warnings };
    for (index, line) in lines.iter().enumerate() {
        splitter.split(index).map_err(|fault| (line.number, fault))?;
    }
    Ok(splitter.tokens)
}

#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
    is_indented: bool,
}

impl<'a> Line<'a> {
    fn new((whole, number): (&'a str, usize)) -> Option<Self> {
        let text = without_comment(whole);
        (!text.is_empty()).then(|| Self { number, text, is_indented: whole.starts_with(char::is_whitespace) })
    }
}

/// The names that CPLEX would find in a word, if it is more than one signed name or number.
fn names_in_compound(word: &str) -> Option<Vec<&str>> {
    let (mut rest, mut names, mut count) = (word.trim_start_matches(['+', '-']), Vec::new(), 0);
    // These open or belong to what is refused anyway.
    if word.starts_with(['[', ']', '^', '<', '>', '=']) || word.ends_with(':') || !word.contains(char::is_alphanumeric)
    {
        return None;
    }
    while let Some(first) = rest.chars().next() {
        let token = scan(rest).ok();
        let length = token.map_or(first.len_utf8(), |(_, length)| length);
        if matches!(token, Some((Kind::Name, _))) && !rest[length..].starts_with(':') {
            names.push(&rest[..length]);
        }
        (rest, count) = (&rest[length..], count + 1);
    }
    (count > 1).then_some(names)
}

/// How the file uses its words, wherever they cannot be a heading.
#[derive(Default)]
struct Usage<'a> {
    /// Words that are one token.
    alone: HashSet<&'a str>,
    /// How often each other word occurs, and the names within those.
    compounds: HashMap<&'a str, usize>,
    within_compounds: HashSet<&'a str>,
}

impl<'a> Usage<'a> {
    fn of(lines: &[Line<'a>]) -> Self {
        let mut usage = Self::default();
        let entries = lines.iter().map(|line| &line.text[heading(line.text).map_or(0, |(_, length)| length)..]);
        for word in entries.flat_map(str::split_whitespace) {
            if let Some(names) = names_in_compound(word) {
                *usage.compounds.entry(word).or_default() += 1;
                usage.within_compounds.extend(names);
            } else if !word.ends_with(':') {
                usage.alone.insert(if word.len() > 1 { word.trim_start_matches(['+', '-']) } else { word });
            }
        }
        usage
    }

    fn is_variable(&self, word: &str) -> bool {
        self.alone.contains(word) || self.within_compounds.contains(word)
    }
}

struct Splitter<'a, 's> {
    writer: Writer,
    usage: Usage<'a>,
    lines: &'s [Line<'a>],
    tokens: Vec<Token<'a>>,
    warnings: &'s mut Warnings,
}

impl<'a> Splitter<'a, '_> {
    fn split(&mut self, index: usize) -> Result<(), Fault> {
        let Line { number: line, text: mut rest, .. } = self.lines[index];
        self.warnings.line = line;
        if let Some((section, length)) = heading(rest)
            && !self.opens_with_variable(index, length)?
        {
            self.tokens.push(Token { kind: Kind::Section(section), text: &rest[..length], line });
            rest = rest[length..].trim_start();
            // Gurobi adds how lazy they are.
            if section == Section::Constraints && matches!(rest, "1" | "2" | "3") && self.writer == Writer::Gurobi {
                return Ok(());
            }
        }
        // A label may hold anything.
        if let Some(word) = rest.split_whitespace().next().filter(|word| word.ends_with(':') && *word != ":") {
            self.tokens.push(Token { kind: Kind::Label, text: word.trim_end_matches(':'), line });
            rest = rest[word.len()..].trim_start();
        }
        let mut is_new_word = true;
        while let Some(word) = rest.split_whitespace().next() {
            let is_name = is_new_word && self.is_one_name(word)?;
            let (mut kind, length) = if is_name { (Kind::Name, word.len()) } else { scan(rest)? };
            let text = &rest[..length];
            (is_new_word, rest) = (length == word.len(), rest[length..].trim_start());
            if let (Kind::Name | Kind::Number(_), Some(after)) = (kind, rest.strip_prefix(':')) {
                (kind, rest) = (Kind::Label, after.trim_start_matches(':').trim_start());
            }
            self.tokens.push(Token { kind, text, line });
        }
        Ok(())
    }

    /// For a line whose first `length` bytes spell a heading.
    fn opens_with_variable(&mut self, index: usize, length: usize) -> Result<bool, Fault> {
        let line = self.lines[index];
        let (word, rest) = line.text.split_at(length);
        if index == 0 || index + 1 == self.lines.len() || !self.usage.is_variable(word) {
            return Ok(false);
        }
        let is_in_term = matches!(self.tokens.last(), Some(Token { kind: Kind::Sign(_), .. }));
        if is_in_term || rest.trim_start().starts_with(['+', '-']) || rest.trim().eq_ignore_ascii_case("free") {
            return Ok(true);
        }
        let is_unlike_headings = (line.is_indented && !self.lines[0].is_indented)
            || (self.writer == Writer::Pulp && !PULP_HEADINGS.contains(&word));
        if is_unlike_headings {
            let message = format!("`{word}` is read as the variable of that name, though it also heads a section");
            self.warnings.add(message, "rename the variable, since other programs read it as a heading");
            return Ok(true);
        }
        let section = self.tokens.iter().rev().find(|token| matches!(token.kind, Kind::Section(_)));
        let is_in_list =
            section.is_some_and(|own| matches!(own.kind, Kind::Section(Section::Integers | Section::Binaries)));
        if is_in_list && self.lines[index - 1].is_indented == line.is_indented {
            let message = format!("`{word}` can be read two ways: as the variable of that name, or as a heading");
            return Err(Fault::new(message, "rename the variable, or indent the names and not the headings"));
        }
        Ok(false)
    }

    /// Whether a word is one name, although CPLEX would split it.
    fn is_one_name(&mut self, word: &str) -> Result<bool, Fault> {
        let Some(count) = self.usage.compounds.get(word) else { return Ok(false) };
        let (names, alone) = (names_in_compound(word).unwrap_or_default(), &self.usage.alone);
        let has_known_parts = !names.is_empty() && names.iter().all(|name| alone.contains(name));
        let is_ambiguous = if self.writer.could_name(word) {
            if !has_known_parts {
                let message = format!("`{word}` is read as one name, as the program that wrote this file means it");
                self.warnings.add(message, "if it is several terms, put blanks between them");
                return Ok(true);
            }
            self.writer != Writer::Pulp
        } else {
            // A file that sets its signs off, but never those of this word, and uses its start nowhere else.
            let starts_unknown = names.first().is_some_and(|first| word.starts_with(first) && !alone.contains(first));
            let is_hyphenated = word.contains('-') && !word.contains(['+', '<', '>', '=', ':']);
            *count > 1 && starts_unknown && is_hyphenated && (alone.contains("+") || alone.contains("-"))
        };
        if is_ambiguous {
            let message = format!("`{word}` can be read two ways: as one name, or as several terms");
            return Err(Fault::new(message, "put blanks between terms; for such names, write the model as MPS"));
        }
        Ok(false)
    }
}
