//! Says what to change in an instance that has no plan.
//!
//! A problem names the limits that may stretch. The solver finds the plan that passes them least, and the changes
//! are read off that plan in the instance's own units, so the plan is the proof that they suffice.

use super::change::{Change, describe};
use super::elastic::{Stretched, stretch};
use super::{Event, Problem};
use crate::mip::Solver;
use std::time::Instant;

/// A diagnosis gets this share of the run's time limit, or these seconds if that is more, but only what is left.
const SHARE_OF_LIMIT: f64 = 0.25;
const LEAST_SECONDS: f64 = 10.0;

const LEAST: &str = "that is the least change which gives a plan: no amount in it can be smaller";
const UNPROVEN: &str =
    "that change gives a plan, but is not proven least: the search for a smaller one ran out of time";
const OUT_OF_TIME: &str = "there was no time left to find what to change; a longer time limit may show it";
const UNRESOLVED: &str = "the solver could not find what to change; another solver may";
const ROUNDING: &str = "a plan misses the limits by no more than rounding, so widen the tightest ones a little";

/// Passes a run's events on, and follows the first verdict of infeasibility with what to change.
pub fn with_diagnosis<P: Problem>(
    given: &P::Instance,
    solver: Solver,
    limit: f64,
    mut report: impl FnMut(Event),
) -> impl FnMut(Event) {
    let (began, mut is_diagnosed) = (Instant::now(), false);
    move |event| {
        let is_due = matches!(event, Event::Infeasible(_)) && !std::mem::replace(&mut is_diagnosed, true);
        report(event);
        if is_due {
            let lines = diagnose::<P>(given, solver, limit, began.elapsed().as_secs_f64());
            lines.into_iter().for_each(|line| report(Event::Note(line)));
        }
    }
}

/// The lines to tell the user of an instance that a run with this time limit found infeasible after `elapsed` seconds.
pub fn diagnose<P: Problem>(given: &P::Instance, solver: Solver, limit: f64, elapsed: f64) -> Vec<String> {
    let evident = P::evident_changes(given);
    if !evident.is_empty() {
        return describe(evident);
    }
    let (began, seconds) = (Instant::now(), (SHARE_OF_LIMIT * limit).max(LEAST_SECONDS).min(limit - elapsed));
    if seconds <= 0.0 {
        return vec![OUT_OF_TIME.to_owned()];
    }
    // A user's model is also tightened as it is rescaled, by the very rows that are to stretch.
    let rescaled = if P::HAS_USERS_MODELS { None } else { P::rescaled(given) };
    let Some(elastic) = P::elastic(rescaled.as_ref().map_or(given, |rescaled| &rescaled.instance)) else {
        return Vec::new();
    };
    let (attempts, mut excuse) = (elastic.attempts(), UNRESOLVED);
    for (count, stretches) in (1..).zip(&attempts) {
        let left = seconds - began.elapsed().as_secs_f64();
        match stretch(&elastic.model, stretches, solver, if count == attempts.len() { left } else { left / 2.0 }) {
            Ok(Stretched::Found { values, is_least }) => {
                let mut plan = (elastic.decode)(&values);
                rescaled.iter().for_each(|rescaled| (rescaled.convert)(&mut plan, -1));
                if P::check(given, &plan).violations.iter().all(|broken| elastic.rules.contains(&broken.rule)) {
                    return conclude((elastic.changes)(given, &plan), is_least);
                }
            }
            Ok(Stretched::OutOfTime) => excuse = OUT_OF_TIME,
            // The instance is infeasible whatever becomes of its diagnosis.
            Ok(Stretched::Impossible) | Err(_) => {}
        }
    }
    vec![excuse.to_owned()]
}

fn conclude(changes: Vec<Change>, is_least: bool) -> Vec<String> {
    if changes.is_empty() {
        return vec![ROUNDING.to_owned()];
    }
    let mut lines = describe(changes);
    lines.push(if is_least { LEAST } else { UNPROVEN }.to_owned());
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_is_called_least_only_when_that_is_proven() {
        let lines = |is_least| conclude(vec![Change::raise("the saw".to_owned(), 2.0)], is_least);
        assert_eq!(lines(true), ["to mend: raise the saw by 2", LEAST]);
        assert_eq!(lines(false), ["to mend: raise the saw by 2", UNPROVEN]);
    }
}
