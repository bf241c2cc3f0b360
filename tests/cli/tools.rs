//! Outside programs that open what lotlab writes. scripts/install-test-tools.sh installs them.

use std::io::Write;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The first of `programs` that accepts `probe`. Without one the test says that it is skipped, or
/// fails under LOTLAB_REQUIRE_TOOLS=1.
fn find(tool: &str, programs: impl IntoIterator<Item = PathBuf>, probe: &[&str]) -> Option<Command> {
    let works = |program: &PathBuf| Command::new(program).args(probe).output().is_ok_and(|ran| ran.status.success());
    let found = programs.into_iter().find(works);
    if found.is_none() {
        let reason = format!("{tool} is missing; scripts/install-test-tools.sh installs it");
        assert!(std::env::var("LOTLAB_REQUIRE_TOOLS").as_deref() != Ok("1"), "{reason}");
        // Unlike `eprintln!`, this shows for a test that passes.
        let line = format!("SKIPPED {}: {reason}\n", std::thread::current().name().unwrap_or_default());
        std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
    found.map(Command::new)
}

fn from_environment(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Headless and off the network, with its profile in the existing folder `scratch`.
pub fn chromium(scratch: &Path) -> Option<Command> {
    let usual = ["chromium", "chromium-browser", "google-chrome"].map(PathBuf::from);
    let mut command = find("Chromium", from_environment("LOTLAB_CHROMIUM").into_iter().chain(usual), &["--version"])?;
    command.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]);
    command.args(["--disable-background-networking", "--disable-component-update"]);
    command.arg(format!("--user-data-dir={}", scratch.join("chromium").display()));
    // Chromium refuses to start its sandbox as root.
    if scratch.metadata().unwrap().uid() == 0 {
        command.arg("--no-sandbox");
    }
    Some(command)
}

pub fn pdflatex() -> Option<Command> {
    find("LaTeX's booktabs", ["kpsewhich".into()], &["booktabs.sty"])?;
    let mut command = find("pdflatex", ["pdflatex".into()], &["--version"])?;
    command.args(["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]);
    Some(command)
}

/// `pdftotext`, `pdffonts` or `pdfinfo`.
pub fn poppler(program: &str) -> Option<Command> {
    find(program, [program.into()], &["-v"])
}

pub fn python_with_pyarrow() -> Option<Command> {
    let cache = from_environment("XDG_CACHE_HOME").or_else(|| Some(from_environment("HOME")?.join(".cache")));
    let venv = from_environment("LOTLAB_TEST_VENV").or_else(|| Some(cache?.join("lotlab/test-venv")));
    let pythons = venv.map(|venv| venv.join("bin/python")).into_iter().chain(["python3".into()]);
    find("pyarrow", pythons, &["-c", "import pyarrow"])
}

/// Those whose packages the Python that lotlab uses has.
pub fn solvers_in_python() -> Vec<&'static str> {
    let python = from_environment("LOTLAB_PYTHON").unwrap_or("python3".into());
    let has = |package: &str| {
        let probe = format!("import importlib.util as util; assert util.find_spec('{package}')");
        find(package, [python.clone()], &["-c", &probe]).is_some()
    };
    let packages = [("scip", "pyscipopt"), ("gurobi", "gurobipy"), ("cplex", "cplex")];
    packages.into_iter().filter(|(_, package)| has(package)).map(|(solver, _)| solver).collect()
}
