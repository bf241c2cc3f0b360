//! What counts as a regression.

use super::runs::{Identity, Run, RunFile};
use crate::runner::{Status, lies_beyond};
use std::collections::HashMap;

/// Added to both times, so that the noise in short runs does not count.
pub const TIME_SHIFT: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct Tolerances {
    pub gap: f64,
    /// Without it, time never fails.
    pub slowdown: Option<f64>,
}

pub struct Regression {
    pub kind: &'static str,
    pub detail: String,
}

fn found(kind: &'static str, detail: String) -> Option<Regression> {
    Some(Regression { kind, detail })
}

/// Whether `value` is worse than `reference` by more than `allowance` and rounding.
fn is_worse(sign: f64, value: f64, reference: f64, allowance: f64) -> bool {
    lies_beyond(value - sign * allowance, reference, sign)
}

type ByInstance<'a> = HashMap<&'a str, Vec<(&'a Identity, &'a Run)>>;

/// Every run on each instance, by any method and solver.
pub struct Known<'a> {
    baseline: ByInstance<'a>,
    current: ByInstance<'a>,
}

impl<'a> Known<'a> {
    pub fn gather(baseline: &'a RunFile, current: &'a RunFile) -> Self {
        let group = |file: &'a RunFile| {
            let mut groups = ByInstance::new();
            file.runs.iter().for_each(|entry| groups.entry(&entry.1.instance_hash).or_default().push(entry));
            groups
        };
        Self { baseline: group(baseline), current: group(current) }
    }

    /// The run's bound against every plan, and its plan against the baseline's bounds.
    fn contradiction(&self, new: &Run) -> Option<Regression> {
        let on_instance = |groups: &ByInstance<'a>| groups.get(new.instance_hash.as_str()).cloned().unwrap_or_default();
        let refutes = |plan: &Run, claim: &Run| {
            let objective = plan.objective?;
            let claim = match claim.bound {
                _ if claim.status == Status::Infeasible => "verdict `infeasible`".to_owned(),
                Some(bound) if lies_beyond(bound, objective, plan.sign) => format!("bound {bound}"),
                _ => return None,
            };
            Some((claim, objective))
        };
        let kind = "bound beyond a known plan";
        for (whose, groups) in [("the baseline's", &self.baseline), ("the current", &self.current)] {
            for (identity, other) in on_instance(groups) {
                if let Some((claim, objective)) = refutes(other, new) {
                    return found(
                        kind,
                        format!("its {claim} excludes the plan of {objective} from {whose} {identity}"),
                    );
                }
            }
        }
        on_instance(&self.baseline).into_iter().find_map(|(identity, other)| {
            let (claim, objective) = refutes(new, other)?;
            found(kind, format!("its plan of {objective} refutes the {claim} from the baseline's {identity}"))
        })
    }
}

pub fn missing(old: &Run) -> Regression {
    Regression { kind: "missing run", detail: format!("was {}", old.status.name()) }
}

/// The regressions of one current run. `old` is its run in the baseline, if it has one.
pub fn judge(old: Option<&Run>, new: &Run, known: &Known<'_>, tolerances: Tolerances) -> Vec<Regression> {
    let regressions = match old {
        None => vec![known.contradiction(new)],
        Some(old) if old.instance_hash != new.instance_hash => {
            let detail = format!("its data's hash was {} and is {}", old.instance_hash, new.instance_hash);
            vec![found("changed instance", detail), known.contradiction(new)]
        }
        Some(old) => vec![
            changed_optimum(old, new)
                .or_else(|| worse_status(old, new))
                .or_else(|| worse_result(old, new, tolerances.gap)),
            known.contradiction(new),
            tolerances.slowdown.and_then(|factor| slower(old, new, factor)),
        ],
    };
    regressions.into_iter().flatten().collect()
}

/// Both runs claim the final answer. An optimal plan may miss the optimum by its own gap and no more.
fn changed_optimum(old: &Run, new: &Run) -> Option<Regression> {
    if old.status.shortfall() > 0 || new.status.shortfall() > 0 {
        return None;
    }
    let misses = |run: &Run, other: &Run| match (run.objective, other.objective) {
        (Some(own), Some(others)) => is_worse(run.sign, own, others, run.gap.unwrap_or(0.0) * own.abs()),
        (own, others) => own.is_some() != others.is_some(),
    };
    let answer = |run: &Run| run.objective.map_or(run.status.name().to_owned(), |objective| objective.to_string());
    let changed = old.status != new.status || (old.status == Status::Optimal && (misses(old, new) || misses(new, old)));
    found("changed optimum", format!("was {} and is {}", answer(old), answer(new))).filter(|_| changed)
}

fn worse_status(old: &Run, new: &Run) -> Option<Regression> {
    let message = new.message.as_ref().map(|message| format!(" ({message})")).unwrap_or_default();
    found("worse status", format!("was {} and is {}{message}", old.status.name(), new.status.name()))
        .filter(|_| new.status.shortfall() > old.status.shortfall())
}

/// The plan, the gap and the bound are each held to the baseline's, since a gain in one can hide a loss in another.
fn worse_result(old: &Run, new: &Run, tolerance: f64) -> Option<Regression> {
    if old.status == Status::Failed || matches!(new.status, Status::Infeasible | Status::Unbounded) {
        return None;
    }
    let asked = old.gap_limit.filter(|_| new.status == Status::Optimal).unwrap_or(0.0);
    let fell = |sign: f64, was: Option<f64>, now: Option<f64>| {
        let Some(was) = was else { return false };
        // Shares of the plan's value, as in a gap.
        let allowance =
            (tolerance * old.objective.unwrap_or(was).abs()).max(asked * new.objective.unwrap_or(0.0).abs());
        now.is_none_or(|now| is_worse(sign, now, was, allowance))
    };
    let widened = old.gap.is_some_and(|was| new.gap.is_none_or(|now| now > (was + tolerance).max(asked) + 1e-9));
    let change = |was: Option<f64>, now: Option<f64>, show: fn(f64) -> String| {
        let [was, now] = [was, now].map(|value| value.map_or("missing".to_owned(), show));
        format!("was {was} and is {now}")
    };
    if fell(new.sign, old.objective, new.objective) {
        found("worse plan", change(old.objective, new.objective, |value| value.to_string()))
    } else if widened {
        found("worse gap", change(old.gap, new.gap, |gap| format!("{:.3}%", 100.0 * gap)))
    } else if fell(-new.sign, old.bound, new.bound) {
        found("weaker bound", change(old.bound, new.bound, |value| value.to_string()))
    } else {
        None
    }
}

fn slower(old: &Run, new: &Run, factor: f64) -> Option<Regression> {
    let (was, now) = old.seconds.zip(new.seconds)?;
    found("slower", format!("took {was:.2} s and takes {now:.2} s"))
        .filter(|_| now + TIME_SHIFT > factor * (was + TIME_SHIFT))
}
