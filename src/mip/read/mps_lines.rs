//! Splits an MPS file's lines into section headings and fields.

use super::fault::Fault;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Fields are separated by blanks.
    Free,
    /// Fields stand in fixed columns, so names may hold blanks.
    Fixed,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    End,
}

/// The six fields of the fixed layout, as character positions from 0.
const FIXED_FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];
const UNSUPPORTED_SECTIONS: [&str; 11] = [
    "QUADOBJ",
    "QMATRIX",
    "QSECTION",
    "QCMATRIX",
    "CSECTION",
    "SOS",
    "SETS",
    "INDICATORS",
    "GENCONS",
    "PWLOBJ",
    "USERCUTS",
];

pub fn is_comment(line: &str) -> bool {
    line.starts_with('*') || matches!(line.split_whitespace().next(), None | Some("$"))
}

pub fn looks_like_mps(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !is_comment(line));
    lines.clone().next().is_some_and(|first| matches!(heading(first), Ok(Some(_))))
        && lines.any(|line| line.trim().eq_ignore_ascii_case("ROWS"))
}

/// The section that this line opens, and the value that follows on the line.
pub fn heading(line: &str) -> Result<Option<(Section, &str)>, Fault> {
    if line.starts_with(char::is_whitespace) {
        return Ok(None);
    }
    let line = line.split_once(" $ ").map_or(line, |(before_comment, _)| before_comment);
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let section = match (word.to_ascii_uppercase().as_str(), rest.trim()) {
        ("NAME", _) => Section::Name,
        ("OBJSENSE" | "OBJSENS", _) => Section::Sense,
        ("OBJNAME", _) => Section::ObjectiveName,
        ("ROWS", "") => Section::Rows,
        // Lazy constraints hold like any other, however lazy Gurobi says that they are.
        ("LAZYCONS", "" | "1" | "2" | "3") => return Ok(Some((Section::Rows, ""))),
        ("COLUMNS", "") => Section::Columns,
        ("RHS", "") => Section::Sides,
        ("RANGES", "") => Section::Ranges,
        ("BOUNDS", "") => Section::Bounds,
        ("ENDATA", _) => Section::End,
        (word, _) if UNSUPPORTED_SECTIONS.contains(&word) => {
            return Err(Fault::unsupported(&format!("the section `{word}`")));
        }
        _ => return Ok(None),
    };
    Ok(Some((section, rest.trim())))
}

/// The fields that are not blank. A line that does not keep to the fixed columns is split at blanks.
pub fn fields(line: &str, layout: Layout) -> Vec<&str> {
    let fixed = if layout == Layout::Fixed { fixed_fields(line) } else { None };
    fixed.unwrap_or_else(|| line.split_whitespace().collect())
}

fn fixed_fields(line: &str) -> Option<Vec<&str>> {
    let offset = |position: usize| line.char_indices().nth(position).map_or(line.len(), |(offset, _)| offset);
    let (mut fields, mut read) = (Vec::new(), 0);
    for (start, end) in FIXED_FIELDS.map(|(start, end)| (offset(start), offset(end))) {
        if !line[read..start].trim().is_empty() {
            return None;
        }
        fields.extend(Some(line[start..end].trim()).filter(|field| !field.is_empty()));
        read = end;
    }
    // Card images carry a sequence number from column 73 on.
    line[read..offset(72)].trim().is_empty().then_some(fields)
}
