//! Files that released versions wrote must go on opening.

use crate::support::{Ran, Scratch, number};
use std::collections::HashSet;
use std::path::Path;

fn copy_folder(scratch: &Scratch, folder: &str, to: &str) {
    for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        let (source, target) = (format!("{folder}/{name}"), format!("{to}/{name}"));
        if entry.path().is_dir() { copy_folder(scratch, &source, &target) } else { scratch.copy(&source, &target) }
    }
}

fn objective(checked: &Ran) -> f64 {
    checked.stdout.split_whitespace().skip_while(|word| *word != "objective").nth(1).unwrap().parse().unwrap()
}

#[test]
fn version_1_instances_and_plans_as_users_keep_them_cost_what_they_did() {
    let scratch = Scratch::new();
    copy_folder(&scratch, "tests/formats/1/files", "old");
    let known = scratch.csv("old/objectives.csv");
    assert_eq!(known.len(), 7);
    for row in &known {
        let checked = scratch.run(&format!("check old/{0}.yaml old/{0}-plan.yaml", row["problem"]), 0);
        assert!((objective(&checked) - number(row, "objective")).abs() < 0.011, "{}", row["problem"]);
    }
}

#[test]
fn a_version_1_store_with_checksums_opens_with_nothing_called_damaged() {
    let scratch = Scratch::new();
    copy_folder(&scratch, "tests/formats/1/sealed", "old");
    assert!(scratch.read("old/store/campaign.json").contains("checksum"));
    scratch.run("report old", 0);
    let runs = scratch.csv("old/runs.csv");
    assert!(runs.len() == 2 && runs.iter().all(|run| run["status"] == "optimal"));
}

#[test]
fn version_1_stores_instances_plans_and_experiments_open_whole() {
    let scratch = Scratch::new();
    copy_folder(&scratch, "tests/formats/1", "old");
    scratch.run("report old", 0);
    let runs = scratch.csv("old/runs.csv");
    assert_eq!(runs.iter().map(|run| &run["problem"]).collect::<HashSet<_>>().len(), 7);
    assert_eq!(runs.len(), std::fs::read_dir(scratch.path("old/store/runs")).unwrap().count());
    for run in &runs {
        let checked = scratch.run(
            &format!("check old/store/instances/{}.json old/store/plans/{}.json", run["instance_hash"], run["key"]),
            0,
        );
        assert!((objective(&checked) - number(run, "objective")).abs() < 0.01, "{}", run["instance"]);
    }
    scratch.run("run old/experiment.yaml --out new", 0);
    assert_eq!(scratch.csv("new/runs.csv").len(), runs.len());
}

#[test]
fn a_store_of_a_newer_version_is_refused_and_left_as_it_is() {
    let scratch = Scratch::new();
    copy_folder(&scratch, "tests/formats/1", "old");
    let newer = scratch.read("old/store/campaign.json").replacen("\"version\":1", "\"version\":99", 1);
    scratch.write("old/store/campaign.json", &newer);
    scratch.run("run old/experiment.yaml --out old", 2).says(&["newer lotlab"]);
    assert_eq!(scratch.read("old/store/campaign.json"), newer);
}
