//! CPLEX's LP format.

use super::draft::{Draft, coefficient, ensure_reachable};
use super::lp_tokens::{Kind, Relation, Section, Token, tokens};
use super::{Fault, Located};
use crate::mip::Model;
use indexmap::IndexMap;
use std::collections::HashSet;

pub fn read(text: &str) -> Result<Model, Located> {
    let tokens = tokens(text)?;
    let labels = tokens.iter().filter(|token| token.kind == Kind::Label).map(|token| token.text).collect();
    let mut reader = Reader { ahead: &tokens, line: 1, labels, draft: Draft::default(), binaries: Vec::new() };
    reader.read_sections().map_err(|fault| (reader.line, fault))?;
    for binary in reader.binaries {
        let column = &mut reader.draft.model.columns[binary];
        (column.lower, column.upper) = (column.lower.max(0.0), column.upper.min(1.0));
    }
    reader.draft.finish().map_err(|fault| (reader.line, fault))
}

struct Reader<'a> {
    ahead: &'a [Token<'a>],
    /// Of the last token taken.
    line: usize,
    labels: HashSet<&'a str>,
    draft: Draft,
    binaries: Vec<usize>,
}

#[derive(Default)]
struct Sum {
    terms: IndexMap<usize, f64>,
    constant: f64,
}

/// Applies `subject RELATION value` to the subject's limits.
fn restrict((lower, upper): (&mut f64, &mut f64), (relation, value): (Relation, f64)) -> Result<(), Fault> {
    match relation {
        Relation::AtMost => *upper = value,
        Relation::AtLeast => *lower = value,
        Relation::Equal => (*lower, *upper) = (value, value),
    }
    ensure_reachable(*lower, *upper)
}

impl<'a> Reader<'a> {
    fn peek(&self) -> Option<Kind> {
        self.ahead.first().map(|token| token.kind)
    }

    fn in_section(&self) -> bool {
        !matches!(self.peek(), None | Some(Kind::Section(_)))
    }

    /// Takes the next token if `pick` has a use for it.
    fn take<T>(&mut self, pick: impl Fn(Token<'a>) -> Option<T>) -> Option<T> {
        let (token, rest) = self.ahead.split_first()?;
        let picked = pick(*token)?;
        (self.ahead, self.line) = (rest, token.line);
        Some(picked)
    }

    fn text_of(&mut self, kind: Kind) -> Option<&'a str> {
        self.take(|token| (token.kind == kind).then_some(token.text))
    }

    fn number(&mut self) -> Option<f64> {
        self.take(|token| if let Kind::Number(number) = token.kind { Some(number) } else { None })
    }

    fn relation(&mut self) -> Option<Relation> {
        self.take(|token| if let Kind::Relation(relation) = token.kind { Some(relation) } else { None })
    }

    /// The product of the signs ahead, if there is one.
    fn sign(&mut self) -> Option<f64> {
        let sign = |token: Token<'_>| if let Kind::Sign(sign) = token.kind { Some(sign) } else { None };
        std::iter::from_fn(|| self.take(sign)).reduce(|first, second| first * second)
    }

    fn expected(&mut self, what: &str, mend: &str) -> Fault {
        match self.take(|token| Some(token.text)) {
            Some(found) => Fault::new(format!("expected {what}, found `{found}`"), mend),
            None => Fault::cut_short("End"),
        }
    }

    fn read_sections(&mut self) -> Result<(), Fault> {
        let section =
            |token: Token<'a>| if let Kind::Section(kind) = token.kind { Some((kind, token.text)) } else { None };
        let Some(Kind::Section(Section::Objective(sense))) = self.peek() else {
            return Err(self.expected("`Minimize` or `Maximize`", "start with one of them, with no colon after it"));
        };
        self.take(section);
        self.text_of(Kind::Label);
        let objective = self.read_sum()?;
        (self.draft.model.sense, self.draft.model.offset) = (sense, objective.constant);
        objective.terms.into_iter().for_each(|(column, cost)| self.draft.model.columns[column].cost = cost);
        loop {
            let Some((section, heading)) = self.take(section) else {
                return Err(self.expected("`+`, `-` or `Subject To`", "join terms with signs, and head each section"));
            };
            while self.in_section() || matches!(section, Section::End | Section::Objective(_)) {
                match section {
                    Section::Constraints => self.read_constraint()?,
                    Section::Bounds => self.read_bound()?,
                    Section::Integers | Section::Binaries => self.read_integer(section == Section::Binaries)?,
                    Section::Unsupported => return Err(Fault::unsupported(&format!("the section `{heading}`"))),
                    Section::Objective(_) => return Err(Fault::unsupported("a second objective")),
                    Section::End if self.ahead.is_empty() => return Ok(()),
                    Section::End => return Err(self.expected("nothing after `End`", "move `End` to the last line")),
                }
            }
        }
    }

    fn read_sum(&mut self) -> Result<Sum, Fault> {
        let mut sum = Sum::default();
        let mut next = self.sign().or(matches!(self.peek(), Some(Kind::Name | Kind::Number(_))).then_some(1.0));
        while let Some(sign) = next {
            let (factor, name) = (self.number(), self.text_of(Kind::Name));
            let total = match (factor, name) {
                (_, Some(name)) => sum.terms.entry(self.draft.column(name)).or_default(),
                (Some(_), None) => &mut sum.constant,
                (None, None) => return Err(self.expected("a term", "follow each sign with a number or a variable")),
            };
            *total = coefficient(*total + sign * factor.unwrap_or(1.0))?;
            next = self.sign();
        }
        Ok(sum)
    }

    /// `5 <=` before its subject, turned round to `>= 5`.
    fn read_leading_limit(&mut self) -> Option<(Relation, f64)> {
        let before = (self.ahead, self.line);
        match (self.sign().unwrap_or(1.0), self.number(), self.relation()) {
            (sign, Some(value), Some(Relation::AtMost)) => Some((Relation::AtLeast, sign * value)),
            (sign, Some(value), Some(Relation::AtLeast)) => Some((Relation::AtMost, sign * value)),
            (sign, Some(value), Some(Relation::Equal)) => Some((Relation::Equal, sign * value)),
            _ => {
                (self.ahead, self.line) = before;
                None
            }
        }
    }

    /// `<= 5` after its subject. It must point the other way than a leading limit.
    fn read_trailing_limit(&mut self, leading: Option<(Relation, f64)>) -> Result<(Relation, f64), Fault> {
        let Some(relation) = self.relation() else {
            return Err(self.expected("`+`, `-`, `<=`, `>=` or `=`", "write terms, a relation and then a number"));
        };
        if leading.is_some_and(|(first, _)| first == relation || [first, relation].contains(&Relation::Equal)) {
            return Err(Fault::new("the two relations make no range", "write it as `1 <= x <= 5`"));
        }
        let sign = self.sign().unwrap_or(1.0);
        let value = self.number().ok_or_else(|| self.expected("a number", "move every variable to the left"))?;
        Ok((relation, sign * value))
    }

    fn read_constraint(&mut self) -> Result<(), Fault> {
        let name = self.text_of(Kind::Label).map_or_else(|| self.unused_name(), str::to_owned);
        let row = self.draft.add_row(&name)?;
        let (leading, sum) = (self.read_leading_limit(), self.read_sum()?);
        let trailing = self.read_trailing_limit(leading)?;
        // Else the `y` of `x <= 2 y` would silently start the next constraint.
        if self.ahead.first().is_some_and(|next| next.line == self.line && next.kind != Kind::Label) {
            return Err(self.expected("the end of the line", "leave one number on the right, and the rest on the left"));
        }
        let row = &mut self.draft.model.rows[row];
        row.terms = sum.terms.into_iter().collect();
        for (relation, value) in leading.into_iter().chain([trailing]) {
            restrict((&mut row.lower, &mut row.upper), (relation, value - sum.constant))?;
        }
        if row.lower > row.upper {
            return Err(Fault::new(format!("the range of `{name}` is empty"), "put the smaller number first"));
        }
        Ok(())
    }

    /// `R3` for the third row, unless the file uses that name.
    fn unused_name(&self) -> String {
        let mut name = format!("R{}", self.draft.model.rows.len() + 1);
        while self.labels.contains(name.as_str()) {
            name.push('_');
        }
        name
    }

    fn read_variable(&mut self, mend: &str) -> Result<usize, Fault> {
        let name = self.text_of(Kind::Name).ok_or_else(|| self.expected("a variable", mend))?;
        Ok(self.draft.column(name))
    }

    fn read_bound(&mut self) -> Result<(), Fault> {
        let leading = self.read_leading_limit();
        let column = self.read_variable("write `x <= 5`, `1 <= x <= 5` or `x free`")?;
        let mut limits = Vec::from_iter(leading);
        if self.take(|token| token.text.eq_ignore_ascii_case("free").then_some(())).is_some() {
            limits = vec![(Relation::AtLeast, f64::NEG_INFINITY), (Relation::AtMost, f64::INFINITY)];
        } else if leading.is_none() || matches!(self.peek(), Some(Kind::Relation(_))) {
            limits.push(self.read_trailing_limit(leading)?);
        }
        let column = &mut self.draft.model.columns[column];
        limits.into_iter().try_for_each(|limit| restrict((&mut column.lower, &mut column.upper), limit))
    }

    fn read_integer(&mut self, binary: bool) -> Result<(), Fault> {
        let column = self.read_variable("list only names here, separated by blanks")?;
        self.draft.model.columns[column].integer = true;
        self.binaries.extend(binary.then_some(column));
        Ok(())
    }
}
