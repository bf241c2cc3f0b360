#![doc = include_str!("../docs/library.md")]

mod cell;
mod cli;
mod experiment;
mod files;
#[cfg(test)]
mod fuzz;
mod grid;
mod input;
mod library;
mod mip;
mod problems;
mod random;
mod report;
mod runner;

pub use library::{Check, Error, Instance, Settings, Solution};
pub use runner::Status;

/// Runs the `lotlab` program on this process's arguments, and returns its exit code.
///
/// Solves run in copies of the current executable, so call this first in `main`.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
