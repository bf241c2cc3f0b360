//! A worker is killed, hangs or runs out of memory, and the next one knows nothing of it.

use super::processes::{Started, await_no_process, poll, signal};
use super::{INSTANT, QUICK_THEN_ENDLESS, RUN, stored, with_experiment};
use crate::support::{SOLVERS, Scratch, number};

fn with_endless_first() -> Scratch {
    with_experiment(&QUICK_THEN_ENDLESS.replace("[1, 6]", "[6, 1]"))
}

#[track_caller]
fn assert_first_plan_is_kept(scratch: &Scratch) {
    assert_eq!(scratch.csv("out/runs.csv")[0]["verified"], "true");
    scratch.run(&format!("check {} {}", stored(scratch, "instances", 0), stored(scratch, "plans", 0)), 0);
}

#[test]
fn a_killed_worker_is_one_failed_row_that_keeps_its_plan_and_is_tried_again() {
    let scratch = with_endless_first();
    for (name, summary) in [("KILL", "solved 2 runs, reused 0"), ("TERM", "solved 1 runs, reused 1")] {
        let runner = Started::new(&scratch, RUN);
        signal(name, runner.busy_workers(1)[0]);
        let ran = runner.finish();
        ran.says(&[summary, "1 optimal, 1 failed", &format!("SIG{name}")]);
        assert_eq!(ran.code, 1);
        assert_first_plan_is_kept(&scratch);
        await_no_process(&scratch);
    }
}

#[test]
fn a_hung_worker_is_ended_at_the_deadline_and_its_plan_is_kept() {
    let scratch = with_endless_first();
    let runner = Started::new(&scratch, &format!("{RUN} --time-limit 8"));
    signal("STOP", runner.busy_workers(1)[0]);
    runner.finish().says(&["1 optimal, 1 feasible"]);
    assert!(scratch.csv("out/runs.csv")[0]["message"].contains("hard deadline"));
    assert_first_plan_is_kept(&scratch);
    await_no_process(&scratch);
}

#[test]
fn a_worker_past_its_memory_limit_is_one_failed_row_that_keeps_its_plan() {
    let experiment = QUICK_THEN_ENDLESS.replace("[1, 6]", "[20, 1]");
    let scratch = with_experiment(&experiment.replace("time: 600", "memory: 100"));
    scratch.run(RUN, 1).says(&["1 optimal, 1 failed", "1 of 2, 1 failed"]);
    assert!(scratch.csv("out/runs.csv")[0]["message"].contains("memory"));
    assert_first_plan_is_kept(&scratch);
}

#[test]
fn a_spare_that_is_killed_or_stopped_while_it_waits_costs_no_run() {
    let scratch = with_experiment(&INSTANT.replace("1..4", "1..1000"));
    let runner = Started::new(&scratch, RUN);
    let count = || std::fs::read_dir(scratch.path("out/store/runs")).map_or(0, Iterator::count);
    for name in ["KILL", "STOP"] {
        signal(name, runner.stop_between_runs());
        let before = count();
        signal("CONT", runner.id());
        poll(|| (count() > before + 3).then_some(()));
    }
    signal("INT", runner.id());
    runner.finish();
    assert!(scratch.csv("out/runs.csv").iter().all(|run| run["status"] == "optimal"));
    await_no_process(&scratch);
}

#[test]
fn a_run_inherits_no_memory_and_no_limit_from_the_one_before() {
    let scratch = with_experiment(
        "problem: flexibility
methods: [printed]
studies:
- {name: capped, generator: {items: 1, periods: 1}, limits: {memory: 40}}
- {name: large, generator: {items: 12}, limits: {time: 0.2}}
- {name: small, generator: {items: 1, periods: 2}}",
    );
    scratch.run(&format!("{RUN} --solver {}", SOLVERS.last().unwrap()), 0);
    let peaks: Vec<f64> = scratch.csv("out/runs.csv").iter().map(|run| number(run, "peak_memory_mib")).collect();
    assert!(peaks[1] > peaks[0] + 40.0 && peaks[2] < peaks[1] - 40.0, "{peaks:?}");
}
