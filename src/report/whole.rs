//! All that is worked out from a campaign's results.

use super::Results;
use super::claims::{Judgement, judge_claims};
use super::compare::{Comparison, compare};
use super::contradictions::{Contradiction, find_contradictions};
use super::plot::{Plot, build_plots, performance_profile};
use super::scorecard::picture;
use super::table::Table;
use crate::input::InputError;

pub struct Report<'a> {
    pub(super) results: &'a Results<'a>,
    pub(super) tables: Vec<Table<'a>>,
    /// Of the verdicts, if there are any.
    pub(super) picture: Option<Plot>,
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
            picture: picture(&tables),
            plots: build_plots(&tables, results),
            claims: judge_claims(results),
            comparisons: compare(results).into_iter().map(with_profile).collect(),
            contradictions: find_contradictions(results),
            tables,
        })
    }
}
