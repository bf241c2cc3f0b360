//! Names from files stay inside the output folder, and outputs spare the user's files.

use super::{INSTANT, RUN, files, with_experiment};
use crate::support::Scratch;
use serde_json::json;
use std::collections::HashSet;

#[test]
fn generate_gives_every_name_its_own_file_inside_the_folder() {
    let long = "é".repeat(200);
    let names =
        ["a_b_2", "a/b", "a b", "A_B", "../../up", "/tmp/absolute", "..", &format!("{long}1"), &format!("{long}2")];
    let study = |(name, draw)| json!({"name": name, "generator": {"draw": draw}});
    let studies: Vec<_> = names.into_iter().zip(1..).map(study).collect();
    let scratch = with_experiment(&json!({"problem": "lotsizing", "studies": studies}).to_string());
    scratch.run("generate test.yaml --out a/b/out", 0).says(&["wrote 9 instances"]);
    let written = files(&scratch, "a/b/out");
    assert_eq!(written.keys().map(|name| name.to_lowercase()).collect::<HashSet<_>>().len(), 9);
    assert_eq!((written.values().collect::<HashSet<_>>().len(), files(&scratch, "").len()), (9, 10));
}

#[test]
fn no_name_in_an_experiment_or_a_store_leads_out_of_the_folder() {
    let method = "methods: [{name: wagner_whitin, label: ../../m}, {name: default, label: /m}]";
    let scratch = with_experiment(&format!("name: ../../up{}", INSTANT.replace("methods: [wagner_whitin]", method)));
    scratch.run("run test.yaml", 0);
    assert!(files(&scratch, "").keys().all(|name| name == "test.yaml" || name.starts_with("out/_.._.._up/")));

    for id in ["../../up", &"x".repeat(250)] {
        scratch.write("test.yaml", &INSTANT.replace("cost", id));
        scratch.run("run test.yaml --out refused", 2);
        assert!(!scratch.path("refused").exists());
    }
    scratch.edit_unsealed("out/_.._.._up/store/campaign.json", |campaign| {
        campaign["tables"][0]["id"] = json!("../../../up")
    });
    scratch.run("report out/_.._.._up", 2).says(&["cannot name a file"]);
    assert!(!scratch.path("up.csv").exists());
}

#[test]
fn no_command_replaces_a_file_that_it_reads() {
    let scratch = Scratch::new();
    scratch.write("draw-1.yaml", INSTANT);
    scratch.write("known.yaml", &format!("{INSTANT}best_known: tables/cost.csv"));
    scratch.write("tables/cost.csv", "instance,value\ndraw-1,1e9\n");
    scratch.write("model.lp", "min\n x + 1\nend");
    std::os::unix::fs::symlink("model.lp", scratch.path("link.lp")).unwrap();
    let before = files(&scratch, "");
    for command in [
        "generate draw-1.yaml --out .",
        "run known.yaml --out .",
        "solve model.lp --plan link.lp",
        "solve link.lp --plan tables/../model.lp",
        "export model.lp --to link.lp",
    ] {
        scratch.run(command, 2).says(&["would be replaced"]);
        assert!(files(&scratch, "") == before, "{command}");
    }
}

#[test]
fn a_users_file_under_a_name_that_lotlab_chose_is_kept_beside_it() {
    let scratch = with_experiment(INSTANT);
    let own = ["out/report.md", "out/tables/cost.csv", "out/draw-1.yaml", "out/stock.csv"];
    own.iter().chain(&["outside", "out/stock.csv.bak"]).for_each(|name| scratch.write(name, name));
    std::os::unix::fs::symlink("../outside", scratch.path("out/runs.csv")).unwrap();
    let commands = [RUN, "generate test.yaml --out out", "solve out/draw-2.yaml --plan-tables out"];
    commands.iter().for_each(|command| scratch.run(command, 0).says(&["is kept as"]));
    let kept = ["out/report.md.bak", "out/tables/cost.csv.bak", "out/draw-1.yaml.bak", "out/stock.csv.2.bak"];
    assert_eq!(kept.map(|name| scratch.read(name)), own);
    assert_eq!([scratch.read("outside"), scratch.read("out/stock.csv.bak")], ["outside", "out/stock.csv.bak"]);

    // lotlab knows its own files, even once their store is gone.
    std::fs::remove_dir_all(scratch.path("out/store")).unwrap();
    assert!(commands.iter().all(|command| !scratch.run(command, 0).stderr.contains("is kept as")));
}

#[test]
fn the_page_shortens_a_table_that_its_file_has_whole() {
    let columns = (1..=2100).map(|number| format!("x{number}")).collect::<Vec<_>>();
    let scratch =
        with_experiment("files: wide.lp\ntables: [{id: t, plan_table: variables, rows: variable, metric: value}]");
    let bounds: String = columns.iter().map(|column| format!(" {column} >= 1\n")).collect();
    scratch.write("wide.lp", &format!("min\n {}\nbounds\n{bounds}end", columns.join(" + ")));
    scratch.run(RUN, 0);
    assert_eq!(scratch.csv("out/tables/t.csv").len(), 2100);
    assert!(scratch.read("out/report.html").contains("And 100 more rows"));
}
