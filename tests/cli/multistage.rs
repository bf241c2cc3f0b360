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

#[test]
fn a_pattern_takes_each_three_file_instance_once_and_a_change_of_its_demand_is_solved_again() {
    let scratch = Scratch::new();
    for name in ["G0041111.TMP", "G0______.DAT", "g_041___.dt1", "one-file.dat"] {
        scratch.copy(&format!("tests/fixtures/multilevel/{name}"), &format!("set/{name}"));
    }
    scratch.write("sets.yaml", "name: sets\nfiles: set/*\n");
    let objectives = || {
        scratch.run("run sets.yaml --out out --jobs 1", 0);
        scratch.csv("out/runs.csv").iter().map(|run| number(run, "objective").round()).collect::<Vec<_>>()
    };
    assert_eq!(objectives(), [310.0, 310.0]);
    scratch.write("set/g_041___.dt1", "10\n1 10\n2 0\n");
    assert_eq!(objectives(), [180.0, 310.0]);
    scratch.run("solve set/G0______.DAT", 2).says(&[".TMP"]);
}

fn furniture() -> Scratch {
    let scratch = Scratch::new();
    for name in ["bom", "early-demand", "overload", "parts", "res", "usage"].map(|name| format!("{name}.csv")) {
        scratch.copy(&format!("tests/fixtures/furniture/{name}"), &name);
    }
    for name in ["early-demand.yaml", "overload.yaml"] {
        scratch.copy(&format!("tests/fixtures/furniture/{name}"), name);
    }
    scratch
}

#[test]
fn demand_inside_a_lead_time_is_named_at_its_row() {
    let ran = furniture().run("solve early-demand.yaml", 0);
    ran.says(&["early-demand.csv, row 2", "5000 for `Table` in period 1", "4940 would go unmet"]);
}

#[test]
fn an_overload_names_the_resource_the_period_and_the_least_amount() {
    let scratch = furniture();
    for solver in SOLVERS {
        let ran = scratch.run(&format!("solve overload.yaml --solver {solver}"), 0);
        ran.says(&["infeasible", "to mend: raise the capacity of Assembly by", "that is the least change"]);
    }
}
