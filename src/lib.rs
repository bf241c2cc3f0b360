//! lotlab reproduces lot-sizing and supply-chain experiments.
//!
//! Its interface is the command line and the files that it reads and writes; `docs/` describes
//! them. The library offers only the program's entry point, so that the modules below stay free to
//! change.

mod cell;
mod cli;
mod experiment;
mod files;
#[cfg(test)]
mod fuzz;
mod grid;
mod input;
mod mip;
mod problems;
mod random;
mod report;
mod runner;

/// Runs the `lotlab` program on this process's arguments, and returns its exit code.
///
/// Solves run in copies of the current executable, so call this first in `main`.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
