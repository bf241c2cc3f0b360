//! The report, or one table, as LaTeX that pdflatex compiles with booktabs and graphicx.

use super::{Block, Chapter, Section, TextTable, Tone, printable};

/// A tabular cannot break across pages, so a longer one is cut into several.
const MOST_ROWS: usize = 36;
/// What pdflatex sets in its default fonts. Any other letter would stop it.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                        ĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž–—‘’“”…";

pub fn document(title: &str, chapters: &[Chapter<'_>]) -> String {
    let mut text = format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage{{booktabs,graphicx}}\n\
         \\setlength{{\\textwidth}}{{17cm}}\n\\setlength{{\\oddsidemargin}}{{-0.5cm}}\n\
         \\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{1ex}}\n\\sloppy\n\
         \\title{{{}}}\\author{{}}\\date{{}}\n\\begin{{document}}\n\\maketitle\n\n",
        escape(title)
    );
    for chapter in chapters {
        let shown: Vec<&Section<'_>> = chapter.sections.iter().filter(|section| !is_figure(section)).collect();
        if !shown.is_empty() {
            text += &format!("\\section*{{{}}}\n\n", chapter.title);
        }
        for section in shown {
            if !section.title.is_empty() {
                text += &format!("\\subsection*{{{}}}\n\n", escape(&section.title));
            }
            text.extend(section.blocks.iter().map(block));
        }
    }
    text + "\\end{document}\n"
}

/// pdflatex reads no SVG.
fn is_figure(section: &Section<'_>) -> bool {
    matches!(section.blocks.first(), Some(Block::Figure(_)))
}

/// A section's tables as floats, to `\input` into a paper.
pub fn floats(section: &Section<'_>) -> String {
    let notes = section.blocks.iter().filter(|block| matches!(block, Block::Note(_) | Block::Alert(..)));
    let notes: String = notes.map(block).collect();
    let tables =
        section.blocks.iter().flat_map(|block| if let Block::Tables(tables) = block { &tables[..] } else { &[] });
    let mut text = "% Needs \\usepackage{booktabs,graphicx}.\n".to_owned();
    for (index, table) in tables.enumerate() {
        for (piece, tabular) in tabulars(table).iter().enumerate() {
            let remarks = [table.caption.as_str(), if piece > 0 { "continued" } else { "" }];
            let remarks: String =
                remarks.iter().filter(|text| !text.is_empty()).map(|text| format!(" ({text})")).collect();
            let caption = escape(&format!("{}{remarks}", section.title));
            let notes = if index == 0 && piece == 0 { notes.as_str() } else { "" };
            text += &format!(
                "\\begin{{table}}[htbp]\n\\centering\n\\caption{{{caption}}}\n{tabular}\n\n\\smallskip\n{notes}\\end{{table}}\n"
            );
        }
    }
    text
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
        Block::Tables(tables) => tables
            .iter()
            .flat_map(|table| {
                let caption = escape(&table.caption);
                tabulars(table).into_iter().map(move |tabular| {
                    format!("\\begin{{minipage}}{{\\linewidth}}\n\\textit{{{caption}}}\\par\\smallskip\n{tabular}\n\\end{{minipage}}\n\n")
                })
            })
            .collect(),
        Block::Folded(_) | Block::Figure(_) | Block::Files(_) => String::new(),
    }
}

/// Each is shrunk if it is wider than the line.
fn tabulars(table: &TextTable) -> Vec<String> {
    let alignment = "l".repeat(table.labels) + &"r".repeat(table.header.len() - table.labels);
    let line = |tone: Tone, cells: &[String]| {
        let cell = |text: &String| match tone {
            Tone::Plain => escape(text),
            _ => format!("\\textbf{{{}}}", escape(text)),
        };
        cells.iter().map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let tabular = |rows: &[(Tone, Vec<String>)]| {
        format!(
            "\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\
             \\begin{{tabular}}{{{alignment}}}\n\\toprule\n{}\\midrule\n{}\\bottomrule\n\\end{{tabular}}}}",
            line(Tone::Plain, &table.header),
            rows.iter().map(|(tone, cells)| line(*tone, cells)).collect::<String>()
        )
    };
    table.rows.chunks(MOST_ROWS).map(tabular).collect()
}

pub fn escape(text: &str) -> String {
    if let Some(size) = text.strip_prefix('-').filter(|size| size.starts_with(|digit: char| digit.is_ascii_digit())) {
        return format!("$-${}", escape(size));
    }
    let escape_letter = |letter: char| match letter {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        // At the start of a row, `\\` would take these for its arguments.
        '[' | ']' | '*' => format!("{{{letter}}}"),
        _ if letter.is_ascii() || ACCENTED.contains(letter) => letter.to_string(),
        _ => format!("(U+{:04X})", u32::from(letter)),
    };
    printable(text).chars().map(escape_letter).collect::<String>().replace("--", "-{}-")
}
