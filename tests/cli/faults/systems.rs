//! Other systems' libraries and disks, imitated by the C files of tests/fixtures/systems.

use super::{INSTANT, QUICK_THEN_ENDLESS, RUN, files, with_experiment};
use crate::support::{Ran, Scratch};
use std::path::PathBuf;
use std::process::Command;

/// A library for `LD_PRELOAD`.
pub fn imitation(scratch: &Scratch, name: &str) -> PathBuf {
    let (source, library) =
        (format!("{}/tests/fixtures/systems/{name}.c", env!("CARGO_MANIFEST_DIR")), scratch.path(name));
    assert!(
        Command::new("cc").args(["-shared", "-fPIC", &source, "-ldl", "-o"]).arg(&library).status().unwrap().success()
    );
    library
}

fn run_on(scratch: &Scratch, system: &str) -> Ran {
    scratch.command(RUN).env("LD_PRELOAD", imitation(scratch, system)).output().unwrap().into()
}

#[test]
fn what_a_library_reserves_as_it_loads_is_not_taken_from_a_runs_memory() {
    let scratch = with_experiment("problem: flexibility\ngenerator: {items: 2, periods: 2}\nlimits: {memory: 100}");
    run_on(&scratch, "openblas").says(&["1 runs: 1 optimal"]);
}

#[test]
fn a_memory_limit_that_the_system_refuses_is_kept_by_the_worker() {
    let experiment = QUICK_THEN_ENDLESS.replace("[1, 6]", "[1, 20]").replace("time: 600", "memory: 100");
    let scratch = with_experiment(&experiment);
    run_on(&scratch, "macos_rlimit").says(&["1 optimal, 1 failed", "ran out of memory"]);
}

#[test]
fn an_error_at_close_or_sync_costs_no_file() {
    let scratch = with_experiment(INSTANT);
    scratch.copy("examples/lotsizing.yaml", "example.yaml");
    let commands = [
        RUN,
        "report out",
        "solve example.yaml --plan out/plan.yaml",
        "solve example.yaml --plan-tables out/plan",
        "export example.yaml --to out/model.lp",
        "generate test.yaml --out out",
    ];
    commands.iter().for_each(|command| drop(scratch.run(command, 0)));
    let (before, disk) = (files(&scratch, "out"), imitation(&scratch, "late_error"));
    for (call, command) in ["close", "fdatasync"].into_iter().flat_map(|call| commands.map(|command| (call, command))) {
        let ran =
            Ran::from(scratch.command(command).env("LD_PRELOAD", &disk).env("FAILING_CALL", call).output().unwrap());
        ran.says(&["cannot be written", "make room"]);
        assert!(ran.code == 2 && files(&scratch, "out") == before, "{call}: {command}");
    }
}
