//! `diff`

use crate::support::{Ran, Scratch};

const BASELINE: &str = "\
instance,method,solver,status,objective,bound,gap,gap_limit,seconds,sense,solver_version,method_revision,instance_hash
solved,default,highs,optimal,100,100,0,0,2,minimise,1.0,1,a
loose,default,highs,optimal,100,99.5,0.005,0.02,2,minimise,1.0,1,b
open,default,highs,feasible,100,90,0.1,0,2,minimise,1.0,1,c
open,greedy,highs,feasible,120,,,0,2,minimise,1.0,1,c
open,relaxation,highs,no_solution,,80,,0,2,minimise,1.0,1,c
profit,default,highs,feasible,100,110,0.1,0,2,maximise,1.0,1,d
empty,default,highs,infeasible,,,,0,2,minimise,1.0,1,e
";

#[track_caller]
fn diff(was: &str, now: &str, options: &str, code: i32) -> Ran {
    assert!(BASELINE.contains(was), "{was}");
    let scratch = Scratch::new();
    scratch.write("old/runs.csv", BASELINE);
    scratch.write("new/runs.csv", &BASELINE.replace(was, now));
    scratch.run(&format!("diff old new {options}"), code)
}

#[track_caller]
fn assert_fails(was: &str, now: &str, regression: &str) {
    diff(was, now, "", 1).says(&[&format!("REGRESSION {regression}")]);
}

#[test]
fn a_changed_optimum_fails_in_either_direction() {
    assert_fails("optimal,100,100", "optimal,100.01,100.01", "changed optimum: solved");
    assert_fails("optimal,100,100", "optimal,99.99,99.99", "changed optimum: solved");
    assert_fails("optimal,100,100,0", "infeasible,,,", "changed optimum: solved");
    assert_fails("infeasible,,,", "optimal,5,5,0", "changed optimum: empty");
    assert_fails("infeasible", "unbounded", "changed optimum: empty");
}

#[test]
fn an_optimum_may_move_by_rounding_and_within_the_asked_gap() {
    diff("optimal,100,100", "optimal,100.00001,100.00001", "", 0);
    diff("optimal,100,99.5,0.005", "optimal,101,99.1,0.0188", "", 0);
}

#[test]
fn a_bound_beyond_any_known_plan_fails() {
    assert_fails("feasible,100,90,0.1", "feasible,105,101,0.04", "bound beyond a known plan: open");
    assert_fails("no_solution,,80", "no_solution,,101", "bound beyond a known plan: open (, relaxation");
    assert_fails("feasible,120", "feasible,85", "bound beyond a known plan: open (, greedy");
    assert_fails("feasible,100,110,0.1", "feasible,95,99,0.04", "bound beyond a known plan: profit");
    assert_fails("feasible,100,110,0.1", "infeasible,,,", "bound beyond a known plan: profit");
}

#[test]
fn a_worse_status_fails_and_a_better_one_is_noted() {
    assert_fails("optimal,100,100,0", "feasible,100,99.9,0.001", "worse status: solved");
    assert_fails("feasible,120", "no_solution,", "worse status: open");
    assert_fails("no_solution", "failed", "worse status: open");
    assert_fails("infeasible", "no_solution", "worse status: empty");
    diff("feasible,100,90,0.1", "optimal,95,95,0", "", 0).says(&["better status, feasible to optimal"]);
}

#[test]
fn a_gap_fails_beyond_the_stated_tolerance() {
    assert_fails("100,90,0.1", "100,89,0.11", "worse gap: open");
    assert_fails("100,90,0.1", "100,,", "worse gap: open");
    assert_fails("feasible,120", "feasible,122", "worse plan: open");
    assert_fails("no_solution,,80", "no_solution,,78", "weaker bound: open");
    diff("100,90,0.1", "100,89.6,0.104", "", 0);
    diff("100,90,0.1", "100,89,0.11", "--gap-tolerance 0.01", 0);
}

#[test]
fn a_better_bound_hides_no_worse_plan_nor_a_better_plan_a_weaker_bound() {
    assert_fails("100,90,0.1", "108,97.5,0.0972", "worse plan: open (, default on highs): was 100 and is 108");
    assert_fails("100,110,0.1", "92,101,0.0978", "worse plan: profit");
    assert_fails("100,90,0.1", "92,83,0.0978", "weaker bound: open");
    assert_fails("100,110,0.1", "108,118,0.0926", "weaker bound: profit");
    diff("100,90,0.1", "100.4,97.5,0.0289", "", 0);
}

#[test]
fn a_missing_run_fails_and_an_added_one_is_noted() {
    let last = BASELINE.lines().last().unwrap();
    assert_fails(last, "", "missing run: empty");
    diff(last, &format!("{last}\n{}", last.replace("highs", "cbc")), "", 0).says(&["not in the baseline (1 of"]);
}

#[test]
fn a_changed_instance_fails_but_a_new_revision_or_solver_version_does_not() {
    diff(",1,a", ",1,f", "", 1).says(&["REGRESSION changed instance: solved", "1 regression"]);
    diff(",1.0,1,", ",1.1,2,", "", 0).says(&["solver_version changed from 1.0 to 1.1", "method_revision changed"]);
}

#[test]
fn time_is_reported_and_fails_only_on_request() {
    diff(",2,m", ",8,m", "", 0).says(&["14.0 s before, 56.0 s now", "ratio 3.00"]);
    diff(",2,m", ",8,m", "--max-slowdown 3.5", 0);
    diff(",2,m", ",8,m", "--max-slowdown 2.5", 1).says(&["REGRESSION slower: solved"]);
}

#[test]
fn a_rerun_passes_from_either_format_and_an_edited_instance_does_not() {
    let scratch = Scratch::new();
    scratch.write("mine.yaml", "name: '-a_b%'\nfiles: '*.*p'");
    scratch.write("=1+1.lp", "max\n x\nst\n 3 x <= 1\nend");
    scratch.write("007.lp", "min\n x\nst\n x <= -1\nend");
    scratch.run("run mine.yaml --out first", 0);
    scratch.run("run mine.yaml --out second", 0);
    for format in ["csv", "parquet"] {
        std::fs::create_dir(scratch.path(format)).unwrap();
        let name = format!("runs.{format}");
        std::fs::copy(scratch.path("first").join(&name), scratch.path(format).join(&name)).unwrap();
        scratch.run(&format!("diff {format} second"), 0).says(&["baseline: 2 runs", "no regressions"]);
    }
    scratch.run("diff parquet csv/runs.csv", 0);
    scratch.write("=1+1.lp", "max\n x\nst\n 4 x <= 1\nend");
    scratch.run("run mine.yaml --out second", 0);
    scratch.run("diff csv second", 1).says(&["changed instance: =1+1 (-a_b%, default on highs)"]);
}

#[test]
fn what_cannot_be_compared_exits_2() {
    diff("120", "1;20", "", 2).says(&["runs.csv, line 5, objective"]);
    diff("infeasible", "infeasable", "", 2).says(&["line 8, status", "did you mean"]);
    diff("greedy", "default", "", 2).says(&["line 5", "appears twice"]);
    diff("instance_hash", "hash", "", 2).says(&["no column `instance_hash`"]);
    let scratch = Scratch::new();
    scratch.write("bare/runs.csv", BASELINE.lines().next().unwrap());
    scratch.write("damaged/runs.parquet", "PAR1");
    scratch.run("diff bare bare", 2).says(&["holds no runs"]);
    scratch.run("diff damaged bare", 2).says(&["cannot be read"]);
    scratch.run("diff absent bare", 2).says(&["holds no runs.csv or runs.parquet"]);
}

#[test]
fn a_subset_misses_no_run_but_is_held_to_the_rest_and_json_says_the_same() {
    let last = BASELINE.lines().last().unwrap();
    diff(last, "", "--subset", 0).says(&["only in the baseline (1 of"]);
    diff("highs", "cbc", "--subset", 2).says(&["nothing can be compared"]);
    let result = diff("feasible,120", "feasible,130", "--subset --json", 1).json();
    let regression = &result["regressions"][0];
    assert!(result["passed"] == false && result["compared"] == 7);
    assert!(regression["kind"] == "worse plan" && regression["instance"] == "open" && regression["method"] == "greedy");
}
