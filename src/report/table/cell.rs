//! One cell of a table: its value, and what became of its runs.

use super::allowance::Basis;
use super::observe::Observation;
use super::scatter::{Part, Scatter};
use crate::experiment::Metric;
use crate::report::aggregate::{Sample, aggregate, mean, standard_deviation};
use crate::report::pairing::{Replicate, match_up};
use crate::runner::Status;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Agreement {
    Agrees,
    Better,
    Erratum,
    Differs,
}

impl Agreement {
    pub const ALL: [Self; 4] = [Self::Agrees, Self::Better, Self::Erratum, Self::Differs];

    pub fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Better => "better",
            Self::Erratum => "erratum",
            Self::Differs => "differs",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellVerdict {
    pub agreement: Agreement,
    /// The largest difference that agrees.
    pub allowance: f64,
    pub basis: Basis,
    /// Its place among the table's errata.
    pub erratum: Option<usize>,
}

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
    /// Whether any of its runs has ended, and any of its baseline's.
    pub has_run: bool,
    /// Only in a table with published values.
    pub scatter: Scatter,
    /// Absent where nothing was published or run.
    pub verdict: Option<CellVerdict>,
}

impl TableCell {
    pub fn agreement(&self) -> Option<Agreement> {
        Some(self.verdict?.agreement)
    }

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

    /// With `replicate`, its scatter is measured too.
    pub(super) fn plain(metric: &Metric, members: &[&Observation<'_>], replicate: Option<Replicate<'_>>) -> Self {
        let samples: Vec<Sample> = members.iter().filter_map(|member| sample(metric, member)).collect();
        let value = aggregate(metric.aggregate, &samples).map(|value| metric.scale() * value);
        let own_values: Vec<f64> = samples.iter().map(|sample| metric.scale() * sample.alone()).collect();
        let part = |member: &&Observation<'_>| {
            let own = Vec::from_iter(sample(metric, member));
            // A run without a value still adds its nothing to a total.
            let counts = !own.is_empty() || (metric.aggregate.is_total() && member.entry.status().is_some());
            let replicate = replicate.filter(|_| counts)?;
            Some(Part { draw: replicate.random_draw(member.entry.job), own, baseline: Vec::new() })
        };
        let parts: Vec<Part> = members.iter().filter_map(part).collect();
        Self { scatter: Scatter::of(metric, false, &parts), ..Self::new(metric, members, value, &own_values) }
    }

    /// A percentage of `baseline`, over the runs that have a counterpart there: one that differs
    /// only in `factors`.
    pub(super) fn relative(
        metric: &Metric,
        members: &[&Observation<'_>],
        baseline: &[&Observation<'_>],
        factors: &[String],
        replicate: Option<Replicate<'_>>,
    ) -> Self {
        let percentage = |own: &[Sample], base: &[Sample]| {
            Some(100.0 * (aggregate(metric.aggregate, own)? / aggregate(metric.aggregate, base)?))
        };
        let samples = |side: &[&Observation<'_>]| -> Option<Vec<Sample>> {
            side.iter().map(|member| sample(metric, member)).collect()
        };
        let (mut all_own, mut all_base, mut own_values) = (Vec::new(), Vec::new(), Vec::new());
        let mut parts = Vec::new();
        for set in match_up(&[members.to_vec(), baseline.to_vec()], |member| member.entry.job, factors) {
            let (Some(own), Some(base)) = (samples(&set[0]), samples(&set[1])) else { continue };
            own_values.extend(own.iter().map(|sample| percentage(&[*sample], &base).unwrap_or(f64::NAN)));
            all_own.extend(&own);
            all_base.extend(&base);
            let draw = |replicate: Replicate<'_>| replicate.random_draw(set[0][0].entry.job);
            parts.extend(replicate.map(|replicate| Part { draw: draw(replicate), own, baseline: base }));
        }
        Self {
            has_run: has_run(members) && has_run(baseline),
            scatter: Scatter::of(metric, true, &parts),
            ..Self::new(metric, members, percentage(&all_own, &all_base), &own_values)
        }
    }

    fn new(metric: &Metric, members: &[&Observation<'_>], value: Option<f64>, own_values: &[f64]) -> Self {
        let spread = || own_values.iter().copied().filter(|value| value.is_finite() && !metric.aggregate.is_count());
        let with_status = |status| members.iter().filter(|member| member.entry.status() == status).count();
        Self {
            value: value.filter(|value| value.is_finite() && !members.is_empty()),
            range: spread().reduce(f64::min).zip(spread().reduce(f64::max)),
            deviation: standard_deviation(&spread().collect::<Vec<_>>()),
            runs: own_values.len(),
            planned: members.len(),
            solved: members.iter().filter(|member| member.entry.is_solved()).count(),
            failed: with_status(Some(Status::Failed)),
            unfinished: with_status(None),
            has_run: has_run(members),
            ..Self::default()
        }
    }
}

fn has_run(members: &[&Observation<'_>]) -> bool {
    members.iter().any(|member| member.entry.status().is_some())
}

fn sample(metric: &Metric, member: &Observation<'_>) -> Option<Sample> {
    Sample::of(metric, |column| member.cell(column)).filter(|_| member.entry.is_sound())
}
