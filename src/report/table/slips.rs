//! Likely slips in a table's declaration, which only the runs can show.

use super::observe::Observation;
use super::{Table, joined};
use crate::input::suggest;
use crate::report::row::all_columns;
use indexmap::IndexSet;

impl Table<'_> {
    pub(super) fn warn_of_slips(&mut self, observations: &[Observation<'_>]) {
        let spec = self.spec;
        if let Some(baseline) = &spec.baseline
            && !self.columns.is_empty()
            && !self.columns.iter().any(|column| joined(&column.levels) == *baseline)
        {
            self.warnings.push(format!("no column is the baseline `{baseline}`"));
        }
        // Without a plan a run has no cost terms and no plan tables, whatever their names.
        if !observations.iter().any(|observation| observation.entry.has_plan()) {
            return;
        }
        let present = all_columns(observations.iter().flat_map(|seen| [&seen.entry.row].into_iter().chain(&seen.line)));
        let expressions = spec.metrics.iter().flat_map(|metric| [Some(&metric.expression), metric.of.as_ref()]);
        let mut used: IndexSet<&str> = expressions.flatten().flat_map(|expression| expression.columns()).collect();
        if spec.plan_table.is_some() {
            used.extend(spec.rows.iter().chain(&spec.columns).map(String::as_str));
        }
        for column in used.into_iter().filter(|column| !present.contains(*column)) {
            self.warnings.push(format!("no run has the column `{column}`; {}", suggest(column, &present)));
        }
    }
}
