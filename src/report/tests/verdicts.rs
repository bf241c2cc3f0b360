use super::support::{Lab, Outcome, assert_near, by_base, campaign, feasible, level, optimal, without_plan};
use crate::experiment::{CellSpread, Job};
use crate::report::sections::answer;
use crate::report::table::Agreement::{self, Agrees, Better, Differs, Erratum};
use crate::runner::Status;

const FIVE_DRAWS: &str = "factors: {base: 1..5}\nreplicate: base\n";
const GIVEN: &str = "instances: {one: {problem: lotsizing, model: single_item, periods: 1, demand: [7], setup_cost: 1, \
                     holding_cost: 1}}\n";
/// Student's quantiles for 99%, with 4 and 9 degrees of freedom.
const T4: f64 = 4.604094871;
const T9: f64 = 3.249835542;

/// A mean of 100 and a variance of 2.5.
fn cost(job: &Job) -> Option<Outcome> {
    Some(optimal(by_base(job, &[98.0, 99.0, 100.0, 101.0, 102.0])))
}

/// A table of one cell, under these keys, with this published value and what follows it.
fn one_cell(design: &str, keys: &str, published: &str, outcome: impl Fn(&Job) -> Option<Outcome>) -> Lab {
    let table =
        format!("{{id: t, metric: objective, {keys} published: {{source: S, columns: objective, rows: {published}}}}}");
    // A study of its own keeps the generator's settings from a given instance.
    let design = if design == GIVEN {
        format!("studies:\n- {{name: s, {}}}\n- {{name: g, skip: true}}\n", design.trim())
    } else {
        design.into()
    };
    Lab::new(&format!("{design}tables:\n- {table}"), outcome)
}

fn verdicts(lab: &Lab) -> Vec<Option<Agreement>> {
    lab.report(|report| report.tables.last().unwrap().cells().map(|(.., cell)| cell.agreement()).collect())
}

fn verdict(lab: &Lab) -> Option<Agreement> {
    verdicts(lab)[0]
}

/// Of the last cell.
fn allowance(lab: &Lab) -> f64 {
    lab.report(|report| report.tables[0].cells().last().unwrap().2.verdict.unwrap().allowance)
}

#[test]
fn the_allowance_is_students_interval_for_both_sides_plus_the_rounding() {
    let lab = |published| one_cell(FIVE_DRAWS, "", published, cost);
    assert_near(allowance(&lab("[[100.00]]")), T4 * (2.5_f64 * (0.2 + 0.2)).sqrt() + 0.005);
    assert_near(allowance(&lab("[[100]], draws: 20")), T4 * (2.5_f64 * (0.2 + 0.05)).sqrt() + 0.5);
    // Six replications with a variance of 2, pooled with ours.
    let pooled = (4.0 * 2.5 + 5.0 * 2.0) / 9.0_f64;
    assert_near(allowance(&lab("[[[98, 99, 100, 100, 101, 102]]]")), T9 * (pooled * (0.2 + 1.0 / 6.0)).sqrt() + 0.5);
    assert_eq!([verdict(&lab("[[104.60]]")), verdict(&lab("[[104.62]]"))], [Some(Agrees), Some(Differs)]);
}

#[test]
fn what_the_draws_of_a_seed_share_counts_once_for_each_side() {
    let with_spread = |design: &str, between_seeds: f64, between_draws: f64| {
        let mut lab = one_cell(design, "", "[[100.00]], draws: 5", |_| Some(optimal(100.0)));
        let spread = CellSpread { seeds: 10, draws: 4, between_seeds, between_draws: Some(between_draws) };
        lab.campaign.tables[0].published.as_mut().unwrap().spread.insert("[] objective".to_owned(), spread);
        allowance(&lab)
    };
    // Of a variance of 25 between seeds, four draws with a variance of 36 explain 9.
    assert_near(with_spread(FIVE_DRAWS, 5.0, 6.0), T9 * (2.0 * 16.0_f64).sqrt() + 0.005);
    assert_near(with_spread(FIVE_DRAWS, 2.0, 6.0), 0.005);
    // A single draw borrows the variance between draws, which has 30 degrees of freedom.
    assert_near(with_spread("", 2.0, 6.0), 2.749995654 * (36.0_f64 * 1.2).sqrt() + 0.005);
}

#[test]
fn two_draws_do_not_excuse_everything_and_one_excuses_only_rounding() {
    assert_near(allowance(&one_cell("factors: {base: 1..2}\n", "", "[[1.0]]", cost)), 6.0 * 0.5_f64.sqrt() + 0.05);
    let alone = one_cell("", "", "[[1.5e-2]]", |_| Some(optimal(0.0154)));
    assert_near(allowance(&alone), 0.0005);
    assert_eq!(verdict(&alone), Some(Agrees));
}

#[test]
fn a_given_instance_is_held_to_the_published_digits_whatever_its_gap() {
    let lab = |published| one_cell(GIVEN, "", published, |_| Some(feasible(100.4, 50.0)));
    assert_eq!([verdict(&lab("[[100]]")), verdict(&lab("[[100.0]]"))], [Some(Agrees), Some(Differs)]);
}

#[test]
fn totals_and_order_statistics_have_their_own_allowances() {
    let margin =
        |aggregate: &str| allowance(&one_cell(FIVE_DRAWS, &format!("aggregate: {aggregate},"), "[[5]]", cost)) - 0.5;
    assert_near(margin("sum"), 5.0 * T4);
    assert_near(margin("count"), 0.0);
    assert_near(margin("median"), T4 * std::f64::consts::FRAC_PI_2.sqrt());
    assert_near(margin("max"), T4 * 5.0_f64.sqrt());
}

#[test]
fn a_mean_row_is_no_surer_for_averaging_cells_that_share_their_draws() {
    let design = "factors: {base: 1..5, capacity: [90, 110]}\nreplicate: base\n";
    let lab = one_cell(design, "rows: capacity, mean_over: capacity,", "[[mean, 100]]", cost);
    assert_near(allowance(&lab), T4 + 0.5);
    let over_draws = one_cell(FIVE_DRAWS, "rows: base, mean_over: base,", "[[mean, 100]]", cost);
    assert_near(allowance(&over_draws), T4 + 0.5);
}

#[test]
fn a_ratio_is_redrawn_together_with_its_baseline() {
    let yaml = "factors: {base: 1..5, capacity: [90, 110]}\ntables:\n- {id: t, columns: capacity, metric: objective, \
                baseline: 90, published: {source: S, columns: [90, 110], rows: [[100, 51.00]]}}";
    let halved =
        |job: &Job| Some(optimal(cost(job)?.objective? / if level(job, "capacity") == 90.0 { 1.0 } else { 2.0 }));
    let lab = Lab::new(yaml, halved);
    assert_eq!(verdicts(&lab), [Some(Agrees), Some(Differs)]);
    assert_near(allowance(&lab), 0.005);
    assert_eq!(verdicts(&Lab::new(yaml, |job| halved(job).filter(|_| level(job, "capacity") > 90.0))), [None, None]);
}

#[test]
fn better_needs_a_declared_side_and_every_run() {
    let judge = |keys, published| verdict(&one_cell(FIVE_DRAWS, keys, published, cost)).unwrap();
    assert_eq!([judge("better: less,", "[[200]]"), judge("better: more,", "[[50]]")], [Better; 2]);
    assert_eq!([judge("", "[[200]]"), judge("better: less,", "[[50]]")], [Differs; 2]);
    assert_eq!(judge("better: less,", "[[102]]"), Agrees);
    for status in [Status::Failed, Status::NoSolution] {
        let outcome = |job: &Job| if level(job, "base") == 5.0 { Some(without_plan(status)) } else { cost(job) };
        assert_eq!(verdict(&one_cell(FIVE_DRAWS, "better: less,", "[[200]]", outcome)), Some(Differs));
    }
}

#[test]
fn a_time_is_not_better_where_it_left_a_worse_gap() {
    let yaml = "
factors: {base: 1..5, capacity: [90, 110]}
tables:
- {id: gaps, rows: capacity, metric: gap, better: less, published: {source: S, columns: gap, rows: [[90, 0.1], [110, 0.9]]}}
- id: times
  rows: capacity
  metric: seconds
  better: less
  unless_worse_in: gaps
  published: {source: S, columns: seconds, rows: [[90, 60], [110, 60]]}";
    let mut lab = Lab::new(yaml, |_| Some(feasible(100.0, 50.0)));
    lab.campaign.tables.remove(0);
    assert_eq!(verdicts(&lab), [Some(Differs), Some(Better)]);
}

#[test]
fn an_erratum_explains_only_the_cells_that_it_names() {
    let published = "[[80, 100], [90, 200], [110, 200]], errata: [{rows: [80, [90]], reason: Doubled.}]";
    let lab = one_cell("factors: {base: 1..5, capacity: [80, 90, 110]}\n", "rows: capacity,", published, cost);
    assert_eq!(verdicts(&lab), [Some(Agrees), Some(Erratum), Some(Differs)]);
    assert_eq!(
        lab.report(|report| answer::findings(&report.tables[0])[1].details.clone()),
        ["Doubled. Cells: [90] objective."]
    );
}

#[test]
fn slips_in_the_keys_of_verdicts_are_refused() {
    for (keys, errata, said) in [
        ("", "{rows: [[95]], reason: R}", "is no published row"),
        ("", "{columns: objectiv, reason: R}", "did you mean `objective`"),
        ("", "{rows: [[90]]}", "reason"),
        ("better: lower,", "[]", "unknown value `lower`"),
        ("unless_worse_in: plain,", "[]", "has no verdicts on this table's cells"),
    ] {
        let published = format!("{{source: S, columns: objective, rows: [[90, 1]], errata: {errata}}}");
        let tables = format!(
            "- {{id: plain, metric: gap}}\n- {{id: t, rows: capacity, metric: objective, {keys} published: {published}}}"
        );
        let error = campaign(&format!("tables:\n{tables}")).unwrap_err().to_string();
        assert!(error.contains(said), "{error}");
    }
}

#[test]
fn a_cell_that_ran_has_a_verdict_even_without_a_value_and_the_rest_are_counted() {
    let published = "[[80, 100], [90, 100], [100, 100], [110, 100]]";
    let lab = one_cell("factors: {base: 1..5, capacity: [80, 90, 100]}\n", "rows: capacity,", published, |job| {
        match level(job, "capacity") {
            80.0 => cost(job),
            90.0 => Some(without_plan(Status::Failed)),
            _ => None,
        }
    });
    assert_eq!(verdicts(&lab), [Some(Agrees), Some(Differs), None]);
    lab.report(|report| {
        let said = answer::describe_counts(answer::total(report)).unwrap();
        assert_eq!(said, "Of 4 published cells, 1 agrees, 1 differs and 2 were not run.");
        assert_eq!(answer::headline(report), None);
    });
}
