//! `run`, `generate` and `report`: resuming and sharing.

use crate::support::{Scratch, number};
use std::collections::HashSet;

const SMALL: &str = "problem: flexibility\ngenerator: {items: 2, periods: 2, customers: 2}\nfactors: {base: 1..2, flexibility: [dedicated, total]}\ntables:\n\
    - {id: all, columns: [flexibility], metric: objective}\n- {id: fixed, where: {flexibility: dedicated}, metric: objective}\n";

fn with_experiment(text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("test.yaml", text);
    scratch
}

#[test]
fn a_table_solves_only_its_runs_and_a_repeat_solves_none() {
    let scratch = with_experiment(SMALL);
    scratch.run("run test.yaml --out out --table fixed", 0).says(&["solved 2 runs, reused 0", "2/2 runs"]);
    scratch.run("run test.yaml --out out --table fixed", 0).says(&["solved 0 runs, reused 2"]);
    scratch.run("run test.yaml --out out", 0).says(&["solved 2 runs, reused 2", "4 runs: 4 optimal"]);
    scratch.run("run test.yaml --out out --table fixed", 0);
    let runs = scratch.csv("out/runs.csv");
    assert_eq!(runs.len(), 4, "one table's rerun keeps the others' rows");
    assert!(
        ["solver_version", "lotlab_version", "seed", "machine", "time_limit", "cpu_seconds", "base"]
            .iter()
            .all(|column| !runs[0][*column].is_empty())
    );
    scratch.run("run test.yaml --out out --table fixd", 2).says(&["did you mean `fixed`"]);
}

#[test]
fn report_rebuilds_the_same_files_and_a_damaged_record_is_solved_again() {
    let scratch = with_experiment(SMALL);
    scratch.run("run test.yaml --out out", 0);
    let before = (scratch.read("out/runs.csv"), scratch.read("out/tables/all.csv"));
    std::fs::remove_dir_all(scratch.path("out/tables")).unwrap();
    scratch.run("report out", 0);
    assert_eq!((scratch.read("out/runs.csv"), scratch.read("out/tables/all.csv")), before);

    scratch.write(&format!("out/store/runs/{}.json", scratch.csv("out/runs.csv")[0]["key"]), "{\"version\": 1, \"ke");
    scratch.run("report out", 0).says(&["1 not run"]);
    scratch.run("run test.yaml --out out", 0).says(&["solved 1 runs, reused 3"]);
    scratch.run("report .", 2).says(&["holds no run store"]);
}

#[test]
fn generate_writes_1000_distinct_instances_whatever_the_job_count() {
    let scratch = Scratch::new();
    scratch.run("generate flexibility --out one --jobs 1", 0);
    scratch.run("generate flexibility --out three --jobs 3", 0);
    let mut texts = HashSet::new();
    for file in std::fs::read_dir(scratch.path("one")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let text = scratch.read(&format!("one/{name}"));
        assert!(text == scratch.read(&format!("three/{name}")) && texts.insert(text));
    }
    assert_eq!(texts.len(), 1000);
}

#[test]
fn more_links_never_cost_more_and_fewer_never_have_a_lower_bound() {
    let scratch = with_experiment(
        "problem: flexibility\ngenerator: {items: 4, capacity: 90, base: 2}\nfactors: {flexibility: [dedicated, 20, 40, 60, total]}\nlimits: {time: 0.3}\n",
    );
    scratch.run("run test.yaml --out out", 0);
    for pair in scratch.csv("out/runs.csv").windows(2) {
        assert!(
            number(&pair[1], "objective") <= number(&pair[0], "objective")
                && number(&pair[1], "bound") <= number(&pair[0], "bound")
        );
        assert_eq!(pair[1]["verified"], "true");
    }
}

#[test]
fn every_column_that_a_run_has_may_be_a_metric() {
    let scratch = Scratch::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let name = format!("examples/{}", file.unwrap().file_name().to_str().unwrap());
        scratch.copy(&name, &name);
    }
    let experiment = "files: examples/*.yaml\nlimits: {time: 1}\nbest_known: {other: 1}\n";
    scratch.write("test.yaml", experiment);
    scratch.run("run test.yaml --out out", 0);
    let columns: Vec<String> = scratch.csv("out/runs.csv").remove(0).into_keys().collect();
    // A problem's own columns are listed in its `FIGURES`.
    scratch.write("test.yaml", &format!("{experiment}tables: [{{id: all, metrics: [{}]}}]", columns.join(", ")));
    scratch.run("run test.yaml --out out", 0).says(&["solved 0 runs"]);
}
