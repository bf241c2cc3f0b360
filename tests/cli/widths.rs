//! Tables and help fit the terminal, and a pipe gets them unbroken.

use crate::screen::assert_snapshot;
use crate::support::Scratch;

const WIDTHS: [u16; 4] = [40, 60, 80, 132];

/// Its table holds no time, so it is the same on every machine.
const WIDE: &str = "
problem: flexibility
generator: {items: 2, periods: 3, customers: 2}
factors: {base: 1..2, capacity: [90, 100, 110, 120, 130, 140]}
limits: {gap: 0}
tables:
- id: cost
  title: The cost of each base at each level of capacity, under a title that is too long for one line
  rows: base
  columns: capacity
  metric: objective
";

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

#[test]
fn all_help_fits_and_keeps_every_word() {
    let scratch = Scratch::new();
    let help = scratch.run("--help", 0).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).map(|line| words(line)[0]);
    let commands = listed.take_while(|command| *command != "help").chain([""]);
    for arguments in commands.map(|command| format!("{command} --help")) {
        let piped = scratch.run(&arguments, 0).stdout;
        for columns in WIDTHS {
            assert_eq!(words(&scratch.run_on_terminal(&arguments, columns, 0).fits().text), words(&piped));
        }
    }
    scratch.run_on_terminal("", 60, 2).fits();
    scratch.run_on_terminal("run flexibility --jobs none", 40, 2).fits();
}

#[test]
fn help_is_laid_out_for_the_width() {
    let scratch = Scratch::new();
    scratch.run_on_terminal("--help", 80, 0).matches("help-80");
    scratch.run_on_terminal("diff --help", 80, 0).matches("help-diff-80");
    scratch.run_on_terminal("diff --help", 50, 0).matches("help-diff-50");
    assert_snapshot("help-diff-piped", &scratch.run("diff --help", 0).stdout);
}

#[test]
fn the_list_fits_and_keeps_every_word() {
    let scratch = Scratch::new();
    let piped = scratch.run("list", 0).stdout;
    for columns in [60, 80] {
        let mut screen = scratch.run_on_terminal("list", columns, 0);
        assert_eq!(words(&screen.text), words(&piped));
        // A missing solver's mend may hold a long path.
        screen.text.truncate(screen.text.find("\nSolvers\n").unwrap());
        screen.fits();
    }
}

#[test]
fn a_wide_table_continues_below_and_other_commands_fit() {
    let scratch = Scratch::new();
    scratch.write("wide.yaml", WIDE);
    let run = "run wide.yaml --out out --jobs 1 --table cost";
    let table = |text: &str| text[text.find("cost: ").unwrap()..text.find("Each cell").unwrap()].to_owned();
    assert_snapshot("table-piped", &table(&scratch.run(run, 0).stdout));
    for columns in [50, 80] {
        let mut screen = scratch.run_on_terminal(run, columns, 0);
        screen.text = table(&screen.text);
        screen.fits().matches(&format!("table-{columns}"));
    }
    for arguments in ["run wide.yaml --dry-run", "verify out", "diff out out"] {
        for columns in WIDTHS {
            scratch.run_on_terminal(arguments, columns, 0).fits();
        }
    }
    let json = scratch.run_on_terminal("diff out out --json", 40, 0).text;
    assert_eq!(json, scratch.run("diff out out --json", 0).stdout);
}

#[test]
fn the_plan_of_every_problem_fits() {
    let scratch = Scratch::new();
    for problem in ["lotsizing", "flexibility", "multistage", "distribution", "network", "freight", "mip"] {
        scratch.run(&format!("init {problem}"), 0);
        scratch.run_on_terminal(&format!("solve {problem}.yaml --gap 0.2"), 40, 0).fits();
    }
}
