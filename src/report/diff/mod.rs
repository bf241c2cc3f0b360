//! Compares two campaigns' runs, to find regressions.

mod cells;
mod rules;
mod runs;

pub use rules::Tolerances;
pub use runs::RunFile;

use crate::input::InputError;
use indexmap::IndexMap;
use rules::{Known, Regression, TIME_SHIFT};
use runs::{Identity, Run};
use std::fmt;

pub struct Difference<'a> {
    baseline: &'a RunFile,
    current: &'a RunFile,
    regressions: Vec<(&'a Identity, Regression)>,
    /// Baseline and current run, on the same data.
    pairs: Vec<(&'a Run, &'a Run)>,
}

impl<'a> Difference<'a> {
    pub fn between(baseline: &'a RunFile, current: &'a RunFile, tolerances: Tolerances) -> Result<Self, InputError> {
        if baseline.runs.is_empty() {
            return Err(InputError::new(&baseline.path, "holds no runs", "give the baseline of a finished campaign"));
        }
        let known = Known::gather(baseline, current);
        let mut difference = Self { baseline, current, regressions: Vec::new(), pairs: Vec::new() };
        for (identity, new) in &current.runs {
            let old = baseline.runs.get(identity);
            let regressions = rules::judge(old, new, &known, tolerances);
            difference.regressions.extend(regressions.into_iter().map(|regression| (identity, regression)));
            difference.pairs.extend(old.filter(|old| old.instance_hash == new.instance_hash).map(|old| (old, new)));
        }
        let missing = baseline.runs.iter().filter(|(identity, _)| !current.runs.contains_key(*identity));
        difference.regressions.extend(missing.map(|(identity, old)| (identity, rules::missing(old))));
        Ok(difference)
    }

    pub fn has_regressions(&self) -> bool {
        !self.regressions.is_empty()
    }

    /// Changes that are no regressions, with the number of runs that show each.
    fn notes(&self) -> IndexMap<String, usize> {
        let added = self.current.runs.keys().filter(|identity| !self.baseline.runs.contains_key(*identity));
        let mut notes: Vec<String> = added.map(|_| "not in the baseline".to_owned()).collect();
        for (old, new) in &self.pairs {
            if new.status.shortfall() < old.status.shortfall() {
                notes.push(format!("better status, {} to {}", old.status.name(), new.status.name()));
            }
            for (column, was) in &old.circumstances {
                let changed = new.circumstances.get(column).filter(|now| *now != was);
                notes.extend(changed.map(|now| format!("{column} changed from {was} to {now}")));
            }
        }
        let mut counts = IndexMap::new();
        notes.into_iter().for_each(|note| *counts.entry(note).or_default() += 1);
        counts
    }

    fn describe_time(&self) -> Option<String> {
        let times: Vec<(f64, f64)> = self.pairs.iter().filter_map(|(old, new)| old.seconds.zip(new.seconds)).collect();
        let (before, now) = times.iter().copied().reduce(|sum, pair| (sum.0 + pair.0, sum.1 + pair.1))?;
        let logarithms = times.iter().map(|(old, new)| ((new + TIME_SHIFT) / (old + TIME_SHIFT)).ln());
        let ratio = (logarithms.sum::<f64>() / times.len() as f64).exp();
        Some(format!("time: {before:.1} s before, {now:.1} s now; geometric mean ratio {ratio:.2} (shifted by 1 s)"))
    }
}

impl fmt::Display for Difference<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (role, file) in [("baseline", self.baseline), ("current", self.current)] {
            writeln!(out, "{role}: {} runs in {}", file.runs.len(), file.path.display())?;
        }
        for (identity, Regression { kind, detail }) in &self.regressions {
            writeln!(out, "REGRESSION {kind}: {identity}: {detail}")?;
        }
        for (note, count) in self.notes() {
            writeln!(out, "note: {note} ({count} of the runs)")?;
        }
        if let Some(time) = self.describe_time() {
            writeln!(out, "{time}")?;
        }
        match self.regressions.len() {
            0 => write!(out, "no regressions"),
            1 => write!(out, "1 regression"),
            count => write!(out, "{count} regressions"),
        }
    }
}
