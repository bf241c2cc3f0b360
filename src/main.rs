//! The `lotlab` program.

fn main() -> std::process::ExitCode {
    lotlab::main()
}
