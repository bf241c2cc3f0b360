//! The `network` problem from the command line.

use crate::support::{SOLVERS, Scratch, number};

#[test]
fn the_example_gives_a_checked_plan_and_tables() {
    let scratch = Scratch::new();
    scratch.copy("examples/network.yaml", "fuel.yaml");
    for solver in SOLVERS {
        scratch.run(&format!("solve fuel.yaml --solver {solver} --plan plan.yaml --plan-tables tables"), 0);
        scratch.run("check fuel.yaml plan.yaml", 0).says(&["transport_cost"]);
        assert!(scratch.csv("tables/shortages.csv").is_empty());
        assert!(scratch.csv("tables/blends.csv").iter().any(|row| row["input"] == "Naphtha"));
        let held: f64 = scratch.csv("tables/line_fill.csv").iter().map(|row| number(row, "quantity")).sum();
        assert!((held - 4.0 * 60.0).abs() < 1e-4, "the pipeline is full in each of four weeks");
    }
    scratch.write("tight.yaml", &scratch.read("fuel.yaml").replace("maximum: 420", "maximum: 100"));
    scratch.run("check tight.yaml plan.yaml", 1).says(&["arc_maximum", "Refinery-Junction in period 1"]);
}

#[test]
fn the_summary_locates_a_shortage_and_names_a_cap_that_was_hit() {
    let scratch = Scratch::new();
    scratch.copy("examples/network.yaml", "fuel.yaml");
    let example = scratch.read("fuel.yaml");
    scratch.write("cut.yaml", &example.replace("260, 120, 260", "260, 0, 260").replace("max_arcs: 3", "max_arcs: 2"));
    let ran = scratch.run("solve cut.yaml", 0);
    ran.says(&["cannot be run as it is: a shortage of", "at City in period 3", "`max_arcs: 2` left connections out"]);
}

#[test]
fn the_smoke_profile_writes_a_row_for_each_part_of_the_model() {
    let scratch = Scratch::new();
    scratch.run("run network --profile smoke --table network-added --out out --jobs 1", 0).says(&["line_fill"]);
    let runs = scratch.csv("out/runs.csv");
    assert!(runs.len() == 6 && runs.iter().all(|run| run["status"] == "optimal" && run["verified"] == "true"));
}
