//! Intervals are checked against scipy 1.17.1, by the call in each comment.

use super::support::{Lab, Outcome, assert_near, by_base, campaign, level, optimal, without_plan};
use crate::experiment::Job;
use crate::report::claims::Verdict;
use crate::runner::Status;

const GROUPS: &str = "groups: {tight: {capacity: 90}, loose: {capacity: 110}}";

fn experiment(design: &str, claim: &str) -> String {
    format!("{design}\ntables: [{{id: t, metric: objective}}]\nclaims: [{{id: c, text: It is so., table: t, {claim}}}]")
}

fn cost(job: &Job) -> Option<Outcome> {
    let costs = if level(job, "capacity") == 90.0 { [110.0, 95.0, 130.0, 121.0] } else { [100.0, 90.0, 112.0, 118.0] };
    Some(optimal(by_base(job, &costs)))
}

fn four_bases(claim: &str, outcome: impl Fn(&Job) -> Option<Outcome>) -> Lab {
    Lab::new(&experiment("factors: {base: 1..4, capacity: [90, 110]}", &format!("{GROUPS}, {claim}")), outcome)
}

#[track_caller]
fn assert_interval(lab: &Lab, expected: (f64, f64)) {
    let (low, high) = lab.report(|report| report.claims[0].interval.unwrap());
    assert_near(low, expected.0);
    assert_near(high, expected.1);
}

/// ttest_rel(tight, loose).confidence_interval()
const PAIRED_INTERVAL: (f64, f64) = (-1.6346416689588317, 19.63464166895883);

#[test]
fn a_difference_has_the_paired_t_interval() {
    assert_interval(&four_bases("value: tight - loose, above: 0", cost), PAIRED_INTERVAL);
}

#[test]
fn a_ratio_has_the_jackknife_interval() {
    // t.interval(0.95, 3, ratio, sem(pseudovalues))
    assert_interval(&four_bases("value: tight / loose, above: 1", cost), (0.9830960531111278, 1.1883325183174436));
}

#[test]
fn the_verdict_follows_the_whole_interval() {
    use Verdict::*;
    for (sides, verdict) in [
        ("above: -2", Holds),
        ("above: 0", Undecided),
        ("above: 19", Undecided),
        ("above: 20", Fails),
        ("below: 20", Holds),
        ("below: -2", Fails),
        ("above: -2, below: 20", Holds),
        ("above: -2, below: 10", Undecided),
        ("above: 20, below: 30", Fails),
    ] {
        let lab = four_bases(&format!("value: tight - loose, {sides}"), cost);
        assert_eq!(lab.report(|report| report.claims[0].verdict), verdict, "{sides}");
    }
}

#[test]
fn equal_groups_refute_a_claim_that_one_is_better() {
    let lab = four_bases("value: tight - loose, above: 0", |job| Some(optimal(0.1 * level(job, "base"))));
    assert_eq!(lab.report(|report| report.claims[0].verdict), Verdict::Fails);
}

#[test]
fn more_instances_of_the_same_draws_add_no_confidence_unless_the_report_warns_of_it() {
    let design = "factors: {base: 1..4, periods: 2..6, capacity: [90, 110]}";
    let claim = format!("{GROUPS}, value: tight - loose, above: 0");
    assert_interval(&Lab::new(&experiment(&format!("{design}\nreplicate: base"), &claim), cost), PAIRED_INTERVAL);
    let text = Lab::new(&experiment(design, &claim), cost).lines().join("\n");
    assert!(text.contains("from 20 draws") && text.contains("overstates the evidence"), "{text}");
}

#[test]
fn a_run_without_a_value_takes_its_counterpart_out_and_is_reported() {
    let lab = four_bases("value: tight - loose, above: 0", |job| match (level(job, "base"), level(job, "capacity")) {
        (3.0, 90.0) => Some(without_plan(Status::Failed)),
        (4.0, 110.0) => None,
        _ => cost(job),
    });
    // ttest_rel(tight[:2], loose[:2]).confidence_interval()
    assert_interval(&lab, (-24.265511840436737, 39.26551184043674));
    let remarks = lab.report(|report| report.claims[0].remarks.join("; "));
    assert!(remarks.starts_with("1 of 8 runs not run yet; 1 of 8 runs failed; 2 of 8 runs left out"), "{remarks}");
}

#[test]
fn too_little_evidence_leaves_a_claim_undecided_and_says_why() {
    for (design, why) in [
        ("factors: {base: [1], capacity: [90, 110]}", "one draw gives no interval"),
        ("factors: {base: 1..4, capacity: [90]}", "no runs for `loose`"),
    ] {
        let lab = Lab::new(&experiment(design, &format!("{GROUPS}, value: tight - loose, above: 0")), cost);
        lab.report(|report| {
            assert_eq!(report.claims[0].verdict, Verdict::Undecided);
            assert!(report.claims[0].remarks[0].contains(why), "{:?}", report.claims[0].remarks);
        });
    }
}

#[test]
fn a_claim_is_judged_apart_for_each_method_and_each_named_level() {
    let design = "factors: {base: 1..4, capacity: [90, 110]}\nmethods: [default, printed]";
    let lab = Lab::new(&experiment(design, "each: capacity, groups: {all: {}}, value: all, above: 0"), cost);
    let found =
        lab.report(|report| report.claims.iter().map(|claim| (claim.part.clone(), claim.value)).collect::<Vec<_>>());
    assert_eq!(found.len(), 4);
    assert_eq!(found[3], ("method printed, capacity 110".to_owned(), Some(105.0)));
}

#[test]
fn a_slip_in_a_claim_is_refused_with_its_place() {
    for (claim, expected) in [
        ("groups: {a: {}}, value: a - b, above: 0", "claims[1].value: unknown group `b`"),
        ("groups: {a: {}, b: {}}, value: a, above: 0", "does not use the group `b`"),
        ("groups: {}, value: 1, above: 0", "claims[1].groups: is empty"),
        ("groups: {a: {capacty: 90}}, value: a, above: 0", "did you mean `capacity`"),
        ("groups: {a: {}}, value: a", "says nothing of its value"),
        ("groups: {a: {}}, value: a, above: 2, below: 1", "no value is above 2 and below 1"),
    ] {
        let error = campaign(&experiment("", claim)).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    let median =
        experiment("", "groups: {a: {}}, value: a, above: 0").replace("objective", "objective, aggregate: median");
    assert!(campaign(&median).unwrap_err().to_string().contains("has no confidence interval"));
}
