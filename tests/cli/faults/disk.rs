//! A disk that is full, and output streams that are closed or full.

use super::processes::{await_no_process, shell};
use super::{INSTANT, RUN, files, with_experiment};
use crate::shard::results;
use crate::support::{Ran, Scratch};
use std::io::Write;
use std::process::Stdio;

/// Runs lotlab where no file can grow past this many blocks of 512 bytes.
#[track_caller]
fn run_cramped(scratch: &Scratch, blocks: usize, arguments: &str) -> Ran {
    let ran = Ran::from(shell(scratch, &format!("ulimit -f {blocks}; exec \"$0\" {arguments}")).output().unwrap());
    assert_eq!(ran.code, 2, "{arguments}: {}", ran.stderr);
    ran.says(&["cannot be written", "ulimit -f"]);
    ran
}

#[test]
fn a_report_that_does_not_fit_leaves_all_of_the_earlier_one() {
    let scratch = with_experiment(INSTANT);
    scratch.run(RUN, 0);
    let before = files(&scratch, "out");
    scratch.write("test.yaml", &INSTANT.replace("1..4", "1..3").replace("cost", "other"));
    // The first files of the report fit.
    let blocks = before["runs.csv"].len() / 512 + 1;
    run_cramped(&scratch, blocks, "report out").says(&["out/"]);
    run_cramped(&scratch, 0, RUN);
    assert!(files(&scratch, "out") == before);
}

#[test]
fn a_run_that_cannot_be_stored_stops_the_campaign_and_is_solved_next_time() {
    let scratch = with_experiment(INSTANT);
    scratch.run("run test.yaml --out clean", 0);
    scratch.run(&format!("{RUN} --shard 1/2"), 0);
    let before = files(&scratch, "out");
    run_cramped(&scratch, 1, "run test.yaml --out out --jobs 2").says(&["out/store/"]);
    await_no_process(&scratch);
    assert!(files(&scratch, "out") == before);
    scratch.run(RUN, 0).says(&["solved 2 runs, reused 2"]);
    assert_eq!(results(&scratch, "out"), results(&scratch, "clean"));
}

#[test]
fn no_command_replaces_a_file_with_half_of_one() {
    let scratch = with_experiment(INSTANT);
    scratch.copy("examples/lotsizing.yaml", "example.yaml");
    let commands = [
        "solve example.yaml --plan out/plan.yaml",
        "export example.yaml --to out/model.lp",
        "generate test.yaml --out out",
    ];
    commands.iter().for_each(|command| drop(scratch.run(command, 0)));
    let before = files(&scratch, "out");
    commands.iter().for_each(|command| drop(run_cramped(&scratch, 0, command)));
    assert!(files(&scratch, "out") == before);
    scratch.run("solve example.yaml --plan /dev/full", 2).says(&["No space left", "make room", "plan verified"]);
}

#[test]
fn a_campaign_that_fills_its_disk_says_so_and_resumes_once_there_is_room() {
    let scratch = with_experiment(&INSTANT.replace("1..4", "1..30"));
    scratch.run("run test.yaml --out clean", 0);
    // The disk exists only for this script, which copies out what it holds.
    let script = "mount -t tmpfs -o size=256k lotlab disk || exit 77; \"$0\" run test.yaml --out disk/out --jobs 2; \
                  code=$?; cp -r disk/out out; exit $code";
    scratch.write("script", script);
    let private = "mkdir disk; unshare -rm true || exit 77; unshare -rm sh -c \"$(cat script)\" \"$0\"";
    let ran = Ran::from(shell(&scratch, private).output().unwrap());
    if ran.code == 77 {
        // Unlike `eprintln!`, this shows for a test that passes.
        return std::io::stderr().write_all(b"SKIPPED the test on a full tmpfs: mounting is not allowed\n").unwrap();
    }
    assert_eq!(ran.code, 2, "{}", ran.stderr);
    ran.says(&["No space left", "make room on that disk"]);
    let kept = files(&scratch, "out/store/runs").len();
    let resumed = scratch.run(RUN, 0);
    resumed.says(&[&format!("reused {kept}")]);
    assert!(!resumed.stderr.contains("damaged"));
    assert_eq!(results(&scratch, "out"), results(&scratch, "clean"));
}

#[test]
fn every_command_does_its_work_when_nobody_reads_its_output() {
    let scratch = with_experiment(INSTANT);
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    let commands = [
        ("--help", 0),
        ("--version", 0),
        ("run --help", 0),
        ("lust", 2),
        ("list", 0),
        ("init lotsizing", 0),
        ("solve lotsizing.yaml --plan plan.yaml", 0),
        ("solve lotsizing.yaml --json --plan /dev/null", 0),
        ("solve absent.yaml", 2),
        ("check lotsizing.yaml plan.yaml", 0),
        ("export lotsizing.yaml --to model.lp", 0),
        ("generate test.yaml --out instances", 0),
        (RUN, 0),
        ("report out", 0),
        ("merge out --out merged", 0),
        ("diff out merged", 0),
    ];
    for (arguments, code) in commands {
        let status = scratch.command(arguments).stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(status.code(), Some(code), "{arguments}");
    }
    assert_eq!(scratch.csv("merged/runs.csv").len(), 4);
    let full = Ran::from(shell(&scratch, "\"$0\" report out >/dev/full").output().unwrap());
    full.says(&["standard output cannot be written"]);
    assert_eq!(full.code, 2);
    assert!(shell(&scratch, "\"$0\" run test.yaml --out shut <&- >&- 2>&-").status().unwrap().success());
}
