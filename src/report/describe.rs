//! What the terminal gets of a report.

use super::format::Section;
use super::format::terminal::{describe_section, describe_table};
use super::{Report, sections};

impl Report<'_> {
    /// With `table_ids`, the only tables and claims are theirs.
    pub fn describe(&self, table_ids: &[String]) -> String {
        let is_asked = |id: &String| table_ids.is_empty() || table_ids.contains(id);
        let tables = self.tables.iter().filter(|table| is_asked(&table.spec.id)).map(describe_table);
        let titled =
            |title: &str, section: Option<Section<'static>>| Some(Section { title: title.to_owned(), ..section? });
        let comparisons = self.comparisons.iter().map(|(comparison, _)| sections::comparison::section(comparison));
        let claims = sections::claims::section(self.claims.iter().filter(|claim| is_asked(&claim.spec.table)));
        let findings = comparisons
            .chain(titled("Best-known values", sections::best_known::section(self)))
            .chain(titled("Claims", claims));
        let parts = tables
            .chain(findings.map(|section| describe_section(&section)))
            .chain(self.cautions())
            .chain([self.results.summary()]);
        parts.chain(sections::summary::unfinished(self.results)).collect::<Vec<_>>().join("\n")
    }

    pub fn cautions(&self) -> Vec<String> {
        sections::summary::cautions(self.results)
    }

    /// None if there are none.
    pub fn describe_contradictions(&self) -> Option<String> {
        let blocks = sections::summary::contradictions(&self.contradictions);
        (!blocks.is_empty()).then(|| describe_section(&Section::untitled(blocks)))
    }
}
