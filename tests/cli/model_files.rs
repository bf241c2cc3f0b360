//! MPS and LP files as instances.

use crate::support::{SOLVERS, Scratch, number};

/// The optimum is 23, at x = 4, y = -2, z = -1.
const MODEL: &str = "\
Maximize
 profit: 3 x - 1.5 y + z + 9
Subject To
 room: 6 <= 2 x + y <= 10
 mix: y - z >= -2
Bounds
 x <= 4.5
 y free
 -inf <= z <= -1
Generals
 x
End
";

#[track_caller]
fn assert_optimum(scratch: &Scratch, arguments: &str, optimum: f64) {
    let row = scratch.run(&format!("solve {arguments} --json"), 0).json();
    assert_eq!((&row["status"], &row["verified"]), (&"optimal".into(), &true.into()), "{arguments}");
    assert!((row["objective"].as_f64().unwrap() - optimum).abs() < 0.01, "{arguments}: {row}");
}

#[test]
fn a_model_keeps_its_optimum_on_both_solvers_through_both_formats() {
    let scratch = Scratch::new();
    scratch.write("model.lp", MODEL);
    scratch.run("export model.lp --to second.mps", 0);
    scratch.run("export second.mps --to third.lp", 0);
    for solver in SOLVERS {
        for file in ["model.lp", "second.mps", "third.lp"] {
            assert_optimum(&scratch, &format!("{file} --solver {solver}"), 23.0);
        }
    }
}

#[test]
fn the_exported_model_of_every_example_has_the_examples_optimum() {
    let scratch = Scratch::new();
    let examples = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    for example in examples.map(|entry| entry.unwrap().file_name().into_string().unwrap()) {
        if example.ends_with(".yaml") {
            scratch.copy(&format!("examples/{example}"), &example);
            let optimum = scratch.run(&format!("solve {example} --json"), 0).json()["objective"].as_f64().unwrap();
            for file in ["model.mps", "model.lp"] {
                scratch.run(&format!("export {example} --to {file}"), 0);
                assert_optimum(&scratch, &format!("{file} --gap 0"), optimum);
            }
        }
    }
}

#[test]
fn a_plan_is_checked_row_by_row() {
    let scratch = Scratch::new();
    scratch.write("model.lp", MODEL);
    scratch.run("solve model.lp --plan plan.yaml --plan-tables tables", 0);
    scratch.run("check model.lp plan.yaml", 0).says(&["feasible", "23"]);
    assert_eq!(number(&scratch.csv("tables/constraints.csv")[0], "activity"), 6.0);
    scratch.write("plan.yaml", "values:\n- {variable: x, value: 2.5}\n");
    scratch.run("check model.lp plan.yaml", 1).says(&["integrality: `x`", "bound: `z`", "constraint: `room` is 5"]);
    scratch.write("plan.yaml", "values:\n- {variable: w, value: 1}\n");
    scratch.run("check model.lp plan.yaml", 2).says(&["plan.yaml, line 2", "unknown variable `w`"]);
}

#[test]
fn an_experiment_takes_model_files_and_tells_their_verdicts_apart() {
    let scratch = Scratch::new();
    scratch.write("models/a.lp", MODEL);
    scratch.write("models/b.lp", &MODEL.replace("mix: y - z >= -2", "mix: y >= 11"));
    scratch.write("models/c.lp", &MODEL.replace("+ z", "- z"));
    scratch.write("models/d.lp", &MODEL.replace("x <= 4.5", "0.2 <= x <= 0.8"));
    scratch.write("mine.yaml", &format!("files: models/*.lp\nsolvers: [{}]", SOLVERS.join(", ")));
    scratch.run("run mine.yaml --out out --jobs 1", 0);
    let runs = scratch.csv("out/runs.csv");
    assert_eq!(runs.len(), 4 * SOLVERS.len());
    for (runs, status) in runs.chunks(SOLVERS.len()).zip(["optimal", "infeasible", "unbounded", "infeasible"]) {
        assert!(runs.iter().all(|run| run["status"] == status && run["problem"] == "mip"), "{runs:?}");
    }
}

#[test]
fn a_bad_model_file_exits_2_with_its_line() {
    let scratch = Scratch::new();
    scratch.write("model.lp", &MODEL.replace(">= -2", ">= -2 x"));
    scratch.run("solve model.lp", 2).says(&["model.lp, line 5", "to mend"]);
    scratch.write("mine.yaml", "problem: mip");
    scratch.run("run mine.yaml", 2).says(&["`files` is missing"]);
}

/// Small models that a solver or a reader got wrong, and files as other programs wrote them.
#[test]
fn every_listed_model_has_its_known_answer_on_each_solver() {
    let scratch = Scratch::new();
    scratch.copy("tests/models/expected.csv", "expected.csv");
    for known in scratch.csv("expected.csv") {
        let file = &known["file"];
        std::fs::copy(format!("{}/tests/models/{file}", env!("CARGO_MANIFEST_DIR")), scratch.path(file)).unwrap();
        for solver in SOLVERS {
            let ran = scratch.run(&format!("solve {file} --solver {solver} --json"), 0);
            let row = ran.json();
            assert_eq!(row["status"], known["status"], "{file} on {solver}");
            if known["status"] == "optimal" {
                let error = row["objective"].as_f64().unwrap() - number(&known, "objective");
                assert!(error.abs() <= 1e-6 * number(&known, "objective").abs().max(1.0), "{file} on {solver}: {row}");
            }
            assert_eq!(ran.stderr.contains("to mend"), !known["warning"].is_empty(), "{file}: {}", ran.stderr);
            ran.says(&[&known["warning"]]);
        }
    }
}

#[test]
fn a_packed_model_is_read_under_its_plain_name_and_a_cut_one_is_refused() {
    let scratch = Scratch::new();
    let packed = include_bytes!("../models/cbc-bounds.mps.gz");
    std::fs::write(scratch.path("model.mps.gz"), packed).unwrap();
    scratch.write("mine.yaml", "files: '*.gz'\nbest_known: {model.mps.gz: 3.5}");
    scratch.run("run mine.yaml --out out", 0);
    let run = &scratch.csv("out/runs.csv")[0];
    assert_eq!((run["instance"].as_str(), number(run, "plan_distance")), ("model", 0.0));
    std::fs::write(scratch.path("model.mps.gz"), &packed[..packed.len() - 4]).unwrap();
    scratch.run("solve model.mps.gz", 2).says(&["model.mps.gz", "cannot be unpacked"]);
}

#[test]
fn a_stored_verdict_that_was_never_confirmed_is_solved_again() {
    let scratch = Scratch::new();
    scratch.write("model.lp", MODEL);
    scratch.write("mine.yaml", "files: model.lp");
    scratch.run("run mine.yaml --out out", 0);
    let key = scratch.csv("out/runs.csv")[0]["key"].clone();
    scratch.edit_unsealed(&format!("out/store/runs/{key}.json"), |record| {
        (record["status"], record["objective"]) = ("infeasible".into(), ().into());
        record["messages"] = ["the solver proved that no plan meets every constraint"].into();
    });
    scratch.run("report out", 0);
    assert_eq!(scratch.csv("out/runs.csv")[0]["status"], "infeasible");
    scratch.run("run mine.yaml --out out", 0);
    assert_eq!(scratch.csv("out/runs.csv")[0]["status"], "optimal");
}
