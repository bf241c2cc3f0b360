//! `lotlab completions`

use super::outcome::{Outcome, Verdict, show_verbatim};
use crate::experiment::{BUILT_IN, Experiment, Overrides, Source};
use crate::mip::Solver;
use crate::problems::PROBLEMS;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;
use std::collections::BTreeSet;

#[derive(clap::Args)]
pub struct Arguments {
    /// The shell to write a script for
    shell: Shell,
}

pub fn run(arguments: &Arguments, program: &Command) -> Outcome {
    let (mut tables, mut profiles) = (BTreeSet::new(), BTreeSet::new());
    for (name, _) in BUILT_IN {
        let source = Source::open(name, &Overrides::default())?;
        let experiment = Experiment::read(&source)?;
        tables.extend(experiment.tables.iter().map(|table| table.id.clone()));
        profiles.extend(experiment.profiles);
    }
    let methods: BTreeSet<&str> =
        PROBLEMS.iter().flat_map(|problem| problem.methods()).map(|method| method.name).collect();
    let with_values = |argument: Arg| {
        let values = match argument.get_id().as_str() {
            // Only bash goes on to file names when none of these fits.
            "experiment" if arguments.shell != Shell::Bash => return argument.value_hint(ValueHint::FilePath),
            "experiment" => PossibleValuesParser::new(BUILT_IN.iter().map(|(name, _)| *name)),
            "problem" => PossibleValuesParser::new(PROBLEMS.iter().map(|problem| problem.name()).chain(["experiment"])),
            "solver" | "solvers" => PossibleValuesParser::new(Solver::NAMES.map(|(name, _)| name)),
            "method" | "methods" => PossibleValuesParser::new(methods.iter().copied()),
            "profile" => PossibleValuesParser::new(profiles.iter().map(lasting)),
            "table" | "tables" if argument.get_action().takes_values() => {
                PossibleValuesParser::new(tables.iter().map(lasting))
            }
            _ => return argument,
        };
        argument.value_parser(values)
    };
    // The generator would offer the hidden commands too.
    let commands = program.get_subcommands().filter(|command| !command.is_hide_set());
    let commands = commands.map(|command| command.clone().mut_args(with_values));
    let (mut program, mut script) =
        (Command::new("lotlab").version(env!("CARGO_PKG_VERSION")).subcommands(commands), Vec::new());
    clap_complete::generate(arguments.shell, &mut program, "lotlab", &mut script);
    show_verbatim(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Verdict::Done)
}

/// clap keeps its values for good, and the program is about to end.
fn lasting(text: impl AsRef<str>) -> &'static str {
    text.as_ref().to_owned().leak()
}
