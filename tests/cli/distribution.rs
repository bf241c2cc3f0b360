//! The `distribution` problem from the command line.

use crate::support::{SOLVERS, Scratch, number};

#[test]
fn the_example_gives_a_checked_plan_a_summary_and_tables() {
    let scratch = Scratch::new();
    scratch.copy("examples/distribution.yaml", "paint.yaml");
    for solver in SOLVERS {
        let ran = scratch.run(&format!("solve paint.yaml --solver {solver} --plan plan.yaml --plan-tables tables"), 0);
        ran.says(&["optimal", "Recife loses sales"]);
        scratch.run("check paint.yaml plan.yaml", 0).says(&["lost_sales_cost"]);
        assert!(scratch.csv("tables/production.csv").iter().all(|row| row["period"] != "3"), "week 3 is closed");
        assert!(scratch.csv("tables/shipments.csv").iter().all(|row| number(row, "arrival") <= 6.0));
    }
    scratch.write("tight.yaml", &scratch.read("paint.yaml").replace("capacity: 330", "capacity: 100"));
    scratch.run("check tight.yaml plan.yaml", 1).says(&["shipping_capacity", "above the capacity of 100"]);
    scratch.run("solve tight.yaml --gap 0.01", 0).says(&["Campinas is at its shipping capacity in period"]);
}

#[test]
fn the_smoke_profile_loses_more_sales_with_longer_lead_times() {
    let scratch = Scratch::new();
    scratch
        .run("run distribution --profile smoke --table distribution-lead-time --out out --jobs 1 --time-limit 60", 0);
    let runs = scratch.csv("out/runs.csv");
    let lost = |lead_time| number(runs.iter().find(|run| run["lead_time"] == lead_time).unwrap(), "lost_units");
    assert!(lost("4") > lost("0"));
    assert!(runs.iter().all(|run| run["verified"] == "true"));
}
