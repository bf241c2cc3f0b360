//! The report, or one table, as GitHub's Markdown.

use super::{Block, Chapter, Section, TextTable, Tone, printable};

pub fn document(title: &str, chapters: &[Chapter<'_>]) -> String {
    let chapter = |chapter: &Chapter<'_>| {
        format!("## {}\n\n{}", chapter.title, chapter.sections.iter().map(section).collect::<String>())
    };
    format!("# {}\n\n{}", escape(title), chapters.iter().map(chapter).collect::<String>())
}

pub fn section(section: &Section<'_>) -> String {
    let heading = Some(format!("### {}", escape(&section.title))).filter(|_| !section.title.is_empty());
    heading.into_iter().chain(section.blocks.iter().flat_map(paragraphs)).map(|text| text + "\n\n").collect()
}

fn paragraphs(block: &Block<'_>) -> Vec<String> {
    match block {
        Block::Text(text) | Block::Note(text) => vec![escape(text)],
        Block::Alert(_, text) => vec![format!("> **{}**", escape(text))],
        Block::Findings(findings) => findings
            .iter()
            .map(|finding| {
                let details: String =
                    finding.details.iter().map(|detail| format!("\n  - {}", escape(detail))).collect();
                format!("- **{}**: {}{details}", escape(&finding.mark), escape(&finding.text))
            })
            .collect(),
        Block::Tables(tables) => tables.iter().map(table).collect(),
        Block::Figure(plot) => vec![format!("![{}](plots/{}.svg)", escape(&plot.title), plot.id)],
        Block::Folded(_) | Block::Files(_) => Vec::new(),
    }
}

fn table(table: &TextTable) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let rule = (0..table.header.len()).map(|column| if column < table.labels { ":--" } else { "--:" }.to_owned());
    let mut lines = vec![line(table.header.iter().map(|name| escape(name)).collect()), line(rule.collect())];
    for (row, (tone, cells)) in table.rows.iter().enumerate() {
        let cell = |(column, text): (usize, &String)| {
            let text = match escape(text) {
                text if *tone == Tone::Plain || text.is_empty() => text,
                text => format!("**{text}**"),
            };
            match (table.marks.get(&(row, column)), table.links.get(&(row, column))) {
                // There is no colour here, so the exceptions are named.
                (Some(mark), _) if mark.tone != Tone::Good && !mark.word.is_empty() => {
                    format!("{text} *{}*", mark.word)
                }
                // A code host makes its own anchors.
                (_, Some(address)) if !address.starts_with('#') => format!("[{text}]({address})"),
                _ => text,
            }
        };
        lines.push(line(cells.iter().enumerate().map(cell).collect()));
    }
    let caption = if table.caption.is_empty() { String::new() } else { format!("**{}**\n\n", escape(&table.caption)) };
    caption + &lines.join("\n")
}

pub fn escape(text: &str) -> String {
    let text = printable(text);
    let text = text.trim();
    // `- `, `+ `, `1. ` and `1) ` open a list at the start of a line, and `---` is a rule.
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let openers: &[&str] = if digits == 0 { &["- ", "+ ", "--"] } else { &[". ", ") "] };
    let opener = openers.iter().any(|opener| text[digits..].starts_with(opener)).then_some(digits);
    let escape_letter = |(place, letter): (usize, char)| match letter {
        // Some converters keep the backslash before these and then read the tag.
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        _ if "\\`*_[]|#~$".contains(letter) || opener == Some(place) => format!("\\{letter}"),
        _ => letter.to_string(),
    };
    text.char_indices().map(escape_letter).collect()
}
