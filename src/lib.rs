#![doc = include_str!("../docs/reference/library.md")]

mod algorithms;
mod cli;
mod experiment;
#[cfg(test)]
mod fuzz;
mod input;
mod library;
mod mip;
mod planning;
mod problems;
mod report;
mod runner;
mod support;

pub use library::{Check, Error, Instance, Settings, Solution};
pub use runner::Status;

/// Runs the `lotlab` program on this process's arguments, and returns its exit code.
///
/// Solves run in copies of the current executable, so call this first in `main`.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
