//! `run --shard` and `merge`.

use crate::support::{Record, Scratch};
use std::collections::HashSet;

/// Four families of three runs.
pub const EXPERIMENT: &str = "
problem: flexibility
generator: {items: 2, customers: 2, periods: 3}
factors: {base: 1..4, flexibility: [dedicated, 50, total]}
limits: {gap: 0}
tables: [{id: cost, rows: [flexibility], metric: objective}]
";

/// Everything but the clocks and the memory.
pub fn results(scratch: &Scratch, folder: &str) -> Vec<Record> {
    let mut runs = scratch.csv(&format!("{folder}/runs.csv"));
    let varies =
        |column: &str| ["seconds", "started", "memory", "speedup", "starved"].iter().any(|word| column.contains(word));
    runs.iter_mut().for_each(|run| run.retain(|column, _| !varies(column)));
    runs
}

fn with_shards() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("small.yaml", EXPERIMENT);
    for shard in 1..=3 {
        scratch.run(&format!("run small.yaml --shard {shard}/3 --out part{shard} --jobs 1"), 0);
    }
    scratch
}

#[test]
fn three_merged_shards_equal_one_run() {
    let scratch = with_shards();
    let mut bases = HashSet::new();
    for runs in ["part1", "part2", "part3"].map(|part| results(&scratch, part)) {
        let own: HashSet<String> = runs.iter().map(|run| run["base"].clone()).collect();
        assert!(!own.is_empty() && runs.len() == 3 * own.len(), "a shard holds whole families");
        assert!(own.into_iter().all(|base| bases.insert(base)), "no family is in two shards");
    }
    scratch.run("run small.yaml --out whole --jobs 1", 0);
    scratch.run("merge part3 part1 --out merged", 0).says(&["not run yet"]);
    scratch.run("merge part2 --out merged", 0).says(&["12 runs: 12 optimal"]);
    assert_eq!(results(&scratch, "merged"), results(&scratch, "whole"));
    assert_eq!(scratch.read("merged/tables/cost.csv"), scratch.read("whole/tables/cost.csv"));
    scratch.run("merge part1 merged part1 --out merged", 0).says(&["copied 0 runs"]);
    scratch.run("run small.yaml --out merged", 0).says(&["solved 0 runs, reused 12"]);
}

#[test]
fn a_run_whose_plan_was_lost_in_copying_is_left_out() {
    let scratch = with_shards();
    let key = &scratch.csv("part2/runs.csv")[0]["key"];
    scratch.write(&format!("part2/store/plans/{key}.json"), "{");
    scratch.run("merge part1 part2 part3 --out merged", 1).says(&["left out: part2", "11 optimal, 1 not run yet"]);
}

fn with_models() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("files.yaml", "files: [a.lp, b.lp]");
    scratch.write("a.lp", "min\n x + 1\nend");
    scratch.write("b.lp", "min\n x + 2\nend");
    scratch.run("run files.yaml --shard 1/2 --out first", 0);
    scratch
}

#[test]
fn shards_of_other_campaigns_or_other_data_are_refused() {
    let scratch = with_models();
    scratch.run("run files.yaml --shard 2/2 --out hasty --time-limit 9", 0);
    scratch.run("merge first hasty --out merged", 2).says(&["hasty: holds another campaign than first"]);
    scratch.run("merge first --out hasty", 2);
    scratch.write("a.lp", "min\n x + 3\nend");
    scratch.run("run files.yaml --shard 2/2 --out edited", 0);
    scratch.run("merge first edited --out merged", 2).says(&["other data for the instance `a`"]);
    scratch.run("merge first absent --out merged", 2).says(&["absent: holds no run store"]);
    assert!(!scratch.path("merged").exists());
    for shard in ["0/2", "3/2", "2", "a/b"] {
        scratch.run(&format!("run files.yaml --shard {shard}"), 2).says(&["I from 1 to N"]);
    }
    scratch.run("run files.yaml --shard 5/5 --out empty", 0).says(&["solved 0 runs"]);
}

#[test]
fn a_machine_with_another_solver_version_keeps_its_runs() {
    let scratch = with_models();
    scratch.run("run files.yaml --shard 2/2 --out second", 0);
    // Another version gives every job another key.
    let (own, other) = (&scratch.csv("second/runs.csv")[0]["key"], &scratch.csv("first/runs.csv")[0]["key"]);
    for file in ["campaign".to_owned(), format!("runs/{own}")] {
        scratch.edit_unsealed(&format!("second/store/{file}.json"), |_| {});
    }
    let campaign = scratch.read("second/store/campaign.json").replace(own, "b0").replace(other, "a0");
    scratch.write("second/store/campaign.json", &campaign);
    for kind in ["runs", "plans"] {
        let text = scratch.read(&format!("second/store/{kind}/{own}.json")).replace(own, "b0");
        scratch.write(&format!("second/store/{kind}/b0.json"), &text);
    }
    scratch.run("merge first second --out merged", 0).says(&["2 runs: 2 optimal"]);
}
