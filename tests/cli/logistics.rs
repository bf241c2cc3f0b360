//! Small logistics instances on which a solver's or a model's shortcuts give a wrong answer.

use crate::support::{Ran, SOLVERS, Scratch};

fn with_file(name: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.copy(&format!("tests/fixtures/logistics/{name}"), name);
    scratch
}

fn solve(name: &str) -> Ran {
    with_file(name).run(&format!("solve {name}"), 0)
}

#[test]
fn each_file_gives_its_optimum_or_the_refusal_that_is_allowed() {
    for row in with_file("expected.csv").csv("expected.csv") {
        let (file, refusal) = (&row["file"], &row["or_refusal_naming"]);
        for solver in SOLVERS {
            let arguments = format!("solve {file} {} --solver {solver} --json", row["flags"]);
            let ran = Ran::from(with_file(file).command(&arguments).output().unwrap());
            if ran.code == 2 && !refusal.is_empty() {
                ran.says(&[refusal]);
                continue;
            }
            let (found, expected) = (ran.json(), row["objective"].parse::<f64>().unwrap());
            assert_eq!(found["status"], row["status"], "{arguments}: {}", ran.stderr);
            let objective = found["objective"].as_f64().unwrap();
            assert!((objective - expected).abs() <= 1e-6 * expected.max(1.0), "{arguments}: {objective}");
        }
    }
}

#[test]
fn a_cap_on_connections_is_named_exactly_when_it_left_a_path_out() {
    solve("network-cap-unsaid.yaml").says(&["infeasible", "`max_arcs: 1` left connections out"]);
    let scratch = with_file("network-cap-unsaid.yaml");
    scratch.write("two.yaml", &scratch.read("network-cap-unsaid.yaml").replace("max_arcs: 1", "max_arcs: 2"));
    scratch.run("solve two.yaml", 0).says(&["optimal"]);
    assert!(!solve("network-cap-false-alarm.yaml").stdout.contains("left connections out"));
    // The listed path is the first of its length, so it uses up the count.
    solve("network-max-count-listed.yaml").says(&["`max_count: 1` left connections out", "a shortage of 5 A at X"]);
}

#[test]
fn a_round_trip_within_a_period_is_named_by_solve_and_counted_by_check() {
    let scratch = with_file("distribution-round-trip.yaml");
    let ran = scratch.run("solve distribution-round-trip.yaml --plan plan.yaml", 0);
    ran.says(&["45 of K make the round trip A -> B -> A within period 1", "`lead_time`"]);
    scratch.run("check distribution-round-trip.yaml plan.yaml", 0).says(&["round_trip_units"]);
}
