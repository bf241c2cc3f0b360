//! Writes a model as a free-format MPS file or a CPLEX LP file.

use super::{Model, Row, Sense};
use std::collections::HashSet;
use std::fmt;
use std::io::{self, Write};

/// Words that some reader of either format takes for its own, wherever they stand.
const RESERVED: &str = "objective constant free st end bound bounds min max minimize maximize minimise maximise \
    minimum maximum bin binary binaries gen general generals integer integers semi semis sos subject such lazy user \
    pwlobj name objsense objname rows columns rhs range ranges marker endata quadobj qmatrix qsection qcmatrix \
    csection sets indicators gencons pwlnam pwlcon delayedrows modelcuts usercuts";
/// CBC drops longer names from an LP file. This leaves room for a suffix under its 100 characters.
const LONGEST_NAME: usize = 80;

/// A number in full precision, with an exponent where zeros would pad it: CBC refuses 24 decimals.
struct Short(f64);

impl fmt::Display for Short {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-4..1e15).contains(&self.0.abs()) {
            self.0.fmt(out)
        } else {
            write!(out, "{:e}", self.0)
        }
    }
}

/// Names that both formats accept: no spaces or operators, no leading digit, all distinct.
fn safe_names(names: impl Iterator<Item = String>) -> Vec<String> {
    let reserved: HashSet<&str> = RESERVED.split_whitespace().collect();
    let mut taken: HashSet<String> = HashSet::new();
    let clean = |name: String| {
        let letters = name.chars().take(LONGEST_NAME);
        let mut name: String =
            letters.map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' }).collect();
        let lower_case = name.to_lowercase();
        // HiGHS reads the start of `inflow` or `nano` as a number.
        if !name.starts_with(|letter: char| letter.is_ascii_alphabetic())
            || reserved.contains(lower_case.as_str())
            || ["inf", "nan"].iter().any(|number| lower_case.starts_with(number))
        {
            name.insert_str(0, "n_");
        }
        while !taken.insert(name.clone()) {
            name = format!("{name}_{}", taken.len());
        }
        name
    };
    names.map(clean).collect()
}

/// As the written files have them.
pub fn column_names(model: &Model) -> Vec<String> {
    safe_names(model.columns.iter().map(|column| column.name.to_string()))
}

/// The rows that restrict anything, with their names, and the columns' names.
fn named(model: &Model) -> (Vec<Option<String>>, Vec<String>) {
    let rows = safe_names(model.rows.iter().map(|row| row.name.to_string()));
    let rows = rows
        .into_iter()
        .zip(&model.rows)
        .map(|(name, row)| (row.lower.is_finite() || row.upper.is_finite()).then_some(name));
    (rows.collect(), column_names(model))
}

/// A maximisation is written with `OBJSENSE`, which CBC 2.10 ignores: give it `-max`.
pub fn write_mps(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let (row_names, column_names) = named(model);
    let rows = || model.rows.iter().zip(&row_names).filter_map(|(row, name)| Some((row, name.as_ref()?)));
    // FREE after the name is how CBC tells the format.
    writeln!(out, "NAME lotlab FREE")?;
    if model.sense == Sense::Maximise {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writeln!(out, "ROWS\n N objective")?;
    for (row, name) in rows() {
        let kind = if row.lower == row.upper {
            'E'
        } else if row.upper.is_finite() {
            'L'
        } else {
            'G'
        };
        writeln!(out, " {kind} {name}")?;
    }
    writeln!(out, "COLUMNS")?;
    let matrix = model.by_columns();
    let mut among_integers = false;
    for (index, (column, name)) in model.columns.iter().zip(&column_names).enumerate() {
        if column.integer != among_integers {
            among_integers = column.integer;
            writeln!(out, " MARKER 'MARKER' '{}'", if among_integers { "INTORG" } else { "INTEND" })?;
        }
        writeln!(out, " {name} objective {}", Short(column.cost))?;
        for entry in matrix.starts[index] as usize..matrix.starts[index + 1] as usize {
            if let Some(row) = &row_names[matrix.rows[entry] as usize] {
                writeln!(out, " {name} {row} {}", Short(matrix.coefficients[entry]))?;
            }
        }
    }
    if among_integers {
        writeln!(out, " MARKER 'MARKER' 'INTEND'")?;
    }
    writeln!(out, "RHS")?;
    if model.offset != 0.0 {
        writeln!(out, " RHS objective {}", Short(-model.offset))?;
    }
    for (row, name) in rows() {
        let side = if row.upper.is_finite() { row.upper } else { row.lower };
        if side != 0.0 {
            writeln!(out, " RHS {name} {}", Short(side))?;
        }
    }
    let is_range = |row: &Row| row.lower != row.upper && (row.upper - row.lower).is_finite();
    if model.rows.iter().any(is_range) {
        writeln!(out, "RANGES")?;
        for (row, name) in rows().filter(|(row, _)| is_range(row)) {
            writeln!(out, " RANGE {name} {}", Short(row.upper - row.lower))?;
        }
    }
    writeln!(out, "BOUNDS")?;
    for (column, name) in model.columns.iter().zip(&column_names) {
        match (column.lower.is_finite(), column.upper.is_finite()) {
            (false, false) => writeln!(out, " FR BOUND {name}")?,
            (false, true) => writeln!(out, " MI BOUND {name}")?,
            (true, _) if column.lower != 0.0 || column.upper < 0.0 => {
                writeln!(out, " LO BOUND {name} {}", Short(column.lower))?
            }
            (true, _) => {}
        }
        if column.upper.is_finite() {
            writeln!(out, " UP BOUND {name} {}", Short(column.upper))?;
        } else if column.integer && column.lower.is_finite() {
            // Some readers take an integer without an upper bound for a binary.
            writeln!(out, " PL BOUND {name}")?;
        }
    }
    writeln!(out, "ENDATA")
}

pub fn write_lp(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let (row_names, names) = named(model);
    writeln!(out, "{}\n objective:", if model.sense == Sense::Maximise { "Maximize" } else { "Minimize" })?;
    let costs: Vec<(usize, f64)> = model.columns.iter().map(|column| column.cost).enumerate().collect();
    write_terms(&costs, &names, out)?;
    // Not every reader takes a bare constant, so it is the cost of a column fixed at 1.
    let needs_constant = model.offset != 0.0 || model.rows.iter().any(|row| row.terms.is_empty());
    if needs_constant {
        write!(out, " {} {} constant", if model.offset < 0.0 { '-' } else { '+' }, Short(model.offset.abs()))?;
    }
    writeln!(out, "\nSubject To")?;
    for (row, name) in model.rows.iter().zip(&row_names) {
        let Some(name) = name else { continue };
        let lower_suffix = if row.upper.is_finite() { ".lower" } else { "" };
        let sides = if row.lower == row.upper {
            vec![("", "=", row.upper)]
        } else {
            vec![("", "<=", row.upper), (lower_suffix, ">=", row.lower)]
        };
        for (suffix, relation, side) in sides.into_iter().filter(|(_, _, side)| side.is_finite()) {
            write!(out, " {name}{suffix}:{}", if row.terms.is_empty() { " 0 constant" } else { "" })?;
            write_terms(&row.terms, &names, out)?;
            writeln!(out, " {relation} {}", Short(side))?;
        }
    }
    writeln!(out, "Bounds")?;
    if needs_constant {
        writeln!(out, " constant = 1")?;
    }
    for (column, name) in model.columns.iter().zip(&names) {
        match (column.lower.is_finite(), column.upper.is_finite()) {
            (false, false) => writeln!(out, " {name} free")?,
            (true, false) if column.lower == 0.0 => {}
            (true, false) => writeln!(out, " {name} >= {}", Short(column.lower))?,
            (_, true) => writeln!(out, " {} <= {name} <= {}", Short(column.lower), Short(column.upper))?,
        }
    }
    if model.has_integers() {
        writeln!(out, "Generals")?;
        for (_, name) in model.columns.iter().zip(&names).filter(|(column, _)| column.integer) {
            writeln!(out, " {name}")?;
        }
    }
    writeln!(out, "End")
}

fn write_terms(terms: &[(usize, f64)], names: &[String], out: &mut impl Write) -> io::Result<()> {
    /// Keeps lines under the format's 510 characters.
    const TERMS_A_LINE: usize = 5;
    for (count, (column, coefficient)) in terms.iter().enumerate() {
        if count > 0 && count % TERMS_A_LINE == 0 {
            writeln!(out)?;
        }
        write!(out, " {} {} {}", if *coefficient < 0.0 { '-' } else { '+' }, Short(coefficient.abs()), names[*column])?;
    }
    Ok(())
}
