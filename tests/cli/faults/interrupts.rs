//! Ctrl-C, SIGTERM and SIGHUP. `make bench` measures how soon they are obeyed.

use super::processes::{Started, await_no_process, shell, signal};
use super::{QUICK_THEN_ENDLESS, RUN, files, with_experiment};
use crate::support::{SOLVERS, Scratch};

#[test]
fn an_interrupt_leaves_a_report_of_the_finished_runs_and_says_how_to_resume() {
    // Under `nohup` lotlab would inherit an ignored SIGHUP. One that is caught here is reset for it.
    signal_hook::flag::register(signal_hook::consts::SIGHUP, std::sync::Arc::default()).unwrap();
    // Clp catches SIGINT itself, and returns as if a limit had stopped it.
    let last = SOLVERS.last().unwrap();
    let scratch = with_experiment(QUICK_THEN_ENDLESS);
    for (name, code, to_group) in [("INT", 130, true), ("INT", 130, false), ("TERM", 143, true), ("HUP", 129, true)] {
        let arguments = format!("{RUN} --solver {last}");
        let _ = std::fs::remove_file(scratch.path("out/report.html"));
        let runner = Started::new(&scratch, &arguments);
        runner.await_message("runs to solve");
        runner.busy_workers(1);
        signal(name, if to_group { -runner.id() } else { runner.id() });
        let ran = runner.finish();
        ran.says(&["1 optimal, 1 not run yet", "To resume, run the same command again", &arguments]);
        assert_eq!((ran.code, files(&scratch, "out/store/runs").len()), (code, 1), "{name}");
        assert!(scratch.read("out/report.html").contains("1 of 2 runs are not run yet"));
        assert_eq!(scratch.csv("out/tables/all.csv")[0]["unfinished"], "1");
        await_no_process(&scratch);
    }
}

#[test]
fn a_worker_that_alone_gets_ctrl_c_goes_on_and_so_does_a_runner_under_nohup() {
    let scratch = with_experiment(QUICK_THEN_ENDLESS);
    let script = format!("trap '' HUP; exec \"$0\" {RUN} --solver {}", SOLVERS.last().unwrap());
    let runner = Started::command(&scratch, shell(&scratch, &script));
    let worker = runner.busy_workers(1)[0];
    signal("INT", worker);
    signal("HUP", -runner.id());
    std::thread::sleep(std::time::Duration::from_millis(300));
    signal("KILL", worker);
    let ran = runner.finish();
    ran.says(&["1 optimal, 1 failed", "SIGKILL"]);
    assert_eq!(ran.code, 1);
}

#[test]
fn an_interrupt_while_an_input_is_awaited_still_ends_the_command() {
    let scratch = Scratch::new();
    scratch.write("test.yaml", super::INSTANT);
    scratch.run(RUN, 0);
    // A pipe without a writer stands in for a disk that has stopped answering.
    let record = super::stored(&scratch, "runs", 0);
    assert!(shell(&scratch, &format!("rm {record} && mkfifo {record}")).status().unwrap().success());
    let runner = Started::new(&scratch, RUN);
    runner.await_handler();
    signal("INT", runner.id());
    let ran = runner.finish();
    ran.says(&["To resume"]);
    assert_eq!(ran.code, 130);
}

#[test]
fn an_interrupted_solve_gives_its_best_plan_so_far() {
    let scratch = Scratch::new();
    scratch.copy("tests/cases/flexibility-study-6-90.yaml", "study.yaml");
    for solver in SOLVERS {
        let options = format!("--method compact --solver {solver} --time-limit 600 --plan {solver}.yaml --json");
        let solve = Started::new(&scratch, &format!("solve study.yaml {options}"));
        solve.busy_workers(1);
        signal("INT", -solve.id());
        let ran = solve.finish();
        ran.says(&["interrupted; this is the best plan so far"]);
        assert_eq!((ran.code, &ran.json()["status"]), (130, &"feasible".into()));
        let objective = format!("{:.2}", ran.json()["objective"].as_f64().unwrap());
        scratch.run(&format!("check study.yaml {solver}.yaml"), 0).says(&[&objective]);
        await_no_process(&scratch);
    }
}
