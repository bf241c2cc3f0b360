//! Results on one instance that cannot both be right.

use super::format::significant;
use super::results::{Entry, Results};
use super::sheet::Sheet;
use crate::runner::{Status, lies_beyond};
use indexmap::IndexMap;

/// Enough to show any difference beyond the tolerance.
const DIGITS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Conflict {
    BoundBeyondPlan,
    InfeasibleWithPlan,
    UnboundedWithBound,
    InfeasibleWithUnbounded,
    BoundBeyondBestKnown,
    InfeasibleWithBestKnown,
}

impl Conflict {
    fn name(self) -> &'static str {
        match self {
            Self::BoundBeyondPlan => "bound_beyond_plan",
            Self::InfeasibleWithPlan => "infeasible_with_plan",
            Self::UnboundedWithBound => "unbounded_with_bound",
            Self::InfeasibleWithUnbounded => "infeasible_with_unbounded",
            Self::BoundBeyondBestKnown => "bound_beyond_best_known",
            Self::InfeasibleWithBestKnown => "infeasible_with_best_known",
        }
    }
}

pub struct Contradiction<'a> {
    pub conflict: Conflict,
    pub run: &'a Entry<'a>,
    /// The run that refutes it; absent where a best-known value does.
    pub witness: Option<&'a Entry<'a>>,
    /// The refuting plan's objective, bound or best-known value.
    pub value: Option<f64>,
}

impl Contradiction<'_> {
    pub fn describe(&self) -> String {
        let (run, value) =
            (self.run.contender(), self.value.map(|value| significant(value, DIGITS)).unwrap_or_default());
        let witness = self.witness.map(Entry::contender).unwrap_or_default();
        let bound = self.run.bound().map(|bound| significant(bound, DIGITS)).unwrap_or_default();
        let what = match self.conflict {
            Conflict::BoundBeyondPlan => {
                format!("claims a bound of {bound}, but {witness} has a verified plan of {value}")
            }
            Conflict::InfeasibleWithPlan => {
                format!("calls it infeasible, but {witness} has a verified plan of {value}")
            }
            Conflict::UnboundedWithBound => format!("calls it unbounded, but {witness} claims a bound of {value}"),
            Conflict::InfeasibleWithUnbounded => format!("calls it infeasible, but {witness} calls it unbounded"),
            Conflict::BoundBeyondBestKnown => format!("claims a bound of {bound}, beyond the best-known value {value}"),
            Conflict::InfeasibleWithBestKnown => format!("calls it infeasible, but its best-known value is {value}"),
        };
        format!("{}: {run} {what}", self.run.job.instance)
    }
}

/// At most two for each run: against the best of the other runs, and against the best-known value.
pub fn find_contradictions<'a>(results: &'a Results<'a>) -> Vec<Contradiction<'a>> {
    let mut by_instance: IndexMap<&str, IndexMap<&str, &Entry<'_>>> = IndexMap::new();
    for entry in &results.entries {
        by_instance.entry(&entry.job.instance_hash).or_default().entry(&entry.job.key).or_insert(entry);
    }
    let mut found = Vec::new();
    for rivals in by_instance.values() {
        let rivals: Vec<&Entry<'_>> = rivals.values().copied().collect();
        found.extend(rivals.iter().flat_map(|run| [against_rivals(run, &rivals), against_best_known(run)]).flatten());
    }
    found
}

fn against_rivals<'a>(run: &'a Entry<'a>, rivals: &[&'a Entry<'a>]) -> Option<Contradiction<'a>> {
    let sign = run.job.sense.sign();
    let plans = rivals.iter().filter_map(|rival| Some((*rival, rival.objective()?)));
    let best_plan = plans.min_by(|(_, first), (_, second)| (sign * first).total_cmp(&(sign * second)));
    let (conflict, (witness, value)) = match run.status()? {
        Status::Infeasible if best_plan.is_none() => {
            let witness = Some(*rivals.iter().find(|rival| rival.status() == Some(Status::Unbounded))?);
            return Some(Contradiction { conflict: Conflict::InfeasibleWithUnbounded, run, witness, value: None });
        }
        Status::Infeasible => (Conflict::InfeasibleWithPlan, best_plan?),
        Status::Unbounded => {
            (Conflict::UnboundedWithBound, rivals.iter().find_map(|rival| Some((*rival, rival.bound()?)))?)
        }
        _ => {
            let bound = run.bound()?;
            (Conflict::BoundBeyondPlan, best_plan.filter(|(_, objective)| lies_beyond(bound, *objective, sign))?)
        }
    };
    Some(Contradiction { conflict, run, witness: Some(witness), value: Some(value) })
}

fn against_best_known<'a>(run: &'a Entry<'a>) -> Option<Contradiction<'a>> {
    let (value, sign) = (run.best_known?, run.job.sense.sign());
    let conflict = match run.status()? {
        Status::Infeasible => Conflict::InfeasibleWithBestKnown,
        _ if lies_beyond(run.bound()?, value + sign * rounding(value), sign) => Conflict::BoundBeyondBestKnown,
        _ => return None,
    };
    Some(Contradiction { conflict, run, witness: None, value: Some(value) })
}

/// Half the last decimal place of a printed value. A whole number is taken as exact.
pub fn rounding(value: f64) -> f64 {
    value.to_string().split_once('.').map_or(0.0, |(_, decimals)| 0.5 * 0.1_f64.powi(decimals.len() as i32))
}

pub fn contradictions_sheet(contradictions: &[Contradiction<'_>]) -> Sheet {
    let columns = [
        "instance",
        "kind",
        "method",
        "solver",
        "bound",
        "other_method",
        "other_solver",
        "other_value",
        "key",
        "other_key",
    ];
    let line = |contradiction: &Contradiction<'_>| {
        let (job, other) = (contradiction.run.job, contradiction.witness.map(|witness| witness.job));
        [
            job.label("instance"),
            contradiction.conflict.name().into(),
            job.label("method"),
            job.label("solver"),
            contradiction.run.bound().into(),
            other.map(|other| other.label("method")).into(),
            other.map(|other| other.label("solver")).into(),
            contradiction.value.into(),
            job.key.as_str().into(),
            other.map(|other| other.key.as_str()).into(),
        ]
    };
    Sheet::from_lines(columns, contradictions.iter().map(line))
}
