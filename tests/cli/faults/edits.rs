//! An experiment, or a file that it names, changes between runs.

use super::processes::Started;
use super::{QUICK_THEN_ENDLESS, RUN, files, with_experiment};
use crate::shard::results;
use crate::support::{Scratch, number};

const TWO_STUDIES: &str = "
studies: [{name: first, files: 'a*.lp'}, {name: second, files: b.lp}, {name: untabled, files: c.lp}]
tables: [{id: first, study: first, metric: objective}, {id: second, study: second, metric: objective}]
";

fn write_model(scratch: &Scratch, name: &str, optimum: usize) {
    scratch.write(&format!("{name}.lp"), &format!("min\n x + {optimum}\nend"));
}

fn objectives(scratch: &Scratch) -> Vec<f64> {
    scratch.csv("out/runs.csv").iter().map(|run| number(run, "objective")).collect()
}

#[test]
fn a_changed_or_deleted_instance_file_leaves_every_table_even_one_that_is_not_run() {
    let scratch = with_experiment(TWO_STUDIES);
    ["a1", "a2", "b", "c"].into_iter().zip(1..).for_each(|(name, optimum)| write_model(&scratch, name, optimum));
    scratch.run(RUN, 0);
    write_model(&scratch, "b", 30);
    scratch.run(&format!("{RUN} --table first"), 0).says(&["3 optimal, 1 not run yet"]);
    assert_eq!(objectives(&scratch), [1.0, 2.0, 4.0]);
    assert_eq!(scratch.csv("out/tables/second.csv")[0]["value"], "");

    std::fs::remove_file(scratch.path("a2.lp")).unwrap();
    scratch.run(RUN, 0).says(&["solved 1 runs, reused 2"]);
    assert_eq!(objectives(&scratch), [1.0, 30.0, 4.0]);
    scratch.run("report out", 0).says(&["3 runs: 3 optimal"]);

    std::fs::remove_file(scratch.path("b.lp")).unwrap();
    scratch.run(&format!("{RUN} --table first"), 0).says(&["the earlier tables leave the report"]);
    assert!(objectives(&scratch) == [1.0] && !scratch.path("out/tables/second.csv").exists());
}

#[test]
fn a_changed_csv_table_of_an_instance_is_solved_afresh() {
    let scratch = with_experiment("files: lotsizing.yaml\ntables: [{id: cost, metric: objective}]");
    scratch.run("init lotsizing --tables", 0);
    scratch.run(RUN, 0);
    let before = objectives(&scratch);
    let demand = scratch.read("lotsizing-demand.csv");
    scratch.write("lotsizing-demand.csv", &demand.replace("0\n", "1\n"));
    scratch.run(RUN, 0).says(&["solved 1 runs, reused 0"]);
    scratch.run("run test.yaml --out clean", 0);
    assert!(objectives(&scratch) != before && results(&scratch, "out") == results(&scratch, "clean"));
    scratch.write("lotsizing-demand.csv", &demand);
    scratch.run(RUN, 0).says(&["solved 0 runs, reused 1"]);
    assert_eq!(objectives(&scratch), before);
}

#[test]
fn an_edited_experiments_earlier_tables_are_gone_before_its_first_run_ends() {
    let scratch = with_experiment(super::INSTANT);
    scratch.run(RUN, 0);
    scratch.write("test.yaml", &QUICK_THEN_ENDLESS.replace("[1, 6]", "[6]"));
    let runner = Started::new(&scratch, RUN);
    runner.await_message("1 runs to solve");
    drop(runner);
    assert!(files(&scratch, "out/tables").keys().all(|name| !name.starts_with("cost")));
    assert!(scratch.csv("out/runs.csv").is_empty());
    assert!(scratch.read("out/report.html").contains("1 of 1 runs are not run yet"));
}
