//! Argument parsing and wiring. Each command has a file.

mod arguments;
mod check;
mod completions;
mod diff;
mod dry_run;
mod example_book;
mod export;
mod generate;
mod index;
mod init;
mod list;
mod merge;
mod mistaken;
mod outcome;
mod plan_outputs;
mod report;
mod run;
mod show;
mod slurm;
mod solve;
mod spread;
mod stale;
mod verify;

use crate::runner::interrupt;
use crate::support::screen;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use outcome::{CliError, Verdict, show_verbatim, tell};
use std::process::ExitCode;

/// Reproduce lot-sizing and supply-chain experiments, and solve your own instances.
#[derive(Parser)]
#[command(
    name = "lotlab",
    version,
    after_help = "Exit codes: 0 done, 1 a failed run, check or regression, 2 bad usage or input."
)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in experiments, their tables, the problems, methods and solvers
    List,
    /// Solve an experiment's missing runs and write its tables
    Run(Box<run::Arguments>),
    /// Write an experiment's generated instances, one file each
    Generate(generate::Arguments),
    /// Write a working example of a problem, or an experiment, to edit
    Init(init::Arguments),
    /// Solve one instance file
    Solve(solve::Arguments),
    /// Check a plan against its instance, and recompute its costs
    Check(check::Arguments),
    /// Write an instance's model as an MPS or LP file
    Export(export::Arguments),
    /// Rebuild the tables and the report from stored runs
    Report(report::Arguments),
    /// Write one page that joins the reports of several folders
    Index(index::Arguments),
    /// Measure how published tables vary between seeds, for their verdicts
    Spread(spread::Arguments),
    /// Show one stored run: its row, progress, log and files
    Show(show::Arguments),
    /// Check every stored plan and table again, without solving
    Verify(verify::Arguments),
    /// Compare a campaign's runs with a baseline's, and fail on a regression
    Diff(diff::Arguments),
    /// Join the folders of a campaign's shards, and write the tables and the report
    Merge(merge::Arguments),
    /// Print a script that lets a shell complete lotlab's commands
    Completions(completions::Arguments),
    #[command(hide = true)]
    Task(slurm::TaskArguments),
    #[command(hide = true)]
    TryRuns(diff::TrialArguments),
    #[command(hide = true)]
    Worker,
}

/// `--gap -1` is a bad gap, and no unknown option.
fn parse() -> CommandLine {
    let negatives = |argument: clap::Arg| {
        let takes_values = argument.get_action().takes_values();
        argument.allow_negative_numbers(takes_values)
    };
    let mut program = CommandLine::command().mut_subcommands(|command| command.mut_args(negatives));
    if let Some(columns) = screen::columns() {
        program = program.term_width(columns);
    }
    let parsed = program.try_get_matches().and_then(|matches| CommandLine::from_arg_matches(&matches));
    parsed.unwrap_or_else(|answer| exit_with(&answer))
}

/// Shows help or a usage error. clap lays help out for a width, but does not break its lines.
fn exit_with(answer: &clap::Error) -> ! {
    let Some(columns) = screen::columns() else { answer.exit() };
    let is_coloured = if answer.use_stderr() { console::colors_enabled_stderr() } else { console::colors_enabled() };
    let text = if is_coloured { answer.render().ansi().to_string() } else { answer.render().to_string() };
    let text = screen::fold(text.trim_end(), columns);
    if answer.use_stderr() {
        tell(text);
    } else if let Err(error) = show_verbatim(text) {
        tell(format!("error: {error}"));
    }
    std::process::exit(answer.exit_code())
}

pub fn main() -> ExitCode {
    interrupt::survive_file_size_limit();
    screen::measure();
    crate::input::listen_for_warnings(|warning| tell(format!("warning: {warning}")));
    let outcome = match parse().command {
        Command::List => list::run(),
        Command::Run(arguments) => run::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Init(arguments) => init::run(&arguments),
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Report(arguments) => report::run(&arguments),
        Command::Index(arguments) => index::run(&arguments),
        Command::Spread(arguments) => spread::run(&arguments),
        Command::Show(arguments) => show::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Merge(arguments) => merge::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments, &CommandLine::command()),
        Command::Task(arguments) => slurm::task(&arguments),
        Command::TryRuns(arguments) => diff::try_reading(&arguments),
        Command::Worker => crate::runner::serve().map(|()| Verdict::Done).map_err(CliError::Worker),
    };
    let code = match outcome {
        Ok(Verdict::Done) => ExitCode::SUCCESS,
        Ok(Verdict::Failed) => ExitCode::from(1),
        Err(error) => {
            tell(format!("error: {error}"));
            ExitCode::from(2)
        }
    };
    interrupt::obey();
    code
}
