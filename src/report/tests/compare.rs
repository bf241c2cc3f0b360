use super::support::{Lab, Outcome, assert_near, by_base, feasible, optimal, without_plan};
use crate::experiment::Job;
use crate::runner::Status;

const DESIGN: &str = "methods: [default, printed]\nlimits: {time: 10}\nreplicate: base\n";

/// `printed` crashes at once on base 5, and stops at the limit on base 6.
fn race(job: &Job) -> Option<Outcome> {
    let solved = |seconds| Outcome { seconds, ..optimal(100.0) };
    let stopped = Outcome { seconds: 10.4, ..feasible(100.0, 88.0) };
    Some(match job.method.as_str() {
        "default" => solved(by_base(job, &[0.5, 1.0, 2.0, 4.0, 8.0, 3.0])),
        _ => by_base(job, &[solved(1.0), solved(3.0), solved(1.5), solved(9.0), without_plan(Status::Failed), stopped]),
    })
}

#[test]
fn standings_match_scipy_with_unsolved_runs_at_the_limit() {
    let lab = Lab::new(&format!("{DESIGN}factors: {{base: 1..6}}"), race).amend(|job, record| {
        record.metrics.insert("nodes".to_owned(), by_base(job, &[0.0, 0.0, 300.0, 300.0, 9e9, 9e9]));
    });
    lab.report(|report| {
        let [first, second] = &report.comparisons[0].0.parts[0].standings[..] else { panic!("two contenders") };
        assert_eq!((first.solved, second.solved, second.failed), (6, 4, 1));
        // gmean(seconds + 1) - 1, and wilcoxon(log(second + 1), log(first + 1)), in scipy 1.17.1
        assert_near(first.seconds, 2.4270399652625287);
        assert_near(second.seconds, 4.378186947068896);
        assert_near(second.time_p, 0.0625);
        assert_near(second.mean_seconds, 25.4 / 6.0);
        assert_near(first.nodes, 100.0);
        assert_near(second.mean_gap, 0.12 / 5.0);
        assert_near(second.max_gap, 0.12);
        assert_near(second.gap_p, 0.5);
    });
}

#[test]
fn a_profile_counts_the_cases_solved_within_each_ratio() {
    Lab::new(&format!("{DESIGN}factors: {{base: 1..6}}"), race).report(|report| {
        let comparison = &report.comparisons[0].0;
        assert_eq!(comparison.profile(0), [(1.0, 5.0 / 6.0), (2.0 / 1.5, 1.0)]);
        assert_eq!(comparison.profile(1), [(1.0, 1.0 / 6.0), (2.0, 2.0 / 6.0), (2.25, 3.0 / 6.0), (3.0, 4.0 / 6.0)]);
    });
}

#[test]
fn instances_of_one_base_count_as_one_draw_in_the_test() {
    Lab::new(&format!("{DESIGN}factors: {{base: 1..6, periods: 2..5}}"), race).report(|report| {
        let whole = &report.comparisons[0].0.parts[0];
        assert_eq!((whole.cases, whole.draws), (24, 6));
        assert_near(whole.standings[1].time_p, 0.0625);
    });
}

#[test]
fn a_case_waits_for_all_contenders_and_a_run_that_studies_share_counts_once() {
    let yaml = format!("{DESIGN}studies: [{{name: a, factors: {{base: 1..3}}}}, {{name: b, factors: {{base: 3..4}}}}]");
    let lab = Lab::new(&yaml, |job| race(job).filter(|_| job.method == "default" || job.instance != "a_base-1"));
    lab.report(|report| {
        let comparison = &report.comparisons[0].0;
        assert_eq!(comparison.unfinished, 1);
        assert_eq!(comparison.parts.iter().map(|part| part.cases).collect::<Vec<_>>(), [3, 2, 2]);
    });
}

#[cfg(feature = "cbc")]
#[test]
fn solvers_are_compared_with_the_method_held_and_methods_with_the_solver_held() {
    let lab = Lab::new(&format!("{DESIGN}solvers: [highs, cbc]\nfactors: {{base: 1..2}}"), race);
    let found = lab
        .report(|report| report.comparisons.iter().map(|(one, _)| (one.column, one.cases.len())).collect::<Vec<_>>());
    assert_eq!(found, [("solver", 4), ("method", 2), ("method", 2)]);
}

#[test]
fn the_conclusion_speaks_of_gaps_where_little_was_solved_and_admits_to_too_few_draws() {
    let heuristics = |job: &Job| Some(feasible(100.0, if job.method == "default" { 99.0 } else { 90.0 }));
    for (bases, evidence) in [(6, "a significant difference"), (5, "too few draws to tell")] {
        Lab::new(&format!("{DESIGN}factors: {{base: 1..{bases}}}"), heuristics).shows(&[&format!(
            "Of {bases} cases, default solved 0. printed solved 0 and left a mean gap of 10.00% against 1.00%: {evidence}."
        )]);
    }
}

#[test]
fn heuristics_without_bounds_are_told_apart_by_their_plans() {
    let cost = |job: &Job| if job.method == "default" { 100.0 } else { by_base(job, &[110.0, 80.0]) };
    let lab = Lab::new(&format!("{DESIGN}factors: {{base: 1..2}}"), |job| {
        Some(Outcome { bound: None, ..feasible(cost(job), 0.0) })
    });
    lab.shows(&["Of 2 cases, default solved 0. printed solved 0; its plans are on average 5.00% from the best found \
                 against 12.50%, after 1.000 s against 1.000 s."]);
    lab.report(|report| {
        let standings = &report.comparisons[0].0.parts[0].standings;
        assert_near(standings[0].mean_excess, 0.125);
        assert_near(standings[1].mean_excess, 0.05);
        assert_eq!((standings[1].time_ratio, standings[1].time_p), (None, None));
    });
}
