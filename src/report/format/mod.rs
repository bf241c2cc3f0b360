//! The report as plain blocks of text, and the formats that they are written in. Blocks hold no
//! markup: each format escapes all of their text.

mod columns;
pub mod html;
pub mod latex;
pub mod markdown;
pub mod terminal;

use super::plot::Plot;
use std::collections::HashMap;

pub struct Chapter<'a> {
    pub anchor: &'static str,
    pub title: &'static str,
    pub sections: Vec<Section<'a>>,
}

#[derive(Default)]
pub struct Section<'a> {
    /// Safe in a file name and in an address.
    pub anchor: String,
    /// Empty for a chapter's opening.
    pub title: String,
    pub blocks: Vec<Block<'a>>,
}

pub enum Block<'a> {
    Text(String),
    /// Small print.
    Note(String),
    Alert(Tone, String),
    Findings(Vec<Finding>),
    /// Side by side where there is room.
    Tables(Vec<TextTable>),
    /// Detail that only the page holds, behind a click.
    Folded(TextTable),
    Figure(&'a Plot),
    /// Paths from the results folder.
    Files(Vec<String>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tone {
    #[default]
    Plain,
    /// A row that sums up others.
    Total,
    Good,
    Better,
    Bad,
    Open,
}

/// The colour of a cell, and the word that stands for it where there is none. The word may be empty.
#[derive(Clone, Copy)]
pub struct Mark {
    pub tone: Tone,
    pub word: &'static str,
}

pub struct Finding {
    pub tone: Tone,
    /// A word, such as `holds`.
    pub mark: String,
    pub text: String,
    pub details: Vec<String>,
}

#[derive(Default)]
pub struct TextTable {
    pub caption: String,
    pub header: Vec<String>,
    /// How many leading columns name a row. The rest are figures.
    pub labels: usize,
    pub rows: Vec<(Tone, Vec<String>)>,
    /// By row and column, the address that a cell links to.
    pub links: HashMap<(usize, usize), String>,
    /// By row and column.
    pub marks: HashMap<(usize, usize), Mark>,
}

impl<'a> Section<'a> {
    pub fn untitled(blocks: Vec<Block<'a>>) -> Self {
        Self { blocks, ..Self::default() }
    }
}

impl TextTable {
    pub fn new(
        caption: &str,
        labels: usize,
        header: &[&str],
        rows: impl IntoIterator<Item = (Tone, Vec<String>)>,
    ) -> Self {
        let header = header.iter().map(|name| (*name).to_owned()).collect();
        Self { caption: caption.to_owned(), header, labels, rows: rows.into_iter().collect(), ..Self::default() }
    }
}

/// A number to `decimals` places, never as `-0.00`.
pub fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    if text.trim_matches(['-', '0', '.']).is_empty() { text.trim_start_matches('-').to_owned() } else { text }
}

/// A dash for no value.
pub fn fixed_or_dash(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".to_owned(), |value| fixed(value, decimals))
}

/// A number to at least `digits` digits, without trailing zeros after the point.
pub fn significant(value: f64, digits: usize) -> String {
    let whole_digits = value.abs().max(1e-9).log10().floor() as i32 + 1;
    let text = fixed(value, (digits as i32 - whole_digits).max(0) as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// An amount to two decimals, or to three digits if it is below 1, without trailing zeros.
pub fn short(value: f64) -> String {
    let whole_digits = value.abs().max(1.0).log10() as usize + 1;
    significant(value, whole_digits + 2)
}

/// Like `short`, with narrow spaces between the thousands, which no reader takes for a decimal mark.
pub fn grouped(value: f64) -> String {
    let mut text = short(value);
    let (sign, point) = (usize::from(text.starts_with('-')), text.find('.').unwrap_or(text.len()));
    (sign + 1..point).rev().skip(2).step_by(3).for_each(|place| text.insert(place, '\u{202f}'));
    text
}

/// Such as `1 run` or `2 runs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One line, with nothing that a terminal would obey or XML refuse.
pub fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ")
}

/// For HTML and SVG, in text and in quoted attributes.
pub fn escape_markup(text: &str) -> String {
    let escaped = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    escaped.replace('"', "&quot;").replace('\'', "&#39;")
}
