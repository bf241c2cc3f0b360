//! The MPS format, fixed and free.

use super::draft::{Draft, Warnings, coefficient, ensure_reachable, number};
use super::fault::{Fault, Located};
use super::mps_lines::{Layout, Section, fields, heading, is_comment};
use crate::input::suggest;
use crate::mip::{Model, Sense};
use std::collections::HashSet;

const BOUND_KINDS: [&str; 9] = ["UP", "LO", "FX", "FR", "MI", "PL", "BV", "LI", "UI"];

/// Nothing in a file states its layout. Where neither fits, the one that got further names the fault.
pub fn read(text: &str) -> Result<(Model, Warnings), Located> {
    read_as(text, Layout::Free)
        .or_else(|free| read_as(text, Layout::Fixed).map_err(|fixed| if fixed.0 > free.0 { fixed } else { free }))
}

fn read_as(text: &str, layout: Layout) -> Result<(Model, Warnings), Located> {
    let mut reader = Reader::default();
    let mut lines = text.lines().zip(1..);
    while let Some((line, number)) = lines.next() {
        reader.draft.warnings.line = number;
        reader.read_line(line, layout).map_err(|fault| (number, fault))?;
        if reader.section == Some(Section::End) {
            // Some files have their quadratic part here.
            lines.try_for_each(|(line, number)| heading(line).map(drop).map_err(|fault| (number, fault)))?;
            return reader.finish().map_err(|fault| (number, fault));
        }
    }
    Err((text.lines().count().max(1), Fault::cut_short("ENDATA")))
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Free,
    AtMost,
    AtLeast,
    Equal,
}

struct Sides {
    kind: Kind,
    side: Option<f64>,
    range: Option<f64>,
}

impl Sides {
    fn limits(&self) -> (f64, f64) {
        let side = self.side.unwrap_or(0.0);
        let beyond =
            |direction: f64| self.range.map_or(direction * f64::INFINITY, |range| side + direction * range.abs());
        match self.kind {
            Kind::Free => (f64::NEG_INFINITY, f64::INFINITY),
            Kind::AtMost => (beyond(-1.0), side),
            Kind::AtLeast => (side, beyond(1.0)),
            Kind::Equal => (side + self.range.unwrap_or(0.0).min(0.0), side + self.range.unwrap_or(0.0).max(0.0)),
        }
    }
}

#[derive(Default)]
struct Reader<'a> {
    draft: Draft,
    section: Option<Section>,
    /// By row.
    sides: Vec<Sides>,
    objective_name: Option<&'a str>,
    objective: Option<usize>,
    among_integers: bool,
    /// Row and column.
    entries: HashSet<(usize, usize)>,
    /// The name that this section's lines give their set of values.
    set: Option<&'a str>,
    /// Each column's line under COLUMNS.
    first_lines: Vec<usize>,
    last_column: Option<usize>,
    bounded: HashSet<usize>,
    bounded_below: HashSet<usize>,
}

impl<'a> Reader<'a> {
    fn read_line(&mut self, line: &'a str, layout: Layout) -> Result<(), Fault> {
        // PuLP states a maximisation in this comment alone.
        if let Some(sense) = line.strip_prefix("*SENSE:") {
            return self.read_sense(sense.trim());
        }
        if line.starts_with("* Max problem is converted into Min") {
            let message = "the objective was negated to make this a minimisation, and is reported so".to_owned();
            self.draft.warnings.add(message, "negate the result, or write the file with OBJSENSE");
        }
        if is_comment(line) {
            return Ok(());
        }
        let fields = match heading(line)? {
            Some((section, value)) => {
                (self.section, self.set) = (Some(section), None);
                if value.is_empty() || matches!(section, Section::Name | Section::End) {
                    return Ok(());
                }
                vec![value]
            }
            None => self.before_comment(fields(line, layout)),
        };
        match (self.section, &fields[..]) {
            (Some(Section::Sense), [sense]) => self.read_sense(sense),
            (Some(Section::ObjectiveName), [name]) => {
                self.objective_name = Some(name);
                Ok(())
            }
            (Some(Section::Rows), [kind, name]) => self.read_row(kind, name),
            (Some(Section::Columns), [_, "'MARKER'", marker]) => self.read_marker(marker),
            (Some(Section::Columns), [column, pairs @ ..]) if !pairs.is_empty() => self.read_entries(column, pairs),
            (Some(Section::Sides | Section::Ranges), [_, _, ..]) => self.read_sides(&fields),
            (Some(Section::Bounds), [kind, rest @ ..]) if !rest.is_empty() => self.read_bound(kind, rest),
            (Some(Section::Rows), _) => Err(misshapen(line, "N, L, G or E, and the row's name")),
            _ => Err(misshapen(line, "a section's name (ROWS, COLUMNS, RHS, RANGES, BOUNDS) or one of its entries")),
        }
    }

    /// From the third field on, a `$` starts a comment unless it starts a known name.
    fn before_comment(&self, mut fields: Vec<&'a str>) -> Vec<&'a str> {
        let is_known = |name: &str| self.draft.rows.contains_key(name) || self.draft.columns.contains_key(name);
        let comment = (2..fields.len()).find(|at| fields[*at].starts_with('$') && !is_known(fields[*at]));
        fields.truncate(comment.unwrap_or(fields.len()));
        fields
    }

    fn read_sense(&mut self, word: &str) -> Result<(), Fault> {
        self.draft.model.sense = match word.to_ascii_uppercase().as_str() {
            "MAX" | "MAXIMIZE" | "MAXIMISE" => Sense::Maximise,
            "MIN" | "MINIMIZE" | "MINIMISE" => Sense::Minimise,
            _ => return Err(Fault::new(format!("unknown sense `{word}`"), "write MAX or MIN")),
        };
        Ok(())
    }

    fn read_row(&mut self, kind: &str, name: &str) -> Result<(), Fault> {
        let kind = match kind {
            "N" | "n" => Kind::Free,
            "L" | "l" => Kind::AtMost,
            "G" | "g" => Kind::AtLeast,
            "E" | "e" => Kind::Equal,
            _ => return Err(Fault::new(format!("unknown kind of row `{kind}`"), "write N, L, G or E")),
        };
        let row = self.draft.add_row(name)?;
        if kind == Kind::Free && self.objective_name.is_none_or(|objective| objective == name) {
            self.objective.get_or_insert(row);
        }
        self.sides.push(Sides { kind, side: None, range: None });
        Ok(())
    }

    fn read_marker(&mut self, marker: &str) -> Result<(), Fault> {
        self.among_integers = match marker {
            "'INTORG'" => true,
            "'INTEND'" => false,
            _ => return Err(Fault::unsupported(&format!("the marker {marker}"))),
        };
        Ok(())
    }

    /// Rows and their values, up to a `$` that starts a comment.
    fn row_values(&self, fields: &[&'a str]) -> Result<Vec<(&'a str, usize, f64)>, Fault> {
        let rows = &self.draft.rows;
        let pairs = fields.chunks(2).take_while(|pair| !pair[0].starts_with('$') || rows.contains_key(pair[0]));
        let read = |pair: &[&'a str]| match (rows.get(pair[0]), pair.get(1)) {
            (Some(row), Some(value)) => Ok((pair[0], *row, number(value)?)),
            (Some(_), None) => Err(Fault::new(format!("the row `{}` has no value", pair[0]), "add its number")),
            (None, _) => {
                Err(Fault::new(format!("unknown row `{}`", pair[0]), "correct the name, or list it under ROWS"))
            }
        };
        pairs.map(read).collect()
    }

    fn read_entries(&mut self, name: &str, pairs: &[&'a str]) -> Result<(), Fault> {
        let column = self.draft.column(name);
        if self.last_column.replace(column) != Some(column) {
            if column < self.first_lines.len() {
                let message = format!("`{name}` comes again after other columns, and is read as the same variable");
                self.draft.warnings.add(message, "keep a column's lines together, and give each its own name");
            } else {
                self.first_lines.push(self.draft.warnings.line);
            }
        }
        self.draft.model.columns[column].integer |= self.among_integers;
        for (row_name, row, value) in self.row_values(pairs)? {
            if !self.entries.insert((row, column)) {
                return Err(Fault::new(format!("`{name}` has two entries in `{row_name}`"), "keep one, or their sum"));
            }
            if self.objective == Some(row) {
                self.draft.model.columns[column].cost = coefficient(value)?;
            } else {
                self.draft.model.rows[row].terms.push((column, coefficient(value)?));
            }
        }
        Ok(())
    }

    /// Readers disagree on a second set: some skip it, and some let it replace the first.
    fn join_set(&mut self, name: &'a str) -> Result<(), Fault> {
        match *self.set.get_or_insert(name) {
            first if first == name => Ok(()),
            first => Err(Fault::new(
                format!("`{name}` starts a second set of values after `{first}`"),
                "keep one set in each section, under one name",
            )),
        }
    }

    fn read_sides(&mut self, fields: &[&'a str]) -> Result<(), Fault> {
        let rows = &self.draft.rows;
        let unnamed = rows.contains_key(fields[0]) && (fields.len().is_multiple_of(2) || !rows.contains_key(fields[1]));
        if !unnamed {
            self.join_set(fields[0])?;
        }
        for (name, row, value) in self.row_values(&fields[usize::from(!unnamed)..])? {
            let (sides, is_side) = (&mut self.sides[row], self.section == Some(Section::Sides));
            if if is_side { &mut sides.side } else { &mut sides.range }.replace(value).is_some() {
                return Err(Fault::new(format!("the row `{name}` has two values in this section"), "keep one"));
            }
            let (lower, upper) = sides.limits();
            ensure_reachable(lower, upper)?;
            if is_side && self.objective == Some(row) {
                self.draft.model.offset = 0.0 - coefficient(value)?;
            }
        }
        Ok(())
    }

    fn read_bound(&mut self, kind: &str, fields: &[&'a str]) -> Result<(), Fault> {
        let kind = kind.to_ascii_uppercase();
        if kind == "SC" || kind == "SI" {
            return Err(Fault::unsupported("a semi-continuous variable"));
        } else if !BOUND_KINDS.contains(&kind.as_str()) {
            return Err(Fault::new(format!("unknown kind of bound `{kind}`"), suggest(&kind, BOUND_KINDS)));
        }
        let needs_value = !matches!(kind.as_str(), "FR" | "MI" | "PL" | "BV");
        let known = |name: &str| self.draft.columns.contains_key(name);
        let (set, name, value) = match *fields {
            [set, name, value] => (Some(set), name, number(value)?),
            [name, value] if known(name) && (needs_value || !known(value)) => (None, name, number(value)?),
            [set, name] if !needs_value => (Some(set), name, 0.0),
            [name] if !needs_value => (None, name, 0.0),
            _ => return Err(misshapen(&fields.join(" "), "the set's name, a column and its bound")),
        };
        set.map_or(Ok(()), |set| self.join_set(set))?;
        if !self.draft.columns.contains_key(name) {
            let message =
                format!("`{name}` has a bound but is not under COLUMNS, so it is in no row and costs nothing");
            self.draft.warnings.add(message, "correct the name, or list it under COLUMNS");
        }
        let index = self.draft.column(name);
        let (column, warnings) = (&mut self.draft.model.columns[index], &mut self.draft.warnings);
        (column.lower, column.upper) = match kind.as_str() {
            "UP" | "UI" if value < 0.0 && !self.bounded_below.contains(&index) => {
                let message = format!("`{name}` has a negative upper bound, so its lower one is minus infinity, not 0");
                warnings.add(message, "state its lower bound first, with MI or LO");
                (f64::NEG_INFINITY, value)
            }
            // Gurobi writes a fixed binary as FX and then BV.
            "BV" if column.lower > 0.0 || column.upper < 1.0 => {
                let message =
                    format!("`{name}` keeps its bounds although it is then called binary, as Gurobi means it");
                warnings.add(message, "put the BV line first");
                (column.lower.max(0.0), column.upper.min(1.0))
            }
            "UP" | "UI" => (column.lower, value),
            "LO" | "LI" => (value, column.upper),
            "FX" => (value, value),
            "MI" => (f64::NEG_INFINITY, column.upper),
            "PL" => (column.lower, f64::INFINITY),
            "BV" => (0.0, 1.0),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        };
        column.integer |= matches!(kind.as_str(), "BV" | "LI" | "UI");
        self.bounded.insert(index);
        if !matches!(kind.as_str(), "UP" | "UI" | "PL") {
            self.bounded_below.insert(index);
        }
        ensure_reachable(column.lower, column.upper)
    }

    fn finish(mut self) -> Result<(Model, Warnings), Fault> {
        if let (Some(name), None) = (self.objective_name, self.objective) {
            return Err(Fault::new(
                format!("the objective `{name}` is no N row"),
                "name one under OBJNAME, before ROWS",
            ));
        }
        for (row, sides) in self.draft.model.rows.iter_mut().zip(&self.sides) {
            (row.lower, row.upper) = sides.limits();
        }
        for (index, column) in self.draft.model.columns.iter_mut().enumerate() {
            // By the format's convention, an integer that BOUNDS never names is binary.
            if column.integer && !self.bounded.contains(&index) {
                column.upper = 1.0;
                self.draft.warnings.line = self.first_lines[index];
                let message = format!("the integer `{}` has no bounds, and is read as binary", column.name);
                self.draft.warnings.add(message, "under BOUNDS, give it BV, or PL for no upper bound");
            }
        }
        self.draft.finish()
    }
}

fn misshapen(line: &str, expected: &str) -> Fault {
    let shown: String = line.trim().chars().take(60).collect();
    Fault::new(format!("`{shown}` cannot be read here"), format!("write {expected}"))
}
