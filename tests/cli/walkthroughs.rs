//! The manual's walk-throughs, run as a reader would run them.

use crate::support::{Ran, Scratch};
use std::path::Path;
use std::process::Command;

/// Whether `said` has the lines of `shown` in their order. A line `...` stands for lines left out.
fn shows(said: &str, shown: &str) -> bool {
    let mut said = said.lines().map(str::trim_end);
    shown.lines().filter(|line| *line != "...").all(|line| said.any(|other| other == line))
}

/// Runs one line of a page in a shell, and gives all that it printed.
fn enter(scratch: &Scratch, line: &str) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_lotlab")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {line}")]).env("PATH", path).current_dir(scratch.path(""));
    let ran = Ran::from(shell.output().unwrap());
    assert_eq!(ran.code, i32::from(line.ends_with("# exits with 1")), "{line}\n{}", ran.stdout);
    ran.stdout
}

/// Runs the page's `sh` blocks in a folder that holds `files`. A `text` block shows the output of the block before it.
fn follow(page: &str, files: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    for file in files {
        scratch.copy(&format!("docs/walkthroughs/{file}"), file.rsplit('/').next().unwrap());
    }
    let mut said = String::new();
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", lines) => said = lines.lines().map(|line| enter(&scratch, line)).collect(),
            ("text", shown) => assert!(shows(&said, shown), "the page shows:\n{shown}\nbut lotlab said:\n{said}"),
            _ => {}
        }
    }
    scratch
}

#[track_caller]
fn assert_printed_whole(page: &str, files: &[&str]) {
    for file in files {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/walkthroughs").join(file);
        let text = std::fs::read_to_string(path).unwrap();
        assert!(page.contains(&format!("\n{text}```")), "the page differs from {file}");
    }
}

const RACE: &[&str] = &["own-algorithm/mine.py", "own-algorithm/race.yaml"];

#[test]
fn reproducing_a_table_goes_as_its_page_says() {
    let scratch = follow(include_str!("../../docs/walkthroughs/reproduce.md"), &[]);
    assert!(scratch.read("out/flexibility/report.html").contains("teixeira-14"));
}

#[test]
fn racing_an_algorithm_goes_as_its_page_says() {
    let page = include_str!("../../docs/walkthroughs/own-algorithm.md");
    assert_printed_whole(page, RACE);
    let scratch = follow(page, RACE);
    let report = scratch.read("out/race/report.html");
    assert!(report.contains("Methods for lotsizing on highs: default, mine"));
    assert!(report.contains("on average 0.95% from the best found against 0.00%"));
}

#[test]
fn planning_from_a_spreadsheet_goes_as_its_page_says() {
    let page = include_str!("../../docs/walkthroughs/spreadsheet.md");
    let files = ["spreadsheet/forecast.csv", "spreadsheet/items.csv", "spreadsheet/plant.yaml"];
    assert_printed_whole(page, &files);
    assert!(follow(page, &files).read("plan.html").contains("2027-W14"));
}

#[test]
fn guarding_results_goes_as_its_page_says() {
    let scratch = follow(include_str!("../../docs/walkthroughs/ci.md"), RACE);
    // The page ends by undoing its change.
    scratch.run("run race.yaml", 0);
    scratch.run("diff baseline out/race", 0);
}
