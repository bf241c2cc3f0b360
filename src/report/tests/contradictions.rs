use super::support::{Lab, Outcome, assert_near, feasible, optimal, without_plan};
use crate::mip::Sense;
use crate::report::contradictions::Conflict::{self, *};
use crate::runner::Status;

fn conflicts(lab: &Lab) -> Vec<Conflict> {
    lab.report(|report| report.contradictions.iter().map(|found| found.conflict).collect())
}

fn maximised(mut lab: Lab) -> Lab {
    lab.campaign.jobs.iter_mut().for_each(|job| job.sense = Sense::Maximise);
    lab
}

fn pair(first: Outcome, second: Outcome) -> Lab {
    Lab::new("methods: [default, printed]", |job| Some(if job.method == "default" { first } else { second }))
}

fn known(value: f64, outcome: Outcome) -> Lab {
    Lab::new(&format!("best_known: {{test: {value}}}"), |_| Some(outcome))
}

#[test]
fn a_bound_beyond_another_runs_plan_is_a_contradiction_in_either_sense() {
    let lab = pair(optimal(100.0), feasible(99.0, 90.0));
    let text = lab.report(|report| report.describe_contradictions().unwrap());
    assert!(
        text.contains("default on highs claims a bound of 100, but printed on highs has a verified plan of 99"),
        "{text}"
    );
    assert_eq!(conflicts(&maximised(pair(optimal(100.0), feasible(101.0, 110.0)))), [BoundBeyondPlan]);
    assert_eq!(conflicts(&maximised(pair(optimal(100.0), feasible(99.0, 110.0)))), []);
}

#[test]
fn tolerances_and_different_instances_are_no_contradiction() {
    assert_eq!(conflicts(&pair(optimal(1e6), optimal(1e6 - 0.5))), []);
    assert_eq!(conflicts(&Lab::new("factors: {base: 1..2}", |job| Some(optimal(job.position.1 as f64)))), []);
}

#[test]
fn a_plan_refutes_infeasible_and_a_bound_refutes_unbounded() {
    assert_eq!(conflicts(&pair(without_plan(Status::Infeasible), optimal(5.0))), [InfeasibleWithPlan]);
    assert_eq!(conflicts(&pair(optimal(5.0), without_plan(Status::Unbounded))), [UnboundedWithBound]);
    assert_eq!(conflicts(&pair(without_plan(Status::Infeasible), without_plan(Status::NoSolution))), []);
}

#[test]
fn infeasible_and_unbounded_contradict_each_other_once() {
    let lab = pair(without_plan(Status::Unbounded), without_plan(Status::Infeasible));
    assert_eq!(conflicts(&lab), [InfeasibleWithUnbounded]);
    let text = lab.report(|report| report.describe_contradictions().unwrap());
    assert!(text.contains("printed on highs calls it infeasible, but default on highs calls it unbounded"), "{text}");
}

#[test]
fn a_bound_beyond_a_best_known_value_is_flagged_unless_rounding_explains_it() {
    assert_eq!(conflicts(&known(12.34, optimal(12.344))), []);
    assert_eq!(conflicts(&known(12.34, optimal(12.346))), [BoundBeyondBestKnown]);
    assert_eq!(conflicts(&known(12.0, optimal(12.1))), [BoundBeyondBestKnown]);
    assert_eq!(conflicts(&maximised(known(12.0, optimal(11.0)))), [BoundBeyondBestKnown]);
    assert_eq!(conflicts(&known(12.0, without_plan(Status::Infeasible))), [InfeasibleWithBestKnown]);
}

#[test]
fn distances_to_a_best_known_value_are_positive_on_the_expected_side() {
    for lab in [known(200.0, feasible(210.0, 180.0)), maximised(known(200.0, feasible(190.0, 220.0)))] {
        let row = lab.report(|report| report.results.entries[0].row.clone());
        assert_near(row.cell("plan_distance").number(), 0.05);
        assert_near(row.cell("bound_distance").number(), 0.1);
    }
    known(200.0, feasible(198.0, 180.0)).shows(&["test default highs 200.00 198.00 -1.000 180.00 10.000 better"]);
}

#[test]
fn a_list_that_matches_no_instance_is_pointed_out() {
    let lab = Lab::new("best_known: {other: 1}", |_| Some(optimal(1.0)));
    lab.shows(&["No instance here has a best-known value: the list has names such as other."]);
}
