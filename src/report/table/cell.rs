//! One cell of a table: its value, and what became of its runs.

use super::observe::Observation;
use crate::experiment::Metric;
use crate::report::aggregate::{Sample, aggregate, mean, standard_deviation};
use crate::report::pairing::match_up;
use crate::runner::Status;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableCell {
    pub value: Option<f64>,
    /// The least and greatest of the runs' own values.
    pub range: Option<(f64, f64)>,
    /// The standard deviation of those.
    pub deviation: Option<f64>,
    pub published: Vec<f64>,
    /// Runs that gave a value.
    pub runs: usize,
    /// All the cell's jobs, whatever became of them.
    pub planned: usize,
    pub solved: usize,
    pub failed: usize,
    pub unfinished: usize,
}

impl TableCell {
    pub fn difference(&self) -> Option<f64> {
        Some(self.value? - mean(&self.published)?)
    }

    /// Such as `20`, or `17 of 20, 1 failed, 2 not run`.
    pub fn describe_counts(&self) -> String {
        let mut text = if self.runs == self.planned {
            self.runs.to_string()
        } else {
            format!("{} of {}", self.runs, self.planned)
        };
        for (count, what) in [(self.failed, "failed"), (self.unfinished, "not run")] {
            if count > 0 {
                text += &format!(", {count} {what}");
            }
        }
        text
    }

    pub(super) fn plain(metric: &Metric, members: &[&Observation<'_>]) -> Self {
        let samples: Vec<Sample> = members.iter().filter_map(|member| sample(metric, member)).collect();
        let value = aggregate(metric.aggregate, &samples).map(|value| metric.scale() * value);
        let own_values: Vec<f64> = samples.iter().map(|sample| metric.scale() * sample.alone()).collect();
        Self::new(metric, members, value, &own_values)
    }

    /// A percentage of `baseline`, over the runs that have a counterpart there: one that differs
    /// only in `factors`.
    pub(super) fn relative(
        metric: &Metric,
        members: &[&Observation<'_>],
        baseline: &[&Observation<'_>],
        factors: &[String],
    ) -> Self {
        let percentage = |own: &[Sample], base: &[Sample]| {
            Some(100.0 * (aggregate(metric.aggregate, own)? / aggregate(metric.aggregate, base)?))
        };
        let samples = |side: &[&Observation<'_>]| -> Option<Vec<Sample>> {
            side.iter().map(|member| sample(metric, member)).collect()
        };
        let (mut all_own, mut all_base, mut own_values) = (Vec::new(), Vec::new(), Vec::new());
        for set in match_up(&[members.to_vec(), baseline.to_vec()], |member| member.entry.job, factors) {
            let (Some(own), Some(base)) = (samples(&set[0]), samples(&set[1])) else { continue };
            own_values.extend(own.iter().map(|sample| percentage(&[*sample], &base).unwrap_or(f64::NAN)));
            all_own.extend(own);
            all_base.extend(base);
        }
        Self::new(metric, members, percentage(&all_own, &all_base), &own_values)
    }

    fn new(metric: &Metric, members: &[&Observation<'_>], value: Option<f64>, own_values: &[f64]) -> Self {
        let spread = || own_values.iter().copied().filter(|value| value.is_finite() && !metric.aggregate.is_count());
        let with_status = |status| members.iter().filter(|member| member.entry.status() == status).count();
        Self {
            value: value.filter(|value| value.is_finite() && !members.is_empty()),
            range: spread().reduce(f64::min).zip(spread().reduce(f64::max)),
            deviation: standard_deviation(&spread().collect::<Vec<_>>()),
            published: Vec::new(),
            runs: own_values.len(),
            planned: members.len(),
            solved: members.iter().filter(|member| member.entry.is_solved()).count(),
            failed: with_status(Some(Status::Failed)),
            unfinished: with_status(None),
        }
    }
}

fn sample(metric: &Metric, member: &Observation<'_>) -> Option<Sample> {
    Sample::of(metric, |column| member.cell(column)).filter(|_| member.entry.is_sound())
}
