use super::support::{Lab, Outcome, by_base, feasible, level, optimal, without_plan};
use crate::experiment::Job;
use crate::runner::Status;

const GRID: &str = "factors: {base: 1..3, capacity: [90, 110]}\n";

fn grid(table: &str, outcome: impl Fn(&Job) -> Option<Outcome>) -> Lab {
    Lab::new(&format!("{GRID}tables:\n- {{id: t, {table}}}"), outcome)
}

/// 10, 20 and 90 at capacity 90, and half of that at 110.
fn cost(job: &Job) -> Option<Outcome> {
    Some(optimal(by_base(job, &[10.0, 20.0, 90.0]) / if level(job, "capacity") == 90.0 { 1.0 } else { 2.0 }))
}

#[test]
fn each_aggregate_gives_its_figure() {
    for (aggregate, value) in [
        ("mean", "40.00"),
        ("geometric_mean", "26.21"),
        ("sum", "120.00"),
        ("min", "10.00"),
        ("max", "90.00"),
        ("median", "20.00"),
        ("standard_deviation", "43.59"),
        ("solved", "3"),
        ("count, percent: true", "3"),
    ] {
        grid(&format!("rows: capacity, metric: objective, aggregate: {aggregate}"), cost)
            .shows(&[&format!("90 {value} [3]")]);
    }
}

#[test]
fn a_share_divides_sums_and_not_runs() {
    let table = "rows: capacity, metric: seconds, aggregate: share, of: objective, percent: true, range: true";
    grid(table, cost).shows(&["90 2.50 <1.11..10.00> [3]"]);
}

#[test]
fn every_cell_counts_its_failed_and_unfinished_runs() {
    let lab = grid("rows: capacity, mean_over: capacity, metrics: [objective, seconds]", |job| {
        match (level(job, "capacity"), level(job, "base")) {
            (90.0, 1.0) => Some(Outcome { status: Status::Failed, seconds: 0.0, ..optimal(1.0) }),
            (90.0, 2.0) => None,
            (110.0, 3.0) => Some(without_plan(Status::NoSolution)),
            _ => cost(job),
        }
    });
    lab.shows(&[
        "90 90.00 [1 of 3, 1 failed, 1 not run] 1.00 [1 of 3, 1 failed, 1 not run]",
        "110 7.50 [2 of 3] 0.83 [3]",
        "mean 48.75 [3 of 6, 1 failed, 1 not run] 0.92 [4 of 6, 1 failed, 1 not run]",
    ]);
    assert!(lab.lines().last().unwrap().contains("unfinished: 1 of 6"));
}

#[test]
fn a_mean_row_has_no_value_while_one_of_its_cells_has_none() {
    let lab = grid("rows: capacity, mean_over: capacity, metric: objective", |job| {
        cost(job).filter(|_| level(job, "capacity") == 90.0)
    });
    lab.shows(&["110 - [0 of 3, 3 not run]", "mean - [3 of 6, 3 not run]"]);
}

#[test]
fn a_baseline_is_taken_over_the_instances_that_have_both() {
    let lab = grid("columns: capacity, metric: objective, baseline: 90, range: true", |job| {
        match (level(job, "capacity"), level(job, "base")) {
            (90.0, 3.0) => None,
            (110.0, 1.0) => Some(optimal(8.0)),
            _ => cost(job),
        }
    });
    lab.shows(&["100.00 <100.00..100.00> [2 of 3, 1 not run] 60.00 <50.00..80.00> [2 of 3]"]);
}

#[test]
fn runs_pair_across_studies_whatever_their_names_and_the_order_of_their_factors() {
    let yaml = "
studies:
- {name: base-1, labels: {load: tight}, generator: {capacity: 90}, factors: {base: 1..3, periods: [2, 3]}}
- {name: other, labels: {load: loose}, generator: {capacity: 110}, factors: {periods: [3, 2], base: [3, 2, 1]}}
tables:
- {id: t, columns: load, metric: objective, baseline: tight, range: true}";
    Lab::new(yaml, cost).shows(&["100.00 <100.00..100.00> [6] 50.00 <50.00..50.00> [6]"]);
}

#[test]
fn what_a_generator_found_does_not_keep_runs_apart() {
    let mut lab = grid("columns: capacity, metric: objective, baseline: 90", cost);
    for (draws, job) in lab.campaign.jobs.iter_mut().enumerate() {
        job.labels.insert("draws".to_owned(), draws.into());
        job.facts.push("draws".to_owned());
    }
    lab.shows(&["100.00 [3] 50.00 [3]"]);
}

#[test]
fn methods_pair_by_one_option_whatever_their_labels() {
    let yaml = format!("{GRID}tables:\n- {{id: t, columns: capacity, metric: objective, baseline: 90}}");
    let mut lab = Lab::new(&yaml, cost).amend(|job, record| {
        record.task.options.0.insert("effort".to_owned(), job.label("capacity").to_string());
    });
    lab.campaign.tables[0].columns = vec!["option_effort".to_owned()];
    for job in &mut lab.campaign.jobs {
        let effort = job.labels.shift_remove("capacity").unwrap().to_string();
        job.method = format!("search(effort={effort})");
        job.task.options.0.insert("effort".to_owned(), effort);
    }
    lab.shows(&["100.00 [3] 50.00 [3]"]);
}

#[test]
fn methods_that_would_share_a_cell_get_rows_of_their_own() {
    let yaml = format!("{GRID}methods: [default, printed]\ntables:\n- {{id: t, rows: capacity, metric: objective}}");
    let lab = Lab::new(&yaml, |job| if job.method == "default" { cost(job) } else { Some(optimal(100.0)) });
    lab.shows(&["method capacity objective", "default 90 40.00 [3]", "default 110 20.00 [3]", "printed 90 100.00 [3]"]);
}

#[cfg(feature = "cbc")]
#[test]
fn solvers_that_would_share_a_cell_get_rows_of_their_own_beside_the_published_value() {
    let table =
        "{id: t, rows: capacity, metric: objective, published: {source: S, columns: objective, rows: [[110, 7]]}}";
    let lab = Lab::new(&format!("{GRID}solvers: [highs, cbc]\ntables:\n- {table}"), cost);
    lab.shows(&["highs 90 40.00 [3]", "highs 110 20.00 (7.00) [3]", "cbc 90 40.00 [3]", "cbc 110 20.00 (7.00) [3]"]);
}

#[test]
fn columns_whose_headings_read_alike_stay_apart() {
    let yaml = "
factors: {base: 1..3}
studies:
- {name: one, labels: {x: a b, y: c}, generator: {capacity: 90}}
- {name: two, labels: {x: a, y: b c}, generator: {capacity: 110}}
tables:
- {id: t, columns: [x, y], metric: objective}";
    Lab::new(yaml, cost).shows(&["40.00 [3] 20.00 [3]"]);
}

#[test]
fn replications_are_shown_whole_and_compared_by_their_mean() {
    let published = "published: {source: S, columns: objective, rows: [[90, [30, 36]], ['110', null], [mean, 31]]}";
    let lab = grid(&format!("rows: capacity, mean_over: capacity, metric: objective, {published}"), cost);
    lab.shows(&["90 40.00 (30.00, 36.00) [3]", "110 20.00 [3]", "mean 30.00 (31.00) [6]"]);
    let differences =
        lab.report(|report| report.tables[0].cells().map(|(.., cell)| cell.difference()).collect::<Vec<_>>());
    assert_eq!(differences, [Some(7.0), None, Some(-1.0)]);
}

#[test]
fn a_published_mean_over_other_levels_is_not_set_beside_ours() {
    let published = "published: {source: S, columns: objective, rows: [[80, 9], [90, 5], [110, 1], [mean, 5]]}";
    let lab = grid(&format!("rows: capacity, mean_over: capacity, metric: objective, {published}"), cost);
    lab.shows(&["110 20.00 (1.00) [3]", "mean 30.00 [6]"]);
}

#[test]
fn a_metric_that_no_run_gave_and_a_misspelt_baseline_are_pointed_out() {
    let text = grid("columns: capacity, metric: setup_cost, baseline: 95", cost).lines().join("\n");
    assert!(
        text.contains("no column is the baseline `95`") && text.contains("no run has the column `setup_cost`"),
        "{text}"
    );
}

#[test]
fn a_filter_on_results_keeps_values_out_and_every_run_counted() {
    let outcome = |job: &Job| Some(by_base(job, &[optimal(10.0), feasible(20.0, 10.0), without_plan(Status::Failed)]));
    for (table, cells) in [
        ("metric: objective, where: {status: optimal, capacity: 90}", "10.00 [1 of 3, 1 failed]"),
        ("metric: objective, where: {status: [optimal, feasible]}", "15.00 [2 of 3, 1 failed]"),
        ("metrics: [{metric: objective, where: {gap: {above: 0.4, below: 0.6}}}]", "20.00 [1 of 3, 1 failed]"),
        ("metric: objective, where: {solved: no}", "20.00 [1 of 3, 1 failed]"),
        ("aggregate: solved", "1 [2 of 3, 1 failed]"),
    ] {
        grid(&format!("rows: capacity, {table}"), outcome).shows(&[&format!("90 {cells}")]);
    }
}

#[test]
fn wide_and_combining_letters_keep_the_terminals_columns_straight() {
    let lines = ["name", "工厂", "e\u{301}"].map(|text| vec![text.to_owned()]);
    assert_eq!(crate::report::align(&lines), "  name\n  工厂\n     e\u{301}\n");
}
