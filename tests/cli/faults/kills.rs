//! The runner dies at any moment.

use super::processes::{Started, await_no_process, signal};
use super::{INSTANT, QUICK_THEN_ENDLESS, RUN, files, stored, with_experiment};
use crate::shard::{EXPERIMENT, results};
use crate::support::{SOLVERS, Scratch};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde_json::Value;
use std::collections::BTreeMap;
use std::time::Instant;

/// When each stored run started. Panics on a file that shows under its name and is not whole.
fn finished_runs(scratch: &Scratch) -> BTreeMap<String, String> {
    let mut runs = BTreeMap::new();
    for (name, bytes) in files(scratch, "out") {
        match name.rsplit('.').next().unwrap() {
            "json" => {
                let content: Value = serde_json::from_slice(&bytes).expect(&name);
                runs.extend(name.starts_with("store/runs/").then(|| (name, content["started"].to_string())));
            }
            "parquet" => assert!(bytes.ends_with(b"PAR1"), "{name}"),
            "html" => assert!(bytes.ends_with(b"</html>\n"), "{name}"),
            "csv" => assert!(bytes.ends_with(b"\n"), "{name}"),
            _ => {}
        }
    }
    runs
}

fn is_writing(scratch: &Scratch, folder: &str) -> bool {
    let mut entries = std::fs::read_dir(scratch.path(folder)).into_iter().flatten().flatten();
    entries.any(|entry| entry.file_name().to_str().unwrap().starts_with(".lotlab-unfinished-"))
}

#[test]
fn after_kills_and_interrupts_at_random_moments_the_result_is_a_clean_ones() {
    let (scratch, began) = (with_experiment(&EXPERIMENT.replace("1..4", "1..8")), Instant::now());
    scratch.run("run test.yaml --out clean --jobs 1", 0);
    let (duration, mut random) = (began.elapsed(), ChaCha8Rng::seed_from_u64(8));
    let mut kept = BTreeMap::new();
    for round in 0..12 {
        let mut runner = Started::new(&scratch, "run test.yaml --out out --jobs 2");
        std::thread::sleep(duration.mul_f64(f64::from(random.next_u32()) / f64::from(u32::MAX) / 6.0));
        if round % 4 == 3 {
            signal("INT", runner.id())
        } else {
            runner.kill()
        }
        assert!(!runner.finish().stderr.contains("damaged"));
        await_no_process(&scratch);
        let runs = finished_runs(&scratch);
        assert!(kept.iter().all(|(name, started)| runs.get(name) == Some(started)), "round {round} lost a run");
        kept = runs;
    }
    scratch.run(RUN, 0).says(&[&format!("solved {} runs, reused {}", 24 - kept.len(), kept.len())]);
    assert_eq!(results(&scratch, "out"), results(&scratch, "clean"));
    assert_eq!(scratch.read("out/tables/cost.csv"), scratch.read("clean/tables/cost.csv"));
    assert!(files(&scratch, "out").keys().eq(files(&scratch, "clean").keys()));
}

#[test]
fn a_kill_in_the_middle_of_a_record_or_a_report_leaves_whole_files() {
    let scratch = with_experiment(&INSTANT.replace("1..4", "1..60"));
    for folder in ["out/store/instances", "out/store/plans", "out/store/runs", "out", "out/tables"] {
        let mut runner = Started::new(&scratch, RUN);
        while !is_writing(&scratch, folder) && !runner.has_ended() {
            std::thread::yield_now();
        }
        runner.kill();
        assert!(!runner.finish().stderr.contains("damaged"));
        finished_runs(&scratch);
    }
    scratch.run(RUN, 0).says(&["solved 0 runs, reused 60"]);
    assert!(files(&scratch, "out").keys().all(|name| !name.contains("unfinished")));
}

#[test]
fn a_kill_between_a_better_record_and_its_plan_loses_neither() {
    let scratch = with_experiment(INSTANT);
    scratch.run(RUN, 0);
    let (path, record) = (stored(&scratch, "plans", 0), scratch.read(&stored(&scratch, "runs", 0)));
    let (plan, record): (_, Value) = (scratch.read(&path), serde_json::from_str(&record).unwrap());
    scratch.write(&path.replace("json", &format!("{}.next", record["plan_checksum"].as_str().unwrap())), &plan);
    scratch.write(&path, &scratch.read(&stored(&scratch, "plans", 1)));
    scratch.run(RUN, 0).says(&["solved 0 runs, reused 4"]);
    assert_eq!(scratch.read(&path), plan);
}

#[test]
fn workers_end_with_their_runner_even_if_they_are_stopped() {
    let scratch = with_experiment(&QUICK_THEN_ENDLESS.replace("[1, 6]", "[5, 6]"));
    // In the test's own process group, since the system wakes the stopped members of an orphaned one.
    let arguments = format!("run test.yaml --out out --jobs 2 --solver {}", SOLVERS.last().unwrap());
    let mut runner = Started::in_this_group(&scratch, &arguments);
    signal("STOP", runner.busy_workers(2)[0]);
    runner.kill();
    runner.finish();
    await_no_process(&scratch);
    scratch.run("report out", 0).says(&["2 not run"]);

    scratch.write("test.yaml", &INSTANT.replace("1..4", "1..1000"));
    let runner = Started::in_this_group(&scratch, RUN);
    signal("STOP", runner.stop_between_runs());
    drop(runner);
    await_no_process(&scratch);
}
