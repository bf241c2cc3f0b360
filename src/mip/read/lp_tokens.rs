//! The tokens of an LP file, and how each is spelled.

use super::draft::number;
use super::fault::Fault;
use crate::mip::Sense;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Objective(Sense),
    Constraints,
    Bounds,
    Integers,
    Binaries,
    /// Some writers open these and leave them empty.
    Unsupported,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Section(Section),
    /// A name before a colon.
    Label,
    Name,
    Number(f64),
    Sign(f64),
    Relation(Relation),
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: usize,
}

/// Where one heading starts with another, the longer comes first.
const HEADINGS: [(Section, &[&str]); 8] = [
    (Section::Objective(Sense::Minimise), &["minimize", "minimise", "minimum", "min"]),
    (Section::Objective(Sense::Maximise), &["maximize", "maximise", "maximum", "max"]),
    (Section::Constraints, &["subject to", "such that", "s.t.", "st.", "st", "lazy constraints"]),
    (Section::Bounds, &["bounds", "bound"]),
    (Section::Unsupported, &["semi-continuous", "semis", "semi", "sos", "general constraints", "user cuts", "pwlobj"]),
    (Section::Integers, &["generals", "general", "gen", "integers", "integer"]),
    (Section::Binaries, &["binaries", "binary", "bin"]),
    (Section::End, &["end"]),
];

const RELATIONS: [(&str, Relation); 8] = [
    ("<=", Relation::AtMost),
    ("=<", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("=>", Relation::AtLeast),
    ("==", Relation::Equal),
    ("<", Relation::AtMost),
    (">", Relation::AtLeast),
    ("=", Relation::Equal),
];

pub fn without_comment(line: &str) -> &str {
    line.split('\\').next().unwrap_or_default().trim()
}

pub fn looks_like_lp(text: &str) -> bool {
    let first = text.lines().map(without_comment).find(|line| !line.is_empty());
    matches!(first.and_then(heading), Some((Section::Objective(_), _)))
}

/// The section that opens this line, and its heading's length. Before a colon or a relation the same
/// word is a name.
pub fn heading(line: &str) -> Option<(Section, usize)> {
    let opens = |word: &str| {
        line.split_at_checked(word.len()).is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(word)
                && (rest.is_empty() || rest.starts_with(char::is_whitespace))
                && !rest.trim_start().starts_with([':', '<', '>', '='])
        })
    };
    HEADINGS.iter().find_map(|(section, words)| Some((*section, words.iter().find(|word| opens(word))?.len())))
}

/// The token that starts `text`, and its length.
pub fn scan(text: &str) -> Result<(Kind, usize), Fault> {
    if let Some((symbol, relation)) = RELATIONS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
        return Ok((Kind::Relation(*relation), symbol.len()));
    }
    match text.as_bytes() {
        [b'-', b'>', ..] => Err(Fault::unsupported("an indicator constraint")),
        [b'[' | b'^', ..] => Err(Fault::unsupported("a quadratic term")),
        [b'+', ..] => Ok((Kind::Sign(1.0), 1)),
        [b'-', ..] => Ok((Kind::Sign(-1.0), 1)),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let length = number_length(text.as_bytes());
            Ok((Kind::Number(number(&text[..length])?), length))
        }
        [b',', ..] => Err(Fault::new("stray `,`", "write decimals with a point, and no thousands separator")),
        [b'*', ..] => Err(Fault::new("stray `*`", "write a coefficient and then its variable, as in `3 x`")),
        [b';' | b'/', ..] => Err(Fault::new(
            format!("stray `{}`", &text[..1]),
            "write CPLEX's LP format, with no fractions or semicolons; from lp_solve, write an MPS file",
        )),
        _ => match &text[..name_length(text)] {
            "" => Err(Fault::new("stray `:`", "put a name before it, on the same line")),
            name if name.eq_ignore_ascii_case("inf") || name.eq_ignore_ascii_case("infinity") => {
                Ok((Kind::Number(f64::INFINITY), name.len()))
            }
            name => match name.chars().find(|letter| "−–—≤≥×".contains(*letter)) {
                Some(sign) => Err(Fault::new(format!("`{sign}` is no operator here"), "type `-`, `<=` and `>=`")),
                None => Ok((Kind::Name, name.len())),
            },
        },
    }
}

fn number_length(text: &[u8]) -> usize {
    let digits = |from: usize| from + text[from..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
    let mantissa = digits(0);
    match text[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
        _ => mantissa,
    }
}

/// Within brackets an operator is part of the name, as in `ship[north-east,2]`.
fn name_length(text: &str) -> usize {
    let mut depth = 0;
    let ends = |letter: char| {
        depth += i32::from("[(".contains(letter)) - i32::from("])".contains(letter));
        letter.is_whitespace() || (depth <= 0 && "+-<>=:*^".contains(letter))
    };
    text.find(ends).unwrap_or(text.len())
}
