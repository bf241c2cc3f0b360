//! `verify`, `show`, logs, `--dry-run` and `init experiment`

use crate::support::Scratch;
use serde_json::json;

const EXPERIMENT: &str = "problem: lotsizing\ngenerator: {model: single_item, load: unlimited, periods: 6}\n\
    factors: {draw: 1..3}\nmethods: [wagner_whitin, printed]\nlimits: {time: 100}\n\
    tables: [{id: cost, rows: draw, metric: objective}]\n";

fn solved(options: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("test.yaml", EXPERIMENT);
    scratch.run(&format!("run test.yaml --out out {options}"), 0);
    scratch
}

#[test]
fn verify_finds_one_altered_plan_cost_or_cell() {
    let scratch = solved("");
    scratch.run("verify out", 0).says(&["checked 6 plans", "no mismatch"]);
    let run = scratch.csv("out/runs.csv").remove(0);
    let [plan, record] = ["plans", "runs"].map(|kind| format!("out/store/{kind}/{}.json", run["key"]));
    let (cost, instance) = (run["objective"].as_str(), format!("out/store/instances/{}.json", run["instance_hash"]));
    let alterations = [
        (plan.as_str(), "\"quantity\":", "changed since it was written"),
        (&record, "\"objective\":", "changed since it was written"),
        (&instance, "\"setup_cost\":", "changed since it was written"),
        ("out/store/campaign.json", "\"seed\":", "campaign.json is damaged"),
        ("out/runs.csv", cost, "runs.csv: row 1 has"),
        ("out/tables/cost.csv", cost, "as its value, and the store gives"),
        ("out/tables/cost.md", cost, "cost.md: line"),
        ("out/tables/cost.tex", cost, "cost.tex: line"),
        ("out/report.html", &format!("<td>{cost}"), "report.html: line"),
    ];
    for (file, text, said) in alterations {
        let before = scratch.read(file);
        scratch.write(file, &before.replacen(text, &format!("{text}1"), 1));
        scratch.run("verify out", 1).says(&["MISMATCH", said, "1 mismatch"]);
        scratch.write(file, &before);
    }

    // Whoever also removes the checksums still has the checker against them.
    let before = scratch.read(&record);
    scratch.edit_unsealed(&record, |record| record["costs"]["setup_cost"] = json!(1));
    scratch.run("verify out", 1).says(&["does not cost what its record says"]);
    scratch.write(&record, &before);

    scratch.run("run test.yaml --out other --seed 1", 0);
    std::fs::copy(scratch.path("other/tables/cost.parquet"), scratch.path("out/tables/cost.parquet")).unwrap();
    scratch.write("out/runs.parquet", "PAR1");
    std::fs::remove_file(scratch.path("out/comparisons.csv")).unwrap();
    scratch.run("verify out", 1).says(&["cost.parquet: row 1", "runs.parquet: it cannot be read", "is missing"]);
    scratch.run("verify .", 2).says(&["holds no run store"]);
}

#[test]
fn another_versions_report_is_held_to_its_figures_and_not_its_wording() {
    let scratch = solved("");
    std::fs::remove_file(scratch.path("out/store/report-version.txt")).unwrap();
    scratch.write("out/report.md", "other words");
    let narrow = |line: &str| line.split(',').take(4).collect::<Vec<_>>().join(",") + "\n";
    let table: String = scratch.read("out/tables/cost.csv").lines().map(narrow).collect();
    scratch.write("out/tables/cost.csv", &table);
    scratch.run("verify out", 0).says(&["by another version"]);
    scratch.write("out/tables/cost.csv", &table.replacen("objective,", "objective,1", 1));
    scratch.run("verify out", 1).says(&["cost.csv: row 1"]);
}

#[test]
fn show_gives_a_run_by_key_or_instance_with_the_log_that_was_kept() {
    let scratch = solved("--log");
    let run = scratch.csv("out/runs.csv").remove(1);
    let shown = scratch.run(&format!("show out {}", run["key"]), 0);
    shown.says(&["draw-1 (printed, highs): optimal", "Progress", " s] plan ", " s] optimal"]);
    let file = |kind: &str| shown.stdout.split_whitespace().find(|word| word.contains(kind)).unwrap();
    scratch.run(&format!("check {} {}", file("store/instances/"), file("store/plans/")), 0);
    assert!(scratch.read("out/report.html").contains(&format!("href=\"store/logs/{}.log\"", run["key"])));
    assert_eq!(scratch.run("show out draw-1 --method printed", 0).stdout, shown.stdout);
    scratch.run("show out draw-1", 0).says(&["(printed, highs)", "(wagner_whitin, highs)"]);
    scratch.run("show out drew-1", 2).says(&["did you mean `draw-1`"]);
    scratch.run("show out draw-1 --method printd", 2).says(&["did you mean `printed`"]);

    let scratch = solved("");
    scratch.run("run test.yaml --out out --log", 0).says(&["6 runs are already stored without a log"]);
    scratch.run("show out draw-1", 0).says(&["No log was kept"]);
    assert!(!scratch.path("out/store/logs").exists());
}

#[test]
fn a_dry_run_counts_what_is_left_and_the_time_that_it_can_take() {
    let scratch = solved("--method printed");
    let before = scratch.read("out/store/campaign.json");
    // Two of the three runs fall to one worker, and a hard deadline is 130 s.
    let said = ["3 runs to solve, 3 stored", "takes 3.3 min if", "at most 4.3 min"];
    scratch.run("run test.yaml --out out --dry-run --jobs 2", 0).says(&said);
    assert_eq!(scratch.read("out/store/campaign.json"), before);
    scratch.run("run test.yaml --dry-run --shard 1/2 --executor slurm", 0).says(&["3 runs to solve, 0 stored"]);
    assert!(!scratch.path("out/test").exists());
}

#[test]
fn init_writes_an_experiment_that_runs_or_a_built_in_one() {
    let scratch = Scratch::new();
    scratch.run("init experiment", 0).says(&["lotlab run experiment.yaml"]);
    scratch.run("run experiment.yaml --profile smoke", 0).says(&["4 runs: ", "deviation"]);
    scratch.run("init experiment", 2).says(&["already exists"]);
    scratch.run("init experiment network", 0);
    assert_eq!(scratch.read("network.yaml"), include_str!("../../experiments/network.yaml"));
    scratch.run("init experiment netwrok", 2).says(&["did you mean `network`"]);
    scratch.run("init experimnet", 2).says(&["did you mean `experiment`"]);
    scratch.run("init mip network", 2).says(&["only `init experiment`"]);
}
