//! A table as tabulars, each of a size that a page can hold.

use super::text::{escape, length};
use crate::report::format::columns::{parts, pick};
use crate::report::format::{Mark, TextTable, Tone};
use std::collections::BTreeSet;

/// A tabular cannot break across pages, so a longer one is cut into several.
const MOST_ROWS: usize = 36;
/// Widths in letters of small type, which may shrink by a sixth to fit: between columns, of one of a paper's two
/// columns, and of its page.
const GAP: usize = 2;
const COLUMN: usize = 63;
const PAGE: usize = 120;

pub struct Tabular {
    pub latex: String,
    /// It would not be legible in one of a paper's two columns.
    pub is_wide: bool,
}

/// Each repeats the header and the rows' labels, and is shrunk if it is still wider than the line.
pub fn tabulars(table: &TextTable) -> Vec<Tabular> {
    let lines = || table.rows.iter().map(|(_, cells)| cells).chain([&table.header]);
    let width = |column: usize| lines().map(|cells| GAP + length(&cells[column])).max().unwrap_or(0);
    let widths: Vec<usize> = (0..table.header.len()).map(width).collect();
    let mut tabulars = Vec::new();
    for part in parts(&widths, table.labels, PAGE) {
        let alignment = "l".repeat(table.labels) + &"r".repeat(part.len());
        let line = |cells: Vec<String>| pick(&cells, table.labels, &part).join(" & ") + " \\\\\n";
        let header = line(table.header.iter().map(|name| escape(name)).collect());
        let is_wide = pick(&widths, table.labels, &part).iter().sum::<usize>() > COLUMN;
        for first in (0..table.rows.len()).step_by(MOST_ROWS) {
            let mut body = String::new();
            for row in first..table.rows.len().min(first + MOST_ROWS) {
                if row > first && table.rows[row - 1].0 == Tone::Total {
                    body += "\\addlinespace\n";
                }
                body += &line(cells(table, row));
            }
            let latex = format!(
                "{{\\small\\setlength{{\\tabcolsep}}{{4pt}}%\n\
                 \\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\
                 \\begin{{tabular}}{{{alignment}}}\n\\toprule\n{header}\\midrule\n{body}\\bottomrule\n\\end{{tabular}}}}\\par}}\n"
            );
            tabulars.push(Tabular { latex, is_wide });
        }
    }
    tabulars
}

fn cells(table: &TextTable, row: usize) -> Vec<String> {
    let (tone, texts) = &table.rows[row];
    let cell = |(column, text): (usize, &String)| {
        let text = if *tone == Tone::Plain { escape(text) } else { format!("\\textbf{{{}}}", escape(text)) };
        // The sign takes no room, so that the digits stay in line.
        match table.marks.get(&(row, column)).and_then(sign) {
            Some(sign) => format!("{text}\\rlap{{{sign}}}"),
            None => text,
        }
    };
    texts.iter().enumerate().map(cell).collect()
}

/// Paper has no colour, so a verdict other than agreement is its first letter, raised.
fn sign(mark: &Mark) -> Option<String> {
    let letter = mark.word.chars().next().filter(|_| mark.tone != Tone::Good)?;
    Some(format!("\\textsuperscript{{{letter}}}"))
}

/// A sentence that explains the table's signs, if it has any.
pub fn legend(table: &TextTable) -> Option<String> {
    let entry = |mark: &Mark| Some(format!("{}\\,{}", sign(mark)?, mark.word));
    let entries: BTreeSet<String> = table.marks.values().filter_map(entry).collect();
    (!entries.is_empty()).then(|| format!("Against the published value: {}.\n", Vec::from_iter(entries).join(", ")))
}
