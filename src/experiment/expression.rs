//! Arithmetic over a run's columns: numbers, names, `+ - * /` and brackets.

use serde::{Deserialize, Serialize};

/// Keeps the recursive parser's depth small whatever the text.
const LONGEST: usize = 500;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Expression {
    text: String,
    term: Term,
}

#[derive(Clone, Debug, PartialEq)]
enum Term {
    Number(f64),
    Column(String),
    Operation(Box<Term>, char, Box<Term>),
}

impl Expression {
    /// Has no value if a column has none, or on a division by 0.
    pub fn evaluate(&self, column: &dyn Fn(&str) -> Option<f64>) -> Option<f64> {
        self.term.evaluate(column)
    }

    pub fn columns(&self) -> Vec<&str> {
        let (mut names, mut open) = (Vec::new(), vec![&self.term]);
        while let Some(term) = open.pop() {
            match term {
                Term::Number(_) => {}
                Term::Column(name) => names.push(name.as_str()),
                Term::Operation(left, _, right) => open.extend([&**right, &**left]),
            }
        }
        names
    }

    pub fn text(&self) -> &str {
        &self.text
    }
}

impl Term {
    fn evaluate(&self, column: &dyn Fn(&str) -> Option<f64>) -> Option<f64> {
        let value = match self {
            Self::Number(number) => *number,
            Self::Column(name) => column(name)?,
            Self::Operation(left, operator, right) => match (left.evaluate(column)?, operator, right.evaluate(column)?)
            {
                (left, '+', right) => left + right,
                (left, '-', right) => left - right,
                (left, '*', right) => left * right,
                (left, _, right) => left / right,
            },
        };
        value.is_finite().then_some(value)
    }
}

impl From<Expression> for String {
    fn from(expression: Expression) -> Self {
        expression.text
    }
}

impl TryFrom<String> for Expression {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        if text.len() > LONGEST {
            return Err(format!("is longer than {LONGEST} characters"));
        }
        let mut parser = Parser(&text);
        let term = parser.chain(&["+-", "*/"])?;
        match parser.0.trim() {
            "" => Ok(Self { term, text }),
            rest => Err(format!("cannot be read from `{rest}` on")),
        }
    }
}

struct Parser<'a>(&'a str);

impl Parser<'_> {
    fn take(&mut self, symbols: &str) -> Option<char> {
        self.0 = self.0.trim_start();
        let symbol = self.0.chars().next().filter(|symbol| symbols.contains(*symbol))?;
        self.0 = &self.0[1..];
        Some(symbol)
    }

    /// `levels` holds the operators, the loosest first.
    fn chain(&mut self, levels: &[&str]) -> Result<Term, String> {
        let [operators, tighter @ ..] = levels else { return self.atom() };
        let mut term = self.chain(tighter)?;
        while let Some(operator) = self.take(operators) {
            term = Term::Operation(Box::new(term), operator, Box::new(self.chain(tighter)?));
        }
        Ok(term)
    }

    fn atom(&mut self) -> Result<Term, String> {
        if self.take("-").is_some() {
            return Ok(Term::Operation(Box::new(Term::Number(0.0)), '-', Box::new(self.atom()?)));
        }
        if self.take("(").is_some() {
            let term = self.chain(&["+-", "*/"])?;
            return self.take(")").map(|_| term).ok_or_else(|| "lacks a closing bracket".to_owned());
        }
        let end = self.0.find(|letter: char| !letter.is_alphanumeric() && !"_.".contains(letter));
        let (word, rest) = self.0.split_at(end.unwrap_or(self.0.len()));
        self.0 = rest;
        match word.chars().next() {
            Some(first) if first.is_alphabetic() => Ok(Term::Column(word.to_owned())),
            _ => word.parse().map(Term::Number).map_err(|_| format!("needs a column or a number at `{word}{rest}`")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Expression;

    fn value(text: &str) -> Result<Option<f64>, String> {
        Ok(Expression::try_from(text.to_owned())?.evaluate(&|name| (name == "cost").then_some(6.0)))
    }

    #[test]
    fn operators_bind_as_in_arithmetic() {
        assert_eq!(value("10 - cost / 2 / 3 - -(1 + 0.5) * 2"), Ok(Some(12.0)));
    }

    #[test]
    fn a_missing_column_or_a_zero_divisor_gives_no_value() {
        assert_eq!((value("bound + 1"), value("1 / (cost - 6)")), (Ok(None), Ok(None)));
    }

    #[test]
    fn broken_text_is_refused() {
        assert!(["cost +", "(cost", "cost cost", "2x", "é%"].into_iter().all(|text| value(text).is_err()));
    }
}
