//! Users' programs as methods, well-behaved or not.

use crate::faults::{Started, await_no_process, poll, signal};
use crate::support::{Record, Scratch, number};

/// One lot costs 100 + 2 x 10, and two cost 200.
const INSTANCE: &str = "instances: {small: {problem: lotsizing, model: single_item, periods: 2, setup_cost: 100, \
                        holding_cost: 2, demand: [5, 10]}}";
const PLANS: &str = r#"best='{"lots": [{"period": 1, "quantity": 15}]}'
poor='{"lots": [{"period": 1, "quantity": 5}, {"period": 2, "quantity": 10}]}'
"#;
const RUN: &str = "run test.yaml --out out";

/// A method for each script, in which `$1` is the plan's file.
fn with_scripts(scripts: &[(&str, &str)], rest: &str) -> Scratch {
    let (scratch, mut text) = (Scratch::new(), format!("{INSTANCE}\nmethods:\n"));
    for (name, script) in scripts {
        scratch.write(&format!("{name}.sh"), &format!("{PLANS}{script}\n"));
        text += &format!("- {{name: {name}, command: [sh, {name}.sh, '{{plan}}', '{{seconds}}', {{seed}}]}}\n");
    }
    scratch.write("test.yaml", &(text + rest));
    scratch
}

#[track_caller]
fn assert_run(scratch: &Scratch, method: &str, status: &str, objective: &str, said: &str) -> Record {
    let run = scratch.csv("out/runs.csv").into_iter().find(|run| run["method"] == method).unwrap();
    assert!(run["status"] == status && run["objective"] == objective && run["message"].contains(said), "{run:#?}");
    run
}

#[test]
fn a_crash_or_a_bad_plan_is_a_failed_row_with_the_end_of_the_output() {
    let scratch = with_scripts(
        &[
            ("crash", "echo $poor >$1; printf 'out \\033[2J\\377of ideas' >&2; exit 3"),
            ("half", "echo '{\"lots\": [{\"period\": 1, \"qua' >$1; echo done"),
            ("short", "echo '{\"lots\": [{\"period\": 1, \"quantity\": 5}]}' >$1"),
            ("silent", "cat"),
            ("pipe", "mkfifo $1"),
            ("suicide", "kill -KILL 0"),
        ],
        "- {name: absent, command: [./absent]}",
    );
    scratch.run(RUN, 1);
    let crash = assert_run(&scratch, "crash", "failed", "200", "(exit status: 3); the end of its output: out [2J");
    assert_run(&scratch, "half", "failed", "", "its plan cannot be read");
    assert_run(&scratch, "half", "failed", "", "output: done");
    assert_run(&scratch, "short", "failed", "", "the checker rejected its plan: demand");
    assert_run(&scratch, "silent", "no_solution", "", "wrote no plan");
    assert_run(&scratch, "pipe", "no_solution", "", "wrote no plan");
    assert_run(&scratch, "suicide", "failed", "", "SIGKILL");
    assert_run(&scratch, "absent", "failed", "", "`./absent` could not be started");
    assert_eq!(std::fs::read_dir(scratch.path("out/store/logs")).unwrap().count(), 5);
    assert!(scratch.read("out/report.html").contains(&format!("href=\"store/logs/{}.log\"", crash["key"])));
    scratch.run(&format!("show out {}", &crash["key"][..8]), 0).says(&["Log\n", "of ideas", "plan 200"]);
}

#[test]
fn a_program_that_hangs_forks_or_floods_is_ended_whole_and_its_last_complete_plan_counts() {
    let scratch = with_scripts(
        &[
            ("hang", "trap '' TERM; sleep 600"),
            ("half", "echo $poor >$1; sleep 0.2; echo $best >$1; sleep 2; echo '{\"lots\": [{' >$1; sleep 600"),
            ("polite", "trap 'echo $best >$1; exit 1' TERM; while :; do sleep 0.1; done"),
            (
                "fork",
                "sleep 600 & (setsid sleep 600 &); nohup sh -c 'while :; do sleep 600 & sleep 0.01; done' & echo $best >$1",
            ),
            ("flood", "head -c 9000000 /dev/zero; echo; yes | head -n 1000000; echo bound: 110; echo $best >$1"),
        ],
        "limits: {time: 1}",
    );
    scratch.run(&format!("{RUN} --jobs 5 --log"), 1).says(&["got well under a whole processor"]);
    await_no_process(&scratch);
    assert_run(&scratch, "hang", "failed", "", "stopped after its time limit, and it left no plan");
    assert_eq!(assert_run(&scratch, "half", "feasible", "120", "its last complete plan counts")["starved"], "true");
    assert_run(&scratch, "polite", "feasible", "120", "its last complete plan counts");
    assert_run(&scratch, "fork", "feasible", "120", "");
    let flood = assert_run(&scratch, "flood", "feasible", "120", "");
    let log = scratch.read(&format!("out/store/logs/{}.log", flood["key"]));
    assert!(flood["bound"] == "110" && log.len() < 5 << 20 && log.contains("bytes are left out here"));
}

#[test]
fn no_process_or_file_outlives_a_runner_or_a_worker_that_is_stopped() {
    for (name, is_worker) in [("INT", false), ("KILL", false), ("KILL", true)] {
        // A process that leaves the session is found through the worker, which must then be alive.
        let escape = if is_worker { "" } else { "setsid" };
        let script = format!("({escape} sleep 600 &); echo $PPID $1 >ready.new; mv ready.new ready; sleep 600");
        let scratch = with_scripts(&[("mine", &script)], "limits: {time: 600}");
        let runner = Started::new(&scratch, RUN);
        let ready = poll(|| std::fs::read_to_string(scratch.path("ready")).ok());
        let (worker, plan) = ready.trim().split_once(' ').unwrap();
        signal(name, if is_worker { worker.parse().unwrap() } else { -runner.id() });
        runner.finish();
        await_no_process(&scratch);
        assert!(!std::path::Path::new(plan).parent().unwrap().exists());
        assert_eq!(std::fs::read_dir(scratch.path("out/store/runs")).unwrap().count(), usize::from(is_worker));
    }
}

#[test]
fn the_memory_limit_holds_for_a_programs_processes_together() {
    let hog = "python3 -c 'import time; held = b\"x\" * (40 << 20); time.sleep(600)'";
    let scratch = with_scripts(&[("many", &format!("{hog} & {hog} & {hog}"))], "limits: {time: 600, memory: 100}");
    scratch.run(RUN, 1);
    assert_run(&scratch, "many", "failed", "", "ran out of memory");
    await_no_process(&scratch);
}

#[test]
fn a_claimed_bound_is_marked_and_a_false_one_is_contradicted() {
    let scratch = with_scripts(
        &[("honest", "echo $best >$1; printf 'bound: 120'"), ("boast", "echo $poor >$1; echo bound: 200")],
        "- default",
    );
    scratch.run(RUN, 1).says(&["boast claims a bound of 200, but", "a bound that a program claimed"]);
    let honest = assert_run(&scratch, "honest", "optimal", "120", "claimed by the program");
    let default = assert_run(&scratch, "default", "optimal", "120", "");
    assert_eq!([&honest["bound_claimed"], &default["bound_claimed"], &default["best_bound"]], ["true", "false", "120"]);
    scratch.run("verify out", 1).says(&["CONTRADICTION"]);

    let scratch = with_scripts(&[("absurd", "echo $best >$1; echo bound: 130")], "");
    scratch.run(RUN, 1);
    assert_eq!(assert_run(&scratch, "absurd", "failed", "120", "the bound 130 lies beyond")["bound"], "");
}

#[test]
fn a_key_follows_the_command_its_files_and_its_seed_and_only_run_starts_it() {
    let scratch = with_scripts(&[("mine", "echo $2 $3 >>../calls; echo $best >$1")], "");
    let experiment = scratch.read("test.yaml").replace("]}\n", "], uses: lib/*}\n") + "- default\nlimits: {time: 7}";
    for folder in ["here", "moved"] {
        scratch.write(&format!("{folder}/test.yaml"), &experiment);
        scratch.write(&format!("{folder}/mine.sh"), &scratch.read("mine.sh"));
        scratch.write(&format!("{folder}/lib/part"), "1");
    }
    scratch.run("run here/test.yaml --out out --dry-run", 0).says(&["2 runs to solve, 0 stored", "sh mine.sh {plan}"]);
    assert!(!scratch.path("out").exists());
    scratch.run("run here/test.yaml --out out --log", 0).says(&["solved 2 runs"]);
    let solvers = crate::support::SOLVERS.join(",");
    scratch.run(&format!("run moved/test.yaml --out out --method mine --solver {solvers}"), 0).says(&["solved 0 runs"]);
    for command in ["report out", "verify out", "merge out --out merged", "diff out merged"] {
        scratch.run(command, 0);
    }
    scratch.run("show merged small", 0).says(&["starting sh"]);
    assert_eq!(scratch.read("calls"), "7 0\n");
    scratch.run("run here/test.yaml --out out --seed 5", 0).says(&["solved 1 runs, reused 1"]);
    scratch.write("here/lib/part", "2");
    scratch.run("run here/test.yaml --out out", 0).says(&["solved 1 runs, reused 1"]);
    assert_eq!(scratch.read("calls"), "7 0\n7 5\n7 0\n");
}

#[test]
fn a_script_that_is_edited_during_a_campaign_stores_no_result_under_its_earlier_key() {
    let scratch = with_scripts(&[("first", "echo >>second.sh"), ("second", "echo $best >$1")], "");
    scratch.run(&format!("{RUN} --jobs 1"), 1);
    assert_run(&scratch, "second", "failed", "", "`second.sh` has changed since the campaign began");
}

#[test]
fn a_solution_of_each_problems_model_becomes_a_checked_plan() {
    // lotlab itself stands in for the user's solver, which sees only the MPS file.
    let scratch = Scratch::new();
    scratch.write("solve.sh", "\"$1\" solve \"$2\" --plan-tables \"$3.d\" && tr , ' ' <\"$3.d/variables.csv\" >\"$3\"");
    for problem in ["flexibility", "multistage", "distribution", "freight", "mip", "lotsizing", "network"] {
        scratch.copy(&format!("examples/{problem}.yaml"), &format!("data/{problem}.yaml"));
    }
    let command = format!("[sh, solve.sh, '{}', '{{model}}', '{{solution}}']", env!("CARGO_BIN_EXE_lotlab"));
    scratch.write("test.yaml", &format!("files: data/*.yaml\nmethods: [default, {{name: mine, command: {command}}}]"));
    scratch.run(RUN, 0).says(&["7 optimal, 7 feasible"]);
    for pair in scratch.csv("out/runs.csv").chunks(2) {
        let [known, found] = [0, 1].map(|run| number(&pair[run], "objective"));
        assert!((known - found).abs() <= 1e-5 * known.abs(), "{pair:#?}");
    }
}

#[test]
fn solution_files_are_read_as_solvers_write_them_and_wrong_ones_are_named() {
    let files = [
        ("# Objective value = 7\nx 1\ny 2\n", "feasible", ""),
        ("Optimal - objective value 7\n      0 x    1   3\n**    1 y    2   2\n", "feasible", ""),
        ("solution status: optimal\nobjective value:   7\nx   1 \t(obj:3)\ny   2 \t(obj:2)\n", "feasible", ""),
        (
            "Model status\nOptimal\n\nObjective 7\n# Columns 2\nx 1\ny 2\n# Rows 1\nc 3\n# Columns 2\nx 0\n",
            "feasible",
            "",
        ),
        ("x 1\nz 2\n", "failed", "no variable `z`"),
        ("x 1.5\ny 2\n", "failed", "integrality of `x`"),
        ("x 1\n", "failed", "constraint `c`"),
        ("x 1\ny nan\n", "failed", "`nan` is no number"),
        ("", "failed", "is empty"),
    ];
    let (scratch, mut text) = (Scratch::new(), "files: model.lp\nmethods:\n".to_owned());
    scratch.write("model.lp", "min\n 3 x + 2 y\nst\n c: x + y >= 3\ngeneral\n x\nend");
    for (index, (file, ..)) in files.iter().enumerate() {
        scratch.write(&format!("{index}.sol"), file);
        text += &format!("- {{name: m{index}, command: [cp, {index}.sol, '{{solution}}']}}\n");
    }
    scratch.write("test.yaml", &text);
    scratch.run(RUN, 1);
    for (index, (_, status, said)) in files.iter().enumerate() {
        assert_run(&scratch, &format!("m{index}"), status, if said.is_empty() { "7" } else { "" }, said);
    }
}

#[test]
fn slips_in_a_command_are_refused_before_anything_runs() {
    for (entry, said) in [
        ("command: 'python3 mine.py'", "no shell splits it"),
        ("command: []", "not a list of words"),
        ("command: [mine, '--in={instnace}']", "did you mean `{instance}`"),
        ("command: [mine, '{plan}', '{solution}']", "has both"),
        ("command: [mine], uses: absent/*", "no file matches"),
        ("comand: [mine]", "did you mean `command`"),
    ] {
        let scratch = with_scripts(&[], &format!("- {{name: mine, {entry}}}"));
        scratch.run(RUN, 2).says(&["test.yaml, line 3", said]);
    }
}
