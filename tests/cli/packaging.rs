//! What comes with an installed lotlab.

use crate::support::{Ran, Scratch};
use std::process::Command;

/// What bash offers for the last of `words`.
fn offers(scratch: &Scratch, words: &[&str]) -> String {
    let script = r#"source lotlab.bash; COMP_WORDS=(lotlab "$@"); COMP_CWORD=$#
        _lotlab lotlab "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"; echo "${COMPREPLY[*]}""#;
    let bash = Command::new("bash").args(["-c", script, "bash"]).args(words).current_dir(scratch.path("")).output();
    Ran::from(bash.unwrap()).stdout.trim().to_owned()
}

#[test]
fn bash_completes_commands_flags_and_names_but_no_hidden_command() {
    let scratch = Scratch::new();
    scratch.write("lotlab.bash", &scratch.run("completions bash", 0).stdout);
    assert_eq!(offers(&scratch, &["so"]), "solve");
    assert_eq!(offers(&scratch, &["wor"]), "");
    assert_eq!(offers(&scratch, &["run", "--pro"]), "--profile");
    assert_eq!(offers(&scratch, &["run", "flex"]), "flexibility");
    assert_eq!(offers(&scratch, &["run", "flexibility", "--table", "teixeira-9"]), "teixeira-9");
    assert_eq!(offers(&scratch, &["run", "flexibility", "--profile", "sm"]), "smoke");
    assert_eq!(offers(&scratch, &["solve", "mine.yaml", "--solver", "h"]), "highs");
    assert_eq!(offers(&scratch, &["init", "fr"]), "freight");
}

#[test]
fn other_shells_get_a_script_and_an_unknown_one_the_choices() {
    let scratch = Scratch::new();
    for shell in ["zsh", "fish"] {
        scratch.run(&format!("completions {shell}"), 0).says(&["time-limit", "teixeira-9"]);
    }
    scratch.run("completions dos", 2).says(&["bash", "zsh"]);
}

#[test]
fn the_citation_names_this_version() {
    let citation = include_str!("../../CITATION.cff");
    assert!(citation.contains(concat!("\nversion: ", env!("CARGO_PKG_VERSION"), "\n")));
}

#[test]
#[cfg(not(feature = "cbc"))]
fn a_build_without_cbc_says_how_to_get_it() {
    let scratch = Scratch::new();
    scratch.run("init mip", 0);
    for (command, code) in [("list", 0), ("solve mip.yaml --solver cbc", 2), ("run solvers --profile smoke", 2)] {
        scratch.run(command, code).says(&["coinor-libcbc-dev"]);
    }
}
