//! Writes the LaTeX and PDF files, and says where their fonts lack letters.

use super::folder::Folder;
use super::format::latex;
use super::plot::Plot;
use super::plot::pdf::{self, FONT_VARIABLE};
use crate::support::files::WriteError;
use indexmap::IndexSet;

/// Of the files or the letters in a warning.
const MOST_NAMED: usize = 5;

#[derive(Default)]
pub struct Paper {
    own_font: Option<Vec<u8>>,
    font_fault: Option<String>,
    /// The files that show letters as codes.
    coded: Vec<String>,
    /// The files that show letters as boxes, and those letters.
    boxed: Vec<String>,
    missing: IndexSet<char>,
}

impl Paper {
    pub fn new() -> Self {
        match pdf::own_font() {
            Ok(own_font) => Self { own_font, ..Self::default() },
            Err(fault) => Self { font_fault: Some(fault), ..Self::default() },
        }
    }

    pub fn latex(&mut self, folder: &mut Folder<'_>, name: String, text: String) -> Result<(), WriteError> {
        if latex::has_codes(&text) {
            self.coded.push(name.clone());
        }
        folder.text(name, text)
    }

    pub fn figure(&mut self, folder: &mut Folder<'_>, plot: &Plot) -> Result<(), WriteError> {
        let (name, figure) = (format!("plots/{}.pdf", plot.id), pdf::figure(plot, self.own_font.as_deref()));
        if !figure.missing.is_empty() {
            self.boxed.push(name.clone());
            self.missing.extend(figure.missing);
        }
        folder.file(name, |out| out.write_all(&figure.bytes))?;
        self.latex(folder, format!("plots/{}.tex", plot.id), latex::figure_floats(plot))
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(fault) = &self.font_fault {
            warnings.push(format!("warning: {fault}\n  to mend: give the path of a .ttf, .otf or .ttc file"));
        }
        if !self.boxed.is_empty() {
            let letters: Vec<String> =
                self.missing.iter().map(|letter| format!("{letter} (U+{:04X})", u32::from(*letter))).collect();
            warnings.push(format!(
                "warning: empty boxes stand for {} in {}\n  to mend: set {FONT_VARIABLE} to a font file with those letters; \
                 for joined or right-to-left scripts, convert the SVG figure instead",
                some(&letters),
                some(&self.boxed)
            ));
        }
        if !self.coded.is_empty() {
            warnings.push(format!(
                "warning: letters that pdflatex lacks show as codes in {}\n  to mend: see the comment at the top of the file",
                some(&self.coded)
            ));
        }
        warnings
    }
}

fn some(names: &[String]) -> String {
    match names.len().saturating_sub(MOST_NAMED) {
        0 => names.join(", "),
        more => format!("{} and {more} more", names[..MOST_NAMED].join(", ")),
    }
}
