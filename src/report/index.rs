//! One page that joins the reports of several experiments.

use super::Report;
use super::format::{Block, Finding, Mark, Section, TextTable, Tone, counted, escape_markup, html, markdown};
use super::scorecard::{Counts, PICTURE};
use super::sections::{answer, summary};
use super::table::Agreement;

const TITLE: &str = "Did it reproduce?";

/// Each report with the address of its folder from the page's, which is empty or ends in a slash.
pub struct Index<'r>(pub Vec<(&'r Report<'r>, String)>);

impl Index<'_> {
    pub fn html(&self) -> String {
        let (mut links, mut body) = (String::new(), html::section(&self.overview("html")));
        for (place, (report, folder)) in self.0.iter().enumerate() {
            let campaign = report.results.campaign;
            let (name, title) = (escape_markup(&campaign.name), escape_markup(&campaign.title));
            links += &format!("<a href=\"#experiment-{place}\">{name}</a>\n");
            body += &format!("<h2 id=\"experiment-{place}\"><a href=\"{folder}report.html\">{title}</a></h2>\n");
            body += &html::section(&section(report, |id| format!("{folder}report.html#table-{id}")));
        }
        html::document(TITLE, "", &links, &body)
    }

    /// It shows each folder's picture, and links to its Markdown files.
    pub fn markdown(&self) -> String {
        let mut text = format!("# {TITLE}\n\n{}", markdown::section(&self.overview("md")));
        for (report, folder) in &self.0 {
            text += &format!("## [{}]({folder}report.md)\n\n", markdown::escape(&report.results.campaign.title));
            for block in section(report, |id| format!("{folder}tables/{id}.md")).blocks {
                text += &match block {
                    Block::Figure(plot) => format!("![{}]({folder}plots/{PICTURE}.svg)\n\n", plot.title),
                    other => markdown::section(&Section::untitled(vec![other])),
                };
            }
        }
        text.trim_end().to_owned() + "\n"
    }

    /// The counts of all the experiments together. None if nothing is published.
    pub fn describe(&self) -> Option<String> {
        answer::describe_counts(Counts::sum(self.0.iter().map(|(report, _)| answer::total(report))))
    }

    /// Names the experiments that were only smoke runs, if there are any.
    pub fn smoke_warning(&self) -> Option<String> {
        let smoke = self.0.iter().filter(|(report, _)| answer::smoke_warning(report).is_some());
        let smoke: Vec<&str> = smoke.map(|(report, _)| report.results.campaign.name.as_str()).collect();
        (!smoke.is_empty())
            .then(|| format!("Only a smoke run, too small to say what reproduces: {}.", smoke.join(", ")))
    }

    fn overview(&self, extension: &str) -> Section<'static> {
        let mut blocks = Vec::from_iter(self.smoke_warning().map(|warning| Block::Alert(Tone::Open, warning)));
        blocks.extend(self.describe().map(Block::Text));
        blocks.push(Block::Tables(vec![self.table(extension)]));
        Section::untitled(blocks)
    }

    fn table(&self, extension: &str) -> TextTable {
        let line = |(report, _): &(&Report<'_>, String)| {
            let counts = answer::total(report);
            let answer = match answer::headline(report) {
                _ if !report.contradictions.is_empty() => "Its runs contradict each other",
                Some((_, words)) => words,
                None if counts == Counts::default() => "Nothing published",
                None if answer::smoke_warning(report).is_some() => "Only a smoke run",
                None if report.results.count(None) > 0 => "Unfinished",
                None => "Nothing to compare",
            };
            ([report.results.campaign.name.clone(), answer.to_owned()], counts)
        };
        let mut table = answer::count_table("", ["experiment", "answer"], self.0.iter().map(line).collect());
        for (row, (_, folder)) in self.0.iter().enumerate() {
            table.links.insert((row, 0), format!("{folder}report.{extension}"));
        }
        table
    }
}

/// A report's opening, and what is known of each table that differs.
fn section<'r>(report: &'r Report<'_>, link: impl Fn(&str) -> String) -> Section<'r> {
    let mut blocks = summary::opening(report, link);
    // Those paths are from the report's own folder.
    blocks.retain(|block| !matches!(block, Block::Files(_)));
    let Mark { tone, word } = answer::mark(Agreement::Differs);
    let findings = answer::differing(report).into_iter().map(|(table, counts)| Finding {
        tone,
        mark: word.to_owned(),
        text: format!("{}: {} of {}", table.spec.id, counts.with(Agreement::Differs), counted(counts.judged(), "cell")),
        details: table.spec.note.iter().cloned().collect(),
    });
    let findings: Vec<Finding> = findings.collect();
    // A smoke run's differences come from its size, and the notes are not about those.
    if !findings.is_empty() && answer::smoke_warning(report).is_none() {
        blocks.push(Block::Findings(findings));
    }
    Section::untitled(blocks)
}
