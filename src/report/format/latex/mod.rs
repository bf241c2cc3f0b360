//! The report, or one table or figure, as LaTeX that pdflatex compiles with booktabs and graphicx.

mod floats;
mod tabular;
mod text;

pub use floats::{figure_floats, table_floats};
pub use text::{escape, has_codes};

use super::{Block, Chapter, TextTable};
use crate::report::plot::{Plot, pdf};
use floats::{FOLDER, graphic};
use tabular::{Tabular, legend, tabulars};

pub fn document(title: &str, chapters: &[Chapter<'_>]) -> String {
    let mut body = format!("\\title{{{}}}\\author{{}}\\date{{}}\n\\begin{{document}}\n\\maketitle\n\n", escape(title));
    for chapter in chapters {
        body += &format!("\\section*{{{}}}\n\n", chapter.title);
        for section in &chapter.sections {
            if !section.title.is_empty() {
                body += &format!("\\subsection*{{{}}}\n\n", escape(&section.title));
            }
            body.extend(section.blocks.iter().map(block));
        }
    }
    format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage{{booktabs,graphicx}}\n\
         \\setlength{{\\textwidth}}{{17cm}}\n\\setlength{{\\oddsidemargin}}{{-0.5cm}}\n\
         \\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{1ex}}\n\\sloppy\n\
         {FOLDER}{}{body}\\end{{document}}\n",
        text::definitions(&body)
    )
}

fn block(block: &Block<'_>) -> String {
    match block {
        Block::Text(text) => format!("{}\n\n", escape(text)),
        Block::Note(text) => format!("{{\\footnotesize {}\\par}}\n", escape(text)),
        Block::Alert(_, text) => format!("\\textbf{{{}}}\n\n", escape(text)),
        Block::Findings(findings) => findings
            .iter()
            .map(|finding| {
                let details = escape(&finding.details.join(" "));
                let (mark, text) = (escape(&finding.mark), escape(&finding.text));
                format!("\\textbf{{{mark}:}} {text} {{\\footnotesize {details}}}\n\n")
            })
            .collect(),
        Block::Tables(tables) => tables.iter().map(table).collect(),
        Block::Figure(plot) => figure(plot),
        Block::Folded(_) | Block::Files(_) => String::new(),
    }
}

fn table(table: &TextTable) -> String {
    let (caption, legend) = (escape(&table.caption), legend(table).unwrap_or_default());
    let piece = |Tabular { latex, .. }: &Tabular| {
        format!(
            "\\begin{{minipage}}{{\\linewidth}}\n\\textit{{{caption}}}\\par\\smallskip\n\
             {latex}{{\\footnotesize {legend}\\par}}\n\\end{{minipage}}\n\n"
        )
    };
    tabulars(table).iter().map(piece).collect()
}

/// The report still compiles when it is copied without its figures, and names them instead.
fn figure(plot: &Plot) -> String {
    let stem = format!("plots/{}", plot.id);
    let pages: String = (0..pdf::page_count(plot)).map(|page| graphic(&stem, page)).collect();
    format!("\\IfFileExists{{\\lotlabfolder {stem}.pdf}}{{%\n{pages}}}{{See {}.pdf.}}\n\n", escape(&stem))
}
