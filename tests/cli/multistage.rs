//! The `multistage` problem from the command line.

use crate::support::{SOLVERS, Scratch, number};

#[test]
fn the_example_gives_a_checked_plan_and_tables_with_either_solver() {
    let scratch = Scratch::new();
    scratch.copy("examples/multistage.yaml", "bikes.yaml");
    for solver in SOLVERS {
        scratch
            .run(&format!("solve bikes.yaml --solver {solver} --plan plan.yaml --plan-tables tables"), 0)
            .says(&["optimal"]);
        scratch.run("check bikes.yaml plan.yaml", 0).says(&["holding_cost", "overtime_cost"]);
        let lots = scratch.csv("tables/lots.csv");
        let mut frames = lots.iter().filter(|lot| lot["component"] == "frame");
        assert!(frames.all(|lot| number(lot, "arrival") == number(lot, "period") + 1.0));
        assert!(scratch.csv("tables/load.csv").iter().all(|load| number(load, "overtime") <= 16.0 + 1e-6));
    }
    scratch.write("tight.yaml", &scratch.read("bikes.yaml").replace("capacity: 60", "capacity: 20"));
    scratch.run("check tight.yaml plan.yaml", 1).says(&["capacity", "welding"]);
    scratch.run("solve tight.yaml", 0).says(&["infeasible"]);
}

#[test]
fn an_exported_formulation_has_the_instances_optimum() {
    let scratch = Scratch::new();
    scratch.copy("tests/cases/multistage-five.yaml", "five.yaml");
    for method in ["installation", "echelon"] {
        scratch.run(&format!("export five.yaml --method {method} --to model.mps"), 0);
        let objective = scratch.run("solve model.mps --json", 0).json()["objective"].as_f64().unwrap();
        assert!((objective - 22666.16).abs() < 0.03, "{method}: {objective}");
    }
}

#[test]
fn a_method_that_does_not_fit_the_instance_names_one_that_does() {
    let scratch = Scratch::new();
    scratch.copy("examples/multistage.yaml", "bikes.yaml");
    let ran = crate::support::Ran::from(scratch.command("solve bikes.yaml --method wagner_whitin").output().unwrap());
    assert_ne!(ran.code, 0);
    ran.says(&["use `sequential` or `default`"]);
}

#[test]
fn the_smoke_profile_ranks_the_cuts_as_the_thesis_does() {
    let scratch = Scratch::new();
    scratch.run("run multistage --profile smoke --table clark-2.5.3 --out out --jobs 1", 0);
    let runs = scratch.csv("out/runs.csv");
    for costs in ["low", "medium", "high"] {
        let gp1 =
            |method| number(runs.iter().find(|run| run["costs"] == costs && run["method"] == method).unwrap(), "gp1");
        assert!(gp1("V1") < gp1("V3") && gp1("V3") < gp1("no-cuts"));
    }
}
