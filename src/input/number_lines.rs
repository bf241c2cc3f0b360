//! Reads the benchmark files that are lines of bare numbers. Each line must hold exactly the count
//! that its place calls for, so that a lost or stray number cannot shift those after it.

use super::InputError;
use crate::support::grid::Grid;
use std::path::Path;

/// The generators of these files printed demand for at most this many items side by side.
const ITEMS_IN_A_BLOCK: usize = 15;
/// Solvers treat numbers near 1e15 and above as infinite or refuse them.
const LARGEST_NUMBER: f64 = 1e14;
const MEND: &str = "restore the line from the original file, or correct the counts at the top";

pub struct NumberLines<'a> {
    path: &'a Path,
    text: &'a str,
    /// The lines that are not blank, each with its number.
    lines: Vec<(usize, &'a str)>,
    read: usize,
}

impl<'a> NumberLines<'a> {
    pub fn new(path: &'a Path, text: &'a str) -> Self {
        let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).collect();
        Self { path, text, lines, read: 0 }
    }

    /// How many words each unread line holds.
    pub fn widths(&self) -> impl Iterator<Item = usize> {
        self.lines[self.read..].iter().map(|(_, line)| line.split_whitespace().count())
    }

    /// An error at the line read last.
    pub fn error(&self, message: impl Into<String>, mend: impl Into<String>) -> InputError {
        let line = self.lines[..self.read].last().map_or(1, |(number, _)| *number);
        InputError::new(self.path, message, mend).at_line(line)
    }

    /// The next line. `what` names its content in an error.
    pub fn line(&mut self, what: &str) -> Result<&'a str, InputError> {
        let Some((_, line)) = self.lines.get(self.read).copied() else {
            return Err(self.error(format!("the file ends here, before {what}"), "it is cut short: copy it again"));
        };
        self.read += 1;
        Ok(line)
    }

    /// Whether the next line starts with these words, whatever their case and spacing.
    pub fn is_at(&self, heading: &str) -> bool {
        let letters = |text: &str| -> String { text.chars().filter(char::is_ascii_alphanumeric).take(100).collect() };
        let starts = |line: &str| letters(line).to_lowercase().starts_with(&letters(heading).to_lowercase());
        self.lines.get(self.read).is_some_and(|(_, line)| starts(line))
    }

    pub fn heading(&mut self, heading: &str) -> Result<(), InputError> {
        let (is_there, what) = (self.is_at(heading), format!("the heading that starts with `{heading}`"));
        self.line(&what)?;
        if is_there { Ok(()) } else { Err(self.error(format!("expected {what}"), MEND)) }
    }

    /// The next line, as `count` numbers that are not negative.
    pub fn numbers(&mut self, count: usize, what: &str) -> Result<Vec<f64>, InputError> {
        let line = self.line(what)?;
        self.parse(line.split_whitespace(), count, what)
    }

    /// The next lines, as a matrix. In an error, each row's number follows `what`.
    pub fn rows(&mut self, [rows, columns]: [usize; 2], what: &str) -> Result<Vec<Vec<f64>>, InputError> {
        (1..=rows).map(|row| self.numbers(columns, &format!("{what} {row}"))).collect()
    }

    /// Words of the line read last, as `count` numbers that are not negative.
    pub fn parse(
        &self,
        words: impl Iterator<Item = &'a str>,
        count: usize,
        what: &str,
    ) -> Result<Vec<f64>, InputError> {
        let number = |word: &str| {
            word.parse().ok().filter(|number| (0.0..=LARGEST_NUMBER).contains(number)).ok_or_else(|| {
                let word: String = word.chars().take(40).collect();
                self.error(format!("expected {what}, found `{word}`, which is no number from 0 to 1e14"), MEND)
            })
        };
        let numbers: Vec<f64> = words.map(number).collect::<Result<_, _>>()?;
        if numbers.len() != count {
            let noun = if count == 1 { "number" } else { "numbers" };
            return Err(self.error(format!("expected {count} {noun} ({what}), found {}", numbers.len()), MEND));
        }
        Ok(numbers)
    }

    pub fn array<const COUNT: usize>(&mut self, what: &str) -> Result<[f64; COUNT], InputError> {
        let numbers = self.numbers(COUNT, what)?;
        Ok(std::array::from_fn(|place| numbers[place]))
    }

    /// The next line, as counts of things.
    pub fn counts<const COUNT: usize>(&mut self, what: &str) -> Result<[usize; COUNT], InputError> {
        let numbers = self.numbers(COUNT, what)?;
        self.as_counts(&numbers, what)
    }

    pub fn as_counts<const COUNT: usize>(&self, numbers: &[f64], what: &str) -> Result<[usize; COUNT], InputError> {
        match numbers.iter().find(|number| number.fract() != 0.0 || **number < 1.0) {
            Some(number) => Err(self.error(format!("{number} cannot be {what}"), "write a whole number from 1 up")),
            None => Ok(std::array::from_fn(|place| numbers[place] as usize)),
        }
    }

    /// Demand by item, plant and period. A line is one period, plant after plant. Items come in blocks
    /// of 15, or of 15 and then all the rest, or all at once.
    pub fn demand(
        &mut self,
        [items, plants, periods]: [usize; 3],
    ) -> Result<Grid<(usize, usize, usize), f64>, InputError> {
        let mut by_item: Vec<Vec<f64>> = Vec::new();
        while by_item.len() < items {
            let (first, left) = (by_item.len(), items - by_item.len());
            let block = if self.widths().next() == Some(left * plants) { left } else { left.min(ITEMS_IN_A_BLOCK) };
            by_item.resize(first + block, Vec::new());
            for period in 1..=periods {
                let what = format!("the demand of period {period} for items {} to {}", first + 1, first + block);
                for (place, amount) in self.numbers(block * plants, &what)?.into_iter().enumerate() {
                    by_item[first + place % block].push(amount);
                }
            }
        }
        Ok(Grid::from_fn([items, plants, periods], |(item, plant, period): (usize, usize, usize)| {
            by_item[item][period * plants + plant]
        }))
    }

    /// Accepts the end of the data: only legends may follow. The format's columns are `column_width`
    /// wide, which shows when a padded file was cut inside its last number; 1 is for formats without columns.
    pub fn finish(mut self, column_width: usize) -> Result<(), InputError> {
        let last = self.lines[..self.read].last().map_or("", |(_, line)| line);
        let unterminated = self.read == self.lines.len() && !self.text.ends_with(char::is_whitespace);
        let ends_inside_last_column = !last.len().is_multiple_of(column_width)
            && last.len().div_ceil(column_width) == last.split_whitespace().count();
        if unterminated && last.starts_with(' ') && ends_inside_last_column {
            return Err(self.error(
                "the file seems to end inside its last number",
                "copy it again; if it is whole, end it with a line break",
            ));
        }
        while let Some((_, line)) = self.lines.get(self.read).copied() {
            self.read += 1;
            if line.split_whitespace().next().is_some_and(|word| word.parse().is_ok_and(f64::is_finite)) {
                return Err(self.error(
                    "stray numbers after the end of the data",
                    "remove the line, or correct the counts at the top",
                ));
            }
        }
        Ok(())
    }
}
