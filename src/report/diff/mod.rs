//! Compares two campaigns' runs, to find regressions.

pub(super) mod cells;
mod rules;
mod runs;

pub use rules::Tolerances;
pub use runs::RunFile;

use crate::input::InputError;
use indexmap::IndexMap;
use rules::{Known, Regression, TIME_SHIFT};
use runs::{Identity, Run};
use serde_json::{Value, json};
use std::fmt;

pub struct Difference<'a> {
    baseline: &'a RunFile,
    current: &'a RunFile,
    subset: bool,
    regressions: Vec<(&'a Identity, Regression)>,
    /// Baseline and current run, on the same data.
    pairs: Vec<(&'a Run, &'a Run)>,
}

impl<'a> Difference<'a> {
    /// For a `subset`, the baseline's other runs are not missed.
    pub fn between(
        baseline: &'a RunFile,
        current: &'a RunFile,
        tolerances: Tolerances,
        subset: bool,
    ) -> Result<Self, InputError> {
        if baseline.runs.is_empty() {
            return Err(InputError::new(&baseline.path, "holds no runs", "give the baseline of a finished campaign"));
        }
        if subset && !current.runs.keys().any(|identity| baseline.runs.contains_key(identity)) {
            let mend = "run some of the baseline's studies, instances, methods and solvers";
            return Err(InputError::new(&current.path, "has no run of the baseline, so nothing can be compared", mend));
        }
        let known = Known::gather(baseline, current);
        let mut difference = Self { baseline, current, subset, regressions: Vec::new(), pairs: Vec::new() };
        for (identity, new) in &current.runs {
            let old = baseline.runs.get(identity);
            let regressions = rules::judge(old, new, &known, tolerances);
            difference.regressions.extend(regressions.into_iter().map(|regression| (identity, regression)));
            difference.pairs.extend(old.filter(|old| old.instance_hash == new.instance_hash).map(|old| (old, new)));
        }
        let missing = baseline.runs.iter().filter(|(identity, _)| !subset && !current.runs.contains_key(*identity));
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
        let left_out =
            self.baseline.runs.keys().filter(|identity| self.subset && !self.current.runs.contains_key(*identity));
        notes.extend(left_out.map(|_| "only in the baseline".to_owned()));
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

    /// The seconds before and now, and their shifted geometric mean ratio.
    fn times(&self) -> Option<(f64, f64, f64)> {
        let times: Vec<(f64, f64)> = self.pairs.iter().filter_map(|(old, new)| old.seconds.zip(new.seconds)).collect();
        let (before, now) = times.iter().copied().reduce(|sum, pair| (sum.0 + pair.0, sum.1 + pair.1))?;
        let logarithms = times.iter().map(|(old, new)| ((new + TIME_SHIFT) / (old + TIME_SHIFT)).ln());
        let ratio = (logarithms.sum::<f64>() / times.len() as f64).exp();
        Some((before, now, ratio))
    }

    pub fn to_json(&self) -> Value {
        let file = |file: &RunFile| json!({"path": file.path.to_string_lossy(), "runs": file.runs.len()});
        let regressions = self.regressions.iter().map(|(identity, Regression { kind, detail })| {
            let Identity { study, instance, method, solver } = identity;
            json!({"kind": kind, "study": study, "instance": instance, "method": method, "solver": solver, "detail": detail})
        });
        json!({
            "passed": !self.has_regressions(),
            "baseline": file(self.baseline),
            "current": file(self.current),
            "compared": self.pairs.len(),
            "regressions": regressions.collect::<Value>(),
            "notes": self.notes().iter().map(|(note, runs)| json!({"note": note, "runs": runs})).collect::<Value>(),
            "seconds": self.times().map(|(before, now, ratio)| json!({"baseline": before, "current": now, "ratio": ratio})),
        })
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
        if let Some((before, now, ratio)) = self.times() {
            writeln!(
                out,
                "time: {before:.1} s before, {now:.1} s now; geometric mean ratio {ratio:.2} (shifted by 1 s)"
            )?;
        }
        match self.regressions.len() {
            0 => write!(out, "no regressions"),
            1 => write!(out, "1 regression"),
            count => write!(out, "{count} regressions"),
        }
    }
}
