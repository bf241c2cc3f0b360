//! Tables and figures as floats with captions and labels, to `\input` into a paper.

use super::tabular::{Tabular, legend, tabulars};
use super::text::{definitions, escape};
use crate::experiment::TableSpec;
use crate::report::format::{Block, Section, TextTable};
use crate::report::plot::{Plot, pdf};

/// The tables of a declared table's section: lotlab's own first, with the notes.
pub fn table_floats(spec: &TableSpec, section: &Section<'_>) -> String {
    let (mut views, mut notes) = (Vec::new(), String::new());
    for block in &section.blocks {
        match block {
            Block::Tables(tables) => views.extend(tables),
            Block::Note(text) => notes += &format!("{}\n", escape(text)),
            Block::Alert(_, text) => notes += &format!("\\textbf{{{}}}\n", escape(text)),
            _ => {}
        }
    }
    notes.extend(views.first().and_then(|own| legend(own)));
    let mut floats = String::new();
    for (index, view) in views.iter().enumerate() {
        let (title, label) =
            if index == 0 { (spec.title.clone(), format!("tab:{}", spec.id)) } else { name_view(spec, view) };
        for (piece, Tabular { latex, is_wide }) in tabulars(view).iter().enumerate() {
            let (kind, place) = if *is_wide { ("table*", "tp") } else { ("table", "htbp") };
            floats += &format!("\\begin{{{kind}}}[{place}]\n\\centering\n");
            floats += &caption(&title, &[], &label, piece);
            floats += &format!("\\smallskip\n{latex}");
            if index == 0 && !notes.is_empty() {
                floats += &format!("\\smallskip\n{{\\footnotesize {notes}\\par}}\n");
            }
            floats += &format!("\\end{{{kind}}}\n");
        }
    }
    format!("% Needs \\usepackage{{booktabs,graphicx}}.\n{}{floats}", definitions(&floats))
}

/// The title and the label of a table that stands beside lotlab's own.
fn name_view(spec: &TableSpec, view: &TextTable) -> (String, String) {
    let title = spec.title.trim_end_matches('.');
    if spec.published.as_ref().is_some_and(|published| published.source == view.caption) {
        return (format!("{title}, as published ({})", view.caption), format!("tab:{}:published", spec.id));
    }
    let what = view.caption.to_lowercase();
    let words: Vec<&str> =
        what.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    (format!("{title}: {what}"), format!("tab:{}:{}", spec.id, words.join("-")))
}

/// A float for each page of the plot's PDF, which lies in the same folder.
pub fn figure_floats(plot: &Plot) -> String {
    let name = plot.id.rsplit('/').next().unwrap_or_default();
    let label = format!("fig:{}", plot.id.replace('/', ":"));
    let float = |page: usize| {
        let caption = caption(&plot.title, if page == 0 { &plot.notes } else { &[] }, &label, page);
        format!("\\begin{{figure}}[htbp]\n\\centering\n{}{caption}\\end{{figure}}\n", graphic(name, page))
    };
    let floats: String = (0..pdf::page_count(plot)).map(float).collect();
    format!("% Needs \\usepackage{{graphicx}}.\n{FOLDER}{}{floats}", definitions(&floats))
}

/// Defines the folder of the file that is being read, so that a paper may lie anywhere.
pub const FOLDER: &str = "\\providecommand{\\CurrentFilePath}{}%\n\
                          \\edef\\lotlabfolder{\\if\\relax\\CurrentFilePath\\relax\\else\\CurrentFilePath/\\fi}%\n";

/// At the size that it was drawn for, or as wide as a narrower line.
pub fn graphic(stem: &str, page: usize) -> String {
    format!(
        "\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{\\includegraphics[page={}]{{\\lotlabfolder {stem}.pdf}}}}\n",
        page + 1
    )
}

/// Whole sentences. Every piece after the first says that it continues, and has its number in its label.
fn caption(title: &str, notes: &[String], label: &str, piece: usize) -> String {
    let (title, label) = match piece {
        0 => (title.to_owned(), label.to_owned()),
        _ => (format!("{} (continued)", title.trim_end_matches('.')), format!("{label}:{}", piece + 1)),
    };
    let sentence = |text: &String| escape(text.trim()) + if text.trim().ends_with(['.', '?', '!']) { "" } else { "." };
    let sentences: Vec<String> = [&title].into_iter().chain(notes).map(sentence).collect();
    format!("\\caption{{{}}}\n\\label{{{label}}}\n", sentences.join(" "))
}
