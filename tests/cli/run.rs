//! `run`, `generate` and `report`: resuming, sharing, and workers that misbehave.

use crate::support::{Ran, Scratch, number};
use std::collections::HashSet;
use std::process::{Child, Command, Stdio};

const SMALL: &str = "problem: flexibility\ngenerator: {items: 2, periods: 2, customers: 2}\nfactors: {base: 1..2, flexibility: [dedicated, total]}\ntables:\n\
    - {id: all, columns: [flexibility], metric: objective}\n- {id: fixed, where: {flexibility: dedicated}, metric: objective}\n";

/// The first run lasts until its limit; the second takes milliseconds.
const SLOW_THEN_QUICK: &str = "problem: flexibility\ngenerator: {capacity: 90}\nfactors: {items: [6, 1]}\nmethods: [compact]\ntables: [{id: all, metric: objective}]\n";

fn with_experiment(text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("test.yaml", text);
    scratch
}

#[test]
fn a_table_solves_only_its_runs_and_a_repeat_solves_none() {
    let scratch = with_experiment(SMALL);
    scratch.run("run test.yaml --out out --table fixed", 0).says(&["solved 2 runs, reused 0", "2/2 runs"]);
    scratch.run("run test.yaml --out out --table fixed", 0).says(&["solved 0 runs, reused 2"]);
    scratch.run("run test.yaml --out out", 0).says(&["solved 2 runs, reused 2", "4 runs: 4 optimal"]);
    scratch.run("run test.yaml --out out --table fixed", 0);
    let runs = scratch.csv("out/runs.csv");
    assert_eq!(runs.len(), 4, "one table's rerun keeps the others' rows");
    assert!(
        ["solver_version", "lotlab_version", "seed", "machine", "time_limit", "cpu_seconds", "base"]
            .iter()
            .all(|column| !runs[0][*column].is_empty())
    );
    scratch.run("run test.yaml --out out --table fixd", 2).says(&["did you mean `fixed`"]);
}

#[test]
fn report_rebuilds_the_same_files_and_a_damaged_record_is_solved_again() {
    let scratch = with_experiment(SMALL);
    scratch.run("run test.yaml --out out", 0);
    let before = (scratch.read("out/runs.csv"), scratch.read("out/tables/all.csv"));
    std::fs::remove_dir_all(scratch.path("out/tables")).unwrap();
    scratch.run("report out", 0);
    assert_eq!((scratch.read("out/runs.csv"), scratch.read("out/tables/all.csv")), before);

    scratch.write(&format!("out/store/runs/{}.json", scratch.csv("out/runs.csv")[0]["key"]), "{\"version\": 1, \"ke");
    scratch.run("report out", 0).says(&["1 not run"]);
    scratch.run("run test.yaml --out out", 0).says(&["solved 1 runs, reused 3"]);
    scratch.run("report .", 2).says(&["holds no run store"]);
}

#[test]
fn generate_writes_1000_distinct_instances_whatever_the_job_count() {
    let scratch = Scratch::new();
    scratch.run("generate flexibility --out one --jobs 1", 0);
    scratch.run("generate flexibility --out three --jobs 3", 0);
    let mut texts = HashSet::new();
    for file in std::fs::read_dir(scratch.path("one")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let text = scratch.read(&format!("one/{name}"));
        assert!(text == scratch.read(&format!("three/{name}")) && texts.insert(text));
    }
    assert_eq!(texts.len(), 1000);
}

#[test]
fn more_links_never_cost_more_and_fewer_never_have_a_lower_bound() {
    let scratch = with_experiment(
        "problem: flexibility\ngenerator: {items: 4, capacity: 90, base: 2}\nfactors: {flexibility: [dedicated, 20, 40, 60, total]}\nlimits: {time: 0.3}\n",
    );
    scratch.run("run test.yaml --out out", 0);
    for pair in scratch.csv("out/runs.csv").windows(2) {
        assert!(
            number(&pair[1], "objective") <= number(&pair[0], "objective")
                && number(&pair[1], "bound") <= number(&pair[0], "bound")
        );
        assert_eq!(pair[1]["verified"], "true");
    }
}

#[test]
fn running_out_of_memory_is_one_failed_row() {
    let scratch = with_experiment(&format!(
        "{}limits: {{memory: 100}}\n",
        SLOW_THEN_QUICK.replace("compact", "printed").replace("[6, 1]", "[20, 1]")
    ));
    scratch.run("run test.yaml --out out", 1).says(&["1 optimal, 1 failed", "1 of 2, 1 failed"]);
    assert!(scratch.csv("out/runs.csv")[0]["message"].contains("memory"));
}

#[cfg(target_os = "linux")]
mod workers {
    use super::*;

    fn start(scratch: &Scratch, arguments: &str) -> Child {
        scratch.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn poll<T>(mut look: impl FnMut() -> Option<T>) -> T {
        let found = (0..6000).find_map(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            look()
        });
        found.expect("it never happened")
    }

    /// The fields of /proc/PID/stat from the state on.
    fn stat(process: &str) -> Option<Vec<String>> {
        let text = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
        Some(text.rsplit_once(')')?.1.split_whitespace().map(str::to_owned).collect())
    }

    /// Waits for `count` children of `parent` that have each used 0.4 s, and so are deep in a solve.
    fn busy_workers(parent: &Child, count: usize) -> Vec<String> {
        let is_busy = |process: &String| {
            stat(process)
                .is_some_and(|fields| fields[1] == parent.id().to_string() && fields[11].parse::<u64>().unwrap() >= 40)
        };
        poll(|| {
            let processes =
                std::fs::read_dir("/proc").unwrap().flatten().filter_map(|entry| entry.file_name().into_string().ok());
            Some(processes.filter(is_busy).collect::<Vec<_>>()).filter(|workers| workers.len() == count)
        })
    }

    fn signal(name: &str, worker: &str) {
        assert!(Command::new("sh").args(["-c", &format!("kill -{name} {worker}")]).status().unwrap().success());
    }

    #[test]
    fn a_killed_worker_is_one_failed_row_that_keeps_its_plan_and_is_tried_again() {
        let scratch = with_experiment(SLOW_THEN_QUICK);
        for summary in ["solved 2 runs, reused 0", "solved 1 runs, reused 1"] {
            let run = start(&scratch, "run test.yaml --out out --jobs 1");
            signal("KILL", &busy_workers(&run, 1)[0]);
            let ran = Ran::from(run.wait_with_output().unwrap());
            ran.says(&[summary, "1 optimal, 1 failed", "SIGKILL"]);
            assert_eq!((ran.code, scratch.csv("out/runs.csv")[0]["verified"].as_str()), (1, "true"));
        }
    }

    #[test]
    fn a_hung_worker_is_ended_at_the_deadline_and_its_plan_is_kept() {
        let scratch = with_experiment(SLOW_THEN_QUICK);
        let run = start(&scratch, "run test.yaml --out out --jobs 1 --time-limit 6");
        signal("STOP", &busy_workers(&run, 1)[0]);
        Ran::from(run.wait_with_output().unwrap()).says(&["1 optimal, 1 feasible"]);
        assert!(scratch.csv("out/runs.csv")[0]["message"].contains("hard deadline"));
    }

    #[test]
    fn two_solves_run_at_once_and_end_with_their_supervisor() {
        let scratch = with_experiment(&SLOW_THEN_QUICK.replace("[6, 1]", "[6, 5]"));
        let mut run = start(
            &scratch,
            &format!("run test.yaml --out out --jobs 2 --solver {}", crate::support::SOLVERS.last().unwrap()),
        );
        let workers = busy_workers(&run, 2);
        run.kill().unwrap();
        run.wait().unwrap();
        poll(|| workers.iter().all(|worker| stat(worker).is_none_or(|fields| fields[0] == "Z")).then_some(()));
        scratch.run("report out", 0).says(&["2 not run"]);
    }
}
