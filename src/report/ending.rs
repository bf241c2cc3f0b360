//! The one screen that `run` ends with on a terminal: what ran, the verdicts, and what to open.

use super::Report;
use super::format::terminal::{align_within, describe_table};
use super::format::{Block, counted, printable};
use super::scorecard::{Counts, scorecard};
use super::sections::{answer, comparison, summary};
use super::table::{Agreement, Table};
use crate::support::screen::fold;
use std::path::Path;

/// A screen of 24, less the command, two lines of progress and the next prompt.
const ROWS: usize = 20;

impl Report<'_> {
    /// `out` is the results folder.
    pub fn ending(&self, out: &Path, columns: usize) -> String {
        let paragraph =
            |lines: Vec<String>| lines.iter().map(|line| fold(&printable(line), columns) + "\n").collect::<String>();
        let campaign = self.results.campaign;
        let ran = format!(
            "{}, profile {}, seed {}. {}.",
            campaign.name,
            campaign.profile,
            campaign.seed,
            self.results.summary()
        );
        let what_ran = (answer::smoke_warning(self).into_iter())
            .chain((campaign.title != campaign.name).then(|| campaign.title.clone()))
            .chain([ran])
            .chain(summary::unfinished(self.results))
            .chain(self.cautions());
        let headline = answer::headline(self).map(|(_, words)| format!("{words}. ")).unwrap_or_default();
        let cells = answer::describe_counts(answer::total(self)).map(|counts| headline + &counts);
        let verdicts = cells.into_iter().chain(answer::describe_claims(self));
        let next = paragraph(vec![
            format!("Open {}", out.join("report.html").display()),
            format!("To print every table: lotlab report {}", out.display()),
        ]);

        let mut paragraphs = vec![paragraph(what_ran.collect()), paragraph(verdicts.collect())];
        paragraphs.retain(|text| !text.is_empty());
        // Each paragraph has a blank line after it.
        let used = paragraphs.iter().map(|text| text.lines().count() + 1).sum::<usize>() + next.lines().count();
        let mut room = ROWS.saturating_sub(used);
        let mut offer = |choices: Vec<String>| {
            let fitting = choices.into_iter().find(|text| !text.is_empty() && text.lines().count() < room);
            room -= fitting.as_ref().map_or(0, |text| text.lines().count() + 1);
            paragraphs.extend(fitting);
        };
        offer(vec![paragraph(self.slips())]);
        offer(self.scorecards(columns));
        for conclusion in self.conclusions() {
            offer(vec![paragraph(vec![conclusion])]);
        }
        // A small experiment's tables are its answer.
        if self.picture.is_none() {
            for table in self.tables.iter().filter(|table| !table.rows.is_empty()) {
                offer(vec![fold(&describe_table(table), columns)]);
            }
        }
        paragraphs.push(next);
        paragraphs.join("\n").trim_end().to_owned()
    }

    /// A line for each of the chosen tables that has published values. None if there is no such table.
    pub fn verdicts_of(&self, table_ids: &[String]) -> Option<String> {
        let chosen = scorecard(&self.tables).into_iter().filter(|(table, _)| table_ids.contains(&table.spec.id));
        let lines: Vec<_> = chosen
            .filter_map(|(table, counts)| Some(format!("{}: {}", table.spec.id, answer::describe_counts(counts)?)))
            .collect();
        (!lines.is_empty()).then(|| answer::smoke_warning(self).into_iter().chain(lines).collect::<Vec<_>>().join("\n"))
    }

    fn slips(&self) -> Vec<String> {
        let of_table = |table: &Table<'_>| -> Vec<String> {
            table.warnings.iter().map(|warning| format!("{}: {warning}", table.spec.id)).collect()
        };
        self.tables.iter().flat_map(of_table).collect()
    }

    /// From the longest to the shortest: every table, and then ever fewer of those that differ.
    fn scorecards(&self, columns: usize) -> Vec<String> {
        let all = scorecard(&self.tables);
        let card = |scores: &[(&Table<'_>, Counts)]| {
            let header = ["table"].into_iter().chain(Agreement::ALL.map(Agreement::name)).map(str::to_owned).collect();
            let line = |(table, counts): &(&Table<'_>, Counts)| {
                let counts = Agreement::ALL.map(|verdict| counts.with(verdict).to_string());
                [table.spec.id.clone()].into_iter().chain(counts).collect()
            };
            align_within(&[header].into_iter().chain(scores.iter().map(line)).collect::<Vec<_>>(), 1, Some(columns))
        };
        let differing = answer::differing(self);
        let shortened = (1..=differing.len().min(ROWS)).rev().map(|shown| {
            let others = counted(all.len() - shown, "more table");
            let rest = match differing.len() - shown {
                0 => format!("  and {others}, in which no cell differs\n"),
                count => format!("  and {others}, {count} with cells that differ\n"),
            };
            card(&differing[..shown]) + &fold(&rest, columns)
        });
        (!all.is_empty()).then(|| card(&all)).into_iter().chain(shortened).collect()
    }

    /// Of each comparison of solvers or methods.
    fn conclusions(&self) -> Vec<String> {
        let sections = self.comparisons.iter().map(|(comparison, _)| comparison::section(comparison));
        let texts = sections.flat_map(|section| section.blocks);
        texts.filter_map(|block| if let Block::Text(text) = block { Some(text) } else { None }).collect()
    }
}
