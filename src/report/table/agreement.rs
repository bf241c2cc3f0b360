//! Gives each published cell its verdict.

use super::allowance::Evidence;
use super::cell::{Agreement, CellVerdict};
use super::{Table, TableCell, TableColumn, TableRow, texts};
use crate::experiment::{Better, Metric, Published};
use crate::report::aggregate::mean;

/// Of a value: what floating-point arithmetic may add to a difference.
const ARITHMETIC: f64 = 1e-9;

impl Table<'_> {
    /// `has_finished` says that all the table's runs have ended. `guard` is the table of `unless_worse_in`.
    pub(super) fn judge(&mut self, published: &Published, has_finished: bool, guard: Option<&Table<'_>>) {
        let verdicts: Vec<Option<CellVerdict>> = self
            .cells()
            .map(|(row, column, cell)| {
                // A plan lists only what it does, so a published line that it lacks has no runs of its own.
                let is_lacking_line = self.spec.plan_table.is_some() && cell.planned == 0 && has_finished;
                let is_due = cell.has_run && (cell.value.is_some() || cell.unfinished == 0);
                let may_be_better = || guard.is_none_or(|guard| !guard.differs_at(row, column));
                let is_judged = !cell.published.is_empty() && (is_due || is_lacking_line);
                is_judged.then(|| self.verdict(published, (row, column, cell), may_be_better()))
            })
            .collect();
        for (cell, verdict) in self.rows.iter_mut().flat_map(|row| &mut row.cells).zip(verdicts) {
            cell.verdict = verdict;
        }
    }

    fn verdict(
        &self,
        published: &Published,
        (row, column, cell): (&TableRow, &TableColumn<'_>, &TableCell),
        may_be_better: bool,
    ) -> CellVerdict {
        let (metric, theirs) = (column.metric, mean(&cell.published).unwrap_or(0.0));
        let evidence = self.evidence(published, (row, column, cell));
        let allowance = evidence.margin() + self.rounding(published, metric);
        let ours = cell.value.or((cell.planned == 0 && metric.aggregate.is_total()).then_some(0.0));
        let levels = self.declared_levels(row);
        let erratum = (published.errata.iter())
            .position(|erratum| erratum.rows.contains(&levels) && erratum.headings.contains(&column.heading));
        // Runs that gave no value may be just the ones that would have spoilt it.
        let is_whole = cell.failed == 0 && (cell.runs + cell.unfinished == cell.planned || !metric.only.is_empty());
        let is_better = |ours: f64| metric.better == Some(if ours < theirs { Better::Less } else { Better::More });
        let agreement = match ours {
            Some(ours) if (ours - theirs).abs() <= allowance + ARITHMETIC * theirs.abs() => Agreement::Agrees,
            Some(_) if erratum.is_some() => Agreement::Erratum,
            Some(ours) if is_better(ours) && is_whole && may_be_better => Agreement::Better,
            None if erratum.is_some() && cell.planned == 0 => Agreement::Erratum,
            _ => Agreement::Differs,
        };
        let erratum = erratum.filter(|_| agreement == Agreement::Erratum);
        CellVerdict { agreement, allowance, basis: evidence.basis(), erratum }
    }

    fn evidence<'c>(
        &self,
        published: &Published,
        (row, column, cell): (&TableRow, &TableColumn<'_>, &'c TableCell),
    ) -> Evidence<'c> {
        let (own_draws, is_average) = (cell.scatter.draws, column.metric.aggregate.is_average());
        let lists_replications = || published.rows.iter().flat_map(|(_, cells)| cells).any(|values| values.len() > 1);
        let published_draws = match published.draws {
            // Totals and extremes change with the number of draws, and so compare only over as many.
            _ if !is_average => own_draws.max(1),
            Some(draws) => draws,
            None if lists_replications() => 1,
            None => own_draws.max(1),
        };
        let spread = published.spread.get(&self.cell_name(row, column)).copied();
        let spread = spread.filter(|spread| own_draws > 0 && (is_average || spread.draws == own_draws));
        Evidence { own: &cell.scatter, spread, published: &cell.published, published_draws }
    }

    /// Half of the last place to which the source gives this metric.
    fn rounding(&self, published: &Published, metric: &Metric) -> f64 {
        let is_of_metric =
            |heading: &String| self.columns.iter().any(|column| column.heading == *heading && column.metric == metric);
        let written = published.headings.iter().zip(&published.decimals).filter(|(heading, _)| is_of_metric(heading));
        let decimals = written.map(|(_, decimals)| *decimals).max().unwrap_or(metric.decimals as i32);
        0.5 * 10_f64.powi(-decimals)
    }

    fn differs_at(&self, row: &TableRow, column: &TableColumn<'_>) -> bool {
        let levels = texts(&row.levels);
        let rows = self.rows.iter().filter(|own| texts(&own.levels) == levels);
        let mut cells = rows.flat_map(|own| self.columns.iter().zip(&own.cells));
        cells.any(|(own, cell)| {
            texts(&own.levels) == texts(&column.levels) && cell.agreement() == Some(Agreement::Differs)
        })
    }

    /// Without the method or solver that the table added.
    pub fn declared_levels(&self, row: &TableRow) -> Vec<String> {
        texts(&row.levels[self.row_factors.len() - self.spec.rows.len()..])
    }

    /// Such as `[4, 80] total`.
    pub fn cell_name(&self, row: &TableRow, column: &TableColumn<'_>) -> String {
        format!("[{}] {}", self.declared_levels(row).join(", "), column.heading).trim_end().to_owned()
    }
}
