//! SCIP, Gurobi and CPLEX through their Python packages; solver options, logs and solution files.

use crate::support::{Ran, SOLVERS, Scratch, number};
use crate::tools::solvers_in_python;
use std::time::{Duration, Instant};

const MODEL: &str = "max\n 5 x + 8 y\nst\n x + y <= 6\n 5 x + 9 y <= 45\ngen\n x y\nend\n";

fn with_model() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("model.lp", MODEL);
    scratch
}

#[track_caller]
fn run_with(scratch: &Scratch, arguments: &str, variable: &str, value: impl AsRef<std::ffi::OsStr>, code: i32) -> Ran {
    let ran = Ran::from(scratch.command(arguments).env(variable, value).output().unwrap());
    assert_eq!(ran.code, code, "{}{}", ran.stdout, ran.stderr);
    ran
}

#[test]
fn each_reaches_the_regression_optima() {
    let regression = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/regression");
    let scratch = Scratch::new();
    scratch.copy("tests/regression/baseline/runs.csv", "baseline.csv");
    let baseline = scratch.csv("baseline.csv");
    for solver in solvers_in_python() {
        let mut command = scratch.command(&format!("run --solver {solver} --out {solver}"));
        let ran = Ran::from(command.arg(format!("{regression}/experiment.yaml")).output().unwrap());
        let runs = scratch.csv(&format!("{solver}/runs.csv"));
        let fitting: Vec<_> = runs.iter().filter(|run| !run["message"].contains("licence allows")).collect();
        assert!(4 * fitting.len() >= 3 * runs.len(), "{}", ran.stderr);
        for run in fitting {
            let same = ["study", "instance", "method"];
            let known = baseline.iter().find(|known| same.iter().all(|column| known[*column] == run[*column])).unwrap();
            assert_eq!(run["status"], known["status"], "{run:?}");
            if run["status"] == "optimal" {
                let (found, optimum) = (number(run, "objective"), number(known, "objective"));
                assert!((found - optimum).abs() <= 1e-6 * optimum.abs().max(1.0), "{run:?}");
            }
        }
    }
}

#[test]
fn a_missing_python_package_or_licence_is_named_before_any_solving() {
    let scratch = with_model();
    run_with(&scratch, "solve model.lp --solver scip", "LOTLAB_PYTHON", "./none", 2).says(&["SCIP needs Python"]);
    run_with(&scratch, "solve model.lp", "LOTLAB_PYTHON", "./none", 0).says(&["optimal"]);
    run_with(&scratch, "list", "LOTLAB_PYTHON", "./none", 0).says(&["highs 1.", "cplex: not found"]);
    if solvers_in_python().contains(&"gurobi") {
        scratch.write("absent/gurobipy.py", "raise ImportError('it is gone')");
        scratch.write("mine.yaml", "files: model.lp\nsolvers: [highs, gurobi]");
        run_with(&scratch, "run mine.yaml --out out", "PYTHONPATH", "absent", 2).says(&["pip install gurobipy"]);
        assert!(!scratch.path("out/runs.csv").exists());
        run_with(&scratch, "solve model.lp --solver gurobi", "GRB_LICENSE_FILE", scratch.path("none.lic"), 2)
            .says(&["Gurobi has no valid licence"]);
        // A user's script of that name is no package.
        scratch.write("gurobipy.py", "raise SystemExit");
        scratch.run("list", 0).says(&["gurobi 1"]);
    }
}

#[test]
fn a_model_beyond_a_licences_size_says_so() {
    let scratch = Scratch::new();
    let sum: String = (0..2100).map(|index| format!(" + x{index}")).collect();
    scratch.write("large.lp", &format!("min\n{sum}\nst\n{sum} >= 3\nend"));
    for solver in solvers_in_python() {
        let ran = Ran::from(scratch.command(&format!("solve large.lp --solver {solver}")).output().unwrap());
        // With a full licence it is solved.
        ran.says(&[if ran.code == 0 { "optimal" } else { "licence allows" }]);
    }
}

#[test]
fn the_log_has_each_solvers_own_words_and_stays_off_standard_output() {
    let scratch = with_model();
    let words = [
        ("highs", "Solving report"),
        ("cbc", "Cbc0"),
        ("scip", "SCIP Status"),
        ("gurobi", "Explored"),
        ("cplex", "Elapsed time"),
    ];
    let present = [SOLVERS, &solvers_in_python()].concat();
    for (solver, words) in words.into_iter().filter(|(solver, _)| present.contains(solver)) {
        let logged = scratch.run(&format!("solve model.lp --solver {solver} --json --log"), 0);
        assert!(logged.stderr.contains(words) && logged.json()["objective"] == 40.0, "{}", logged.stderr);
        assert_eq!(scratch.run(&format!("solve model.lp --solver {solver} --json"), 0).stderr, "");
    }
}

#[test]
fn a_run_has_one_adapter_and_a_killed_lotlab_leaves_none() {
    let scratch = Scratch::new();
    // A market split, which no solver finishes.
    let weight = |row: usize, column: usize| (row * 7919 + column * 104_729 + row * row * column * column * 31) % 97;
    let row = |row: usize| {
        let total: usize = (0..60).map(|column| weight(row, column)).sum();
        (0..60).map(|at| format!(" + {} x{at}", weight(row, at))).collect::<String>() + &format!(" = {}\n", total / 2)
    };
    let binaries: String = (0..60).map(|at| format!(" x{at}")).collect();
    scratch.write("hard.lp", &format!("min\n x0\nst\n{}bin\n{binaries}\nend", (0..8).map(row).collect::<String>()));
    // Each Python that starts notes its process number.
    scratch.write("site/sitecustomize.py", "import os\nopen('started', 'a').write(f'{os.getpid()}\\n')");
    let wait_until = |is_done: &dyn Fn() -> bool| {
        let began = Instant::now();
        while !is_done() {
            assert!(began.elapsed() < Duration::from_secs(60));
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    for solver in solvers_in_python() {
        scratch.write("started", "");
        let mut command = scratch.command(&format!("solve hard.lp --solver {solver} --time-limit 600"));
        let mut lotlab = command.env("PYTHONPATH", "site").spawn().unwrap();
        // One to learn the version, and one for the run.
        wait_until(&|| scratch.read("started").lines().count() == 2);
        std::thread::sleep(Duration::from_secs(1));
        lotlab.kill().unwrap();
        lotlab.wait().unwrap();
        let started = scratch.read("started");
        let is_running = |process: &str| {
            std::fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|status| !status.contains(") Z "))
        };
        wait_until(&|| !started.lines().any(is_running));
        assert_eq!(started.lines().count(), 2);
    }
}

#[test]
fn labelled_solvers_are_compared_and_only_their_options_decide_the_key() {
    let scratch = with_model();
    let solvers = "solvers:\n- highs\n- {name: highs, label: bare, options: {presolve: off}}\n\
                   - {name: highs, options: {random_seed: [1, 2]}}";
    scratch.write("mine.yaml", &format!("files: model.lp\n{solvers}"));
    scratch.run("run mine.yaml --out out", 0);
    let runs = scratch.csv("out/runs.csv");
    let column = |name: &str| runs.iter().map(|run| run[name].as_str()).collect::<Vec<_>>();
    assert_eq!(column("solver"), ["highs", "bare", "highs(random_seed=1)", "highs(random_seed=2)"]);
    assert_eq!(column("solver_options"), ["", "presolve=off", "random_seed=1", "random_seed=2"]);
    assert!(scratch.read("out/comparisons.csv").contains("bare"));
    scratch.run("verify out", 0);
    scratch.run("run mine.yaml --solver highs --solver-option presolve=off --out typed", 0);
    let typed = &scratch.csv("typed/runs.csv")[0];
    assert!(typed["key"] == runs[1]["key"] && typed["key"] != runs[0]["key"]);
}

#[test]
fn a_wrong_option_is_refused_at_its_place_before_any_solving() {
    let scratch = with_model();
    scratch.run("solve model.lp --solver-option presolv=off", 2).says(&["did you mean `presolve`"]);
    scratch.run("solve model.lp --solver-option threads=two", 2).says(&["does not take `two`"]);
    scratch.run("solve model.lp --solver-option threads=2 --solver-option presolve=off", 0).says(&["optimal"]);
    scratch.write("mine.yaml", "files: model.lp\nsolvers:\n- highs\n- {name: highs, label: b, options: {seed: 1}}");
    scratch.run("run mine.yaml --out out", 2).says(&["mine.yaml, line 4", "random_seed"]);
    scratch.write("mine.yaml", "files: model.lp\nsolvers: [highs, {name: highs, options: {random_seed: 1}}]");
    scratch.run("run mine.yaml --out out", 2).says(&["two solvers are called `highs`"]);
    scratch.run("run mine.yaml --solver highs --solver-option time_limit=1 --out out", 2).says(&["--time-limit"]);
    assert!(!scratch.path("out/runs.csv").exists());
}

#[test]
fn check_reads_each_solvers_solution_file() {
    let scratch = Scratch::new();
    scratch.copy("tests/models/scip-bounds.mps", "model.mps");
    for file in ["gurobi.sol", "gurobi.json", "cplex.sol", "scip.sol", "cbc.sol", "highs.sol"] {
        scratch.copy(&format!("tests/models/solutions/{file}"), file);
        scratch.run(&format!("check model.mps {file}"), 0).says(&["feasible", "10.5"]);
    }
    scratch.write("worse.sol", &scratch.read("gurobi.sol").replace("closed 0", "closed 1"));
    scratch.run("check model.mps worse.sol", 1).says(&["bound: `closed`"]);
}
