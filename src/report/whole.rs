//! All that is worked out from a campaign's results.

use super::claims::{Judgement, judge_claims};
use super::compare::{Comparison, compare};
use super::contradictions::{Contradiction, find_contradictions};
use super::format::Section;
use super::format::terminal::{describe_section, describe_table};
use super::plot::{Plot, build_plots, performance_profile};
use super::table::Table;
use super::{Results, sections};
use crate::input::InputError;

pub struct Report<'a> {
    pub(super) results: &'a Results<'a>,
    pub(super) tables: Vec<Table<'a>>,
    pub(super) plots: Vec<Plot>,
    pub(super) claims: Vec<Judgement<'a>>,
    /// Each with its performance profile.
    pub(super) comparisons: Vec<(Comparison<'a>, Plot)>,
    pub(super) contradictions: Vec<Contradiction<'a>>,
}

impl<'a> Report<'a> {
    pub fn build(results: &'a Results<'a>) -> Result<Self, InputError> {
        let tables: Vec<Table<'a>> =
            results.campaign.tables.iter().map(|spec| Table::build(spec, results)).collect::<Result<_, _>>()?;
        let with_profile = |comparison| {
            let profile = performance_profile(&comparison);
            (comparison, profile)
        };
        Ok(Self {
            results,
            plots: build_plots(&tables, results),
            claims: judge_claims(results),
            comparisons: compare(results).into_iter().map(with_profile).collect(),
            contradictions: find_contradictions(results),
            tables,
        })
    }

    /// For the terminal. With `table_ids`, the only tables and claims are theirs.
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
        let parts = tables.chain(findings.map(|section| describe_section(&section))).chain([self.results.summary()]);
        parts.chain(sections::summary::unfinished(self.results)).collect::<Vec<_>>().join("\n")
    }

    /// For the terminal, if there are any.
    pub fn describe_contradictions(&self) -> Option<String> {
        let blocks = sections::summary::contradictions(&self.contradictions);
        (!blocks.is_empty()).then(|| describe_section(&Section::untitled(blocks)))
    }
}
