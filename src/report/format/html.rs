//! The report as one page that needs no other file, no network and no script.

use super::{Block, Chapter, Finding, Mark, Section, TextTable, Tone, counted, escape_markup as escape};
use crate::report::plot::{Plot, panel_svg};

const STYLE: &str = include_str!("report.css");
/// Of one table. More make the page slow to open, and nobody reads them there.
const MOST_ROWS: usize = 2000;

pub fn page(title: &str, chapters: &[Chapter<'_>]) -> String {
    let links = all(chapters, |chapter| format!("<a href=\"#{}\">{}</a>\n", chapter.anchor, chapter.title));
    document(title, "", &links, &all(chapters, chapter))
}

/// `style` adds to the report's own. `links` and `body` are markup.
pub fn document(title: &str, style: &str, links: &str, body: &str) -> String {
    let title = escape(title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{STYLE}{style}</style>\n</head>\n<body>\n\
         <header><h1>{title}</h1></header>\n<nav>\n{links}</nav>\n<main>\n{body}</main>\n</body>\n</html>\n"
    )
}

fn all<T>(items: &[T], write: impl Fn(&T) -> String) -> String {
    items.iter().map(write).collect()
}

fn chapter(chapter: &Chapter<'_>) -> String {
    /// Fewer sections are found by scrolling.
    const FEWEST_LISTED: usize = 5;
    let titled: Vec<&Section<'_>> = chapter.sections.iter().filter(|section| !section.title.is_empty()).collect();
    let link = |section: &&Section<'_>| {
        format!("<li><a href=\"#{}\">{}</a></li>\n", escape(&section.anchor), escape(&section.title))
    };
    let contents = match titled.len() {
        ..FEWEST_LISTED => String::new(),
        _ => format!("<ul class=\"contents\">\n{}</ul>\n", all(&titled, link)),
    };
    format!("<h2 id=\"{}\">{}</h2>\n{contents}{}", chapter.anchor, chapter.title, all(&chapter.sections, section))
}

pub fn section(section: &Section<'_>) -> String {
    let heading = match section.title.as_str() {
        "" => String::new(),
        title => format!("<h3 id=\"{}\">{}</h3>\n", escape(&section.anchor), escape(title)),
    };
    format!("<section>\n{heading}{}</section>\n", all(&section.blocks, block))
}

fn block(block: &Block<'_>) -> String {
    match block {
        Block::Text(text) => format!("<p>{}</p>\n", escape(text)),
        Block::Note(text) => note(text),
        Block::Alert(tone, text) => {
            format!("<p class=\"alert {}\" role=\"alert\">{}</p>\n", class(*tone), escape(text))
        }
        Block::Findings(findings) => format!("<ul class=\"findings\">\n{}</ul>\n", all(findings, finding)),
        Block::Tables(tables) => {
            format!("<div class=\"beside\">\n{}</div>\n", all(tables, |one| table(one, &one.caption)))
        }
        Block::Folded(folded) => {
            format!("<details><summary>{}</summary>\n{}</details>\n", escape(&folded.caption), table(folded, ""))
        }
        Block::Figure(plot) => figure(plot),
        Block::Files(paths) => {
            let link = |path: &String| format!("<a href=\"{0}\">{0}</a>\n", escape(path));
            format!("<p class=\"note files\">\n{}</p>\n", all(paths, link))
        }
    }
}

fn note(text: &str) -> String {
    format!("<p class=\"note\">{}</p>\n", escape(text))
}

fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Plain => "plain",
        Tone::Total => "total",
        Tone::Good => "good",
        Tone::Better => "better",
        Tone::Bad => "bad",
        Tone::Open => "open",
    }
}

fn finding(finding: &Finding) -> String {
    format!(
        "<li><span class=\"mark {}\">{}</span><div>{}\n{}</div></li>\n",
        class(finding.tone),
        escape(&finding.mark),
        escape(&finding.text),
        all(&finding.details, |detail| note(detail))
    )
}

pub fn table(table: &TextTable, caption: &str) -> String {
    // The header is no row.
    let line = |cells: &[String], row: Option<usize>| -> String {
        let tag = if row.is_some() { "td" } else { "th" };
        let cell = |(column, text): (usize, &String)| {
            let attributes = match row.and_then(|row| table.marks.get(&(row, column))) {
                Some(Mark { tone, word: "" }) => format!(" class=\"{}\"", class(*tone)),
                Some(Mark { tone, word }) => format!(" class=\"{}\" title=\"{word}\"", class(*tone)),
                None if column < table.labels => " class=\"label\"".to_owned(),
                None => String::new(),
            };
            match row.and_then(|row| table.links.get(&(row, column))) {
                Some(path) => format!("<{tag}{attributes}><a href=\"{}\">{}</a></{tag}>", escape(path), escape(text)),
                None => format!("<{tag}{attributes}>{}</{tag}>", escape(text)),
            }
        };
        cells.iter().enumerate().map(cell).collect()
    };
    let (shown, left_out) = table.rows.split_at(table.rows.len().min(MOST_ROWS));
    let rest = match left_out.len() {
        0 => String::new(),
        count => note(&format!("And {}, which the CSV files have.", counted(count, "more row"))),
    };
    let rows: String = shown
        .iter()
        .enumerate()
        .map(|(row, (tone, cells))| format!("<tr class=\"{}\">{}</tr>\n", class(*tone), line(cells, Some(row))))
        .collect();
    let caption = if caption.is_empty() { String::new() } else { format!("<caption>{}</caption>", escape(caption)) };
    format!(
        "<div class=\"scroll\" tabindex=\"0\"><table>{caption}\n<thead><tr>{}</tr></thead>\n<tbody>\n{rows}</tbody></table>{rest}</div>\n",
        line(&table.header, None)
    )
}

fn figure(plot: &Plot) -> String {
    let panels = all(&plot.panels, |panel| {
        let label = escape(format!("{} {}", plot.title, panel.title).trim_end());
        format!("<div role=\"img\" aria-label=\"{label}\">{}</div>\n", panel_svg(panel))
    });
    format!("<figure class=\"beside\">\n{panels}</figure>\n")
}
