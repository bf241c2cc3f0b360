//! `solve`, `check`, `export` and `list`.

use crate::support::{SOLVERS, Scratch};

fn with_example() -> Scratch {
    let scratch = Scratch::new();
    scratch.copy("tests/cases/flexibility-example-4-links.yaml", "example.yaml");
    scratch
}

#[test]
fn json_is_all_that_either_solver_prints() {
    for solver in SOLVERS {
        let row = with_example().run(&format!("solve example.yaml --solver {solver} --json"), 0).json();
        assert_eq!(
            (&row["status"], &row["verified"], &row["solver"]),
            (&"optimal".into(), &true.into(), &(*solver).into())
        );
        let terms: f64 = ["setup", "production", "holding", "transport", "overtime"]
            .iter()
            .map(|term| row[format!("{term}_cost")].as_f64().unwrap())
            .sum();
        assert!((terms - 291786.58).abs() < 0.01 && (row["objective"].as_f64().unwrap() - terms).abs() < 1e-6);
    }
}

#[test]
fn a_written_plan_passes_check_and_an_edited_one_fails_by_name() {
    let scratch = with_example();
    for plan in ["plan.json", "plan.yaml"] {
        scratch.run(&format!("solve example.yaml --plan {plan} --plan-tables tables"), 0);
        scratch.run(&format!("check example.yaml {plan}"), 0).says(&["291786.58", "overtime_cost"]);
    }
    assert_eq!(scratch.csv("tables/capacity.csv").len(), 6);
    scratch.write("plan.yaml", &scratch.read("plan.yaml").replacen("quantity: 108", "quantity: 208", 1));
    scratch.run("check example.yaml plan.yaml", 1).says(&["demand: C1 gets 208", "capacity: "]);
}

#[test]
fn an_infeasible_instance_is_an_answer_with_a_reason_and_nulls() {
    let scratch = Scratch::new();
    scratch.copy("tests/cases/flexibility-example-2-links.yaml", "short.yaml");
    let ran = scratch.run("solve short.yaml --json", 0);
    ran.says(&["each of the 3 items with demand needs a link"]);
    let row = ran.json();
    assert_eq!(row["status"], "infeasible");
    assert!(["objective", "bound", "gap"].iter().all(|column| row.get(column).unwrap().is_null()));
}

#[test]
fn the_shortest_limit_still_gives_a_verified_plan() {
    let scratch = Scratch::new();
    scratch.copy("tests/cases/flexibility-study-6-90.yaml", "study.yaml");
    let row = scratch.run("solve study.yaml --time-limit 0.001 --json", 0).json();
    assert_eq!((&row["status"], &row["verified"]), (&"feasible".into(), &true.into()));
}

#[test]
fn bad_input_exits_2_with_the_file_line_key_and_mend() {
    let slips = [
        ("setup_time: 50", "setup_tme: 50", "line 6, items[2].setup_tme: unknown key", "did you mean `setup_time`"),
        ("C2: [117, 92]", "C2: [117]", "line 20, demand.I1.C2: has 1 values for 2 periods", "a list of 2"),
        ("C2: [117, 92]", "C9: [117, 92]", "line 20, demand.I1.C9: unknown customer", "C1, C2"),
        ("capacity: 160", "capacity: -1", "line 9, plants[1].capacity", "0 or more"),
        ("name: P2", "name: P1", "line 10, plants[2].name", "its own name"),
        ("C1: 0.066, ", "", "line 15, transport_cost.P2: has no value for the customer `C1`", "add `C1:`"),
        ("periods: 2", "periods: 99999999999", "line 2, periods", "from 1 to"),
        ("periods: 2", "version: 2", "line 2, version", "upgrade"),
        ("flexibility", "flexability", "line 1, problem", "did you mean `flexibility`"),
    ];
    let scratch = with_example();
    for (right, wrong, place, mend) in slips {
        scratch.write("bad.yaml", &scratch.read("example.yaml").replacen(right, wrong, 1));
        scratch.run("solve bad.yaml", 2).says(&[&format!("bad.yaml, {place}"), mend]);
    }
    scratch.write("empty.yaml", "");
    for usage in [
        "solve empty.yaml",
        "solve absent.yaml",
        "solve example.yaml --method fast",
        "solve example.yaml --option x=1",
        "solve example.yaml --time-limit 0",
        "export example.yaml --to x.txt",
    ] {
        assert_eq!(scratch.run(usage, 2).stdout, "");
    }
}

#[test]
fn a_plan_never_replaces_its_instance() {
    let scratch = with_example();
    let before = scratch.read("example.yaml");
    scratch.run("solve example.yaml --plan ./example.yaml", 2);
    assert_eq!(scratch.read("example.yaml"), before);
}

#[test]
fn no_output_replaces_a_table_that_the_instance_reads() {
    let (scratch, demand) = (with_example(), "item,customer,period,demand\nI1,C1,1,5\nI1,C1,2,5\n");
    let example = scratch.read("example.yaml");
    scratch.write(
        "tabled.yaml",
        &format!("{}demand: {{table: stock.csv}}\n", &example[..example.find("demand:").unwrap()]),
    );
    scratch.write("stock.csv", demand);
    for output in ["--plan-tables .", "--plan stock.csv"] {
        scratch.run(&format!("solve tabled.yaml {output}"), 2).says(&["is part of the instance"]);
    }
    assert_eq!(scratch.read("stock.csv"), demand);
}

#[test]
fn the_printed_model_is_exported_with_the_dissertations_size() {
    let scratch = with_example();
    // z 9, y 18, x 3 x 3 x 3 x 4, ov 6; (3.2) 24, (3.3) 108, (3.4) 6, (3.5) 18, (3.6) 1.
    scratch.run("export example.yaml --to model.mps --method printed", 0).says(&["141 variables and 157 constraints"]);
    scratch.run("export example.yaml --to model.lp", 0);
    assert!(
        scratch.read("model.mps").ends_with("ENDATA\n")
            && scratch.read("model.lp").contains("link_budget: + 1 link_1_1")
    );
}

#[test]
fn list_names_experiments_tables_methods_and_solver_versions() {
    Scratch::new().run("list", 0).says(&["flexibility", "teixeira-18", "printed", "highs 1."]);
}

#[test]
fn an_earlier_plan_and_its_tables_never_pass_for_those_of_a_later_solve() {
    let scratch = with_example();
    scratch.copy("tests/cases/flexibility-example-2-links.yaml", "short.yaml");
    scratch.write("tables/notes.csv", "mine");
    let outputs = "--plan plan.yaml --plan-tables tables";
    scratch.run(&format!("solve example.yaml {outputs}"), 0);
    let earlier = ["plan.yaml", "tables/capacity.csv"].map(|name| (name, scratch.read(name)));
    scratch.run(&format!("solve short.yaml {outputs}"), 0).says(&["no plan to write", "is kept as plan.yaml.bak"]);
    for (name, text) in earlier {
        assert!(!scratch.path(name).exists() && scratch.read(&format!("{name}.bak")) == text, "{name}");
    }

    // A plan with other tables leaves none of the earlier plan's either.
    scratch.write("model.lp", "min\n x + 1\nend");
    scratch.run(&format!("solve example.yaml {outputs}"), 0);
    scratch.run(&format!("solve model.lp {outputs}"), 0);
    assert!(!scratch.path("tables/capacity.csv").exists() && scratch.path("tables/variables.csv").exists());
    assert_eq!(scratch.read("tables/notes.csv"), "mine");
    assert!(!scratch.run("solve short.yaml --plan /dev/null", 0).stderr.contains("kept"));
}

#[test]
fn a_file_of_another_kind_is_called_what_it_is() {
    let scratch = with_example();
    scratch.write("study.yaml", "problem: flexibility\nfactors: {base: 1..2}");
    scratch.write("model.lp", "min\n x + 1\nend");
    scratch.run("solve example.yaml --plan plan.yaml", 0);
    for command in
        ["solve study.yaml", "solve flexibility", "export study.yaml --to a.lp", "check study.yaml plan.yaml"]
    {
        scratch.run(command, 2).says(&["is an experiment, not an instance", "lotlab run"]);
    }
    for command in ["run example.yaml", "run model.lp", "generate example.yaml --out out"] {
        scratch.run(command, 2).says(&["is an instance, not an experiment", "lotlab solve"]);
    }
    scratch.run("check plan.yaml example.yaml", 2).says(&["swapped", "lotlab check example.yaml plan.yaml"]);
    scratch.run("check example.yaml example.yaml", 2).says(&["is an instance, not a plan\n"]);
}

#[test]
fn several_threads_reach_the_same_optimum_or_say_that_the_method_has_no_use_for_them() {
    let scratch = Scratch::new();
    for problem in ["flexibility", "multistage", "lotsizing-multi-plant", "freight"] {
        scratch.copy(&format!("examples/{problem}.yaml"), "example.yaml");
        let [alone, together] =
            [1, 3].map(|threads| scratch.run(&format!("solve example.yaml --threads {threads} --json"), 0).json());
        assert_eq!((&together["status"], &together["verified"]), (&"optimal".into(), &true.into()));
        assert!((together["objective"].as_f64().unwrap() / alone["objective"].as_f64().unwrap() - 1.0).abs() < 2e-6);
    }
    scratch.run("solve example.yaml --threads 2 --method printed", 0).says(&["`printed`", "uses one thread"]);
    scratch.run("solve example.yaml --threads 0", 2);
}

#[test]
fn a_solve_goes_on_from_a_feasible_start_and_refuses_any_other() {
    let scratch = Scratch::new();
    scratch.copy("tests/cases/multistage-general.yaml", "example.yaml");
    let objective = |flags: &str| {
        scratch.run(&format!("solve example.yaml --json {flags}"), 0).json()["objective"].as_f64().unwrap()
    };
    let optimum = objective("--plan best.yaml");
    assert!(objective("--method sequential") > optimum + 1.0);
    assert!((objective("--method sequential --start best.yaml") - optimum).abs() < 1e-6);
    let refused = scratch.run("solve example.yaml --start best.yaml --plan best.yaml", 2);
    refused.says(&["best.yaml", "would be replaced"]);
    assert!(refused.stdout.is_empty(), "nothing is solved first");
    scratch.write("idle.yaml", "lots: []\n");
    scratch.run("solve example.yaml --start idle.yaml", 2).says(&["idle.yaml", "no feasible plan", "lotlab check"]);
}
