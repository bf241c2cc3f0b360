//! The `freight` problem from the command line.

use crate::support::{SOLVERS, Scratch, number};

#[test]
fn the_example_gives_a_checked_plan_and_tables_that_add_up() {
    let scratch = Scratch::new();
    scratch.copy("examples/freight.yaml", "haul.yaml");
    for solver in SOLVERS {
        let ran = scratch.run(&format!("solve haul.yaml --solver {solver} --plan plan.yaml --plan-tables out"), 0);
        ran.says(&["optimal"]);
        scratch.run("check haul.yaml plan.yaml", 0).says(&["revenue", "unserved_cost"]);
        let unserved = scratch.csv("out/unserved.csv");
        // The insurer covers 10 of the 12 tonnes of screens, and one vehicle passes in time.
        assert!(unserved.iter().any(|row| row["demand"] == "Screens" && number(row, "unserved") == 2.0));
        let handling = scratch.csv("out/handling.csv");
        let delivered: f64 =
            handling.iter().filter(|row| row["action"] == "deliver").map(|row| number(row, "weight")).sum();
        assert!((delivered + unserved.iter().map(|row| number(row, "unserved")).sum::<f64>() - 85.0).abs() < 1e-4);
        assert!(scratch.csv("out/itineraries.csv").iter().any(|row| row["activity"] == "service"));
    }
    scratch.write("small.yaml", &scratch.read("haul.yaml").replace("max_weight: 25", "max_weight: 5"));
    scratch.run("check small.yaml plan.yaml", 1).says(&["weight_capacity", "Semi 1 from"]);
}

#[test]
fn a_demand_that_no_vehicle_can_deliver_is_named() {
    let scratch = Scratch::new();
    scratch.copy("examples/freight.yaml", "haul.yaml");
    scratch
        .write("rush.yaml", &scratch.read("haul.yaml").replace("release: 1, deadline: 8", "release: 1, deadline: 2"));
    scratch.run("solve rush.yaml", 0).says(&["No vehicle can deliver Rice in time"]);
}

#[test]
fn the_smoke_profile_earns_most_with_free_movement() {
    let scratch = Scratch::new();
    scratch.run("run freight --profile smoke --table freight-variants --out out --jobs 1 --time-limit 60", 0);
    let runs = scratch.csv("out/runs.csv");
    let profit = |variant| number(runs.iter().find(|run| run["variant"] == variant).unwrap(), "objective");
    assert!(profit("free") > profit("routes"));
    assert!(runs.iter().all(|run| run["verified"] == "true"));
}
