//! CPLEX's LP format.

use super::draft::{Draft, Warnings, coefficient, ensure_reachable};
use super::fault::{Fault, Located};
use super::lp_tokens::{Kind, Relation, Section, Token};
use super::lp_words::tokens;
use super::lp_writers::Writer;
use crate::mip::Model;
use indexmap::IndexMap;
use indexmap::map::Entry;
use std::collections::HashSet;

pub fn read(text: &str) -> Result<(Model, Warnings), Located> {
    let (writer, mut draft) = (Writer::of(text), Draft::default());
    let tokens = tokens(text, writer, &mut draft.warnings)?;
    let labels = tokens.iter().filter(|token| token.kind == Kind::Label).map(|token| token.text).collect();
    let mut reader = Reader { ahead: &tokens, line: 1, labels, writer, draft, binaries: Vec::new(), last_capped: None };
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
    writer: Writer,
    draft: Draft,
    binaries: Vec<usize>,
    /// The column, if the last bound was an upper one alone.
    last_capped: Option<usize>,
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

    fn warn(&mut self, message: String, mend: &'static str) {
        self.draft.warnings.line = self.line;
        self.draft.warnings.add(message, mend);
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
                (_, Some(name)) => match sum.terms.entry(self.draft.column(name)) {
                    // Gurobi adds a variable's terms up, but lets two variables have one name.
                    Entry::Occupied(_) if self.writer == Writer::Gurobi => {
                        let message = format!("two variables have the name `{name}`");
                        return Err(Fault::new(message, "give each its own name, or write the model as MPS"));
                    }
                    entry => entry.or_default(),
                },
                (Some(factor), None) if factor.is_infinite() => {
                    return Err(Fault::new("a term is infinite", "rescale it; a variable cannot have the name `inf`"));
                }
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
        let name = match self.text_of(Kind::Label) {
            Some(label) if self.draft.rows.contains_key(label) => {
                let name = self.unused_name(label);
                let message = format!("a second constraint has the name `{label}`; both hold, and this is `{name}`");
                self.warn(message, "give each constraint its own name");
                name
            }
            Some(label) => label.to_owned(),
            None => self.unused_name(""),
        };
        let row = self.draft.add_row(&name)?;
        let (leading, sum) = (self.read_leading_limit(), self.read_sum()?);
        if sum.constant != 0.0 && self.writer == Writer::Gurobi {
            let message = "a number on the left can be read two ways: as a constant, or as a variable's name";
            return Err(Fault::new(message, "move a constant to the right; start a name with a letter"));
        }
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

    /// For the third row `R3`, or `limit_R3` after a `label`, unless the file uses that name.
    fn unused_name(&self, label: &str) -> String {
        let joint = if label.is_empty() { "" } else { "_" };
        let mut name = format!("{label}{joint}R{}", self.draft.model.rows.len() + 1);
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
        let (mut limits, line) = (Vec::from_iter(leading), self.line);
        let (no_lower, no_upper) = ((Relation::AtLeast, f64::NEG_INFINITY), (Relation::AtMost, f64::INFINITY));
        let was_capped = self.last_capped.take() == Some(column);
        if self.take(|next| (next.line == line && next.text.eq_ignore_ascii_case("free")).then_some(())).is_some() {
            // CBC writes "at most 3, and no lower bound" as `x <= 3` and then `x Free`.
            limits = if was_capped { vec![no_lower] } else { vec![no_lower, no_upper] };
            if was_capped {
                let name = &self.draft.model.columns[column].name;
                let message =
                    format!("`{name}` keeps its upper bound although it is then called free, as CBC means it");
                self.warn(message, "write `-inf <= x <= 3`, or `x free` alone");
            }
        } else if leading.is_none() || matches!(self.peek(), Some(Kind::Relation(_))) {
            limits.push(self.read_trailing_limit(leading)?);
        }
        if let [(Relation::AtMost, _)] = limits[..] {
            self.last_capped = Some(column);
            if self.writer == Writer::OrTools {
                limits.push(no_lower);
                let name = &self.draft.model.columns[column].name;
                let message = format!("`{name}` has no lower bound, as OR-Tools means it; other programs would read 0");
                self.warn(message, "write `-inf <= x <= 3` or `0 <= x <= 3`");
            }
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
